/* The four functions that change a setting, and their SAVE field. */
#include "internal.h"

/* Where a request's changes go. */
struct plan {
    unsigned setting;
    bool to_shadow; /* For the password: to the current value. */
    bool to_saved;
    bool shadow_only; /* It did not even ask to be saved. */
    bool unsupported;
};

typedef void editor(const struct ref_expander *x, const struct exchange *e,
                    struct ref_values *values);

static struct plan plan_for(const struct ref_expander *x, unsigned setting, unsigned save_byte)
{
    const unsigned save = has_save_field(x) ? save_byte & 3U : 0;
    const bool savable = (x->config.savable & setting) != 0;
    const struct plan plan = {
        .setting = setting,
        .to_shadow = save != 1,
        .to_saved = save != 0 && savable,
        .shadow_only = save == 0,
        .unsupported = (save == 1 || save == 3) && !savable,
    };
    return plan;
}

/* Carries out a load that has passed every check but BUSY. */
static enum result load(struct ref_expander *x, const struct exchange *e, struct plan plan,
                        bool empty, editor *edit)
{
    /* Open point: an empty load stages nothing, so it is never BUSY. */
    if (empty) {
        ref_note_load(x);
        return ACCEPTED;
    }
    if (plan.to_saved && x->state.saving) {
        return BUSY;
    }
    if (plan.to_shadow) {
        edit(x, e, &x->shadow);
    }
    if (plan.to_saved && x->config.revision == REF_R2) {
        edit(x, e, &x->saved);
        ref_start_save(x, plan.setting);
    } else if (plan.to_saved) {
        edit(x, e, ref_stage(x, plan.setting));
    } else if (plan.shadow_only) {
        ref_drop_refused(x, REF_DROPPED_BY_LOAD);
    }
    ref_note_load(x);
    return ACCEPTED;
}

static void edit_enabled(const struct ref_expander *x, const struct exchange *e,
                         struct ref_values *values)
{
    (void)x;
    values->enabled = (e->in[8] & 3U) == 1;
}

enum result ref_enable_disable(struct ref_expander *x, struct exchange *e)
{
    const struct plan plan = plan_for(x, REF_ENABLED, e->in[6]);
    const unsigned value = e->in[8] & 3U;

    if (!ref_is_holder(x, e)) {
        return LOCK_VIOLATION;
    }
    if (value == 3) {
        return UNKNOWN_ENABLE_VALUE;
    }
    if (change_count_is_stale(x, e)) {
        return BAD_CHANGE_COUNT;
    }
    if (plan.unsupported) {
        return CANNOT_SAVE;
    }
    return load(x, e, plan, value == 0, edit_enabled);
}

/* Where descriptor `index` of CONFIGURE ZONE PHY INFORMATION starts. */
static size_t phy_offset(const struct ref_expander *x, const struct exchange *e, size_t index)
{
    const size_t dwords = is_sas2(x) ? e->in[6] >> 2U : 0;

    return 8 + index * 4 * (dwords == 0 ? 1 : dwords);
}

static void edit_phys(const struct ref_expander *x, const struct exchange *e,
                      struct ref_values *values)
{
    for (unsigned i = 0; i < e->in[7]; i++) {
        const uint8_t *descriptor = &e->in[phy_offset(x, e, i)];
        struct ref_phy_info *info = &values->phys[descriptor[0]];

        info->inside_persistent = bit(descriptor[1], 5);
        info->requested_inside = bit(descriptor[1], 4);
        info->group_persistent = bit(descriptor[1], 2);
        info->group = descriptor[3];
    }
}

/* Whether byte `at` of any descriptor is `limit` or more. */
static bool any_reaches(const struct ref_expander *x, const struct exchange *e, unsigned at,
                        unsigned limit)
{
    for (unsigned i = 0; i < e->in[7]; i++) {
        if (e->in[phy_offset(x, e, i) + at] >= limit) {
            return true;
        }
    }
    return false;
}

static bool any_is_vacant(const struct ref_expander *x, const struct exchange *e)
{
    for (unsigned i = 0; i < e->in[7]; i++) {
        if (x->state.links[e->in[phy_offset(x, e, i)]].vacant) {
            return true;
        }
    }
    return false;
}

