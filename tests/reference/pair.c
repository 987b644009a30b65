#include "pair.h"

#include "compare.h"
#include "rng.h"
#include "tally.h"
#include "tally_links.h"

#include <stdio.h>
#include <string.h>

#define POLLS_MAX 10000U

/* These are constant from step to step, or are cleared before each, so struct pair omits them. */
static struct factory factory;
static struct journal journal;
static struct ref_effects model_effects;
static unsigned jobs_ended;

static bool holds(bool condition, const char *complaint)
{
    if (!condition) {
        printf("mismatch: %s\n", complaint);
    }
    return condition;
}

/* Powers a spare expander on from a copy of the storage, to see what the storage holds. */
static struct smpzone_expander *load_a_copy(const struct device *device)
{
    static struct factory spare_factory;
    static struct journal spare_journal;
    static struct firmware spare = {.factory = &spare_factory, .journal = &spare_journal};

    spare_factory = factory;
    spare_factory.config.physical_presence_supported = true;
    spare_journal.loads = 0;
    device_init(&spare.device, device->slot_size);
    memcpy(spare.device.slots, device->slots, sizeof device->slots);
    firmware_power_on(&spare);
    for (unsigned i = 0; i < POLLS_MAX && spare_journal.loads == 0; i++) {
        smpzone_expander_poll(spare.expander, 0);
    }
    return spare.expander;
}

struct contents {
    bool old;     /* Storage holds all that it held before the save. */
    bool written; /* It holds all that the save was writing. Both can be true. */
};

static struct contents inspect_storage(const struct pair *pair)
{
    const struct ref_expander *model = &pair->model;
    struct smpzone_expander *spare = load_a_copy(&pair->firmware.device);
    struct contents contents;

    contents.old = has_loaded(spare, &model->config, &model->stored);
    contents.written = model->state.saving && has_loaded(spare, &model->config, &model->writing);
    return contents;
}

/* Whether a save that failed got to storage nonetheless. If it wrote the values that were there
 * already, the one trace that it leaves is an end to failing closed.
 */
static bool landed_anyway(const struct pair *pair, struct contents contents)
{
    struct smpzone_expander_state state;

    smpzone_expander_get_state(pair->firmware.expander, &state);
    return contents.written && !(contents.old && state.failed_closed);
}

static bool end_save(struct pair *pair, bool ok)
{
    const struct contents contents = inspect_storage(pair);

    if (!holds(pair->model.state.saving, "a save ended that never began") ||
        !holds(contents.written || (contents.old && !ok), "a save left the wrong values")) {
        return false;
    }
    tally(ok ? SEEN_SAVE : SEEN_FAILED_SAVE, true);
    tally(SEEN_FOLLOWING_SAVE, pair->model.state.to_follow != 0);
    ref_save_ended(&pair->model, ok || landed_anyway(pair, contents));
    return true;
}

/* The library says when a load or save ends. The device says how it should have. */
static bool end_job(struct pair *pair)
{
    const bool ok = !pair->firmware.device.faulted;
    const bool is_load = journal.loads > 0;

    if (!agree("loads and saves ended by one poll", 0, journal.loads + journal.saves, 1) ||
        !agree("load ended", 0, is_load, pair->model.state.loading) ||
        !agree("status of storage", 0, journal.status, ok ? SMPZONE_OK : SMPZONE_E_STORAGE)) {
        return false;
    }
    journal.loads = 0;
    journal.saves = 0;
    jobs_ended++;
    pair->firmware.device.faulted = false;
    if (!is_load) {
        return end_save(pair, ok);
    }
    tally(SEEN_FAILED_CLOSED, !ok);
    ref_load_ended(&pair->model, ok);
    return true;
}

static bool settle(struct pair *pair)
{
    struct ref_expander *model = &pair->model;
    const struct device *device = &pair->firmware.device;
    const bool was_locked = model->state.lock.held;
    const uint32_t model_due = ref_run_timer(model);
    uint32_t due = 0;

    tally(SEEN_EXPIRY, was_locked && !model->state.lock.held);
    for (unsigned i = 0; i < POLLS_MAX && due == 0; i++) {
        due = smpzone_expander_poll(pair->firmware.expander, (uint32_t)model->now_ms);
        if (journal.loads + journal.saves > 0 && !end_job(pair)) {
            return false;
        }
    }
    return holds(!device->misused, "a storage operation broke the rules") &&
           agree("time to the next poll", 0, due, model_due) &&
           agree("storage at work", 0, device->pending.kind != OPERATION_NONE,
                 model->state.loading || model->state.saving);
}

