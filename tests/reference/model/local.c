/* Local authority. */
#include "internal.h"

static bool table_is_valid(const struct ref_values *values, unsigned groups)
{
    for (unsigned s = 0; s < groups; s++) {
        for (unsigned d = 0; d < groups; d++) {
            const bool fixed = !ref_is_writable(s) || !ref_is_writable(d);
            const bool open = s == GROUP_OPEN || d == GROUP_OPEN;

            if (values->zp[s][d] != (fixed ? open : values->zp[d][s])) {
                return false;
            }
        }
    }
    return true;
}

static bool is_valid(const struct ref_config *config, const struct ref_profile *profile)
{
    bool valid = profile->settings != 0 && (profile->settings & ~SHADOWED) == 0 &&
                 (profile->save & ~profile->settings) == 0;

    if (profile->settings & REF_TABLE) {
        valid = valid && (!profile->has_table || table_is_valid(profile->values, config->groups));
        for (unsigned i = 0; i < 2 * profile->pair_count; i++) {
            const unsigned group = profile->pairs[i / 2][i % 2];

            valid = valid && group < config->groups && ref_is_writable(group);
        }
    }
    if ((profile->settings & REF_PHYS) && profile->has_phys) {
        for (unsigned phy = 0; phy < config->phys; phy++) {
            valid = valid && profile->values->phys[phy].group < config->groups;
        }
    }
    return valid;
}

static void load_shadow(struct ref_expander *x, const struct ref_profile *profile)
{
    const unsigned given =
        REF_ENABLED | (profile->has_table ? REF_TABLE : 0U) | (profile->has_phys ? REF_PHYS : 0U);

    ref_copy_to_shadow(x);
    for (unsigned phy = 0; phy < x->config.phys && (profile->settings & REF_PHYS); phy++) {
        ref_cancel_shadow_reset(x, phy);
    }
    ref_make_strict(&x->shadow, x->config.groups, profile->settings);
    ref_copy(&x->shadow, profile->values, profile->settings & given);
    for (unsigned i = 0; i < profile->pair_count && (profile->settings & REF_TABLE); i++) {
        ref_set_pair(&x->shadow, profile->pairs[i][0], profile->pairs[i][1], true);
    }
}

enum ref_outcome ref_set_profile(struct ref_expander *x, const struct ref_profile *profile)
{
    if (x->state.loading || x->state.activating || (profile->save != 0 && x->state.saving)) {
        return REF_BUSY;
    }
    if (x->state.lock.held) {
        return REF_LOCKED;
    }
    if (!is_valid(&x->config, profile)) {
        return REF_BAD_ARGUMENT;
    }
    if (profile->save & ~x->config.savable) {
        return REF_CANNOT_SAVE;
    }
    x->state.lock = (struct ref_lock){
        .held = true, .local = true, .configuring = true, .staged = profile->save};
    load_shadow(x, profile);
    ref_copy(&x->staged, &x->shadow, profile->save);
    if (!ref_activate(x)) {
        ref_log(x, REF_UNLOCKED);
        ref_drop_lock(x);
        return REF_REFUSED;
    }
    if (!x->state.activating) {
        ref_activation_done(x);
    }
    return REF_DONE;
}

enum ref_outcome ref_set_password(struct ref_expander *x, const uint8_t *password, bool save)
{
    const bool savable = (x->config.savable & REF_PASSWORD) != 0;
    const bool saves = savable && (save || !has_save_field(x));

    if (x->state.loading || (saves && x->state.saving)) {
        return REF_BUSY;
    }
    if (save && !savable) {
        return REF_CANNOT_SAVE;
    }
    memcpy(x->current.password, password, REF_PASSWORD_SIZE);
    x->state.from_fault &= SHADOWED;
    if (saves) {
        memcpy(x->saved.password, password, REF_PASSWORD_SIZE);
        ref_start_save(x, REF_PASSWORD);
    }
    ref_log(x, REF_PASSWORD_CHANGED);
    return REF_DONE;
}

enum ref_outcome ref_break_lock(struct ref_expander *x)
{
    if (x->state.lock.held && x->state.activating) {
        return REF_BUSY;
    }
    if (x->state.lock.held) {
        ref_unlock(x, REF_LOCK_BROKEN);
    }
    return REF_DONE;
}
