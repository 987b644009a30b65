#include "generate.h"

#include "firmware.h"
#include "rng.h"

#include <string.h>

/* Each of these favours a few values, so that steps often meet on the same one. */

uint8_t generate_phy(uint64_t *rng, unsigned phys)
{
    if (one_in(rng, 8)) {
        return (uint8_t)(one_in(rng, 2) ? phys - 1 : below(rng, phys));
    }
    return (uint8_t)below(rng, phys < 3 ? phys : 3);
}

uint8_t generate_group(uint64_t *rng, unsigned groups)
{
    static const uint8_t favourites[] = {0, 1, 1, 2, 3, 4, 7, 8, 8, 9, 9, 10, 127, 128, 255};

    return (uint8_t)((one_in(rng, 8) ? any_byte(rng) : PICK(rng, favourites)) % groups);
}

void generate_password(uint64_t *rng, uint8_t *password)
{
    static const uint8_t fills[] = {0x00, 0x00, 0x00, 0x11, 0xFF};

    memset(password, PICK(rng, fills), REF_PASSWORD_SIZE);
    if (one_in(rng, 4)) {
        password[below(rng, REF_PASSWORD_SIZE)] ^= 0x80U;
    }
}

uint64_t generate_address(uint64_t *rng)
{
    static const uint64_t addresses[] = {0, 1, UINT64_C(0x5000000000000001),
                                         UINT64_C(0x5102030405060708)};

    return PICK(rng, addresses);
}

void generate_values(uint64_t *rng, const struct ref_config *config, struct ref_values *values)
{
    memset(values, 0, sizeof *values);
    ref_make_strict(values, config->groups, REF_TABLE);
    if (one_in(rng, 5)) {
        return;
    }
    values->enabled = !one_in(rng, 4);
    generate_password(rng, values->password);
    for (unsigned i = 0; i < 40; i++) {
        const unsigned source = generate_group(rng, config->groups);

        ref_set_pair(values, source, generate_group(rng, config->groups), true);
    }
    for (unsigned phy = 0; phy < config->phys; phy++) {
        values->phys[phy].group = generate_group(rng, config->groups);
        values->phys[phy].group_persistent = one_in(rng, 3);
        values->phys[phy].requested_inside = one_in(rng, 2);
        values->phys[phy].inside_persistent = one_in(rng, 2);
    }
}

struct ref_config generate_config(uint64_t *rng, enum ref_revision revision)
{
    static const unsigned phy_counts[] = {1, 2, 3, 5, 16, 17, 48, 255};
    static const unsigned route_counts[] = {0, 1, 4, 4, REF_ROUTES_MAX};
    struct ref_config config = {
        .revision = revision,
        .describe_expander = firmware_describe_expander,
        .describe_phy = firmware_describe_phy,
    };

    config.groups = revision != REF_2006 && one_in(rng, 2) ? 256 : 128;
    config.phys = PICK(rng, phy_counts);
    config.savable = one_in(rng, 3) ? REF_ALL : below(rng, REF_ALL + 1);
    config.presence_supported = !one_in(rng, 5);
    config.literal_link_rules = one_in(rng, 2);
    config.accept_smaller = !one_in(rng, 4);
    config.routes = PICK(rng, route_counts);
    return config;
}

static void generate_requester(uint64_t *rng, const struct ref_expander *model,
                               struct ref_requester *who)
{
    who->phy = one_in(rng, 6) ? REF_SELF : generate_phy(rng, model->config.phys);
    who->claimed_group = generate_group(rng, 256);
    who->address = generate_address(rng);
    if (model->state.lock.held && !one_in(rng, 4)) {
        who->address = model->state.lock.holder;
    }
}

static void generate_attached(uint64_t *rng, const struct ref_link *link,
                              struct ref_attached *attached)
{
    attached->device = one_in(rng, 4) ? REF_SATA_DEVICE : REF_SAS_DEVICE;
    attached->address = one_in(rng, 2) ? link->last.address : generate_address(rng);
    attached->requested_inside = !one_in(rng, 4);
    attached->inside_persistent = one_in(rng, 2);
    attached->maybe_replaced = one_in(rng, 2);
}

/* Often to the very end of the lock's time, or one millisecond short of it. */
static uint32_t generate_wait(uint64_t *rng, const struct ref_expander *model)
{
    const struct ref_lock *lock = &model->state.lock;
    const uint64_t deadline = lock->restarted_ms + UINT64_C(100) * lock->limit;

    if (deadline > model->now_ms && one_in(rng, 2)) {
        return (uint32_t)(deadline - model->now_ms) - below(rng, 2);
    }
    return below(rng, one_in(rng, 20) ? 10000000 : 150);
}

