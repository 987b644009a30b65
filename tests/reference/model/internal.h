/* What the files of the reference expander share. */
#ifndef REFERENCE_INTERNAL_H
#define REFERENCE_INTERNAL_H

#include "reference.h"

#include <string.h>

enum result {
    ACCEPTED = 0x00,
    FAILED = 0x02,
    BAD_LENGTH = 0x03,
    BAD_CHANGE_COUNT = 0x04,
    BUSY = 0x05,
    INCOMPLETE_LIST = 0x06,
    NO_SUCH_PHY = 0x10,
    PHY_VACANT = 0x16,
    UNKNOWN_DESCRIPTOR_TYPE = 0x18,
    UNKNOWN_FILTER = 0x19,
    ZONE_VIOLATION = 0x20,
    NO_RIGHTS = 0x21,
    UNKNOWN_ENABLE_VALUE = 0x22,
    LOCK_VIOLATION = 0x23,
    NOT_ACTIVATED = 0x24,
    GROUP_OUT_OF_RANGE = 0x25,
    NO_PRESENCE = 0x26,
    CANNOT_SAVE = 0x27,
    NO_SUCH_SOURCE_GROUP = 0x28,
    INVALID_FIELD = 0x2A
};

#define SHADOWED ((unsigned)(REF_ENABLED | REF_TABLE | REF_PHYS))

#define GROUP_OPEN 1U
#define GROUP_MANAGEMENT 2U
#define GROUP_BROADCAST 3U
#define GROUP_NONE 256U /* Past every table. */

/* One request and its response. Both buffers are zero wherever nothing has been put. */
struct exchange {
    struct ref_requester who;
    size_t length;
    unsigned out_dwords;
    uint8_t in[REF_FRAME_MAX];
    uint8_t out[REF_FRAME_MAX];
};

typedef enum result handler(struct ref_expander *x, struct exchange *e);

handler ref_report_general, ref_report_table, ref_report_password;
handler ref_discover, ref_discover_list;
handler ref_zone_lock, ref_zone_activate, ref_zone_unlock;
handler ref_enable_disable, ref_configure_password, ref_configure_phys, ref_configure_table;
handler ref_zoned_broadcast, ref_report_routes;
handler ref_activate_update, ref_configure_phy_zone;

/* events.c. The caller of ref_log() adds what is particular to the type. */
struct ref_event *ref_log(struct ref_expander *x, enum ref_event_type type);
void ref_set_group(struct ref_expander *x, unsigned phy, uint8_t group);

/* values.c */
bool ref_is_writable(unsigned group);
bool ref_password_is_disabled(const uint8_t *password);
bool ref_password_matches(const struct ref_expander *x, const uint8_t *offered);

/* record.c. Whether values for so many groups and phys may be taken over. */
bool ref_fits(const struct ref_config *config, unsigned groups, unsigned phys);

/* power.c */
void ref_start_save(struct ref_expander *x, unsigned settings);
void ref_program_hardware(struct ref_expander *x);
void ref_start_from(struct ref_expander *x, const struct ref_values *values);
void ref_read_storage(struct ref_expander *x, unsigned settings);

/* staged.c. The second is for a change of shadow that the staged values do not share. */
struct ref_values *ref_stage(struct ref_expander *x, unsigned setting);
void ref_drop_refused(struct ref_expander *x, enum ref_note why);
void ref_clear_staged(struct ref_expander *x);

/* link.c */
bool ref_same_sas_device(const struct ref_attached *a, const struct ref_attached *b);

/* due.c. The first says whether it has changed the current group. */
bool ref_make_due_reset(struct ref_expander *x, unsigned phy);
void ref_announce_due_resets(struct ref_expander *x, enum ref_note when);
void ref_cancel_shadow_reset(struct ref_expander *x, unsigned phy);

/* lock.c */
bool ref_is_holder(const struct ref_expander *x, const struct exchange *e);
void ref_copy_to_shadow(struct ref_expander *x);
void ref_note_load(struct ref_expander *x);
bool ref_activate(struct ref_expander *x); /* False if firmware refuses. */
void ref_unlock(struct ref_expander *x, enum ref_event_type why);
void ref_drop_lock(struct ref_expander *x);

/* access.c */
bool ref_allows(const struct ref_expander *x, unsigned source, unsigned destination);
bool ref_is_inside(const struct ref_expander *x, unsigned phy);
bool ref_is_manager(const struct ref_expander *x, const struct ref_requester *who);

/* broadcast.c */
void ref_count_change(struct ref_expander *x);
void ref_send(struct ref_expander *x, const struct ref_broadcast *broadcast);

static inline bool bit(unsigned byte, unsigned position)
{
    return (byte >> position & 1U) != 0;
}

static inline void put_bit(uint8_t *byte, unsigned position, bool value)
{
    *byte = (uint8_t)((*byte & ~(1U << position)) | (value ? 1U << position : 0U));
}

static inline unsigned get16(const uint8_t *bytes)
{
    return bytes[0] * 256U + bytes[1];
}

static inline void put_number(uint8_t *bytes, unsigned size, uint64_t value)
{
    for (unsigned i = size; i > 0; i--, value /= 256) {
        bytes[i - 1] = (uint8_t)(value % 256);
    }
}

static inline unsigned least(unsigned a, unsigned b)
{
    return a < b ? a : b;
}

static inline void note(struct ref_expander *x, enum ref_note rule, bool applies)
{
    x->effects->noted[rule] = x->effects->noted[rule] || applies;
}

static inline bool is_sas2(const struct ref_expander *x)
{
    return x->config.revision == REF_SAS2;
}

static inline bool has_save_field(const struct ref_expander *x)
{
    return x->config.revision == REF_SAS2 || x->config.revision == REF_R2;
}

static inline bool change_count_is_stale(const struct ref_expander *x, const struct exchange *e)
{
    return get16(&e->in[4]) != 0 && get16(&e->in[4]) != x->state.change_count;
}

#endif
