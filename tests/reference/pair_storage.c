/* Loads, saves and power cuts. The library says when a load or save ends, and the model reads the
 * device's bytes for itself to say how it should have.
 */
#include "pair_storage.h"

#include "compare.h"
#include "tally.h"

#define POLLS_MAX 10000U

static unsigned jobs_ended;

struct contents {
    bool old;     /* Storage holds all that it held before the save. */
    bool written; /* It holds all that the save was writing. Both can be true. */
    bool excused; /* The format does not promise either of these. */
};

/* Brings the model's view of storage up to date, and says what has become of it. */
static struct contents inspect_storage(struct pair *pair)
{
    static struct ref_record now;
    struct ref_expander *model = &pair->model;
    const struct device *device = &pair->firmware.device;
    struct contents contents = {.old = true};

    if (!model->state.saving) {
        return contents;
    }
    ref_read_record(&model->config, device->slots, &now);
    contents.written = ref_same_record(&now, &model->writing);
    /* A witness's CRC passes again if the save has rewritten the very body that was lost. */
    contents.excused =
        (model->stored.only_witnessed && (now.fault == REF_FAULT_DAMAGED || now.only_witnessed)) ||
        (model->state.course == REF_SAVE_RESETS && device->faulted != OPERATION_NONE);
    /* A save that has spoilt the record goes on reporting the values that it held, unless it was a
     * wipe that left the places for headers blank.
     */
    if (now.fault != REF_NO_FAULT && model->state.fault == REF_NO_FAULT &&
        !(device->wiping && now.places_blank)) {
        now.held = model->stored.held;
        now.values = model->stored.values;
    }
    contents.old = ref_same_record(&now, &model->stored);
    model->stored = now;
    return contents;
}

/* Whether a save that failed got to storage nonetheless. If it wrote the values that were there
 * already, the one trace that it leaves is an end to failing closed. A wipe writes no record, and
 * is judged by the places for headers alone.
 */
static bool landed_anyway(const struct pair *pair, struct contents contents)
{
    struct smpzone_expander_state state;

    if (pair->firmware.device.wiping) {
        return pair->model.stored.places_blank;
    }
    smpzone_expander_get_state(pair->firmware.expander, &state);
    return contents.written && !(contents.old && state.failed_closed);
}

/* Whether every byte past the headers is blank or padding. */
static bool holds_no_values(const struct device *device)
{
    for (size_t at = (size_t)3 * REF_BLOCK; at < device->slot_size; at++) {
        for (unsigned slot = 0; slot < SMPZONE_STORE_SLOTS; slot++) {
            if (device->slots[slot].bytes[at] != 0 && device->slots[slot].bytes[at] != 0xFF) {
                return false;
            }
        }
    }
    return true;
}

static void tally_save(const struct ref_expander *model, const struct device *device, bool ok)
{
    const enum ref_course course = model->state.course;
    const bool after_fault = model->state.fault != REF_NO_FAULT;
    const bool failed_but_blank = !ok && device->wiping && model->stored.places_blank;

    tally(ok ? SEEN_SAVE : SEEN_FAILED_SAVE, true);
    tally(SEEN_FOLLOWING_SAVE, model->state.to_follow != 0);
    tally(SEEN_FAILED_SAVE_NAMED,
          !ok && model->state.headers_read && model->stored.name != model->state.name);
    tally(SEEN_NEEDLESS_SAVE, course == REF_SAVE_NEEDLESS);
    tally(model->state.fault == REF_FAULT_STORAGE ? SEEN_SAVE_SPARES_UNREAD
                                                  : SEEN_SAVE_SPARES_FOREIGN,
          course == REF_SAVE_REFUSED);
    tally(course == REF_SAVE_RESETS ? SEEN_RESET_ENDS_FAULT : SEEN_SAVE_ENDS_FAULT,
          ok && after_fault);
    tally(SEEN_RESET_DESPITE_READ, course == REF_SAVE_RESETS && device->faulted == OPERATION_READ);
    tally(course == REF_SAVE_RESETS ? SEEN_RESET_DESPITE_WITNESS : SEEN_WITNESS_LOST,
          device->lost == LOSS_WITNESS && device->faulted == OPERATION_NONE);
    tally(SEEN_WIPE_FAILED_ERASE, device->wiping && device->faulted == OPERATION_ERASE);
    tally(SEEN_FAILED_WIPE_BLANK, failed_but_blank);
    tally(SEEN_FAILED_WIPE_ENDS_FAULT, failed_but_blank && after_fault);
    tally(SEEN_WIPE_FAILED_READ, device->wiping && device->faulted == OPERATION_READ);
    tally(SEEN_SAVE_DESPITE_UNREADABLE, ok && device->met_unreadable);
}

