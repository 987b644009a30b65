/** @file
 * Library errors and the version.
 *
 * A status says whether a *call* worked. What an expander thought of a request is a different
 * thing, an #smpzone_result.
 *
 * These rules hold for every header:
 * - A pointer may be NULL only where its comment says so.
 * - Members named `reserved` are room to grow. Zero a struct before filling it in.
 * - Later releases may add enumerators, so give a `switch` a default.
 * - Nothing is global and nothing is locked. Calls on one object must not overlap; calls on
 *   different objects may.
 */
#ifndef SMPZONE_STATUS_H
#define SMPZONE_STATUS_H

#ifdef __cplusplus
extern "C" {
#endif

#define SMPZONE_VERSION_MAJOR 0 /**< Major version of these headers. */
#define SMPZONE_VERSION_MINOR 3 /**< Minor version of these headers. */
#define SMPZONE_VERSION_PATCH 0 /**< Patch level of these headers. */

/** The outcome of a call. Errors are negative. */
enum smpzone_status {
    SMPZONE_OK = 0,       /**< Done. */
    SMPZONE_PENDING = 1,  /**< From a callback: started, and the end will be reported later. */
    SMPZONE_NOT_MINE = 2, /**< The request is for firmware to answer. */

    SMPZONE_E_ARGUMENT = -1, /**< An argument is out of range. */
    SMPZONE_E_SPACE = -2,    /**< The caller's buffer or memory is too small. */
    SMPZONE_E_REVISION = -3, /**< The revision is unknown, or was left out of this build. */
    SMPZONE_E_BUSY = -4,     /**< Work is still under way; try again later. */

    SMPZONE_E_FRAME_SHORT = -10,     /**< The frame is shorter than its header. */
    SMPZONE_E_FRAME_TYPE = -11,      /**< The first byte is not the expected frame type. */
    SMPZONE_E_FRAME_LENGTH = -12,    /**< The frame is too long, or not the size it must be. */
    SMPZONE_E_CRC = -13,             /**< The frame's CRC is wrong. */
    SMPZONE_E_FUNCTION = -14,        /**< The codec has no such function in this revision. */
    SMPZONE_E_LIST_INCOMPLETE = -15, /**< A request holds fewer descriptors than it declares. */
    SMPZONE_E_DESCRIPTOR_SIZE = -16, /**< The descriptor size does not suit the message. */
    SMPZONE_E_FIELD_RANGE = -17,     /**< A value is too large for its field. */
    SMPZONE_E_NOT_CARRIED = -18,     /**< The revision has no place for a value that is set. */

    SMPZONE_E_STORAGE = -30,         /**< A storage callback failed, or a write did not stick. */
    SMPZONE_E_RECORD_DAMAGED = -31,  /**< The saved values are damaged. */
    SMPZONE_E_RECORD_GEOMETRY = -32, /**< The saved values are for another kind of expander. */
    SMPZONE_E_RECORD_VERSION = -33,  /**< The saved values are in a newer format. */
    SMPZONE_E_UNREADABLE = -34,      /**< From a storage read: these bytes are beyond reading. */

    SMPZONE_E_TRANSPORT = -40,      /**< No response came; the request may or may not have run. */
    SMPZONE_E_RESPONSE = -41,       /**< The response is malformed, or lacks what was asked for. */
    SMPZONE_E_REFUSED = -42,        /**< The expander answered with a result other than success. */
    SMPZONE_E_NO_ZONING = -43,      /**< The device is SAS-1.1, or not a zoning expander. */
    SMPZONE_E_DRAFT_REVISION = -44, /**< The expander speaks a draft; the client does not. */
    SMPZONE_E_CHANGED = -45,        /**< The expander changed while, or since, it was read. */
    SMPZONE_E_LOCKED = -46,         /**< Another zone manager holds the lock. */
    SMPZONE_E_ALREADY_HELD = -47,   /**< This host holds the lock from earlier. */
    SMPZONE_E_LOCK_LOST = -48,      /**< The lock expired midway. */
    SMPZONE_E_VERIFY = -49,         /**< The values read back are not those written. */
    SMPZONE_E_CANNOT_SAVE = -50,    /**< The expander cannot save a setting that must be saved. */
    SMPZONE_E_SAVE_FAILED = -51,    /**< The new values are in force, but were not saved. */
    SMPZONE_E_LINK = -52,           /**< A link did not enter or leave the ZPSDS when reset. */
    SMPZONE_E_CANCELLED = -53,      /**< The progress callback asked to stop. */
    SMPZONE_E_UNSAFE = -54,         /**< No safe order of steps exists. */
    SMPZONE_E_HOST_ADDRESS = -55,   /**< This host's address is not the one the plan assumed. */

    SMPZONE_E_SYSTEM = -60,       /**< libsmpzone-bsg: a system call failed; see `errno`. */
    SMPZONE_E_NOT_EXPANDER = -61, /**< libsmpzone-bsg: the path is not an expander's node. */

    SMPZONE_E_NO_MEMORY = -70, /**< libsmpzone-domain: the heap is exhausted. */
    SMPZONE_E_INPUT =
        -71, /**< libsmpzone-domain: a file or a choice is wrong; nothing is changed. */
    SMPZONE_E_FAILED = -72 /**< libsmpzone-domain: an expander or the system failed the call. */
};

/** Describes @p status in a few lower-case words. Never NULL. */
const char *smpzone_status_string(enum smpzone_status status);

/** The version of the library in use, such as "0.3.0". */
const char *smpzone_version(void);

#ifdef __cplusplus
}
#endif
#endif