static bool run_storage(struct pair *pair, unsigned operations)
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

static bool storage_step(struct pair *pair, const struct step *step)
{
    struct device *device = &pair->firmware.device;

    if (step->damage != DAMAGE_NONE && device->pending.kind != OPERATION_NONE) {
        device->fault = step->damage;
        device->fault_after = 0;
    }
    return run_storage(pair, step->operations);
}

static bool power_cut(struct pair *pair, const struct step *step)
{
    device_power_cut(&pair->firmware.device, step->damage);
    if (!agree("init", 0, firmware_power_on(&pair->firmware), SMPZONE_OK)) {
        return false;
    }
    const struct contents contents = inspect_storage(pair);

    tally(SEEN_CUT_TO_OLD, pair->model.state.saving && !contents.written);
    tally(SEEN_CUT_TO_NEW, !contents.old);
    ref_power_cut(&pair->model, !contents.old);
    return holds(contents.old || contents.written, "storage is neither all old nor all new") &&
           settle(pair) && run_storage(pair, step->operations);
}

static bool request(struct pair *pair, const struct step *step)
{
    const enum ref_revision revision = pair->model.config.revision;
    uint8_t response[REF_FRAME_MAX];

    if (!compare_request(pair->firmware.expander, &pair->model, &step->who, step->frame,
                         step->length, response)) {
        return false;
    }
    if (response[0] != 0 && !pair->model.state.loading) {
        tally_result(revision, response[1], response[2]);
        tally(SEEN_ACTIVATE_BY_BROADCAST,
              revision != REF_2006 && response[1] == 0x85 && model_effects.activations > 0);
    }
    return true;
}

static enum smpzone_status link_reset(struct pair *pair, const struct step *step)
{
    const struct phy_snapshot before = snapshot_phy(&pair->model, step->phy);
    const struct smpzone_attached attached = {
        .sas_address = step->attached.address,
        .identify.requested_inside_zpsds = step->attached.requested_inside,
        .identify.inside_zpsds_persistent = step->attached.inside_persistent,
        .sata = step->attached.device == REF_SATA_DEVICE,
        .sata_maybe_replaced = step->attached.maybe_replaced,
    };

    ref_link_reset(&pair->model, step->phy, &step->attached);
    tally_link_reset(&pair->model, step->phy, &before);
    return smpzone_expander_link_reset(pair->firmware.expander, step->phy, &attached);
}

static enum smpzone_status phy_event(struct pair *pair, const struct step *step)
{
    struct smpzone_expander *library = pair->firmware.expander;
    const enum smpzone_broadcast_type type = (enum smpzone_broadcast_type)step->type;

    switch (step->kind) {
    case STEP_LINK_RESET:
        return link_reset(pair, step);
    case STEP_LINK_LOST:
        ref_link_lost(&pair->model, step->phy);
        return smpzone_expander_link_lost(library, step->phy);
    case STEP_PHY_DISABLED:
        ref_phy_disabled(&pair->model, step->phy);
        return smpzone_expander_phy_disabled(library, step->phy);
    case STEP_VACANT:
        pair->model.state.links[step->phy].vacant = step->on;
        return smpzone_expander_set_vacant(library, step->phy, step->on);
    case STEP_FORWARD:
        ref_forward(&pair->model, step->phy, step->type);
        return smpzone_expander_forward_broadcast(library, step->phy, type);
    default:
        ref_originate(&pair->model, step->phy, step->type);
        return smpzone_expander_originate_broadcast(library, step->phy, type);
    }
}

static bool take(struct pair *pair, const struct step *step)
{
    struct firmware *firmware = &pair->firmware;
    struct ref_expander *model = &pair->model;

    switch (step->kind) {
    case STEP_REQUEST:
        return request(pair, step);
    case STEP_WAIT:
        return true;
    case STEP_PRESENCE:
        return agree("set_presence", 0, smpzone_expander_set_presence(firmware->expander, step->on),
                     ref_set_presence(model, step->on) ? SMPZONE_OK : SMPZONE_E_ARGUMENT);
    case STEP_REDUCED:
        return agree("reduced_functionality", 0,
                     smpzone_expander_reduced_functionality(firmware->expander),
                     ref_reduced_functionality(model) ? SMPZONE_OK : SMPZONE_E_BUSY);
    case STEP_RESTORE_DEFAULTS:
        return agree("restore_defaults", 0, smpzone_expander_restore_defaults(firmware->expander),
                     ref_restore_defaults(model) ? SMPZONE_OK : SMPZONE_E_BUSY);
    case STEP_SLOW_ACTIVATION:
        firmware->slow_activation = step->on;
        model->slow_activation = step->on;
        return true;
    case STEP_ACTIVATION_DONE:
        smpzone_expander_activation_done(firmware->expander);
        model->state.activating = false;
        return true;
    case STEP_HOLD_STORAGE:
        firmware->device.hold = step->on;
        return true;
    case STEP_ARM_FAULT:
        firmware->device.fault = step->damage;
        firmware->device.fault_after = step->operations;
        return true;
    case STEP_STORAGE:
        return storage_step(pair, step);
    case STEP_POWER_CUT:
        return power_cut(pair, step);
    default:
        return agree("status of the event", step->phy, phy_event(pair, step), SMPZONE_OK);
    }
}

