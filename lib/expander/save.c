#include "expander/save.h"

#include "expander/link.h"
#include "expander/rules.h"
#include "expander/values.h"
#include "model/matrix.h"

#include <string.h>

static bool changes_saved(const struct smpzone_expander *expander, unsigned save, unsigned setting)
{
    return save != SMPZONE_SAVE_SHADOW && smpzone_can_save(expander, setting);
}

bool smpzone_save_is_unsupported(const struct smpzone_expander *expander, unsigned save,
                                 unsigned setting)
{
    return (save == SMPZONE_SAVE_SAVED || save == SMPZONE_SAVE_BOTH) &&
           !smpzone_can_save(expander, setting);
}

bool smpzone_save_is_busy(const struct smpzone_expander *expander, unsigned save, unsigned setting)
{
    return changes_saved(expander, save, setting) && smpzone_is_saving(expander);
}

/* Changes are staged on top of the stored values. */
static void stage(struct smpzone_expander *expander, unsigned setting)
{
    struct smpzone_saving *saving = &expander->saving;

    if ((saving->staging & setting) == 0) {
        smpzone_values_copy(expander, &expander->staged, &expander->stored, setting);
        if (setting == SMPZONE_SETTING_TABLE) {
            smpzone_matrix_copy(expander->tables.pending, expander->tables.stored,
                                expander->geometry.groups);
        }
    }
    if (setting == SMPZONE_SETTING_PASSWORD ||
        smpzone_rules(expander->revision)->save_moment == SAVE_AT_REQUEST) {
        saving->queued = (uint8_t)setting;
    } else {
        saving->staging |= (uint8_t)setting;
        expander->lock.staged_blind |= smpzone_failed_closed(expander);
    }
}

struct smpzone_targets smpzone_open_targets(struct smpzone_expander *expander, unsigned save,
                                            unsigned setting)
{
    const struct smpzone_targets targets = {.live = save != SMPZONE_SAVE_SAVED,
                                            .staged = changes_saved(expander, save, setting)};

    if (targets.staged) {
        stage(expander, setting);
    }
    return targets;
}

unsigned smpzone_settings_to_save(const struct smpzone_expander *expander)
{
    return smpzone_saves_all(expander->revision) && expander->lock.held
               ? expander->geometry.settings & SHADOWED_SETTINGS
               : expander->saving.staging;
}

void smpzone_save_at_activate(struct smpzone_expander *expander)
{
    unsigned settings = smpzone_settings_to_save(expander);

    if (smpzone_saves_all(expander->revision)) {
        smpzone_values_copy(expander, &expander->staged, &expander->current, settings);
    }
    expander->saving.queued |= (uint8_t)settings;
    smpzone_clear_stage(expander);
}

void smpzone_save_defaults(struct smpzone_expander *expander)
{
    expander->saving.in_flight = expander->geometry.settings;
    smpzone_values_copy(expander, &expander->writing, &expander->defaults, SMPZONE_SETTING_ALL);
    if (smpzone_can_save(expander, SMPZONE_SETTING_TABLE)) {
        smpzone_values_copy_table(expander, expander->tables.pending, SMPZONE_REPORT_DEFAULT);
    }
    smpzone_store_begin_clear(&expander->store);
}

static bool table_is_in_flight(const struct smpzone_expander *expander)
{
    return (expander->saving.in_flight & SMPZONE_SETTING_TABLE) != 0;
}

/* A value that equals its default is news the first time: a later firmware's default may differ. */
static bool storage_has_it(const struct smpzone_expander *expander)
{
    const struct smpzone_saving *saving = &expander->saving;
    const struct smpzone_values *a = &expander->writing;
    const struct smpzone_values *b = &expander->stored;

    return !saving->in_doubt && (saving->in_flight & ~saving->kept) == 0 &&
           a->enabled == b->enabled &&
           memcmp(&a->password, &b->password, sizeof a->password) == 0 &&
           memcmp(a->phys, b->phys, expander->geometry.phys * sizeof *a->phys) == 0 &&
           (!table_is_in_flight(expander) ||
            smpzone_matrix_equal(expander->tables.pending, expander->tables.stored,
                                 expander->geometry.groups));
}

