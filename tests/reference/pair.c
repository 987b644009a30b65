#include "pair.h"

#include "compare.h"
#include "pair_service.h"
#include "pair_storage.h"
#include "rng.h"
#include "tally.h"
#include "tally_links.h"

#include <string.h>

/* These are constant from step to step, or are cleared before each, so struct pair omits them. */
static struct factory factory;
static struct journal journal;
static struct ref_effects model_effects;

static bool request(struct pair *pair, const struct step *step)
{
    const enum ref_revision revision = pair->model.config.revision;
    uint8_t response[REF_FRAME_MAX];

    if (!compare_request(&pair->firmware, &pair->model, &step->who, step->frame, step->length,
                         response)) {
        return false;
    }
    if (response[0] != 0 && !pair->model.state.loading) {
        tally_result(revision, response[1], response[2]);
        tally(SEEN_LOCAL_LOCK, pair->model.state.lock.local);
        tally(SEEN_LONGEST_ROUTE_LIST, response[1] == 0x22 && response[3] == 0xFF);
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
    tally(SEEN_WARM_LINK_RESET, pair->model.state.warm);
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
        ref_activation_done(model);
        return true;
    case STEP_HOLD_STORAGE:
        firmware->device.hold = step->on;
        return true;
    case STEP_ARM_FAULT:
        firmware->device.fault = step->damage;
        firmware->device.fault_after = step->operations;
        firmware->device.loss = step->loss;
        return true;
    case STEP_STORAGE:
        return storage_step(pair, step);
    case STEP_POWER_CUT:
        return restart_cold(pair, step);
    case STEP_WARM_RESTART:
        return restart_warm(pair, step);
    case STEP_VETO:
        firmware->vetoes = step->on;
        model->vetoes = step->on;
        return true;
    case STEP_RELOAD:
    case STEP_PROFILE:
    case STEP_PASSWORD:
    case STEP_BREAK_LOCK:
    case STEP_ADD_ROUTES:
    case STEP_REMOVE_ROUTE:
    case STEP_REMOVE_ROUTED_PHY:
        return service_step(pair, step);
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
        {0x40, 0x22, 0xFF, 2},
    };
    const struct ref_requester self = {.phy = REF_SELF};
    uint8_t response[REF_FRAME_MAX];
    bool same = true;

    for (unsigned i = 0; same && i < COUNT(requests); i++) {
        same = compare_request(&pair->firmware, &pair->model, &self, requests[i],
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
    effects->event_count = 0;
    memset(effects->phy_changed, 0, sizeof effects->phy_changed);
    memset(effects->noted, 0, sizeof effects->noted);
}

bool pair_advance(struct pair *pair, const struct step *step)
{
    clear_effects(&journal.effects);
    clear_effects(&model_effects);
    pair->model.now_ms += step->elapsed_ms;
    if (!take(pair, step) || !settle(pair)) {
        return false;
    }
    tally_broadcasts(pair->model.config.phys);
    tally_events(&model_effects);
    return holds(!journal.routings_differ, "route_broadcast_all differs from route_broadcast") &&
           compare_effects(&journal.effects, &model_effects, pair->model.config.phys);
}

bool pair_compare(struct pair *pair, const struct step *step)
{
    return compare_reports(pair, step->phy) &&
           compare_state(pair->firmware.expander, &pair->model) &&
           compare_connections(pair, step->phy, step->who.claimed_group) &&
           compare_routes(pair->firmware.routes, &pair->model, &step->who, step->phy);
}

bool pair_step(struct pair *pair, const struct step *step)
{
    return pair_advance(pair, step) && pair_compare(pair, step);
}

bool pair_start(struct pair *pair, const struct ref_config *config, uint64_t now_ms)
{
    static const struct step first = {.kind = STEP_POWER_CUT};

    memset(pair, 0, sizeof *pair);
    pair->firmware.factory = &factory;
    pair->firmware.journal = &journal;
    device_init(&pair->firmware.device);
    firmware_install(&pair->firmware, config);
    ref_init(&pair->model, config, &model_effects);
    pair->model.now_ms = now_ms;
    return pair_step(pair, &first);
}