/* Asks, over SMP, for the state that no other call shows. */
static bool compare_reports(struct pair *pair, uint8_t phy)
{
    const uint8_t requests[][12] = {
        {0x40, 0x00, 0xFF, 2},
        {0x40, 0x05, 0xFF, 2, REF_CURRENT},
        {0x40, 0x05, 0xFF, 2, REF_SAVED},
        {0x40, 0x10, 0xFF, 2, [9] = phy},
    };
    const struct ref_requester self = {.phy = REF_SELF};
    uint8_t response[REF_FRAME_MAX];
    bool same = true;

    for (unsigned i = 0; same && i < COUNT(requests); i++) {
        same = compare_request(pair->firmware.expander, &pair->model, &self, requests[i],
                               sizeof requests[i], response);
    }
    return same;
}

/* Tries every pair of a few phys, among them the last, the first that is missing, and `phy`. */
static bool compare_connections(const struct pair *pair, uint8_t phy, uint8_t claim)
{
    const struct ref_expander *model = &pair->model;
    const uint8_t count = (uint8_t)model->config.phys;
    const uint8_t ends[] = {0, 1, 2, 9, phy, (uint8_t)(count - 1), count, REF_SELF};
    bool same = true;

    for (unsigned i = 0; same && i < COUNT(ends) * COUNT(ends); i++) {
        const struct ref_requester who = {.phy = ends[i / COUNT(ends)], .claimed_group = claim};
        const uint8_t target = ends[i % COUNT(ends)];

        same = compare_access(pair->firmware.expander, model, &who, target);
        if (who.phy < count && target < count) {
            const enum ref_verdict verdict = ref_connect(model, &who, ref_group_of(model, target));

            tally(SEEN_RETRY, verdict == REF_RETRY);
            tally(SEEN_VIOLATION, verdict == REF_VIOLATION);
        }
    }
    return same;
}

static void tally_broadcasts(unsigned phys)
{
    for (unsigned i = 0; i < model_effects.broadcast_count; i++) {
        const struct ref_broadcast *broadcast = &model_effects.broadcasts[i];

        tally(SEEN_PRIMITIVE, memchr(broadcast->delivery, REF_PRIMITIVE, phys) != NULL);
        tally(SEEN_ZONED, memchr(broadcast->delivery, REF_ZONED, phys) != NULL);
        tally(SEEN_OWN_PORT, broadcast->to_own_port);
    }
}

static void clear_effects(struct ref_effects *effects)
{
    effects->activations = 0;
    effects->broadcast_count = 0;
    memset(effects->phy_changed, 0, sizeof effects->phy_changed);
}

bool pair_advance(struct pair *pair, const struct step *step)
{
    clear_effects(&journal.effects);
    clear_effects(&model_effects);
    pair->model.now_ms += step->elapsed_ms;
    return take(pair, step) && settle(pair);
}

bool pair_step(struct pair *pair, const struct step *step)
{
    const struct ref_expander *model = &pair->model;

    if (!pair_advance(pair, step)) {
        return false;
    }
    tally_broadcasts(model->config.phys);
    return compare_reports(pair, step->phy) && compare_state(pair->firmware.expander, model) &&
           compare_effects(&journal.effects, &model_effects, model->config.phys) &&
           compare_connections(pair, step->phy, step->who.claimed_group);
}

bool pair_start(struct pair *pair, const struct ref_config *config, uint64_t now_ms)
{
    static const struct step power_on = {.kind = STEP_POWER_CUT};

    memset(pair, 0, sizeof *pair);
    factory_init(&factory, config);
    pair->firmware.factory = &factory;
    pair->firmware.journal = &journal;
    device_init(&pair->firmware.device,
                SMPZONE_STORE_SLOT_SIZE(config->groups, config->phys, config->savable));
    ref_init(&pair->model, config, &model_effects);
    pair->model.now_ms = now_ms;
    return pair_step(pair, &power_on);
}
