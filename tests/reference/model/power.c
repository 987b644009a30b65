/* Power on, storage, and the other events that concern the whole expander. */
#include "internal.h"

void ref_init(struct ref_expander *x, const struct ref_config *config, struct ref_effects *effects)
{
    memset(x, 0, sizeof *x);
    x->config = *config;
    x->effects = effects;
    x->stored.values = *config->defaults;
    ref_power_on(x);
}

void ref_power_on(struct ref_expander *x)
{
    memset(&x->state, 0, sizeof x->state);
    x->state.change_count = 1;
    x->state.routes.change_count = 1;
    x->state.loading = true;
    x->state.from_fault = REF_ALL;
    ref_make_strict(&x->current, x->config.groups, REF_ALL);
}

void ref_program_hardware(struct ref_expander *x)
{
    x->effects->activations++;
    x->state.activating = x->slow_activation;
}

void ref_start_from(struct ref_expander *x, const struct ref_values *values)
{
    if (x->state.lock.held) {
        ref_log(x, REF_LOCK_BROKEN);
    }
    x->current = *values;
    x->state.imported = false;
    if (x->state.name_unchecked) {
        note(x, REF_NAME_FORGOTTEN, x->state.name != REF_NO_NAME);
        x->state.name = REF_NO_NAME;
        x->state.other_name = REF_NO_NAME;
        x->state.name_unchecked = false;
    }
    ref_drop_lock(x);
    for (unsigned phy = 0; phy < x->config.phys; phy++) {
        x->state.links[phy].inside = false;
        x->state.links[phy].current_due = false;
    }
    ref_program_hardware(x);
}

static bool has_fixed_password(const struct ref_config *config)
{
    static const uint8_t zero[REF_PASSWORD_SIZE];

    return !(config->savable & REF_PASSWORD) &&
           memcmp(config->defaults->password, zero, sizeof zero) != 0;
}

void ref_read_storage(struct ref_expander *x, unsigned settings)
{
    if (x->state.fault == REF_NO_FAULT) {
        ref_copy(&x->saved, &x->stored.values, settings);
        return;
    }
    ref_make_strict(&x->saved, x->config.groups, settings);
    if (has_fixed_password(&x->config)) {
        note(x, x->state.password_stored ? REF_FIXED_PASSWORD_BARRED : REF_FIXED_PASSWORD_KEPT,
             true);
        ref_copy(&x->saved, x->config.defaults, x->state.password_stored ? 0 : REF_PASSWORD);
    }
}

static bool is_stored_already(const struct ref_expander *x)
{
    return !x->state.in_doubt && ref_same_record(&x->writing, &x->stored);
}

static enum ref_course course_of_save(const struct ref_expander *x, unsigned settings)
{
    switch (x->state.fault) {
    case REF_FAULT_STORAGE:
        return REF_SAVE_REFUSED;
    case REF_FAULT_GEOMETRY:
    case REF_FAULT_VERSION:
        return settings & (REF_TABLE | REF_PHYS) ? REF_SAVE_WRITES : REF_SAVE_REFUSED;
    default:
        return is_stored_already(x) && x->stored.all_headers ? REF_SAVE_NEEDLESS : REF_SAVE_WRITES;
    }
}

static void begin_writing(struct ref_expander *x, unsigned held)
{
    if ((held & (REF_TABLE | REF_PHYS)) && (x->config.savable & REF_ENABLED) && x->saved.enabled) {
        note(x, REF_ENABLED_ADDED, !(held & REF_ENABLED));
        held |= REF_ENABLED;
    }
    x->state.saving = true;
    x->writing.held = held;
    x->writing.values = *x->config.defaults;
    ref_copy(&x->writing.values, &x->saved, held);
}

/* Sends the saved values to storage, now that `settings` have changed in them. */
void ref_start_save(struct ref_expander *x, unsigned settings)
{
    if (x->state.saving) {
        x->state.to_follow |= settings;
    } else if (settings != 0) {
        begin_writing(x, x->state.fault != REF_NO_FAULT ? x->config.savable
                                                        : x->stored.held | settings);
        x->state.course = course_of_save(x, settings);
        note(x, REF_SAVED_FOR_HEADERS, is_stored_already(x) && !x->stored.all_headers);
    }
}

void ref_save_ended(struct ref_expander *x, bool ok, bool landed, bool unverified)
{
    const unsigned to_follow = x->state.to_follow;

    if (landed) {
        x->state.fault = REF_NO_FAULT;
        x->state.from_fault = 0;
    }
    if (ok || x->state.headers_read) {
        x->state.other_name = !ok && unverified ? x->state.name : x->stored.name;
        x->state.name = x->stored.name;
    }
    x->state.headers_read = false;
    x->state.in_doubt = !ok;
    x->state.saving = false;
    x->state.course = REF_SAVE_WRITES;
    x->state.to_follow = 0;
    /* Open point: a failure does not cancel the save that follows, so SAVING then stays 1. */
    ref_read_storage(x, REF_ALL & ~to_follow);
    ref_start_save(x, to_follow);
    ref_announce_due_resets(x, REF_DUE_AT_SAVE);
}

bool ref_reduced_functionality(struct ref_expander *x)
{
    const bool saving_in_fault = x->state.saving && x->state.fault != REF_NO_FAULT;

    note(x, REF_REDUCED_WAITS_FOR_SAVE, saving_in_fault);
    if (x->state.loading || saving_in_fault) {
        return false;
    }
    ref_start_from(x, &x->saved);
    x->state.from_fault = x->state.fault != REF_NO_FAULT ? REF_ALL : 0;
    return true;
}

bool ref_restore_defaults(struct ref_expander *x)
{
    if (x->state.loading || x->state.saving) {
        return false;
    }
    /* Open point: a table that cannot be saved is reported as strict for as long as a fault lasts,
     * and the other settings as the defaults at once.
     */
    ref_copy(&x->saved, x->config.defaults, x->config.savable | (REF_ALL & ~(unsigned)REF_TABLE));
    if (x->config.savable != 0) {
        begin_writing(x, 0);
        x->state.course = REF_SAVE_RESETS;
    }
    ref_start_from(x, x->config.defaults);
    x->state.from_fault = 0;
    ref_log(x, REF_DEFAULTS_RESTORED);
    return true;
}

bool ref_set_presence(struct ref_expander *x, bool asserted)
{
    if (asserted && !x->config.presence_supported) {
        return false;
    }
    x->state.presence = asserted;
    return true;
}
