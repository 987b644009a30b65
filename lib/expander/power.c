/*
 * Putting values in force: after a load, after reduced functionality, and on a factory reset.
 *
 * A load gives its saved value to each setting that is *awaited*, and leaves the others alone. At
 * power on all are awaited, and after a fault they stay so. An import brings values that somebody
 * chose, so those are not, unless storage turns out to have moved on since the export.
 */
#include "expander/power.h"

#include "expander/link.h"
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
        expander->links[phy].resets_due = 0;
    }
    /* Exported again, a stale import's name would discredit the zoning that replaces it. */
    if (expander->store.names_are_hearsay) {
        expander->store.names[0] = NAME_UNKNOWN;
    }
    expander->start = START_COLD;
    expander->lock.configuring = false; /* firmware broadcasts, once its links are ready */
    smpzone_unlock(expander, SMPZONE_EVENT_LOCK_BROKEN, NULL);
    smpzone_program(expander);
}

/* Makes the saved values or the defaults current, for the password, all the others, or both. */
static void take_values(struct smpzone_expander *expander, enum smpzone_report_type type,
                        unsigned settings)
{
    for (unsigned setting = 1; setting <= SMPZONE_SETTING_PASSWORD; setting <<= 1) {
        smpzone_values_copy(expander, &expander->current,
                            smpzone_values_of(expander, type, setting), setting & settings);
    }
    if ((settings & SHADOWED_SETTINGS) != 0) {
        smpzone_values_copy_table(expander, expander->tables.current, type);
        start_afresh(expander);
    }
}

void smpzone_isolate(const struct smpzone_expander *expander, struct smpzone_values *values)
{
    values->enabled = true;
    memset(values->phys, 0, expander->geometry.phys * sizeof *values->phys);
}

/* Gives up the current values, and lets nobody reach anything until a load brings others. */
static void await_all(struct smpzone_expander *expander)
{
    smpzone_isolate(expander, &expander->current);
    expander->saving.awaited = SMPZONE_SETTING_ALL;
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
    await_all(expander);
    begin_load(expander);
}

/* Disabling a product's only password could leave no way to rezone it. ZERO keeps nobody out. */
static bool keeps_fixed_password(const struct smpzone_expander *expander)
{
    return !smpzone_can_save(expander, SMPZONE_SETTING_PASSWORD) &&
           !is_all(expander->defaults.password.bytes, SMPZONE_PASSWORD_SIZE, 0) &&
           !expander->saving.hides_password;
}

/*
 * Assume the strictest values that the record could have held, even of settings that this firmware
 * cannot save: other firmware may have written it. A later record holds all that it can of these,
 * so that saving one setting does not bring back the defaults of the others.
 */
static void fail_closed(struct smpzone_expander *expander)
{
    smpzone_isolate(expander, &expander->stored);
    expander->saving.hides_password |=
        smpzone_store_saw_setting(&expander->store, SMPZONE_SETTING_PASSWORD);
    if (!keeps_fixed_password(expander)) {
        memset(&expander->stored.password, 0xFF, sizeof expander->stored.password);
    }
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
    expander->saving.in_doubt = smpzone_store_lacks_header(&expander->store) ||
                                record->groups != expander->geometry.groups ||
                                record->phys != expander->geometry.phys;
}

/*
 * A failed read may be tried again. After any other fault no later load would tell more, so only a
 * header that the import named can vouch for it.
 */
static bool discredits_import(const struct smpzone_store *store, enum smpzone_status status)
{
    bool is_lasting_fault = status < SMPZONE_OK && status != SMPZONE_E_STORAGE;
    bool is_vouched_for = store->recognition == RECORD_SAME && store->found;

    return store->recognition == RECORD_OTHER || (is_lasting_fault && !is_vouched_for);
}

