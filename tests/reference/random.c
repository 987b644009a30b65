/* Compares the library with the model over seeded random sequences of steps. */
#include "arguments.h"
#include "generate.h"
#include "pair.h"
#include "rng.h"
#include "tally.h"
#include "tally_links.h"

#include <stdio.h>

#define DEFAULT_SEEDS 160U
#define STEPS 1000U
#define LINK_STEPS 400U  /* So many of them dwell on one link, */
#define FAULT_STEPS 150U /* and the last on faults and restarts. */
#define SEED_MAX 1000000000UL

static const struct expected_results in_every_revision[] = {
    {0x00, "00 03"}, {0x10, "00 03 10 16"}, {0x20, "00 03 10 18 19"}, {0x22, "00 03 10"}, {0, NULL},
};

static const struct expected_results after_2006[] = {
    {0x04, "00 03 28"},
    {0x05, "00 03 21 2A"},
    {0x81, "00 03 04 22 23"},
    {0x85, "00 02 03 06 20"},
    {0x86, "00 03 04 21 23"},
    {0x87, "00 02 03 04 23"},
    {0x88, "00 03 05 23 24"},
    {0x89, "00 03 04 05 21 26"},
    {0x8A, "00 03 04 06 10 16 23 25"},
    {0x8B, "00 03 04 06 23 25"},
    {0, NULL},
};

static const struct expected_results with_a_save_field[] = {
    {0x81, "05 27"}, {0x89, "27"}, {0x8A, "05 27"}, {0x8B, "05 27"}, {0, NULL},
};

static const struct expected_results in_2006[] = {
    {0x03, "00 03 28"},
    {0x05, "00 03 20 2A"},
    {0x81, "00 03 04 21 22"},
    {0x84, "00 02 03 20 21"},
    {0x85, "00 02 03 20 21"},
    {0x86, "00 03 04 20 21"},
    {0x88, "00 03 05 21 24"},
    {0x89, "00 03 04 05 20 26"},
    {0x8B, "00 03 04 06 21 25"},
    {0x94, "00 02 03 04 10 20 21"},
    {0, NULL},
};

static struct pair pair;

static bool reached_everything(void)
{
    bool all = true;

    for (unsigned i = 0; i < PAIR_REVISIONS; i++) {
        const enum ref_revision revision = (enum ref_revision)i;

        all = reached_results(revision, in_every_revision) && all;
        all = reached_results(revision, revision == REF_2006 ? in_2006 : after_2006) && all;
        if (revision == REF_SAS2 || revision == REF_R2) {
            all = reached_results(revision, with_a_save_field) && all;
        }
    }
    for (unsigned i = 0; i < MILESTONES; i++) {
        if (WITH_DRAFTS || i != SEEN_OWN_PORT) {
            all = reached((enum milestone)i) && all;
        }
    }
    all = reached_outcomes() && all;
    all = reached_events() && all;
    all = reached_notes() && all;
    return reached_link_rules() && all;
}

static struct ref_config config_for(uint64_t *rng, unsigned seed)
{
    static struct ref_values defaults;

    *rng = mix(seed);

    struct ref_config config = generate_config(rng, (enum ref_revision)(seed % PAIR_REVISIONS));

    generate_values(rng, &config, &defaults);
    config.defaults = &defaults;
    return config;
}

static bool run_seed(unsigned seed, bool trace)
{
    static struct step step;
    uint64_t rng = 0;
    const struct ref_config config = config_for(&rng, seed);
    const uint8_t link = generate_phy(&rng, config.phys);
    unsigned taken = 0;

    /* The library's clock wraps during most runs. */
    bool same = pair_start(&pair, &config, UINT32_MAX - below(&rng, 5000));

    for (; same && taken < STEPS; taken++) {
        const uint8_t phy = (uint8_t)(link % pair.model.config.phys);

        if (taken < STEPS - LINK_STEPS - FAULT_STEPS) {
            generate_step(&rng, &pair.model, &step);
        } else if (taken < STEPS - FAULT_STEPS) {
            generate_link_step(&rng, &pair.model, phy, &step);
        } else {
            generate_fault_step(&rng, &pair.model, phy, &step);
        }
        if (trace) {
            printf("step %u: ", taken + 1);
            step_print(&step);
        }
        same = pair_step(&pair, &step);
    }
    if (!same) {
        printf("at seed %u, step %u: %s, %u groups, %u phys, savable %Xh%s\n", seed, taken,
               revision_name(config.revision), config.groups, config.phys, config.savable,
               config.literal_link_rules ? ", literal link rules" : "");
        printf("to see every step, run with the arguments: 1 %u\n", seed);
    }
    return same;
}