/* After a load fault, storage may hold a good record that this save would destroy. */
static bool would_lose_a_record(const struct smpzone_saving *saving)
{
    switch (saving->fault) {
    case SMPZONE_E_STORAGE: /* it may well load next time */
        return true;
    case SMPZONE_E_RECORD_GEOMETRY:
    case SMPZONE_E_RECORD_VERSION: /* it is other firmware's, and only new zoning displaces it */
        return (saving->in_flight & (SMPZONE_SETTING_TABLE | SMPZONE_SETTING_PHYS)) == 0;
    default:
        return false;
    }
}

static void end_save(struct smpzone_expander *expander, enum smpzone_status status)
{
    expander->saving.in_flight = 0;
    smpzone_make_due_resets(expander, true);
    if (expander->ops->saved != NULL) {
        expander->ops->saved(expander->context, status);
    }
}

/* Left to the default, it would be off under later firmware, and the saved zoning of no effect. */
static bool must_store_enabled(const struct smpzone_expander *expander)
{
    unsigned held = expander->saving.kept | expander->saving.in_flight;

    return (held & (SMPZONE_SETTING_TABLE | SMPZONE_SETTING_PHYS)) != 0 &&
           expander->writing.enabled && smpzone_can_save(expander, SMPZONE_SETTING_ENABLED);
}

/* The new record is the stored values, with the queued settings laid over them. */
static void begin_save(struct smpzone_expander *expander)
{
    struct smpzone_saving *saving = &expander->saving;

    saving->in_flight = saving->queued;
    saving->queued = 0;
    smpzone_values_copy(expander, &expander->writing, &expander->stored, SMPZONE_SETTING_ALL);
    smpzone_values_copy(expander, &expander->writing, &expander->staged, saving->in_flight);
    if (table_is_in_flight(expander) && smpzone_saves_all(expander->revision)) {
        /* Not at the activate, when the pending table may have been on its way to storage. The
         * current one is still what was activated, since only another activate changes it. */
        smpzone_values_copy_table(expander, expander->tables.pending, SMPZONE_REPORT_CURRENT);
    }
    if (must_store_enabled(expander)) {
        saving->in_flight |= SMPZONE_SETTING_ENABLED;
    }
    if (would_lose_a_record(saving)) {
        end_save(expander, SMPZONE_E_STORAGE);
    } else if (storage_has_it(expander)) {
        end_save(expander, SMPZONE_OK);
    } else {
        smpzone_store_begin_save(&expander->store, saving->kept | saving->in_flight);
    }
}

static void note_new_record(struct smpzone_expander *expander)
{
    struct smpzone_saving *saving = &expander->saving;

    smpzone_values_copy(expander, &expander->stored, &expander->writing, saving->in_flight);
    if (table_is_in_flight(expander)) {
        smpzone_matrix_copy(expander->tables.stored, expander->tables.pending,
                            expander->geometry.groups);
    }
    /* A fault hardened what cannot be saved as well, and power on no longer would. */
    smpzone_values_copy(expander, &expander->stored, &expander->defaults,
                        ~(unsigned)expander->geometry.settings);
    saving->fault = SMPZONE_OK;
    saving->awaited = 0;
    saving->kept = expander->store.record.settings;
}

static void continue_save(struct smpzone_expander *expander)
{
    const struct smpzone_tables *tables = &expander->tables;
    enum smpzone_status status =
        smpzone_store_step(&expander->store, &expander->writing,
                           table_is_in_flight(expander) ? tables->pending : tables->stored);

    if (status == SMPZONE_PENDING) {
        return;
    }
    if (expander->store.committed) {
        note_new_record(expander);
    }
    expander->saving.in_doubt = status != SMPZONE_OK;
    end_save(expander, status);
}

void smpzone_save_step(struct smpzone_expander *expander)
{
    if (expander->saving.in_flight != 0) {
        continue_save(expander);
    } else if (expander->saving.queued != 0) {
        begin_save(expander);
    }
}
