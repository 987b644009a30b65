/* Putting values in force: after a load, after reduced functionality, and on a factory reset. */
#include "expander/power.h"

#include "expander/lock.h"
#include "expander/notify.h"
#include "expander/save.h"
#include "expander/values.h"
#include "model/matrix.h"

#include <string.h>

/* Puts the current values in force, with no lock and no phy inside the ZPSDS. */
static void start_afresh(struct smpzone_expander *expander)
{
    for (unsigned phy = 0; smpzone_is_phy(expander, phy); phy++) {
        expander->links[phy].inside = false;
    }
    expander->lock.configuring = false; /* firmware broadcasts, once its links are ready */
    smpzone_unlock(expander, SMPZONE_EVENT_LOCK_BROKEN, NULL);
    smpzone_program(expander);
}

/* The same, with the saved values or the defaults. */
static void restart_with(struct smpzone_expander *expander, enum smpzone_report_type type)
{
    for (unsigned setting = 1; setting <= SMPZONE_SETTING_PASSWORD; setting <<= 1) {
        smpzone_values_copy(expander, &expander->current,
                            smpzone_values_of(expander, type, setting), setting);
    }
    smpzone_values_copy_table(expander, expander->tables.current, type);
    start_afresh(expander);
}

/* Whatever the table, no phy then reaches another. */
static void isolate(const struct smpzone_expander *expander, struct smpzone_values *values)
{
    values->enabled = true;
    memset(values->phys, 0, expander->geometry.phys * sizeof *values->phys);
}

/*
 * What the record lacks stays at its default: whole settings, and a smaller one's phys and groups.
 */
static void begin_load(struct smpzone_expander *expander)
{
    smpzone_values_copy(expander, &expander->stored, &expander->defaults, SMPZONE_SETTING_ALL);
    if (smpzone_can_save(expander, SMPZONE_SETTING_TABLE)) {
        smpzone_values_copy_table(expander, expander->tables.stored, SMPZONE_REPORT_DEFAULT);
    }
    isolate(expander, &expander->current);
    expander->saving.loading = true;
    smpzone_store_begin_load(&expander->store);
}

void smpzone_power_on(struct smpzone_expander *expander)
{
    memset(expander->links, 0, expander->geometry.phys * sizeof *expander->links);
    expander->lock = (struct smpzone_lock){0};
    expander->saving.staging = 0;
    expander->change_count = 1;
    smpzone_values_copy_table(expander, expander->tables.current, SMPZONE_REPORT_DEFAULT);
    begin_load(expander);
}

/*
 * Assume the strictest values that the record could have held, even of settings that this firmware
 * cannot save: other firmware may have written it. A later record holds all that it can of these,
 * so that saving one setting does not bring back the defaults of the others.
 */
static void fail_closed(struct smpzone_expander *expander)
{
    isolate(expander, &expander->stored);
    memset(&expander->stored.password, 0xFF, sizeof expander->stored.password);
    if (smpzone_can_save(expander, SMPZONE_SETTING_TABLE)) {
        smpzone_matrix_reset(expander->tables.stored, expander->geometry.groups);
    }
    expander->saving.kept = expander->geometry.settings;
    expander->saving.in_doubt = true;
}

static void note_record(struct smpzone_expander *expander)
{
    const struct smpzone_geometry *record = &expander->store.record;

    expander->saving.kept = record->settings;
    expander->saving.in_doubt =
        record->groups != expander->geometry.groups || record->phys != expander->geometry.phys;
}

void smpzone_load_step(struct smpzone_expander *expander)
{
    enum smpzone_status status = SMPZONE_OK;

    if (expander->start == START_UNDECIDED) {
        expander->start = START_COLD;
    }
    if (expander->geometry.settings != 0) {
        status = smpzone_store_step(&expander->store, &expander->stored, expander->tables.stored);
    }
    if (status == SMPZONE_PENDING) {
        return;
    }
    expander->saving.loading = false;
    expander->saving.fault = (int8_t)status;
    if (status == SMPZONE_OK) {
        note_record(expander);
    } else {
        fail_closed(expander);
    }
    if (status != SMPZONE_OK || expander->start == START_COLD) {
        restart_with(expander, SMPZONE_REPORT_SAVED);
    }
    if (expander->ops->loaded != NULL) {
        expander->ops->loaded(expander->context, status);
    }
}

enum smpzone_status smpzone_expander_reload(struct smpzone_expander *expander)
{
    if (expander->saving.loading || smpzone_is_saving(expander)) {
        return SMPZONE_E_BUSY;
    }
    if (!smpzone_failed_closed(expander)) {
        return SMPZONE_E_ARGUMENT;
    }
    expander->start = START_COLD;
    begin_load(expander);
    start_afresh(expander);
    return SMPZONE_OK;
}

enum smpzone_status smpzone_expander_reduced_functionality(struct smpzone_expander *expander)
{
    if (expander->saving.loading) {
        return SMPZONE_E_BUSY;
    }
    restart_with(expander, SMPZONE_REPORT_SAVED);
    return SMPZONE_OK;
}

enum smpzone_status smpzone_expander_restore_defaults(struct smpzone_expander *expander)
{
    if (expander->saving.loading || smpzone_is_saving(expander)) {
        return SMPZONE_E_BUSY;
    }
    smpzone_save_defaults(expander);
    restart_with(expander, SMPZONE_REPORT_DEFAULT);
    smpzone_log(expander, SMPZONE_EVENT_DEFAULTS_RESTORED, NULL, SMPZONE_RESULT_ACCEPTED);
    return SMPZONE_OK;
}

enum smpzone_status smpzone_expander_set_presence(struct smpzone_expander *expander, bool asserted)
{
    if (asserted && !expander->presence_supported) {
        return SMPZONE_E_ARGUMENT;
    }
    expander->presence = asserted;
    return SMPZONE_OK;
}