/* No random sequence is long enough to wrap the expander's change count, or the route table's. */
static bool wrap_change_counts(void)
{
    static const struct step change = {.kind = STEP_ORIGINATE, .phy = REF_SELF};
    static struct step route = {.kind = STEP_ADD_ROUTES, .address = 1, .operations = 1};
    uint64_t rng = 0;
    struct ref_config config = config_for(&rng, 0);

    config.routes = 1;

    bool same = pair_start(&pair, &config, 0);

    for (unsigned count = 1; same && count <= 0x10000; count++) {
        bool (*const take)(struct pair *, const struct step *) =
            count < 0xFFFE ? pair_advance : pair_step;

        route.group = count % 2;
        same = take(&pair, &change) && take(&pair, &route);
    }
    if (!same) {
        printf("while wrapping the change counts\n");
    }
    return same;
}

/* Few random sequences have two resets due at once. Here two disks are swapped during a load. */
static bool swap_two_disks(void)
{
    static const struct step steps[] = {
        {.kind = STEP_LINK_RESET, .phy = 0, .attached = {.address = 1, .device = REF_SAS_DEVICE}},
        {.kind = STEP_LINK_RESET, .phy = 1, .attached = {.address = 2, .device = REF_SAS_DEVICE}},
        {.kind = STEP_HOLD_STORAGE, .on = true},
        {.kind = STEP_WARM_RESTART},
        {.kind = STEP_LINK_RESET, .phy = 0, .attached = {.address = 2, .device = REF_SAS_DEVICE}},
        {.kind = STEP_LINK_RESET, .phy = 1, .attached = {.address = 1, .device = REF_SAS_DEVICE}},
        {.kind = STEP_STORAGE, .operations = ALL_OPERATIONS},
    };
    static struct ref_values defaults;
    uint64_t rng = 0;
    struct ref_config config = config_for(&rng, 0);

    defaults = *config.defaults;
    defaults.enabled = true;
    defaults.phys[0] = (struct ref_phy_info){.group = 8};
    defaults.phys[1] = (struct ref_phy_info){.group = 9};
    config.defaults = &defaults;
    config.phys = 2;
    config.savable = REF_ALL;

    bool same = pair_start(&pair, &config, 0);

    for (unsigned i = 0; same && i < COUNT(steps); i++) {
        same = pair_step(&pair, &steps[i]);
    }
    if (!same) {
        printf("while swapping two disks\n");
    }
    return same;
}

/* Few have a wipe fail during a load fault. Here its second erase does, and leaves no header. */
static bool fail_a_wipe(void)
{
    static const struct step steps[] = {
        {.kind = STEP_PASSWORD, .on = true, .frame = {1}},
        {.kind = STEP_POWER_CUT, .decay = DECAY_NEWER},
        {.kind = STEP_ARM_FAULT, .loss = LOSS_HEADERS, .damage = DAMAGE_NOT_BEGUN, .operations = 1},
        {.kind = STEP_RESTORE_DEFAULTS},
        {.kind = STEP_POWER_CUT},
    };
    uint64_t rng = 0;
    struct ref_config config = config_for(&rng, 0);

    config.savable = REF_ALL;

    bool same = pair_start(&pair, &config, 0);

    for (unsigned i = 0; same && i < COUNT(steps); i++) {
        same = pair_step(&pair, &steps[i]);
    }
    if (!same) {
        printf("while failing a wipe\n");
    }
    return same;
}

int main(int argc, char **argv)
{
    unsigned seeds = DEFAULT_SEEDS;
    unsigned first = 1;

    if (argc > 3 || !optional_number(argc, argv, 1, SEED_MAX, &seeds) ||
        !optional_number(argc, argv, 2, SEED_MAX, &first)) {
        fprintf(stderr, "usage: %s [SEEDS [FIRST_SEED]]\nA single seed is traced.\n", argv[0]);
        return 2;
    }
    for (unsigned seed = first; seed < first + seeds; seed++) {
        if (!run_seed(seed, seeds == 1)) {
            return EXIT_FAILURE;
        }
    }
    if (!wrap_change_counts() || !swap_two_disks() || !fail_a_wipe() ||
        (seeds >= DEFAULT_SEEDS && !reached_everything())) {
        return EXIT_FAILURE;
    }
    printf("%u seeds from %u, %u steps each: no mismatch\n", seeds, first, STEPS);
    return EXIT_SUCCESS;
}
