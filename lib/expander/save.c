/* The SAVE field, and a saved value's way to storage. See struct smpzone_saving. */
#include "expander/rules.h"
#include "model/matrix.h"

#include <string.h>

static bool changes_saved(const struct smpzone_expander *expander, unsigned save, unsigned setting)
{
    return save != SMPZONE_SAVE_SHADOW && (expander->geometry.savable & setting) != 0;
}

bool smpzone_save_is_unsupported(const struct smpzone_expander *expander, unsigned save,
                                 unsigned setting)
{
    return (save == SMPZONE_SAVE_SAVED || save == SMPZONE_SAVE_BOTH) &&
           (expander->geometry.savable & setting) == 0;
}

bool smpzone_save_is_busy(const struct smpzone_expander *expander, unsigned save, unsigned setting)
{
    return changes_saved(expander, save, setting) && smpzone_is_saving(expander);
}

/* Makes `spare` equal to the stored table, which is what table changes are staged on top of. */
static void refresh_spare(struct smpzone_expander *expander)
{
    memcpy(expander->spare, expander->stored.table,
           MATRIX_WORDS(expander->geometry.groups) * sizeof(uint32_t));
}

/* Done now and not at the first load, which has no time to spare. A save leaves the two equal. */
void smpzone_save_at_lock(struct smpzone_expander *expander)
{
    const struct smpzone_saving *saving = &expander->saving;

    if (expander->spare != NULL &&
        ((saving->queued | saving->in_flight) & SMPZONE_SETTING_TABLE) == 0) {
        refresh_spare(expander);
    }
}

static void stage(struct smpzone_expander *expander, unsigned setting)
{
    struct smpzone_saving *saving = &expander->saving;

    if (setting == SMPZONE_SETTING_PHYS && (saving->staging & setting) == 0) {
        smpzone_values_copy(expander, &expander->staged, &expander->stored, setting);
    }
    if (setting == SMPZONE_SETTING_PASSWORD ||
        smpzone_rules(expander->revision)->save_moment == SAVE_AT_REQUEST) {
        saving->queued |= (uint8_t)setting;
    } else {
        saving->staging |= (uint8_t)setting;
    }
}

struct smpzone_targets smpzone_open_targets(struct smpzone_expander *expander, unsigned save,
                                            unsigned setting)
{
    struct smpzone_values *live =
        setting == SMPZONE_SETTING_PASSWORD ? &expander->current : &expander->shadow;
    struct smpzone_values *staged = &expander->staged;

    if (!changes_saved(expander, save, setting)) {
        return (struct smpzone_targets){live, live};
    }
    stage(expander, setting);
    return (struct smpzone_targets){save == SMPZONE_SAVE_SAVED ? staged : live, staged};
}

void smpzone_save_at_activate(struct smpzone_expander *expander)
{
    struct smpzone_saving *saving = &expander->saving;

    if (smpzone_rules(expander->revision)->save_moment == SAVE_ALL_AT_ACTIVATE) {
        /* `spare` may be on its way to storage. The current table can stand in for a copy, since
         * only another activate changes it. No load ever stages in these revisions. */
        expander->staged.table = expander->current.table;
        saving->staging = expander->geometry.savable & SHADOWED_SETTINGS;
        smpzone_values_copy(expander, &expander->staged, &expander->current, saving->staging);
    }
    saving->queued |= saving->staging;
    saving->staging = 0;
}

static bool differs_from_stored(const struct smpzone_expander *expander)
{
    const struct smpzone_values *a = &expander->writing;
    const struct smpzone_values *b = &expander->stored;

    return a->enabled != b->enabled ||
           memcmp(&a->password, &b->password, sizeof a->password) != 0 ||
           memcmp(a->phys, b->phys, expander->geometry.phys * sizeof *a->phys) != 0 ||
           (a->table != b->table &&
            !smpzone_matrix_equal(a->table, b->table, expander->geometry.groups));
}

static void end_save(struct smpzone_expander *expander, enum smpzone_status status)
{
    expander->saving.in_flight = 0;
    if (expander->ops->saved != NULL) {
        expander->ops->saved(expander->store.context, status);
    }
}

/* The new record is the stored values, with the queued settings laid over them. */
static void begin_save(struct smpzone_expander *expander)
{
    struct smpzone_saving *saving = &expander->saving;

    saving->in_flight = saving->queued;
    saving->queued = 0;
    expander->writing.table =
        (saving->in_flight & SMPZONE_SETTING_TABLE) != 0 ? expander->spare : expander->stored.table;
    smpzone_values_copy(expander, &expander->writing, &expander->stored,
                        ~(unsigned)saving->in_flight);
    smpzone_values_copy(expander, &expander->writing, &expander->staged, saving->in_flight);
    if (saving->in_doubt || differs_from_stored(expander)) {
        smpzone_store_begin_save(&expander->store);
    } else {
        end_save(expander, SMPZONE_OK);
    }
}

static void continue_save(struct smpzone_expander *expander)
{
    struct smpzone_saving *saving = &expander->saving;
    enum smpzone_status status = smpzone_store_step(&expander->store, &expander->writing);

    if (status == SMPZONE_PENDING) {
        return;
    }
    if (expander->store.committed) {
        smpzone_values_copy(expander, &expander->stored, &expander->writing, saving->in_flight);
        saving->failed_closed = false;
    } else if ((saving->in_flight & SMPZONE_SETTING_TABLE) != 0) {
        refresh_spare(expander);
    }
    saving->in_doubt = status != SMPZONE_OK;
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