static bool should_succeed(enum ref_course course, const struct device *device,
                           enum smpzone_status status)
{
    if (course != REF_SAVE_RESETS) {
        return course != REF_SAVE_REFUSED && device->faulted == OPERATION_NONE &&
               device->lost == LOSS_NONE;
    }
    /* Open point: a factory reset may get over a failed write too, by erasing both slots. */
    return device->faulted == OPERATION_WRITE ? status == SMPZONE_OK
                                              : device->faulted != OPERATION_ERASE;
}

static bool end_save(struct pair *pair, enum smpzone_status status)
{
    struct ref_expander *model = &pair->model;
    const struct device *device = &pair->firmware.device;
    const enum ref_course course = model->state.course;
    const bool resets = course == REF_SAVE_RESETS;
    const bool wipes =
        resets && (device->faulted == OPERATION_READ || device->lost == LOSS_HEADERS);
    const bool ok = should_succeed(course, device, status);
    const struct contents contents = inspect_storage(pair);
    const bool unverified = device->faulted == OPERATION_READ &&
                            device->faulted_slot == (model->stored.name >> 32U) % 2;

    if (!holds(model->state.saving, "a save ended that never began") ||
        !agree("status of the save", course, status, ok ? SMPZONE_OK : SMPZONE_E_STORAGE) ||
        !agree("storage used", course, device->used, resets || course == REF_SAVE_WRITES) ||
        !holds(contents.written || (!ok && (contents.old || contents.excused)),
               "a save left the wrong values") ||
        !holds(device->lost != LOSS_WITNESS || contents.written,
               "a lost witness lost the record") ||
        !holds(!wipes || device->places_tried == REF_ALL_PLACES,
               "a wipe did not read every place again") ||
        !holds(!resets || !ok || holds_no_values(device), "a factory reset left values behind")) {
        return false;
    }
    tally_save(model, device, ok);
    ref_save_ended(model, ok, ok || (device->used && landed_anyway(pair, contents)), unverified);
    return true;
}

static void tally_load(const struct ref_expander *model, const struct device *device,
                       enum smpzone_status status)
{
    const struct ref_record *record = &model->stored;
    const bool ok = status == SMPZONE_OK;

    tally(SEEN_FAILED_CLOSED, status == SMPZONE_E_STORAGE);
    tally(SEEN_LOAD_DAMAGED, status == SMPZONE_E_RECORD_DAMAGED);
    tally(SEEN_LOAD_GEOMETRY, status == SMPZONE_E_RECORD_GEOMETRY);
    tally(SEEN_LOAD_VERSION, status == SMPZONE_E_RECORD_VERSION);
    tally(SEEN_UNSAVABLE_HARDENED, !ok && model->config.savable != REF_ALL);
    tally(ok ? SEEN_LOAD_DESPITE_UNREADABLE : SEEN_LOAD_UNREADABLE, device->met_unreadable);
    tally(SEEN_RELOADED, ok && model->state.fault != REF_NO_FAULT);
    tally(SEEN_LOST_RECORD, status == SMPZONE_E_RECORD_DAMAGED && record->lost);
    tally(SEEN_LOAD_SMALLER, ok && record->smaller);
    tally(SEEN_LOAD_PARTIAL, ok && record->held != 0 && record->held != model->config.savable);
    tally(SEEN_WARM_FAULT, !ok && model->state.warm);
}

