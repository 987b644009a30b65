/* Random steps in which a manager reconfigures one phy while its link comes and goes. */
#include "generate.h"
#include "rng.h"

#include <string.h>

static void reset_link(uint64_t *rng, const struct ref_link *link, struct step *step)
{
    step->kind = STEP_LINK_RESET;
    step->attached.device = one_in(rng, 12) ? REF_SATA_DEVICE : REF_SAS_DEVICE;
    step->attached.address = link->last.address ^ (one_in(rng, 5) ? 1U : 0U);
    step->attached.requested_inside = one_in(rng, link->was_inside ? 3 : 1);
    step->attached.inside_persistent = !one_in(rng, 4);
    step->attached.maybe_replaced = one_in(rng, 2);
}

static void load_phy(uint64_t *rng, const struct ref_expander *model, struct step *step)
{
    struct ref_phy_info info = {0};

    info.group = one_in(rng, 3) ? 1 : generate_group(rng, model->config.groups);
    info.group_persistent = one_in(rng, 4);
    info.requested_inside = !one_in(rng, 3);
    info.inside_persistent = !one_in(rng, 4);
    step_load_phy(step, model->config.revision, (uint8_t)(one_in(rng, 8) ? below(rng, 4) : 0),
                  info);
}

static void manage(uint64_t *rng, const struct ref_expander *model, struct step *step)
{
    step->who = (struct ref_requester){.address = model->state.lock.holder, .phy = REF_SELF};
    if (!model->state.lock.held) {
        step_request(step, 0x86, 9);
        memcpy(&step->frame[8], model->current.password, REF_PASSWORD_SIZE);
    } else if (one_in(rng, model->shadow.enabled ? 25 : 3)) {
        step_request(step, 0x81, 2);
        step->frame[8] = model->shadow.enabled ? 2 : 1;
    } else if (one_in(rng, 2)) {
        load_phy(rng, model, step);
    } else {
        step_activate(step, model->config.revision);
    }
}

void generate_link_step(uint64_t *rng, const struct ref_expander *model, uint8_t phy,
                        struct step *step)
{
    if (model->state.loading || one_in(rng, 8)) {
        generate_step(rng, model, step);
        return;
    }
    memset(step, 0, sizeof *step);
    step->phy = phy;
    if (one_in(rng, 10)) {
        step->kind = one_in(rng, 2) ? STEP_LINK_LOST : STEP_PHY_DISABLED;
    } else if (one_in(rng, 3)) {
        reset_link(rng, &model->state.links[phy], step);
    } else {
        manage(rng, model, step);
    }
}
