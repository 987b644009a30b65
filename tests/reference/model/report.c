/* REPORT GENERAL, REPORT ZONE PERMISSION TABLE and REPORT ZONE MANAGER PASSWORD. */
#include "internal.h"

enum result ref_report_general(struct ref_expander *x, struct exchange *e)
{
    const struct ref_lock *lock = &x->state.lock;
    uint8_t *out = e->out;

    x->config.describe_expander(out);
    put_number(&out[4], 2, x->state.change_count);
    put_bit(&out[8], 7, is_sas2(x));
    out[9] = (uint8_t)x->config.phys;
    put_bit(&out[10], 6, lock->configuring);
    put_bit(&out[10], 1, bit(out[10], 6) || bit(out[10], 5));
    if (!is_sas2(x)) {
        out[10] &= 0x87U;
    }
    put_bit(&out[36], 6, x->config.groups == 256);
    put_bit(&out[36], 4, lock->held);
    put_bit(&out[36], 3, x->config.presence_supported);
    put_bit(&out[36], 2, x->state.presence);
    put_bit(&out[36], 1, true);
    put_bit(&out[36], 0, x->current.enabled);
    if (has_save_field(x)) {
        out[37] = (uint8_t)x->config.savable;
        put_bit(&out[37], 4, x->state.saving);
    }
    put_number(&out[40], 8, lock->holder);
    put_number(&out[48], 2, lock->limit);
    e->out_dwords = is_sas2(x) ? 0x11 : 0x10;
    return ACCEPTED;
}

enum result ref_report_table(struct ref_expander *x, struct exchange *e)
{
    const unsigned groups = x->config.groups;
    const unsigned type = e->in[4] & (has_save_field(x) ? 3U : 1U);
    const unsigned start = e->in[6];

    if (start >= groups) {
        return NO_SUCH_SOURCE_GROUP;
    }
    const unsigned count = least(least(e->in[7], groups - start), groups == 128 ? 63 : 31);

    put_number(&e->out[4], 2, x->state.change_count);
    e->out[6] = (uint8_t)type;
    put_bit(&e->out[6], 7, x->state.lock.held);
    put_bit(&e->out[7], 6, groups == 256);
    e->out[13] = (uint8_t)(is_sas2(x) ? groups / 32 : 0);
    e->out[14] = (uint8_t)start;
    e->out[15] = (uint8_t)count;
    for (unsigned i = 0; i < count; i++) {
        ref_pack_row(ref_values_of(x, (enum ref_type)type), groups, start + i,
                     &e->out[16 + i * groups / 8]);
    }
    e->out_dwords = 3 + count * groups / 32;
    return ACCEPTED;
}

enum result ref_report_password(struct ref_expander *x, struct exchange *e)
{
    const enum ref_type type = (enum ref_type)(e->in[4] & 3U);

    if (!ref_is_manager(x, &e->who)) {
        return NO_RIGHTS;
    }
    if (type == REF_SHADOW) {
        return INVALID_FIELD;
    }
    put_number(&e->out[4], 2, x->state.change_count);
    e->out[6] = (uint8_t)type;
    memcpy(&e->out[8], ref_values_of(x, type)->password, REF_PASSWORD_SIZE);
    e->out_dwords = 9;
    return ACCEPTED;
}
