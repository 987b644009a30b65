/* Saved values. */
#include "check/rules/rule.h"

#define CURRENT SMPZONE_REPORT_CURRENT
#define SAVED SMPZONE_REPORT_SAVED

/*
 * Some expanders save the whole shadow value of a setting. Saved values that differ from the
 * current ones could then be put back only by putting them in force, so those are never written.
 */
static void need_to_save(struct probe *probe, unsigned setting)
{
    const struct state *found = probe->found;
    bool same = setting == SAVES_PHYS ||
                state_first_difference(&found->saved, &found->current) == SMPZONE_GROUPS_MAX;

    for (unsigned phy = 0; setting == SAVES_PHYS && phy < found->general.phy_count; phy++) {
        same &= values_equal(found->phys[phy].values[SAVED], found_values(probe, phy));
    }
    need_that(probe, (found->general.savable & setting) != 0, "it cannot save that setting");
    need_that(probe, same, "the saved values are not the current ones, and a save might lose them");
}

static void activate_and_wait(struct probe *probe)
{
    step_activate(probe);
    state_wait_for_save(probe);
}

static void load_pair_to_save(struct probe *probe, unsigned save)
{
    need_to_save(probe, SAVES_TABLE);
    step_prepare_to_activate(probe);
    expect_answer(probe, load_of_pair(probe, save), ACCEPTED);
}

static void save_table(struct probe *probe)
{
    load_pair_to_save(probe, SMPZONE_SAVE_BOTH);
    activate_and_wait(probe);
    expect_that(probe, pair_is_allowed(probe, SAVED), "the saved table lacks the row");
    expect_that(probe, pair_is_allowed(probe, CURRENT), "the current table lacks the row");
}

static void save_phys(struct probe *probe)
{
    const struct request request = load_of_spare_phy(probe, 0, SMPZONE_SAVE_IF_SUPPORTED);

    need_to_save(probe, SAVES_PHYS);
    step_prepare_to_activate(probe);
    expect_answer(probe, request, ACCEPTED);
    activate_and_wait(probe);
    for (unsigned type = CURRENT; type <= SAVED; type += SAVED) {
        unsigned group = state_values(probe, spare_phy(probe), type).group;

        expect_that(probe, group == spare_group(probe), "the %s group is %u",
                    type == SAVED ? "saved" : "current", group);
    }
}

/* SAS-2 as published may save the shadow values at activate, and nothing that was staged apart. */
static void save_only(struct probe *probe)
{
    load_pair_to_save(probe, SMPZONE_SAVE_SAVED);
    activate_and_wait(probe);
    expect_that(probe, !pair_is_allowed(probe, CURRENT), "the row came into force too");
    expect_that(probe, pair_is_allowed(probe, SAVED), "it saves the shadow table, and not the row");
}

static void save_at_activate(struct probe *probe)
{
    load_pair_to_save(probe, SMPZONE_SAVE_BOTH);
    state_wait_for_save(probe);
    expect_that(probe, !pair_is_allowed(probe, SAVED), "it saves at the request, as in 07-305r2");
}

static void save_at_request(struct probe *probe)
{
    load_pair_to_save(probe, SMPZONE_SAVE_BOTH);
    state_wait_for_save(probe);
    expect_that(probe, pair_is_allowed(probe, SAVED), "it waits for an activate, as in sas2");
}

static void save_not_asked(struct probe *probe)
{
    load_pair_to_save(probe, SMPZONE_SAVE_SHADOW);
    activate_and_wait(probe);
    probe->touched.saved |= pair_is_allowed(probe, SAVED) ? SAVES_TABLE : 0;
    expect_that(probe, probe->touched.saved == 0, "the row was saved");
}

static void expect_for_unsavable(struct probe *probe, unsigned save, unsigned result)
{
    unsigned savable = probe->found->general.savable;

    need_that(probe, (~savable & (SAVES_TABLE | SAVES_PHYS | SAVES_ENABLED)) != 0,
              "it can save every setting");
    step_prepare_to_activate(probe);
    if ((savable & SAVES_TABLE) == 0) {
        expect_answer(probe, load_of_same_row(probe, save), result);
    }
    if ((savable & SAVES_PHYS) == 0) {
        expect_answer(probe, load_of_same_phy(probe, save), result);
    }
    if ((savable & SAVES_ENABLED) == 0) {
        expect_answer(probe, load_of_same_enabled(probe, save), result);
    }
}

static void save_unsupported(struct probe *probe)
{
    expect_for_unsavable(probe, SMPZONE_SAVE_BOTH, SMPZONE_RESULT_SAVING_NOT_SUPPORTED);
}

static void save_if_supported(struct probe *probe)
{
    expect_for_unsavable(probe, SMPZONE_SAVE_IF_SUPPORTED, ACCEPTED);
}

/* 07-305r0 has no way to say whether an expander keeps its phys through a power cycle. */
static void activate_saves(struct probe *probe)
{
    const struct request request = load_of_spare_phy(probe, 0, SMPZONE_SAVE_SHADOW);

    step_prepare_to_activate(probe);
    step_load_phys(probe, request);
    step_activate(probe);
    unsigned group = state_phy(probe, spare_phy(probe)).values[SAVED].group;
    expect_that(probe, group == spare_group(probe), "SAVED ZONE GROUP stays %u", group);
}

const struct rule rules_of_save[] = {
    {"save-table", save_table, CHECK_REQUIRED, OF_SAVE, SINCE_R2,
     "With SAVE 3 a row becomes both current and saved, and SAVING ends"},
    {"save-phys", save_phys, CHECK_REQUIRED, OF_SAVE, SINCE_R2,
     "With SAVE 2 a phy's group becomes both current and saved"},
    {"save-only", save_only, CHECK_UNCONFIRMED, OF_SAVE, IN_SAS2,
     "With SAVE 1 a row becomes saved, and not current"},
    {"save-only", save_only, CHECK_REQUIRED, OF_SAVE, IN_R2,
     "With SAVE 1 a row becomes saved, and not current"},
    {"save-at-activate", save_at_activate, CHECK_UNCONFIRMED, OF_SAS2, IN_SAS2,
     "A save waits for the activate"},
    {"save-at-request", save_at_request, CHECK_REQUIRED, OF_SAVE, IN_R2,
     "A save starts at the request"},
    {"save-not-asked", save_not_asked, CHECK_REQUIRED, OF_SAVE, SINCE_R2,
     "With SAVE 0 an activate saves nothing"},
    {"save-unsupported", save_unsupported, CHECK_REQUIRED, OF_SAVE, SINCE_R2,
     "SAVE 3 for a setting that cannot be saved gives SAVING NOT SUPPORTED"},
    {"save-if-supported", save_if_supported, CHECK_REQUIRED, OF_SAVE, SINCE_R2,
     "SAVE 2 for a setting that cannot be saved is accepted"},
    {"activate-saves", activate_saves, CHECK_OPTIONAL, OF_ACTIVATE_STEP, IN_R0,
     "An activate saves the zone phy information"},
    {0}};