static enum step_kind generate_kind(uint64_t *rng, const struct ref_expander *model)
{
    static const unsigned weights[STEP_KINDS] = {
        [STEP_REQUEST] = 260,        [STEP_WAIT] = 12,
        [STEP_LINK_RESET] = 45,      [STEP_LINK_LOST] = 5,
        [STEP_PHY_DISABLED] = 5,     [STEP_VACANT] = 4,
        [STEP_FORWARD] = 4,          [STEP_ORIGINATE] = 4,
        [STEP_PRESENCE] = 8,         [STEP_REDUCED] = 2,
        [STEP_RESTORE_DEFAULTS] = 2, [STEP_SLOW_ACTIVATION] = 4,
        [STEP_ACTIVATION_DONE] = 10, [STEP_HOLD_STORAGE] = 5,
        [STEP_ARM_FAULT] = 3,        [STEP_STORAGE] = 25,
        [STEP_POWER_CUT] = 4,        [STEP_WARM_RESTART] = 8,
        [STEP_RELOAD] = 2,           [STEP_VETO] = 4,
        [STEP_PROFILE] = 12,         [STEP_PASSWORD] = 4,
        [STEP_BREAK_LOCK] = 4,       [STEP_ADD_ROUTES] = 16,
        [STEP_REMOVE_ROUTE] = 3,     [STEP_REMOVE_ROUTED_PHY] = 2,
    };
    static const enum step_kind ways_out[] = {STEP_RELOAD, STEP_RELOAD, STEP_PROFILE, STEP_PASSWORD,
                                              STEP_RESTORE_DEFAULTS};
    const bool phys_disabled = model->state.loading && !model->state.warm;
    enum step_kind kind = STEP_STORAGE;

    if (model->state.loading && one_in(rng, 2)) {
        return STEP_STORAGE;
    }
    if (model->state.saving && one_in(rng, 40)) {
        return STEP_POWER_CUT;
    }
    /* Otherwise an expander that has failed closed would refuse most of a run. */
    if (model->state.fault != REF_NO_FAULT && one_in(rng, 6)) {
        return PICK(rng, ways_out);
    }
    do {
        kind = (enum step_kind)below(rng, STEP_KINDS);
    } while (below(rng, weights[STEP_REQUEST]) >= weights[kind]);
    /* Firmware enables no phy until the values are loaded. */
    return kind == STEP_LINK_RESET && phys_disabled ? STEP_WAIT : kind;
}

void generate_step(uint64_t *rng, const struct ref_expander *model, struct step *step)
{
    memset(step, 0, sizeof *step);
    step->kind = generate_kind(rng, model);
    step->phy = generate_phy(rng, model->config.phys);
    generate_requester(rng, model, &step->who);
    switch (step->kind) {
    case STEP_REQUEST:
        step->elapsed_ms = one_in(rng, 12) ? generate_wait(rng, model) : 0;
        generate_request(rng, model, step);
        break;
    case STEP_WAIT:
        step->elapsed_ms = generate_wait(rng, model);
        break;
    case STEP_LINK_RESET:
        generate_attached(rng, &model->state.links[step->phy], &step->attached);
        break;
    case STEP_ORIGINATE:
        step->phy = step->who.phy;
        step->type = (uint8_t)(one_in(rng, 2) ? REF_CHANGE : below(rng, REF_ZONE_ACTIVATE));
        break;
    case STEP_FORWARD:
        step->type = (uint8_t)below(rng, REF_ZONE_ACTIVATE);
        break;
    case STEP_HOLD_STORAGE:
        step->on = !one_in(rng, 4);
        break;
    case STEP_ARM_FAULT:
        step->damage = (enum damage)below(rng, DAMAGES);
        step->loss = one_in(rng, 2) ? (enum loss)below(rng, LOSSES) : LOSS_NONE;
        step->operations = below(rng, step->loss == LOSS_NONE ? 16 : 6);
        break;
    case STEP_STORAGE:
        step->damage = one_in(rng, 10) ? (enum damage)below(rng, DAMAGES) : DAMAGE_NONE;
        step->operations = one_in(rng, 3) ? ALL_OPERATIONS : 1 + below(rng, 8);
        break;
    default:
        generate_service(rng, model, step);
        break;
    }
}
