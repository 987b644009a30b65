/* Power on, storage, and the other events that concern the whole expander. */
#include "internal.h"

void ref_init(struct ref_expander *x, const struct ref_config *config, struct ref_effects *effects)
{
    memset(x, 0, sizeof *x);
    x->config = *config;
    x->effects = effects;
    x->stored = *config->defaults;
    ref_power_cut(x, false);
}

void ref_power_cut(struct ref_expander *x, bool landed)
{
    if (landed) {
        x->stored = x->writing;
    }
    memset(&x->state, 0, sizeof x->state);
    x->state.change_count = 1;
    x->state.loading = true;
    ref_make_strict(&x->current, x->config.groups, REF_ALL);
}

void ref_program_hardware(struct ref_expander *x)
{
    x->effects->activations++;
    x->state.activating = x->slow_activation;
}

static void start_from_saved(struct ref_expander *x)
{
    x->current = x->saved;
    ref_drop_lock(x);
    for (unsigned phy = 0; phy < x->config.phys; phy++) {
        x->state.links[phy].inside = false;
    }
    ref_program_hardware(x);
}

static void read_storage(struct ref_expander *x, unsigned settings)
{
    ref_copy(&x->saved, &x->stored, settings);
    /* Open point: after a failed load, storage stays in doubt until a save has landed. */
    if (x->state.failed_closed) {
        ref_make_strict(&x->saved, x->config.groups, settings & x->config.savable);
    }
}

void ref_load_ended(struct ref_expander *x, bool ok)
{
    x->state.loading = false;
    x->state.failed_closed = !ok;
    read_storage(x, REF_ALL);
    start_from_saved(x);
}

/* Sends the saved values to storage, now that `settings` have changed in them. */
void ref_start_save(struct ref_expander *x, unsigned settings)
{
    if (x->state.saving) {
        x->state.to_follow |= settings;
    } else if (settings != 0) {
        x->state.saving = true;
        x->writing = x->saved;
    }
}

void ref_save_ended(struct ref_expander *x, bool landed)
{
    const unsigned to_follow = x->state.to_follow;

    if (landed) {
        x->stored = x->writing;
        x->state.failed_closed = false;
    }
    x->state.saving = false;
    x->state.to_follow = 0;
    /* Open point: a failure does not cancel the save that follows, so SAVING then stays 1. */
    read_storage(x, REF_ALL & ~to_follow);
    ref_start_save(x, to_follow);
}

bool ref_reduced_functionality(struct ref_expander *x)
{
    if (x->state.loading) {
        return false;
    }
    start_from_saved(x);
    return true;
}

bool ref_restore_defaults(struct ref_expander *x)
{
    if (x->state.loading || x->state.saving) {
        return false;
    }
    x->saved = *x->config.defaults;
    ref_start_save(x, x->config.savable);
    start_from_saved(x);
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