static void drop_import(struct smpzone_expander *expander)
{
    await_all(expander);
    start_afresh(expander);
    expander->start = START_DROPPED;
    smpzone_log(expander, SMPZONE_EVENT_IMPORT_DROPPED, NULL, SMPZONE_RESULT_ACCEPTED);
}

static void take_what_is_awaited(struct smpzone_expander *expander)
{
    /* After a warm restart, firmware has no link resets to come that would tell the hosts. */
    bool surprises_hosts = smpzone_is_shut(expander) && expander->start != START_COLD;

    take_values(expander, SMPZONE_REPORT_SAVED, expander->saving.awaited);
    if (surprises_hosts) {
        smpzone_originate_change(expander, SMPZONE_PHY_SELF, SMPZONE_GROUP_OPEN);
    }
    if (smpzone_failed_closed(expander)) {
        return;
    }
    expander->saving.awaited = 0;
    /* Its activate would save a fault's values over the record. */
    if (expander->lock.staged_blind) {
        smpzone_unlock(expander, SMPZONE_EVENT_LOCK_BROKEN, NULL);
    }
    smpzone_make_due_resets(expander, true);
}

static void log_load(const struct smpzone_expander *expander, enum smpzone_status status)
{
    struct smpzone_event event = smpzone_event_of(
        expander, status == SMPZONE_OK ? SMPZONE_EVENT_RECOVERED : SMPZONE_EVENT_LOAD_FAULT, NULL);

    event.status = (int8_t)status;
    smpzone_log_event(expander, &event);
}

static void end_load(struct smpzone_expander *expander, enum smpzone_status status)
{
    bool is_news = status != SMPZONE_OK || smpzone_failed_closed(expander);

    expander->saving.loading = false;
    expander->saving.fault = (int8_t)status;
    if (status == SMPZONE_OK) {
        note_record(expander);
    } else {
        fail_closed(expander);
    }
    take_what_is_awaited(expander);
    if (is_news) {
        log_load(expander, status);
    }
    if (expander->ops->loaded != NULL) {
        expander->ops->loaded(expander->context, status);
    }
}

void smpzone_load_step(struct smpzone_expander *expander)
{
    enum smpzone_status status = SMPZONE_OK;

    smpzone_rule_out_import(expander);
    if (expander->geometry.settings != 0) {
        status = smpzone_store_step(&expander->store, &expander->stored, expander->tables.stored);
    }
    if (expander->start == START_WARM && discredits_import(&expander->store, status)) {
        drop_import(expander);
    }
    if (status != SMPZONE_PENDING) {
        end_load(expander, status);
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
    begin_load(expander);
    if (!smpzone_runs_on_import(expander)) {
        await_all(expander);
        start_afresh(expander);
    }
    smpzone_log(expander, SMPZONE_EVENT_RELOAD, NULL, SMPZONE_RESULT_ACCEPTED);
    return SMPZONE_OK;
}

enum smpzone_status smpzone_expander_reduced_functionality(struct smpzone_expander *expander)
{
    /* It would put values in force that may never be saved, while the expander counts as shut. */
    bool saves_after_fault = smpzone_failed_closed(expander) && smpzone_is_saving(expander);

    if (expander->saving.loading || saves_after_fault) {
        return SMPZONE_E_BUSY;
    }
    expander->saving.awaited = smpzone_failed_closed(expander) ? SMPZONE_SETTING_ALL : 0;
    take_values(expander, SMPZONE_REPORT_SAVED, SMPZONE_SETTING_ALL);
    return SMPZONE_OK;
}

enum smpzone_status smpzone_expander_restore_defaults(struct smpzone_expander *expander)
{
    if (expander->saving.loading || smpzone_is_saving(expander)) {
        return SMPZONE_E_BUSY;
    }
    smpzone_save_defaults(expander);
    smpzone_stop_awaiting(expander, SMPZONE_SETTING_ALL);
    take_values(expander, SMPZONE_REPORT_DEFAULT, SMPZONE_SETTING_ALL);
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