static bool end_load(struct pair *pair, enum smpzone_status status)
{
    struct ref_expander *model = &pair->model;
    const struct device *device = &pair->firmware.device;

    tally_load(model, device, status);
    ref_load_ended(model, device->faulted != OPERATION_NONE,
                   ref_newest_holds_password(device->slots, device->places_read));
    tally(status == SMPZONE_E_STORAGE ? SEEN_IMPORT_OUTLASTS_READ : SEEN_IMPORT_OUTLASTS_RECORD,
          status != SMPZONE_OK && model->state.imported);
    return agree("status of the load", 0, status, status_of_fault(model->state.fault));
}

static bool end_job(struct pair *pair)
{
    struct journal *journal = pair->firmware.journal;
    const bool is_load = journal->loads > 0;
    const bool same = agree("loads and saves ended", 0, journal->loads + journal->saves, 1) &&
                      agree("load ended", 0, is_load, pair->model.state.loading) &&
                      (is_load ? end_load : end_save)(pair, journal->status);

    journal->loads = 0;
    journal->saves = 0;
    jobs_ended++;
    device_forget(&pair->firmware.device);
    return same;
}

bool settle(struct pair *pair)
{
    struct ref_expander *model = &pair->model;
    const struct device *device = &pair->firmware.device;
    const struct journal *journal = pair->firmware.journal;
    const bool was_locked = model->state.lock.held;
    uint32_t due = 0;

    ref_run_timer(model);
    tally(SEEN_EXPIRY, was_locked && !model->state.lock.held);
    for (unsigned i = 0; i < POLLS_MAX && due == 0; i++) {
        due = smpzone_expander_poll(pair->firmware.expander, (uint32_t)model->now_ms);
        if (device->places_read == REF_ALL_PLACES && !model->state.headers_read) {
            ref_headers_read(model);
            due = 0; /* That too may have ended a lock. */
        }
        if (journal->loads + journal->saves > 0) {
            /* Open point: the poll whose load ends a lock may still give that lock's time. */
            due = was_locked && model->state.loading ? 0 : due;
            if (!end_job(pair)) {
                return false;
            }
        }
    }
    return holds(!device->misused, "a storage operation broke the rules") &&
           agree("time to the next poll", 0, due, ref_run_timer(model)) &&
           agree("storage at work", 0, device->pending.kind != OPERATION_NONE,
                 model->state.loading || model->state.saving);
}

bool run_storage(struct pair *pair, unsigned operations)
{
    struct device *device = &pair->firmware.device;
    const unsigned jobs = jobs_ended;
    bool same = true;

    for (unsigned i = 0;
         same && i < operations && jobs == jobs_ended && device->pending.kind != OPERATION_NONE;
         i++) {
        smpzone_expander_storage_done(pair->firmware.expander, device_finish(device));
        same = settle(pair);
    }
    return same;
}

bool storage_step(struct pair *pair, const struct step *step)
{
    struct device *device = &pair->firmware.device;

    if (step->damage != DAMAGE_NONE && device->pending.kind != OPERATION_NONE) {
        device->fault = step->damage;
        device->fault_after = 0;
        device->loss = LOSS_NONE;
    }
    return run_storage(pair, step->operations);
}

bool power_off(struct pair *pair, enum damage damage)
{
    device_power_cut(&pair->firmware.device, damage);

    const struct contents contents = inspect_storage(pair);

    device_forget(&pair->firmware.device);
    tally(SEEN_CUT_TO_OLD, pair->model.state.saving && !contents.written);
    tally(SEEN_CUT_TO_NEW, !contents.old && contents.written);
    return holds(contents.old || contents.written || contents.excused,
                 "storage is neither all old nor all new");
}

bool power_on(struct pair *pair)
{
    ref_power_on(&pair->model);
    return agree("init", 0, firmware_power_on(&pair->firmware), SMPZONE_OK);
}
