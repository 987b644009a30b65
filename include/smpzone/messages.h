/** @file
 * One plain struct for each SMP request and response, with the standard's field names.
 *
 * Numbers are in the CPU's byte order. A member holds the field's code as it is on the wire, so
 * reserved codes pass through. The structs serve every revision; codec.h converts them.
 */
#ifndef SMPZONE_MESSAGES_H
#define SMPZONE_MESSAGES_H

#include <smpzone/model.h>

#ifdef __cplusplus
extern "C" {
#endif

/** @name Parts that messages share
 * @{ */

/** Which members of a decoded response were in the frame. Ask with SMPZONE_HAS(). */
struct smpzone_presence {
    uint8_t bits[24]; /**< Private. */
};

/**
 * Whether the decoded response that @p message points to carried @p member.
 *
 * A member is absent if the response failed, ended before it, or is of a revision without it. An
 * absent member reads as 0, which then means nothing. Name a number, flag, array or password, as
 * in `SMPZONE_HAS(&discover, saved.zone_group)`. A list is present if its count was.
 */
#define SMPZONE_HAS(message, member) smpzone_is_present(&(message)->present, &(message)->member)

/** The function behind SMPZONE_HAS(): @p present and @p member belong to one response. */
bool smpzone_is_present(const struct smpzone_presence *present, const void *member);

/**
 * A list of descriptors in wire form. It is a view: after decoding it points into the frame.
 * Descriptor i starts at `data + i * stride`.
 */
struct smpzone_list {
    const uint8_t *data; /**< The first descriptor. May be NULL if there is none. */
    uint16_t stride;     /**< Bytes to the next one. On encoding, 0 means the usual size. */
    uint8_t count;       /**< How many whole descriptors are at #data. */
    uint8_t declared;    /**< Decoding only: the frame's own count, which is more if it was cut. */
};

/** The NUMBER OF ZONE GROUPS field. */
enum smpzone_groups_code {
    SMPZONE_GROUPS_CODE_128 = 0, /**< 128 zone groups. */
    SMPZONE_GROUPS_CODE_256 = 1  /**< 256 zone groups. */
};

/** The number of zone groups that @p code stands for, or 0 if it is reserved. */
unsigned smpzone_groups_from_code(unsigned code);

/** The SAVE field. For the password, read "current" for "shadow". */
enum smpzone_save {
    SMPZONE_SAVE_SHADOW = 0,       /**< Change the shadow value. */
    SMPZONE_SAVE_SAVED = 1,        /**< Change the saved value; refused if there is none. */
    SMPZONE_SAVE_IF_SUPPORTED = 2, /**< Change the shadow value, and the saved one if any. */
    SMPZONE_SAVE_BOTH = 3          /**< Change both; refused if there is no saved value. */
};

/** @}
 * @name REPORT GENERAL (00h) and REPORT MANUFACTURER INFORMATION (01h)
 * Their requests have no fields.
 * @{ */

/** The REPORT GENERAL response. */
struct smpzone_report_general_response {
    struct smpzone_presence present;               /**< See SMPZONE_HAS(). */
    uint64_t enclosure_logical_identifier;         /**< Bytes 12-19. */
    uint64_t active_zone_manager_sas_address;      /**< The lock holder, while locked. */
    uint16_t expander_change_count;                /**< Rises with each Broadcast (Change). */
    uint16_t expander_route_indexes;               /**< Bytes 6-7. */
    uint16_t stp_bus_inactivity_time_limit;        /**< Bytes 30-31. */
    uint16_t stp_maximum_connect_time_limit;       /**< Bytes 32-33. */
    uint16_t stp_smp_i_t_nexus_loss_time;          /**< Bytes 34-35. */
    uint16_t maximum_routed_sas_addresses;         /**< Bytes 38-39. */
    uint16_t zone_lock_inactivity_time_limit;      /**< In 100 ms units, while locked; 0 is none. */
    uint16_t last_self_configuration_index;        /**< Bytes 60-61. */
    uint16_t maximum_self_configuration_entries;   /**< Bytes 62-63. */
    uint16_t last_phy_event_index;                 /**< Bytes 64-65. */
    uint16_t maximum_phy_event_entries;            /**< Bytes 66-67. */
    uint16_t stp_reject_to_open_limit;             /**< Bytes 68-69. */
    bool long_response;                            /**< ALLOCATED RESPONSE LENGTH is understood. */
    uint8_t number_of_phys;                        /**< Virtual and vacant ones included. */
    bool table_to_table_supported;                 /**< Byte 10, bit 7. */
    bool zone_configuring;                         /**< Locked, and something has been loaded. */
    bool self_configuring;                         /**< Byte 10, bit 5. */
    bool stp_continue_awt;                         /**< Byte 10, bit 4. */
    bool open_reject_retry_supported;              /**< Byte 10, bit 3. */
    bool configures_others;                        /**< Byte 10, bit 2. */
    bool configuring;                              /**< Zone configuring or self configuring. */
    bool externally_configurable_route_table;      /**< Byte 10, bit 0. */
    uint8_t number_of_zone_groups;                 /**< An #smpzone_groups_code. */
    bool zone_locked;                              /**< A zone manager holds the lock. */
    bool physical_presence_supported;              /**< The expander can detect presence. */
    bool physical_presence_asserted;               /**< It detects presence now. */
    bool zoning_supported;                         /**< This is a zoning expander. */
    bool zoning_enabled;                           /**< The current value. */
    bool saving;                                   /**< A save is not yet durable. */
    uint8_t saving_supported;                      /**< A mask of #smpzone_setting. */
    uint8_t first_enclosure_connector_index;       /**< Byte 53. */
    uint8_t number_of_enclosure_connectors;        /**< Byte 54. */
    bool reduced_functionality;                    /**< Byte 56, bit 7. */
    uint8_t time_to_reduced_functionality;         /**< Byte 57. */
    uint8_t initial_time_to_reduced_functionality; /**< Byte 58. */
    uint8_t maximum_reduced_functionality_time;    /**< Byte 59. */
    uint8_t reserved[16];                          /**< Zero. */
};

/** The REPORT MANUFACTURER INFORMATION response. Text is padded with spaces, not terminated. */
struct smpzone_report_manufacturer_response {
    struct smpzone_presence present;         /**< See SMPZONE_HAS(). */
    uint16_t expander_change_count;          /**< As in REPORT GENERAL. */
    uint16_t component_id;                   /**< Bytes 48-49. */
    bool sas11_format;                       /**< The component fields are filled in. */
    uint8_t component_revision_level;        /**< Byte 50. */
    char vendor_identification[8];           /**< Bytes 12-19. */
    char product_identification[16];         /**< Bytes 20-35. */
    char product_revision_level[4];          /**< Bytes 36-39. */
    char component_vendor_identification[8]; /**< Bytes 40-47. */
    uint8_t vendor_specific[8];              /**< Bytes 52-59. */
    uint8_t reserved[6];                     /**< Zero. */
};

/** @}
 * @name REPORT ZONE PERMISSION TABLE (04h) and REPORT ZONE MANAGER PASSWORD (05h)
 * @{ */

/** The REPORT ZONE PERMISSION TABLE request. */
struct smpzone_report_table_request {
    uint8_t report_type;                /**< An #smpzone_report_type. */
    uint8_t starting_source_zone_group; /**< The first row wanted. */
    uint8_t maximum_descriptors;        /**< The most rows wanted. */
    uint8_t reserved[5];                /**< Zero. */
};

/** The REPORT ZONE PERMISSION TABLE response. */
struct smpzone_report_table_response {
    struct smpzone_presence present;    /**< See SMPZONE_HAS(). */
    struct smpzone_list rows;           /**< Rows as wide as #number_of_zone_groups says. */
    uint16_t expander_change_count;     /**< As in REPORT GENERAL. */
    bool zone_locked;                   /**< As in REPORT GENERAL. */
    uint8_t report_type;                /**< As requested. */
    uint8_t number_of_zone_groups;      /**< An #smpzone_groups_code. */
    uint8_t starting_source_zone_group; /**< The group of the first row. */
    uint8_t reserved[10];               /**< Zero. */
};

/** The REPORT ZONE MANAGER PASSWORD request. */
struct smpzone_report_password_request {
    uint8_t report_type; /**< An #smpzone_report_type. The password has no shadow. */
    uint8_t reserved[7]; /**< Zero. */
};

/** The REPORT ZONE MANAGER PASSWORD response. */
struct smpzone_report_password_response {
    struct smpzone_presence present;               /**< See SMPZONE_HAS(). */
    uint16_t expander_change_count;                /**< As in REPORT GENERAL. */
    uint8_t report_type;                           /**< As requested. */
    struct smpzone_password zone_manager_password; /**< In clear. */
    uint8_t reserved[5];                           /**< Zero. */
};

/** @}
 * @name DISCOVER (10h) and DISCOVER LIST (20h)
 * @{ */

/** The ATTACHED DEVICE TYPE field. */
enum smpzone_device_type {
    SMPZONE_DEVICE_NONE = 0,           /**< Nothing; other attached fields may be stale. */
    SMPZONE_DEVICE_END = 1,            /**< A host, disk or enclosure. */
    SMPZONE_DEVICE_EXPANDER = 2,       /**< An expander. */
    SMPZONE_DEVICE_FANOUT_EXPANDER = 3 /**< A SAS-1.1 fanout expander. */
};

/** The protocols of an attached port, as bits of a mask. */
enum smpzone_protocol {
    SMPZONE_PROTOCOL_SATA = 0x1, /**< A SATA host or SATA device. */
    SMPZONE_PROTOCOL_SMP = 0x2,  /**< SMP. */
    SMPZONE_PROTOCOL_STP = 0x4,  /**< STP. */
    SMPZONE_PROTOCOL_SSP = 0x8   /**< SSP. */
};

/** The ROUTING ATTRIBUTE field. */
enum smpzone_routing {
    SMPZONE_ROUTING_DIRECT = 0,      /**< Direct routing only. */
    SMPZONE_ROUTING_SUBTRACTIVE = 1, /**< Subtractive routing to expanders. */
    SMPZONE_ROUTING_TABLE = 2        /**< Table routing to expanders. */
};

/** The DISCOVER request. */
struct smpzone_discover_request {
    bool ignore_zone_group; /**< Report the phy even if the requester cannot reach it. */
    uint8_t phy_identifier; /**< The phy wanted. */
    uint8_t reserved[6];    /**< Zero. */
};

/** The DISCOVER response, and a DISCOVER LIST descriptor of either type. */
struct smpzone_discover_response {
    struct smpzone_presence present;            /**< See SMPZONE_HAS(). */
    uint64_t sas_address;                       /**< The expander's own. */
    uint64_t attached_sas_address;              /**< Valid only if a device is attached. */
    uint64_t attached_device_name;              /**< Bytes 52-59. */
    uint64_t self_configuration_sas_address;    /**< Bytes 68-75. */
    uint32_t programmed_phy_capabilities;       /**< Bytes 76-79. */
    uint32_t current_phy_capabilities;          /**< Bytes 80-83. */
    uint32_t attached_phy_capabilities;         /**< Bytes 84-87. */
    uint16_t expander_change_count;             /**< As in REPORT GENERAL. */
    uint16_t stp_buffer_size;                   /**< Bytes 116-117. */
    uint8_t phy_identifier;                     /**< The phy described. */
    uint8_t attached_device_type;               /**< An #smpzone_device_type. */
    uint8_t attached_reason;                    /**< Byte 12, bits 3-0. */
    uint8_t negotiated_logical_link_rate;       /**< Byte 13, bits 3-0. */
    uint8_t attached_initiator;                 /**< A mask of #smpzone_protocol. */
    uint8_t attached_target;                    /**< A mask of #smpzone_protocol. */
    bool attached_sata_port_selector;           /**< Byte 15, bit 7. */
    uint8_t attached_phy_identifier;            /**< The phy at the other end. */
    bool attached_inside_zpsds_persistent;      /**< From the IDENTIFY frame received. */
    bool attached_requested_inside_zpsds;       /**< From the IDENTIFY frame received. */
    bool attached_break_reply_capable;          /**< Byte 33, bit 0. */
    uint8_t programmed_minimum_link_rate;       /**< Byte 40, bits 7-4. */
    uint8_t hardware_minimum_link_rate;         /**< Byte 40, bits 3-0. */
    uint8_t programmed_maximum_link_rate;       /**< Byte 41, bits 7-4. */
    uint8_t hardware_maximum_link_rate;         /**< Byte 41, bits 3-0. */
    uint8_t phy_change_count;                   /**< Byte 42. */
    bool virtual_phy;                           /**< The device is inside the expander. */
    uint8_t partial_pathway_timeout_value;      /**< Byte 43, bits 3-0. */
    uint8_t routing_attribute;                  /**< An #smpzone_routing. */
    uint8_t connector_type;                     /**< Byte 45, bits 6-0. */
    uint8_t connector_element_index;            /**< Byte 46. */
    uint8_t connector_physical_link;            /**< Byte 47. */
    uint8_t vendor_specific[2];                 /**< Bytes 50-51. */
    uint8_t self_configuration_status;          /**< Byte 64. */
    uint8_t self_configuration_levels;          /**< Byte 65. */
    uint8_t reason;                             /**< Byte 94, bits 7-4. */
    uint8_t negotiated_physical_link_rate;      /**< Byte 94, bits 3-0. */
    bool negotiated_ssc;                        /**< Byte 95, bit 1. */
    bool hardware_muxing_supported;             /**< Byte 95, bit 0. */
    uint8_t device_slot_number;                 /**< FFh is none. */
    uint8_t device_slot_group_number;           /**< FFh is none. */
    char device_slot_group_output_connector[6]; /**< Bytes 110-115. */
    uint8_t buffered_phy_burst_size;            /**< Byte 118. */
    bool inside_zpsds;                          /**< The phy is inside, so its group counts as 1. */
    bool requested_inside_zpsds_changed;        /**< The last link reset cleared the request. */
    bool zoning_enabled;                        /**< The expander's current value. */
    bool shadow_zoning_enabled;                 /**< The expander's shadow value. */
    bool saved_zoning_enabled;                  /**< The expander's saved value. */
    bool default_zoning_enabled;                /**< The expander's default value. */
    struct smpzone_phy_info current;            /**< Bytes 60 and 63. */
    struct smpzone_phy_info shadow;             /**< Bytes 104 and 107. */
    struct smpzone_phy_info saved;              /**< Bytes 100 and 103. */
    struct smpzone_phy_info defaults;           /**< Bytes 96 and 99. */
    uint8_t reserved[19];                       /**< Zero. */
};

/** The PHY FILTER field. */
enum smpzone_phy_filter {
    SMPZONE_FILTER_ALL = 0,       /**< Every phy, vacant ones too. */
    SMPZONE_FILTER_EXPANDER = 1,  /**< Phys attached to an expander. */
    SMPZONE_FILTER_ATTACHED = 2,  /**< Phys attached to anything. */
    SMPZONE_FILTER_END_DEVICE = 3 /**< Phys attached to an end device. */
};

/** The DESCRIPTOR TYPE field. */
enum smpzone_descriptor_type {
    SMPZONE_DESCRIPTOR_LONG = 0, /**< A whole DISCOVER response; at most 8 in a frame. */
    SMPZONE_DESCRIPTOR_SHORT = 1 /**< A 24-byte summary; at most 40 in a frame. */
};

/** The DISCOVER LIST request. */
struct smpzone_discover_list_request {
    uint8_t starting_phy_identifier; /**< The first phy to consider. */
    uint8_t maximum_descriptors;     /**< The most descriptors wanted. */
    bool ignore_zone_group;          /**< As in DISCOVER. */
    uint8_t phy_filter;              /**< An #smpzone_phy_filter. */
    uint8_t descriptor_type;         /**< An #smpzone_descriptor_type. */
    uint8_t reserved[3];             /**< Zero. */
};

/** The DISCOVER LIST response. */
struct smpzone_discover_list_response {
    struct smpzone_presence present;          /**< See SMPZONE_HAS(). */
    struct smpzone_list descriptors;          /**< See smpzone_discover_descriptor_decode(). */
    uint16_t expander_change_count;           /**< As in REPORT GENERAL. */
    uint8_t starting_phy_identifier;          /**< The first phy listed; as requested if none. */
    uint8_t phy_filter;                       /**< As requested. */
    uint8_t descriptor_type;                  /**< As requested. */
    bool zoning_supported;                    /**< As in REPORT GENERAL. */
    bool zoning_enabled;                      /**< As in REPORT GENERAL. */
    bool self_configuring;                    /**< As in REPORT GENERAL. */
    bool zone_configuring;                    /**< As in REPORT GENERAL. */
    bool configuring;                         /**< As in REPORT GENERAL. */
    bool externally_configurable_route_table; /**< As in REPORT GENERAL. */
    uint8_t reserved[13];                     /**< Zero. */
};

/** @}
 * @name REPORT EXPANDER ROUTE TABLE LIST (22h)
 * @{ */

/** The REPORT EXPANDER ROUTE TABLE LIST request. */
struct smpzone_report_routes_request {
    uint16_t maximum_descriptors;    /**< The most descriptors wanted. */
    uint16_t starting_index;         /**< The first routed SAS address index wanted. */
    uint8_t starting_phy_identifier; /**< The phy that bit 0 of each bit map stands for. */
    uint8_t reserved[3];             /**< Zero. */
};

/** An expander route table descriptor. */
struct smpzone_route_descriptor {
    uint64_t routed_sas_address; /**< The destination. */
    uint8_t phy_bit_map[6];      /**< The starting phy is bit 0 of the last byte. */
    uint8_t zone_group;          /**< The destination's group. */
    uint8_t reserved[9];         /**< Zero. */
};

/** The REPORT EXPANDER ROUTE TABLE LIST response. */
struct smpzone_report_routes_response {
    struct smpzone_presence present;   /**< See SMPZONE_HAS(). */
    struct smpzone_list descriptors;   /**< See smpzone_route_descriptor_decode(). */
    uint16_t expander_change_count;    /**< As in REPORT GENERAL. */
    uint16_t route_table_change_count; /**< Rises when the route table changes. */
    uint16_t first_index;              /**< The index of the first descriptor. */
    uint16_t last_index;               /**< The index of the last descriptor. */
    bool self_configuring;             /**< As in REPORT GENERAL. */
    bool zone_configuring;             /**< As in REPORT GENERAL. */
    bool configuring;                  /**< As in REPORT GENERAL. */
    bool zoning_enabled;               /**< As in REPORT GENERAL. */
    uint8_t starting_phy_identifier;   /**< As requested. */
    uint8_t reserved[11];              /**< Zero. */
};

/** @}
 * @name Functions that change something (81h and up)
 * Only ZONE LOCK's response has fields. An expected expander change count of 0 is not checked.
 * @{ */

/** The ENABLE DISABLE ZONING field. */
enum smpzone_enable {
    SMPZONE_ZONING_NO_CHANGE = 0, /**< Leave it. */
    SMPZONE_ZONING_ENABLE = 1,    /**< Enable zoning. */
    SMPZONE_ZONING_DISABLE = 2    /**< Disable zoning. */
};

/** The ENABLE DISABLE ZONING request. */
struct smpzone_enable_disable_request {
    uint16_t expected_expander_change_count; /**< Refuse if the count is another. */
    uint8_t save;                            /**< An #smpzone_save. */
    uint8_t enable_disable_zoning;           /**< An #smpzone_enable. */
    uint8_t reserved[4];                     /**< Zero. */
};

/** The BROADCAST TYPE field. */
enum smpzone_broadcast_type {
    SMPZONE_BROADCAST_CHANGE = 0,             /**< Broadcast (Change). */
    SMPZONE_BROADCAST_RESERVED_CHANGE_0 = 1,  /**< Broadcast (Reserved Change 0). */
    SMPZONE_BROADCAST_RESERVED_CHANGE_1 = 2,  /**< Broadcast (Reserved Change 1). */
    SMPZONE_BROADCAST_SES = 3,                /**< Broadcast (SES). */
    SMPZONE_BROADCAST_EXPANDER = 4,           /**< Broadcast (Expander). */
    SMPZONE_BROADCAST_ASYNCHRONOUS_EVENT = 5, /**< Broadcast (Asynchronous Event). */
    SMPZONE_BROADCAST_RESERVED_3 = 6,         /**< Broadcast (Reserved 3). */
    SMPZONE_BROADCAST_RESERVED_4 = 7,         /**< Broadcast (Reserved 4). */
    SMPZONE_BROADCAST_ZONE_ACTIVATE = 8       /**< Broadcast (Zone Activate); has no primitive. */
};

/** The ZONED BROADCAST request. */
struct smpzone_zoned_broadcast_request {
    struct smpzone_list source_zone_groups; /**< One byte for each group. */
    uint8_t broadcast_type;                 /**< An #smpzone_broadcast_type. */
    uint8_t reserved[7];                    /**< Zero. */
};

/** The ZONE LOCK request. */
struct smpzone_zone_lock_request {
    uint16_t expected_expander_change_count;       /**< Refuse if the count is another. */
    uint16_t zone_lock_inactivity_time_limit;      /**< In 100 ms units; 0 is none. */
    struct smpzone_password zone_manager_password; /**< One of three ways to qualify. */
    uint8_t reserved[4];                           /**< Zero. */
};

/** The ZONE LOCK response. It comes with ZONE LOCK VIOLATION as well as with success. */
struct smpzone_zone_lock_response {
    struct smpzone_presence present;          /**< See SMPZONE_HAS(). */
    uint64_t active_zone_manager_sas_address; /**< The lock holder. */
    uint8_t reserved[8];                      /**< Zero. */
};

/** The ZONE ACTIVATE request. */
struct smpzone_zone_activate_request {
    uint16_t expected_expander_change_count; /**< Refuse if the count is another. */
    uint8_t reserved[6];                     /**< Zero. */
};

/** The ZONE UNLOCK request. */
struct smpzone_zone_unlock_request {
    bool activate_required; /**< Refuse unless an activate followed the lock and the last load. */
    uint8_t reserved[7];    /**< Zero. */
};

/** The CONFIGURE ZONE MANAGER PASSWORD request. */
struct smpzone_configure_password_request {
    uint16_t expected_expander_change_count;           /**< Refuse if the count is another. */
    uint8_t save;                                      /**< An #smpzone_save. */
    struct smpzone_password zone_manager_password;     /**< The current password. */
    struct smpzone_password new_zone_manager_password; /**< Its successor. */
    uint8_t reserved[5];                               /**< Zero. */
};

/** A zone phy configuration descriptor. */
struct smpzone_phy_descriptor {
    uint8_t phy_identifier;       /**< The phy to configure. */
    struct smpzone_phy_info info; /**< Its new values. */
    uint8_t reserved[3];          /**< Zero. */
};

/** The CONFIGURE ZONE PHY INFORMATION request. */
struct smpzone_configure_phys_request {
    struct smpzone_list descriptors;         /**< See smpzone_phy_descriptor_encode(). */
    uint16_t expected_expander_change_count; /**< Refuse if the count is another. */
    uint8_t save;                            /**< An #smpzone_save. */
    uint8_t reserved[5];                     /**< Zero. */
};

/** The CONFIGURE ZONE PERMISSION TABLE request. */
struct smpzone_configure_table_request {
    struct smpzone_list rows;                /**< Rows as wide as #number_of_zone_groups says. */
    uint16_t expected_expander_change_count; /**< Refuse if the count is another. */
    uint8_t save;                            /**< An #smpzone_save. */
    uint8_t number_of_zone_groups;           /**< An #smpzone_groups_code. */
    uint8_t starting_source_zone_group;      /**< The group of the first row. */
    uint8_t reserved[3];                     /**< Zero. */
};

/** The PHY OPERATION field. */
enum smpzone_phy_operation {
    SMPZONE_PHY_NOP = 0,                     /**< Nothing. */
    SMPZONE_PHY_LINK_RESET = 1,              /**< Run a link reset sequence. */
    SMPZONE_PHY_HARD_RESET = 2,              /**< Run one with a hard reset. */
    SMPZONE_PHY_DISABLE = 3,                 /**< Disable the phy until it is reset. */
    SMPZONE_PHY_CLEAR_ERROR_LOG = 5,         /**< Clear the error counters. */
    SMPZONE_PHY_CLEAR_AFFILIATION = 6,       /**< Clear an STP affiliation. */
    SMPZONE_PHY_SATA_PORT_SELECTION = 7,     /**< Transmit the port selection signal. */
    SMPZONE_PHY_CLEAR_STP_NEXUS_LOSS = 8,    /**< Clear an STP I_T nexus loss. */
    SMPZONE_PHY_SET_ATTACHED_DEVICE_NAME = 9 /**< Name an attached SATA device. */
};

/** The PHY CONTROL request. */
struct smpzone_phy_control_request {
    uint64_t attached_device_name;           /**< Bytes 24-31. */
    uint16_t expected_expander_change_count; /**< Refuse if the count is another. */
    uint8_t phy_identifier;                  /**< The phy to act on. */
    uint8_t phy_operation;                   /**< An #smpzone_phy_operation. */
    bool update_partial_pathway_timeout;     /**< Byte 11, bit 0. */
    uint8_t programmed_minimum_link_rate;    /**< Byte 32, bits 7-4. */
    uint8_t programmed_maximum_link_rate;    /**< Byte 33, bits 7-4. */
    uint8_t partial_pathway_timeout_value;   /**< Byte 36, bits 3-0. */
    uint8_t reserved[8];                     /**< Zero. */
};

/** @} */

#ifdef __cplusplus
}
#endif
#endif
