/** @file
 * Frames to structs and back, in both directions and every revision. The codec has no state.
 *
 * Lengths are in bytes, without the CRC. No input makes a call read or write outside the buffers
 * that it was given. After an error an encoder's output is unspecified and its length is 0.
 */
#ifndef SMPZONE_CODEC_H
#define SMPZONE_CODEC_H

#include <smpzone/messages.h>

#ifdef __cplusplus
extern "C" {
#endif

#define SMPZONE_HEADER_SIZE 4U  /**< Bytes in a frame's header. */
#define SMPZONE_FRAME_MAX 1024U /**< The most bytes in a frame. */

/** The wire formats. One code can mean different things in two, so the caller always says which. */
enum smpzone_revision {
    SMPZONE_REVISION_SAS2 = 0,     /**< What shipping expanders speak. */
    SMPZONE_REVISION_07_305R2 = 1, /**< T10 proposal 07-305r2. */
    SMPZONE_REVISION_07_305R0 = 2, /**< T10 proposal 07-305r0. */
    SMPZONE_REVISION_2006 = 3      /**< T10 proposals 06-203r6, 06-288r4 and CONFIGURE PHY ZONE. */
};

/** The functions, by meaning. Each value is the function's code in `sas2`. */
enum smpzone_function {
    SMPZONE_FN_REPORT_GENERAL = 0x00,      /**< REPORT GENERAL. */
    SMPZONE_FN_REPORT_MANUFACTURER = 0x01, /**< REPORT MANUFACTURER INFORMATION. */
    SMPZONE_FN_REPORT_TABLE = 0x04,        /**< REPORT ZONE PERMISSION TABLE; 03h in 2006. */
    SMPZONE_FN_REPORT_PASSWORD = 0x05,     /**< REPORT ZONE MANAGER PASSWORD. */
    SMPZONE_FN_DISCOVER = 0x10,            /**< DISCOVER. */
    SMPZONE_FN_DISCOVER_LIST = 0x20,       /**< DISCOVER LIST. */
    SMPZONE_FN_REPORT_ROUTES = 0x22,       /**< REPORT EXPANDER ROUTE TABLE LIST. */
    SMPZONE_FN_ENABLE_DISABLE = 0x81,      /**< ENABLE DISABLE ZONING. */
    SMPZONE_FN_ZONED_BROADCAST = 0x85,     /**< ZONED BROADCAST; not in 2006. */
    SMPZONE_FN_ZONE_LOCK = 0x86,           /**< ZONE LOCK. */
    SMPZONE_FN_ZONE_ACTIVATE = 0x87,       /**< ZONE ACTIVATE; 84h, or on receipt 85h, in 2006. */
    SMPZONE_FN_ZONE_UNLOCK = 0x88,         /**< ZONE UNLOCK. */
    SMPZONE_FN_CONFIGURE_PASSWORD = 0x89,  /**< CONFIGURE ZONE MANAGER PASSWORD. */
    SMPZONE_FN_CONFIGURE_PHYS = 0x8A,      /**< CONFIGURE ZONE PHY INFORMATION; 94h in 2006. */
    SMPZONE_FN_CONFIGURE_TABLE = 0x8B,     /**< CONFIGURE ZONE PERMISSION TABLE. */
    SMPZONE_FN_PHY_CONTROL = 0x91          /**< PHY CONTROL. */
};

/** The function results, by meaning. Each value is the result's code in `sas2`. */
enum smpzone_result {
    SMPZONE_RESULT_ACCEPTED = 0x00,                    /**< Done. */
    SMPZONE_RESULT_UNKNOWN_FUNCTION = 0x01,            /**< No such function here. */
    SMPZONE_RESULT_FAILED = 0x02,                      /**< Failed, for no listed reason. */
    SMPZONE_RESULT_INVALID_FRAME_LENGTH = 0x03,        /**< The request is the wrong size. */
    SMPZONE_RESULT_INVALID_CHANGE_COUNT = 0x04,        /**< The change count has moved. */
    SMPZONE_RESULT_BUSY = 0x05,                        /**< Try again shortly. */
    SMPZONE_RESULT_INCOMPLETE_DESCRIPTOR_LIST = 0x06,  /**< Fewer descriptors than declared. */
    SMPZONE_RESULT_PHY_DOES_NOT_EXIST = 0x10,          /**< The phy is past the last. */
    SMPZONE_RESULT_INDEX_DOES_NOT_EXIST = 0x11,        /**< No such route index. */
    SMPZONE_RESULT_PHY_DOES_NOT_SUPPORT_SATA = 0x12,   /**< The phy has no SATA bridge. */
    SMPZONE_RESULT_UNKNOWN_PHY_OPERATION = 0x13,       /**< No such PHY CONTROL operation. */
    SMPZONE_RESULT_UNKNOWN_PHY_TEST_FUNCTION = 0x14,   /**< No such phy test. */
    SMPZONE_RESULT_PHY_TEST_IN_PROGRESS = 0x15,        /**< A phy test is running. */
    SMPZONE_RESULT_PHY_VACANT = 0x16,                  /**< The phy is vacant, or hidden. */
    SMPZONE_RESULT_UNKNOWN_PHY_EVENT_SOURCE = 0x17,    /**< No such event source. */
    SMPZONE_RESULT_UNKNOWN_DESCRIPTOR_TYPE = 0x18,     /**< No such descriptor type. */
    SMPZONE_RESULT_UNKNOWN_PHY_FILTER = 0x19,          /**< No such phy filter. */
    SMPZONE_RESULT_AFFILIATION_VIOLATION = 0x1A,       /**< Another host is affiliated. */
    SMPZONE_RESULT_ZONE_VIOLATION = 0x20,              /**< No access to a necessary group. */
    SMPZONE_RESULT_NO_MANAGEMENT_ACCESS_RIGHTS = 0x21, /**< No credentials; sent as 20h in 2006. */
    SMPZONE_RESULT_UNKNOWN_ENABLE_VALUE = 0x22,        /**< ENABLE DISABLE ZONING was 3. */
    SMPZONE_RESULT_ZONE_LOCK_VIOLATION = 0x23,         /**< Not the lock holder; 21h in 2006. */
    SMPZONE_RESULT_NOT_ACTIVATED = 0x24,               /**< ACTIVATE REQUIRED was not met. */
    SMPZONE_RESULT_ZONE_GROUP_OUT_OF_RANGE = 0x25,     /**< A group or width is not supported. */
    SMPZONE_RESULT_NO_PHYSICAL_PRESENCE = 0x26,        /**< DISABLED needs physical presence. */
    SMPZONE_RESULT_SAVING_NOT_SUPPORTED = 0x27,        /**< The setting cannot be saved. */
    SMPZONE_RESULT_SOURCE_GROUP_DOES_NOT_EXIST = 0x28, /**< The start is past the table. */
    SMPZONE_RESULT_DISABLED_PASSWORD_NOT_SUPPORTED = 0x29, /**< DISABLED is never allowed. */
    SMPZONE_RESULT_INVALID_FIELD = 0x2A,                   /**< A field has a reserved value. */
    /** Added to a code that `sas2` defines and the frame's revision reserves. */
    SMPZONE_RESULT_RESERVED = 0x100
};

/** @name Names
 * @{ */

/** Whether this build knows @p revision. The drafts can be left out. */
bool smpzone_revision_is_supported(enum smpzone_revision revision);

/** "sas2", "07-305r2", "07-305r0" or "2006"; NULL if @p revision is none of them. */
const char *smpzone_revision_name(enum smpzone_revision revision);

/** What @p revision calls @p function, an #smpzone_function; NULL if it has no such function. */
const char *smpzone_function_name(enum smpzone_revision revision, unsigned function);

/** The standard's name for @p result, an #smpzone_result; NULL if it has none. */
const char *smpzone_result_name(unsigned result);

/** @}
 * @name Requests and responses
 * @{ */

/** The ALLOCATED RESPONSE LENGTH that asks for the whole response. */
#define SMPZONE_WHOLE_RESPONSE 0xFFU

/** Any request. */
struct smpzone_request {
    uint8_t function; /**< An #smpzone_function. It selects the member of #body. */
    /**
     * The most dwords wanted after the response's header; usually #SMPZONE_WHOLE_RESPONSE. 0 asks
     * for the SAS-1.1 form where there is one, and else for the header alone. The drafts always
     * send everything: they encode only those two values, and decode as the first.
     */
    uint8_t allocated_response_length;
    bool sas11_length;   /**< DISCOVER and PHY CONTROL: REQUEST LENGTH is 0, as in SAS-1.1. */
    uint8_t reserved[5]; /**< Zero. */
    /** The function's fields. */
    union smpzone_request_body {
        uint64_t reserved[9];                                         /**< Fixes the size. */
        struct smpzone_report_table_request report_table;             /**< 04h. */
        struct smpzone_report_password_request report_password;       /**< 05h. */
        struct smpzone_discover_request discover;                     /**< 10h. */
        struct smpzone_discover_list_request discover_list;           /**< 20h. */
        struct smpzone_report_routes_request report_routes;           /**< 22h. */
        struct smpzone_enable_disable_request enable_disable;         /**< 81h. */
        struct smpzone_zoned_broadcast_request zoned_broadcast;       /**< 85h. */
        struct smpzone_zone_lock_request zone_lock;                   /**< 86h. */
        struct smpzone_zone_activate_request zone_activate;           /**< 87h. */
        struct smpzone_zone_unlock_request zone_unlock;               /**< 88h. */
        struct smpzone_configure_password_request configure_password; /**< 89h. */
        struct smpzone_configure_phys_request configure_phys;         /**< 8Ah. */
        struct smpzone_configure_table_request configure_table;       /**< 8Bh. */
        struct smpzone_phy_control_request phy_control;               /**< 91h. */
    } body; /**< The member that #function selects, if it has fields. */
};

/** Any response. */
struct smpzone_response {
    uint8_t function;    /**< An #smpzone_function. It selects the member of #body. */
    uint8_t reserved[5]; /**< Zero. */
    uint16_t result;     /**< An #smpzone_result. A failed response has no body, but ZONE LOCK's. */
    /** The function's fields. */
    union smpzone_response_body {
        uint64_t reserved[24];                                           /**< Fixes the size. */
        struct smpzone_report_general_response report_general;           /**< 00h. */
        struct smpzone_report_manufacturer_response report_manufacturer; /**< 01h. */
        struct smpzone_report_table_response report_table;               /**< 04h. */
        struct smpzone_report_password_response report_password;         /**< 05h. */
        struct smpzone_discover_response discover;                       /**< 10h. */
        struct smpzone_discover_list_response discover_list;             /**< 20h. */
        struct smpzone_report_routes_response report_routes;             /**< 22h. */
        struct smpzone_zone_lock_response zone_lock;                     /**< 86h. */
    } body; /**< The member that #function selects, if it has fields. */
};

/**
 * Encodes @p request for @p revision into @p frame, of @p size bytes, and sets @p length.
 *
 * A list is copied as it is, and may already lie in @p frame.
 *
 * @return #SMPZONE_OK, #SMPZONE_E_REVISION, #SMPZONE_E_FUNCTION, #SMPZONE_E_SPACE,
 *         #SMPZONE_E_FIELD_RANGE, #SMPZONE_E_NOT_CARRIED, #SMPZONE_E_DESCRIPTOR_SIZE, or
 *         #SMPZONE_E_FRAME_LENGTH if the list cannot fit any frame.
 */
enum smpzone_status smpzone_request_encode(enum smpzone_revision revision,
                                           const struct smpzone_request *request, uint8_t *frame,
                                           size_t size, size_t *length);

/**
 * Decodes the @p length bytes of @p frame, of @p revision, into @p request.
 *
 * Below function 80h, missing fields read as 0. Surplus dwords are ignored. Rows of a reserved
 * NUMBER OF ZONE GROUPS cannot be measured, and decode as an empty list.
 *
 * | Status | An expander answers |
 * |---|---|
 * | #SMPZONE_E_FRAME_SHORT, #SMPZONE_E_FRAME_TYPE | nothing |
 * | #SMPZONE_E_FUNCTION | UNKNOWN SMP FUNCTION, unless firmware knows the function |
 * | #SMPZONE_E_FRAME_LENGTH, #SMPZONE_E_DESCRIPTOR_SIZE | INVALID REQUEST FRAME LENGTH |
 * | #SMPZONE_E_LIST_INCOMPLETE | INCOMPLETE DESCRIPTOR LIST; what was there is decoded |
 *
 * @return #SMPZONE_OK, #SMPZONE_E_REVISION or one of the above.
 */
enum smpzone_status smpzone_request_decode(enum smpzone_revision revision, const uint8_t *frame,
                                           size_t length, struct smpzone_request *request);

/**
 * Encodes a response, and cuts it to the length that its request allowed.
 *
 * @param revision  The wire format.
 * @param response  The response. Its `present` is ignored, and so is the body of a failed one.
 * @param allocated The request's smpzone_request::allocated_response_length.
 * @param frame     Where it goes. There must be room for the uncut response.
 * @param size      The size of @p frame.
 * @param length    Set to the length after cutting.
 * @return As smpzone_request_encode().
 */
enum smpzone_status smpzone_response_encode(enum smpzone_revision revision,
                                            const struct smpzone_response *response,
                                            uint8_t allocated, uint8_t *frame, size_t size,
                                            size_t *length);

/**
 * Encodes a response that is a header alone, for any function, known to the codec or not.
 *
 * @param revision The wire format.
 * @param request  The request's header, whose function code is echoed.
 * @param result   An #smpzone_result.
 * @param response Where the header goes. May be @p request.
 * @return #SMPZONE_OK, #SMPZONE_E_REVISION, #SMPZONE_E_FIELD_RANGE or #SMPZONE_E_NOT_CARRIED.
 */
enum smpzone_status smpzone_response_encode_header(enum smpzone_revision revision,
                                                   const uint8_t request[SMPZONE_HEADER_SIZE],
                                                   unsigned result,
                                                   uint8_t response[SMPZONE_HEADER_SIZE]);

/**
 * Decodes the @p length bytes of @p frame, of @p revision, into @p response.
 *
 * The body ends where RESPONSE LENGTH says or where the bytes do, whichever is sooner, and
 * SMPZONE_HAS() tells what it held. Longer responses and descriptors are accepted. A response that
 * reports a failure decodes with #SMPZONE_OK: look at its result.
 *
 * @return #SMPZONE_OK, #SMPZONE_E_REVISION, #SMPZONE_E_FRAME_SHORT, #SMPZONE_E_FRAME_TYPE,
 *         #SMPZONE_E_DESCRIPTOR_SIZE, or #SMPZONE_E_FUNCTION, with which the result is still set.
 */
enum smpzone_status smpzone_response_decode(enum smpzone_revision revision, const uint8_t *frame,
                                            size_t length, struct smpzone_response *response);

/** @}
 * @name Descriptors
 * An encoder writes one descriptor to @p out, of @p size bytes, and sets @p length: lay them end to
 * end to make an smpzone_list. A decoder reads descriptor @p index of a list, and gives
 * #SMPZONE_E_ARGUMENT past its end. Other errors are as for whole messages.
 * @{ */

/** Encodes a zone phy configuration descriptor, which takes 4 bytes. */
enum smpzone_status smpzone_phy_descriptor_encode(enum smpzone_revision revision,
                                                  const struct smpzone_phy_descriptor *descriptor,
                                                  uint8_t *out, size_t size, size_t *length);

/** Decodes a zone phy configuration descriptor. */
enum smpzone_status smpzone_phy_descriptor_decode(enum smpzone_revision revision,
                                                  const struct smpzone_list *list, size_t index,
                                                  struct smpzone_phy_descriptor *descriptor);

/** Encodes an expander route table descriptor, which takes 16 bytes. */
enum smpzone_status
smpzone_route_descriptor_encode(enum smpzone_revision revision,
                                const struct smpzone_route_descriptor *descriptor, uint8_t *out,
                                size_t size, size_t *length);

/** Decodes an expander route table descriptor. */
enum smpzone_status smpzone_route_descriptor_decode(enum smpzone_revision revision,
                                                    const struct smpzone_list *list, size_t index,
                                                    struct smpzone_route_descriptor *descriptor);

/**
 * Encodes a DISCOVER LIST descriptor of @p type. The short type is a summary, and takes only its
 * own fields from @p phy. With a @p result other than success, only the phy identifier is taken.
 */
enum smpzone_status smpzone_discover_descriptor_encode(enum smpzone_revision revision,
                                                       enum smpzone_descriptor_type type,
                                                       unsigned result,
                                                       const struct smpzone_discover_response *phy,
                                                       uint8_t *out, size_t size, size_t *length);

/**
 * Decodes a DISCOVER LIST descriptor into @p result, an #smpzone_result, and @p phy. If the result
 * is not success, only the phy identifier is present.
 */
enum smpzone_status
smpzone_discover_descriptor_decode(enum smpzone_revision revision,
                                   const struct smpzone_discover_list_response *list, size_t index,
                                   uint16_t *result, struct smpzone_discover_response *phy);

/** @}
 * @name Address frames
 * The zoning fields of IDENTIFY and OPEN address frames. A setter leaves all other bits alone, the
 * CRC included. Each call returns #SMPZONE_OK, #SMPZONE_E_FRAME_SHORT if @p length is under
 * #SMPZONE_ADDRESS_FRAME_SIZE, or #SMPZONE_E_FRAME_TYPE for another kind of address frame.
 * @{ */

#define SMPZONE_ADDRESS_FRAME_SIZE 28U /**< Bytes in an address frame. */

/** The zoning bits of an IDENTIFY address frame. */
struct smpzone_identify {
    bool requested_inside_zpsds;  /**< The sender asks to be inside the ZPSDS. */
    bool inside_zpsds_persistent; /**< It asks whoever is attached. */
    uint8_t reserved[1];          /**< Zero. */
};

/** Reads the zoning bits of an IDENTIFY address frame. */
enum smpzone_status smpzone_identify_get(const uint8_t *frame, size_t length,
                                         struct smpzone_identify *bits);

/** Writes the zoning bits of an IDENTIFY address frame. */
enum smpzone_status smpzone_identify_set(uint8_t *frame, size_t length,
                                         const struct smpzone_identify *bits);

/** Reads the SOURCE ZONE GROUP of an OPEN address frame. */
enum smpzone_status smpzone_open_get_source_group(const uint8_t *frame, size_t length,
                                                  uint8_t *group);

/** Writes the SOURCE ZONE GROUP of an OPEN address frame. */
enum smpzone_status smpzone_open_set_source_group(uint8_t *frame, size_t length, uint8_t group);

/** @} */

#ifdef __cplusplus
}
#endif
#endif
