/* Random steps in which storage fails and firmware restarts while a manager works on one phy. */
#include "generate.h"
#include "rng.h"

#include <string.h>

static void load_and_stage(uint64_t *rng, const struct ref_expander *model, struct step *step)
{
    const struct ref_phy_info info = {.group = generate_group(rng, model->config.groups)};

    step->who = (struct ref_requester){.address = model->state.lock.holder, .phy = REF_SELF};
    step_load_phy(step, model->config.revision, (uint8_t)(1 + below(rng, 2)), info);
}

static void swap_device(const struct ref_expander *model, struct step *step)
{
    step->kind = STEP_LINK_RESET;
    step->attached.device = REF_SAS_DEVICE;
    step->attached.address = model->state.links[step->phy].last.address ^ 1U;
}

static void make_trouble(uint64_t *rng, const struct ref_expander *model, struct step *step)
{
    static const enum step_kind kinds[] = {
        STEP_WARM_RESTART, STEP_WARM_RESTART, STEP_WARM_RESTART, STEP_ARM_FAULT,
        STEP_ARM_FAULT,    STEP_RELOAD,       STEP_VETO,         STEP_PASSWORD,
        STEP_PROFILE,      STEP_POWER_CUT,    STEP_REDUCED,
    };

    step->kind = PICK(rng, kinds);
    if (step->kind == STEP_ARM_FAULT) {
        step->damage = (enum damage)below(rng, DAMAGES);
        step->operations = below(rng, one_in(rng, 2) ? 8 : 24);
    } else {
        generate_service(rng, model, step);
    }
}

void generate_fault_step(uint64_t *rng, const struct ref_expander *model, uint8_t phy,
                         struct step *step)
{
    const struct ref_state *state = &model->state;

    memset(step, 0, sizeof *step);
    step->phy = phy;
    if (one_in(rng, 10)) {
        swap_device(model, step);
    } else if ((state->loading || state->saving) && !one_in(rng, 4)) {
        step->kind = STEP_STORAGE;
        step->operations = one_in(rng, 4) ? 1 + below(rng, 8) : ALL_OPERATIONS;
    } else if (state->activating) {
        step->kind = STEP_ACTIVATION_DONE;
    } else if (one_in(rng, 2)) {
        make_trouble(rng, model, step);
    } else if (state->lock.held && one_in(rng, 3)) {
        load_and_stage(rng, model, step);
    } else if (model->config.presence_supported && !state->presence) {
        /* After a fault, a host has no other way to the lock. */
        step->kind = STEP_PRESENCE;
        step->on = true;
    } else {
        generate_link_step(rng, model, phy, step);
    }
}
