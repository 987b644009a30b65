/* Random steps of firmware's own: updates, restarts, local authority and routes. */
#include "generate.h"
#include "rng.h"

#include <string.h>

/* Mostly what a next release would be: as large or larger, with other defaults. */
static const struct ref_config *generate_update(uint64_t *rng, const struct ref_config *running)
{
    static struct ref_values defaults[2];
    static struct ref_config config;
    struct ref_values *spare = &defaults[running->defaults == &defaults[0] ? 1 : 0];

    config = generate_config(rng, running->revision);
    if (!one_in(rng, 5)) {
        config.groups = config.groups > running->groups ? config.groups : running->groups;
        config.phys = running->phys + below(rng, running->phys < REF_PHYS_MAX - 2 ? 3 : 1);
        config.savable |= running->savable;
    }
    generate_values(rng, &config, spare);
    config.defaults = spare;
    return &config;
}

static void generate_restart(uint64_t *rng, const struct ref_expander *model, struct step *step)
{
    step->operations = below(rng, 16);
    step->down_ms = below(rng, 100000);
    step->place = below(rng, 1000000);
    step->decay = one_in(rng, 3) ? (enum decay)below(rng, DECAYS) : DECAY_NONE;
    step->update = one_in(rng, 3) ? generate_update(rng, &model->config) : NULL;
}

static void generate_profile(uint64_t *rng, const struct ref_config *config,
                             struct ref_profile *profile)
{
    static struct ref_values values;
    static const uint8_t configurable[] = {2, 3, 8, 9, 10, 127};
    const unsigned group = generate_group(rng, config->groups);

    generate_values(rng, config, &values);
    values.phys[0].address_resolved = config->revision == REF_2006 && one_in(rng, 2);
    if (one_in(rng, 12)) {
        values.zp[group][generate_group(rng, config->groups)] ^= true;
    }
    if (one_in(rng, 12)) {
        values.phys[generate_phy(rng, config->phys)].group = 128;
    }
    profile->values = &values;
    profile->settings = one_in(rng, 16) ? below(rng, 32) : 1 + below(rng, 7);
    profile->save = below(rng, 16) & (one_in(rng, 16) ? REF_ALL : profile->settings);
    profile->save &= one_in(rng, 4) ? REF_ALL : config->savable;
    profile->has_table = !one_in(rng, 3);
    profile->has_phys = !one_in(rng, 6);
    profile->pair_count = below(rng, REF_PAIRS_MAX + 1);
    for (unsigned i = 0; i < 2 * profile->pair_count; i++) {
        profile->pairs[i / 2][i % 2] =
            one_in(rng, 20) ? generate_group(rng, 256) : PICK(rng, configurable);
    }
}

static void generate_route(uint64_t *rng, const struct ref_expander *model, struct step *step)
{
    step->address = generate_address(rng);
    step->address += below(rng, 3);
    step->group = generate_group(rng, one_in(rng, 4) ? 256 : model->config.groups);
    step->operations = one_in(rng, 25) ? REF_ROUTES_MAX : 1;
    if (one_in(rng, 16)) {
        step->phy = (uint8_t)model->config.phys;
    }
}

void generate_service(uint64_t *rng, const struct ref_expander *model, struct step *step)
{
    static const enum step_kind early[] = {STEP_LINK_RESET, STEP_LINK_LOST, STEP_PHY_DISABLED,
                                           STEP_VACANT};

    switch (step->kind) {
    case STEP_POWER_CUT:
        step->damage = (enum damage)below(rng, DAMAGES);
        generate_restart(rng, model, step);
        break;
    case STEP_WARM_RESTART:
        step->blob_decay = one_in(rng, 5) ? (enum decay)below(rng, DECAY_NEWER + 1) : DECAY_NONE;
        step->early = one_in(rng, 8) ? PICK(rng, early) : STEP_REQUEST;
        generate_restart(rng, model, step);
        break;
    case STEP_PROFILE:
        generate_profile(rng, &model->config, &step->profile);
        break;
    case STEP_PASSWORD:
        generate_password(rng, step->frame);
        step->on = one_in(rng, 2);
        break;
    case STEP_ADD_ROUTES:
    case STEP_REMOVE_ROUTE:
    case STEP_REMOVE_ROUTED_PHY:
        generate_route(rng, model, step);
        break;
    default:
        step->on = one_in(rng, 3);
        break;
    }
}
