/* Status strings and the version. */
#include <smpzone/status.h>

#define TEXT(token) #token
#define VERSION(major, minor, patch) TEXT(major) "." TEXT(minor) "." TEXT(patch)

const char *smpzone_version(void)
{
    return VERSION(SMPZONE_VERSION_MAJOR, SMPZONE_VERSION_MINOR, SMPZONE_VERSION_PATCH);
}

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
        return "busy";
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
    }
    return "unknown status";
}
