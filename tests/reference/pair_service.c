#include "pair_service.h"

#include "compare.h"
#include "pair_storage.h"
#include "tally.h"

#include <smpzone/local.h>
#include <smpzone/restart.h>

#include <string.h>

#define BLOB_MAX SMPZONE_LIVE_STATE_SIZE(REF_GROUPS_MAX, REF_PHYS_MAX, SMPZONE_SETTING_ALL)

/* What happens while the expander is not running. */
static bool change_and_power_on(struct pair *pair, const struct step *step)
{
    struct ref_expander *model = &pair->model;
    struct firmware *firmware = &pair->firmware;

    if (step->update != NULL) {
        model->config = *step->update;
        firmware_install(firmware, step->update);
    }
    device_age(&firmware->device, step->decay, step->place);
    ref_read_record(&model->config, firmware->device.slots, &model->stored);
    model->now_ms += step->down_ms;
    return power_on(pair);
}

bool restart_cold(struct pair *pair, const struct step *step)
{
    return power_off(pair, step->damage) && change_and_power_on(pair, step) && settle(pair) &&
           run_storage(pair, step->operations);
}

/* Returns the fault that an import must find in the blob's bytes. */
static enum ref_fault spoil(uint8_t *blob, size_t *length, const struct step *step)
{
    switch (step->blob_decay) {
    case DECAY_BIT:
        blob[step->place % *length] ^= (uint8_t)(1U << step->place % 7);
        return REF_FAULT_DAMAGED;
    case DECAY_WIPED:
        memset(blob, 0, *length);
        return REF_FAULT_DAMAGED;
    case DECAY_UNREADABLE:
        *length = step->place % *length;
        return REF_FAULT_DAMAGED;
    case DECAY_NEWER:
        make_newer(blob, *length);
        return REF_FAULT_VERSION;
    default:
        return REF_NO_FAULT;
    }
}

static void tally_import(const struct ref_expander *model, const struct ref_expander *before,
                         enum ref_fault fault)
{
    const bool ok = fault == REF_NO_FAULT;

    tally(SEEN_IMPORT, ok);
    tally(SEEN_IMPORT_SHUT, ok && !model->state.imported);
    tally(SEEN_IMPORT_FAULTS_PASSWORD, ok && model->state.from_fault == REF_PASSWORD);
    tally(SEEN_IMPORT_OWN_PASSWORD,
          ok && !model->state.imported && !(model->state.from_fault & REF_PASSWORD));
    tally(SEEN_IMPORT_NAMELESS,
          ok && model->config.savable != 0 && model->state.name == REF_NO_NAME);
    tally(SEEN_IMPORT_REFUSED_STAGED, model->state.lock.refused);
    tally(SEEN_IMPORT_LOCKED, model->state.lock.limit != 0);
    tally(SEEN_IMPORT_STAGED, model->state.lock.staged != 0);
    tally(SEEN_IMPORT_MORE_PHYS, ok && model->config.phys > before->config.phys);
    tally(SEEN_IMPORT_MORE_GROUPS, ok && model->config.groups > before->config.groups);
    tally(SEEN_IMPORT_DAMAGED, fault == REF_FAULT_DAMAGED);
    tally(SEEN_IMPORT_VERSION, fault == REF_FAULT_VERSION);
    tally(SEEN_IMPORT_GEOMETRY, fault == REF_FAULT_GEOMETRY);
    for (unsigned phy = 0; phy < model->config.phys; phy++) {
        tally(SEEN_IMPORT_INSIDE, model->state.links[phy].inside);
        tally(SEEN_IMPORT_DUE, model->state.links[phy].current_due);
    }
}

/* Firmware tells the expander about phy 0 before it imports. */
static void report_early(struct pair *pair, enum step_kind kind)
{
    static const struct smpzone_attached attached = {.sas_address = 1};
    static const struct ref_attached the_same = {.address = 1, .device = REF_SAS_DEVICE};
    struct smpzone_expander *library = pair->firmware.expander;

    if (kind == STEP_LINK_RESET) {
        smpzone_expander_link_reset(library, 0, &attached);
        ref_link_reset(&pair->model, 0, &the_same);
    } else if (kind == STEP_LINK_LOST) {
        smpzone_expander_link_lost(library, 0);
        ref_link_lost(&pair->model, 0);
    } else if (kind == STEP_PHY_DISABLED) {
        smpzone_expander_phy_disabled(library, 0);
        ref_phy_disabled(&pair->model, 0);
    } else if (kind == STEP_VACANT) {
        smpzone_expander_set_vacant(library, 0, true);
        pair->model.state.links[0].vacant = true;
    }
}

/* `fault` is what the blob's bytes have. */
static bool import(struct pair *pair, const struct ref_expander *before, const uint8_t *blob,
                   size_t length, enum ref_fault fault)
{
    struct ref_expander *model = &pair->model;
    const enum smpzone_status status =
        smpzone_expander_import(pair->firmware.expander, (uint32_t)model->now_ms, blob, length);

    if (!ref_may_import(model)) {
        tally(SEEN_IMPORT_TOO_LATE, true);
        return agree("late import", 0, status, SMPZONE_E_BUSY);
    }
    if (fault == REF_NO_FAULT) {
        fault = ref_import(model, before);
    }
    tally_import(model, before, fault);
    return agree("import", 0, status, status_of_fault(fault));
}

