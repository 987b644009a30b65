/* Status strings and the version. */
#include <smpzone/status.h>

#define TEXT(token) #token
#define VERSION(major, minor, patch) TEXT(major) "." TEXT(minor) "." TEXT(patch)

const char *smpzone_version(void)
{
    return VERSION(SMPZONE_VERSION_MAJOR, SMPZONE_VERSION_MINOR, SMPZONE_VERSION_PATCH);
}

/* NOLINTNEXTLINE(readability-function-size): one switch, so that the compiler finds any gap */
const char *smpzone_status_string(enum smpzone_status status)
{
    switch (status) {
    case SMPZONE_OK:
        return "success";
    case SMPZONE_PENDING:
        return "still under way";
    case SMPZONE_NOT_MINE:
        return "function is for firmware to answer";
    case SMPZONE_E_ARGUMENT:
        return "argument out of range";
    case SMPZONE_E_SPACE:
        return "buffer too small";
    case SMPZONE_E_REVISION:
        return "revision unknown or left out of this build";
    case SMPZONE_E_BUSY:
        return "still busy";
    case SMPZONE_E_FRAME_SHORT:
        return "frame too short";
    case SMPZONE_E_FRAME_TYPE:
        return "wrong frame type";
    case SMPZONE_E_FRAME_LENGTH:
        return "invalid frame length";
    case SMPZONE_E_CRC:
        return "wrong CRC";
    case SMPZONE_E_FUNCTION:
        return "unknown function in this revision";
    case SMPZONE_E_LIST_INCOMPLETE:
        return "incomplete descriptor list";
    case SMPZONE_E_DESCRIPTOR_SIZE:
        return "invalid descriptor size";
    case SMPZONE_E_FIELD_RANGE:
        return "value too large for its field";
    case SMPZONE_E_NOT_CARRIED:
        return "value has no place in this revision";
    case SMPZONE_E_STORAGE:
        return "storage failed";
    case SMPZONE_E_RECORD_DAMAGED:
        return "saved values are damaged";
    case SMPZONE_E_RECORD_GEOMETRY:
        return "saved values are for an expander with other phys, groups or savable settings";
    case SMPZONE_E_RECORD_VERSION:
        return "saved values are in a newer format";
    case SMPZONE_E_UNREADABLE:
        return "stored bytes are unreadable";
    case SMPZONE_E_TRANSPORT:
        return "no response from the expander";
    case SMPZONE_E_RESPONSE:
        return "malformed or incomplete response";
    case SMPZONE_E_REFUSED:
        return "the expander refused the request";
    case SMPZONE_E_NO_ZONING:
        return "no zoning support";
    case SMPZONE_E_DRAFT_REVISION:
        return "the expander speaks a draft revision, and the client is set to sas2";
    case SMPZONE_E_CHANGED:
        return "the expander changed since it was read";
    case SMPZONE_E_LOCKED:
        return "locked by another zone manager";
    case SMPZONE_E_ALREADY_HELD:
        return "already locked by this host";
    case SMPZONE_E_LOCK_LOST:
        return "the lock expired midway";
    case SMPZONE_E_VERIFY:
        return "the values read back are not those written";
    case SMPZONE_E_CANNOT_SAVE:
        return "the expander cannot save these settings";
    case SMPZONE_E_SAVE_FAILED:
        return "the save failed";
    case SMPZONE_E_LINK:
        return "a link did not enter or leave the ZPSDS after its reset";
    case SMPZONE_E_CANCELLED:
        return "cancelled";
    case SMPZONE_E_UNSAFE:
        return "no safe order of steps exists";
    case SMPZONE_E_HOST_ADDRESS:
        return "this host's address is not the one that the plan assumed";
    case SMPZONE_E_SYSTEM:
        return "a system call failed";
    case SMPZONE_E_NOT_EXPANDER:
        return "not the bsg node of a SAS expander";
    case SMPZONE_E_NO_MEMORY:
        return "out of memory";
    case SMPZONE_E_INPUT:
        return "invalid input";
    case SMPZONE_E_FAILED:
        return "an expander or the system failed";
    }
    return "unknown status";
}
