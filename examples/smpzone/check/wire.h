/* Where things are in frames, from the proposals' tables. */
#ifndef TOOL_CHECK_WIRE_H
#define TOOL_CHECK_WIRE_H

#include <smpzone/codec.h>

#define DWORD ((size_t)4)
#define PASSWORD_SIZE 32U

enum {
    REQUEST_FRAME = 0x40,
    RESPONSE_FRAME = 0x41,

    FN_REPORT_TABLE_2006 = 0x03,
    FN_RESERVED_INPUT = 0x3F, /* the last code that can only ever read */
    FN_ACTIVATE_2006 = 0x84,
    FN_CONFIGURE_PHYS_2006 = 0x94
};

/* Any frame. */
enum {
    AT_TYPE,
    AT_FUNCTION,
    AT_ALLOCATED,
    AT_RESULT = AT_ALLOCATED,
    AT_LENGTH,
    AT_CHANGE_COUNT
};

/* The REPORT GENERAL response. */
enum {
    GENERAL_LONG = 8,
    GENERAL_PHYS = 9,
    GENERAL_ROUTING = 10,
    GENERAL_ZONING = 36,
    GENERAL_SAVING = 37,
    GENERAL_HOLDER = 40,
    GENERAL_LIMIT = 48
};
enum {
    LONG_RESPONSE = 0x80,

    ZONE_CONFIGURING = 0x40,
    SELF_CONFIGURING = 0x20,
    CONFIGURING = 0x02,
    EXTERNALLY_CONFIGURABLE = 0x01,

    GROUPS_SHIFT = 6,
    ZONE_LOCKED = 0x10,
    PRESENCE_SUPPORTED = 0x08,
    PRESENCE_ASSERTED = 0x04,
    ZONING_SUPPORTED = 0x02,
    ZONING_ENABLED = 0x01, /* in DISCOVER's flags too */

    SAVING = 0x10,
    SAVES_PASSWORD = 0x08,
    SAVES_PHYS = 0x04,
    SAVES_TABLE = 0x02,
    SAVES_ENABLED = 0x01
};

/* DISCOVER. Each byte of flags has its zone group three bytes on. */
enum {
    DISCOVER_IGNORE = 8,
    DISCOVER_PHY = 9,
    DISCOVER_DEVICE = 12,
    DISCOVER_RATE = 13,
    DISCOVER_INITIATOR = 14,
    DISCOVER_TARGET = 15,
    DISCOVER_ADDRESS = 16,
    DISCOVER_ATTACHED = 24,
    DISCOVER_PHY_CHANGES = 42,
    DISCOVER_VIRTUAL = 43,
    DISCOVER_CURRENT = 60,
    DISCOVER_R0_SAVED_GROUP = 61,
    DISCOVER_DEFAULT = 96,
    DISCOVER_SAVED = 100,
    DISCOVER_SHADOW = 104,
    DISCOVER_END = 108,
    FLAGS_TO_GROUP = 3
};
enum {
    RATE_DISABLED = 0x1,
    SSP = 0x08,
    VIRTUAL_PHY = 0x80,

    INSIDE_PERSISTENT = 0x20,
    REQUESTED_INSIDE = 0x10,
    R0_SAVED_REQUESTED_INSIDE = 0x08,
    ADDRESS_RESOLVED_2006 = 0x08,
    GROUP_PERSISTENT = 0x04,
    INSIDE = 0x02,
    ZONE_FLAGS = INSIDE_PERSISTENT | REQUESTED_INSIDE | GROUP_PERSISTENT
};

/* The REPORT ZONE PERMISSION TABLE response. */
enum {
    TABLE_TYPE = 6,
    TABLE_GROUPS = 7,
    TABLE_ROW_DWORDS = 13,
    TABLE_START = 14,
    TABLE_COUNT = 15,
    TABLE_ROWS = 16,
    TABLE_LOCKED = 0x80
};

/* Requests that load, and ZONE LOCK. */
enum {
    AT_SAVE = 6, /* but for the table's */
    ENABLE_VALUE = 8,
    PHYS_COUNT = 7,
    PHYS_LIST = 8,
    ROWS_START = 6,
    ROWS_COUNT = 7,
    ROWS_GROUPS_AND_SAVE = 8,
    ROWS_DWORDS = 9,
    ROWS_LIST = 16,
    LOCK_LIMIT = 6,
    AT_PASSWORD = 8,
    AT_NEW_PASSWORD = 40,
    LOCK_HOLDER = 8, /* in the response */
    UNLOCK_ACTIVATE_REQUIRED = 6,
    CONTROL_PHY = 9,
    CONTROL_OPERATION = 10,
    SAVE_MASK = 0x03
};

static inline unsigned get16(const uint8_t *at)
{
    return (unsigned)at[0] << 8 | at[1];
}

static inline void set16(uint8_t *at, unsigned value)
{
    at[0] = (uint8_t)(value >> 8);
    at[1] = (uint8_t)value;
}

static inline uint64_t get64(const uint8_t *at)
{
    uint64_t value = 0;

    for (size_t i = 0; i < sizeof value; i++) {
        value = value << 8 | at[i];
    }
    return value;
}

#endif