enum result ref_configure_phys(struct ref_expander *x, struct exchange *e)
{
    const struct plan plan = plan_for(x, REF_PHYS, e->in[6]);
    const unsigned count = e->in[7];

    if (count > x->config.phys) {
        return BAD_LENGTH;
    }
    if (phy_offset(x, e, count) > e->length) {
        return INCOMPLETE_LIST;
    }
    if (any_reaches(x, e, 0, x->config.phys)) {
        return NO_SUCH_PHY;
    }
    if (any_is_vacant(x, e)) {
        return PHY_VACANT;
    }
    if (!ref_is_holder(x, e)) {
        return LOCK_VIOLATION;
    }
    if (change_count_is_stale(x, e)) {
        return BAD_CHANGE_COUNT;
    }
    if (plan.unsupported) {
        return CANNOT_SAVE;
    }
    if (any_reaches(x, e, 3, x->config.groups)) {
        return GROUP_OUT_OF_RANGE;
    }
    const enum result result = load(x, e, plan, count == 0, edit_phys);

    for (unsigned i = 0; i < count && result == ACCEPTED && plan.to_shadow; i++) {
        ref_cancel_shadow_reset(x, e->in[phy_offset(x, e, i)]);
    }
    return result;
}

/* The groups in a row of CONFIGURE ZONE PERMISSION TABLE, or 0 for a reserved code. */
static unsigned row_width(const struct exchange *e)
{
    static const unsigned widths[] = {128, 256, 0, 0};

    return widths[e->in[8] >> 6U];
}

static size_t row_stride(const struct ref_expander *x, const struct exchange *e)
{
    return is_sas2(x) && e->in[9] != 0 ? e->in[9] * 4U : row_width(e) / 8;
}

static void edit_table(const struct ref_expander *x, const struct exchange *e,
                       struct ref_values *values)
{
    const unsigned width = row_width(e);

    for (unsigned i = 0; i < e->in[7]; i++) {
        const uint8_t *row = &e->in[16 + i * row_stride(x, e)];

        for (unsigned d = 0; d < x->config.groups; d++) {
            ref_set_pair(values, e->in[6] + i, d,
                         d < width && bit(row[(width - 1 - d) / 8], d % 8));
        }
    }
}

enum result ref_configure_table(struct ref_expander *x, struct exchange *e)
{
    const struct plan plan = plan_for(x, REF_TABLE, e->in[8]);
    const unsigned width = row_width(e);
    const unsigned count = e->in[7];

    if (row_stride(x, e) < width / 8) {
        return BAD_LENGTH;
    }
    if (width != 0 && 16 + count * row_stride(x, e) > e->length) {
        return INCOMPLETE_LIST;
    }
    if (!ref_is_holder(x, e)) {
        return LOCK_VIOLATION;
    }
    if (change_count_is_stale(x, e)) {
        return BAD_CHANGE_COUNT;
    }
    if (plan.unsupported) {
        return CANNOT_SAVE;
    }
    if (width == 0 || width > x->config.groups || e->in[6] + count > width) {
        return GROUP_OUT_OF_RANGE;
    }
    return load(x, e, plan, count == 0, edit_table);
}

enum result ref_configure_password(struct ref_expander *x, struct exchange *e)
{
    struct plan plan = plan_for(x, REF_PASSWORD, e->in[6]);
    const uint8_t *password = &e->in[40];

    if (!has_save_field(x)) {
        plan.to_saved = (x->config.savable & REF_PASSWORD) != 0;
    }
    if (change_count_is_stale(x, e)) {
        return BAD_CHANGE_COUNT;
    }
    if (!x->state.presence && !ref_password_matches(x, &e->in[8])) {
        return NO_RIGHTS;
    }
    if (!x->state.presence && ref_password_is_disabled(password)) {
        return NO_PRESENCE;
    }
    if (plan.unsupported) {
        return CANNOT_SAVE;
    }
    if (plan.to_saved && x->state.saving) {
        return BUSY;
    }
    if (plan.to_shadow) {
        memcpy(x->current.password, password, REF_PASSWORD_SIZE);
        x->state.from_fault &= SHADOWED;
    }
    if (plan.to_saved) {
        memcpy(x->saved.password, password, REF_PASSWORD_SIZE);
        ref_start_save(x, plan.setting);
    }
    return ACCEPTED;
}