bool restart_warm(struct pair *pair, const struct step *step)
{
    static uint8_t blob[BLOB_MAX];
    static struct ref_expander before;
    struct ref_expander *model = &pair->model;
    const struct ref_config *config = &model->config;
    const size_t expected = ref_export_length(model);
    size_t length = 1;
    const enum smpzone_status status = smpzone_expander_export(
        pair->firmware.expander, (uint32_t)model->now_ms, blob,
        SMPZONE_LIVE_STATE_SIZE(config->groups, config->phys, config->savable), &length);

    if (!agree("export", 0, status, expected == 0 ? SMPZONE_E_BUSY : SMPZONE_OK) ||
        !agree("length of the live state", 0, (int64_t)length, (int64_t)expected)) {
        return false;
    }
    tally(SEEN_EXPORT_BUSY, length == 0);
    if (length == 0) {
        return true;
    }
    before = *model;
    if (!change_and_power_on(pair, step)) {
        return false;
    }
    const enum ref_fault fault = spoil(blob, &length, step);

    report_early(pair, step->early);
    return import(pair, &before, blob, length, fault) &&
           compare_state(pair->firmware.expander, model) && settle(pair) &&
           run_storage(pair, step->operations);
}

static enum smpzone_status set_profile(struct firmware *firmware, const struct ref_config *config,
                                       const struct ref_profile *wanted)
{
    static struct packed_values packed;
    struct smpzone_pair pairs[REF_PAIRS_MAX];
    const struct smpzone_profile profile = {
        .table = wanted->has_table ? packed.table : NULL,
        .pairs = wanted->pair_count > 0 ? pairs : NULL,
        .phys = wanted->has_phys ? packed.infos : NULL,
        .pair_count = (uint16_t)wanted->pair_count,
        .settings = (uint8_t)wanted->settings,
        .save = (uint8_t)wanted->save,
        .zoning_enabled = wanted->values->enabled,
    };

    pack_values(&packed, config, wanted->values);
    for (unsigned i = 0; i < wanted->pair_count; i++) {
        pairs[i] = (struct smpzone_pair){wanted->pairs[i][0], wanted->pairs[i][1]};
    }
    return smpzone_expander_set_profile(firmware->expander, &profile);
}

static bool ends_alike(const struct step *step, enum smpzone_status library, enum ref_outcome model)
{
    static const enum smpzone_status statuses[REF_OUTCOMES] = {
        [REF_DONE] = SMPZONE_OK,
        [REF_BUSY] = SMPZONE_E_BUSY,
        [REF_LOCKED] = SMPZONE_E_LOCKED,
        [REF_BAD_ARGUMENT] = SMPZONE_E_ARGUMENT,
        [REF_CANNOT_SAVE] = SMPZONE_E_CANNOT_SAVE,
        [REF_REFUSED] = SMPZONE_E_REFUSED,
        [REF_FULL] = SMPZONE_E_SPACE,
    };

    tally_outcome(step->kind, model);
    return agree("status of the call", 0, library, statuses[model]);
}

static bool add_routes(struct pair *pair, const struct step *step)
{
    bool same = true;

    for (unsigned i = 0; same && i < step->operations; i++) {
        const uint64_t address = step->address + i;

        same = ends_alike(
            step, smpzone_routes_add(pair->firmware.routes, address, step->phy, step->group),
            ref_route_add(&pair->model, address, step->phy, step->group));
    }
    return same;
}

bool service_step(struct pair *pair, const struct step *step)
{
    struct firmware *firmware = &pair->firmware;
    struct ref_expander *model = &pair->model;
    struct smpzone_password password;

    switch (step->kind) {
    case STEP_RELOAD:
        tally(SEEN_RELOAD_IMPORTED, model->state.imported && model->state.fault != REF_NO_FAULT &&
                                        !model->state.loading && !model->state.saving);
        return ends_alike(step, smpzone_expander_reload(firmware->expander), ref_reload(model));
    case STEP_PROFILE:
        return ends_alike(step, set_profile(firmware, &model->config, &step->profile),
                          ref_set_profile(model, &step->profile));
    case STEP_PASSWORD:
        memcpy(password.bytes, step->frame, REF_PASSWORD_SIZE);
        return ends_alike(step,
                          smpzone_expander_set_password(firmware->expander, &password, step->on),
                          ref_set_password(model, step->frame, step->on));
    case STEP_BREAK_LOCK:
        return ends_alike(step, smpzone_expander_break_lock(firmware->expander),
                          ref_break_lock(model));
    case STEP_ADD_ROUTES:
        return add_routes(pair, step);
    case STEP_REMOVE_ROUTE:
        smpzone_routes_remove(firmware->routes, step->address);
        ref_route_remove(model, step->address);
        return true;
    default:
        smpzone_routes_remove_phy(firmware->routes, step->phy);
        ref_route_remove_phy(model, step->phy);
        return true;
    }
}
