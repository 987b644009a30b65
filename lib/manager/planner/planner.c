#include "manager/planner/planner.h"

struct smpzone_view smpzone_view_of(struct smpzone_planner *planner, size_t member, unsigned stage,
                                    bool saved)
{
    smpzone_load_cohorts(&planner->plan, member, &planner->cohorts);
    return (struct smpzone_view){.plan = &planner->plan,
                                 .cohorts = &planner->cohorts,
                                 .member = member,
                                 .position = smpzone_position_of(&planner->plan, member),
                                 .stage = (enum smpzone_stage)stage,
                                 .saved = saved};
}

static unsigned changes(struct smpzone_planner *planner, size_t member, bool saved, unsigned from,
                        unsigned to)
{
    const struct smpzone_view a = smpzone_view_of(planner, member, from, saved);
    const struct smpzone_view b = smpzone_view_of(planner, member, to, saved);

    return smpzone_view_changes(&a, &b);
}

/*
 * A member activates at each stage that changes its values, or once just to store its defaults.
 * Closing its inside links only rides along with those, so it is decided afterwards.
 */
static void choose_stages(struct smpzone_planner *planner, size_t member)
{
    const struct smpzone_plan *plan = &planner->plan;
    const struct smpzone_snapshot *before = plan->members[member].before;
    struct smpzone_position position = smpzone_position_of(plan, member);
    unsigned last = STAGE_START;
    unsigned all_saved = 0;

    for (unsigned stage = STAGE_PREPARE; stage < STAGE_END; stage++) {
        unsigned saved = changes(planner, member, true, stage - 1, stage);

        if ((saved | changes(planner, member, false, stage - 1, stage)) != 0) {
            position.stages |= (uint16_t)(1U << stage);
            last = stage;
        }
        all_saved |= saved;
    }
    position.stages &= (uint16_t) ~(1U << STAGE_JOINED);
    if (all_saved == 0 && smpzone_rests_on_defaults(&plan->members[member])) {
        position.stages |= 1U << STAGE_SWITCH;
        last = last > STAGE_SWITCH ? last : STAGE_SWITCH;
        all_saved = ZONING_SETTINGS & before->general.saving_supported;
    }
    if (all_saved != 0 && before->saved_phys_are_defaults) { /* they are to be stored as well */
        all_saved |= SMPZONE_SETTING_PHYS & before->general.saving_supported;
    }
    position.closes_links =
        before->saves_at_activate ||
        ((all_saved & SMPZONE_SETTING_PHYS) != 0 && !smpzone_saves_at_request(before->revision));
    smpzone_set_position(plan, member, position);
    if (changes(planner, member, false, last, STAGE_END) != 0) {
        position.stages |= (uint16_t)(1U << STAGE_END);
        smpzone_set_position(plan, member, position);
    }
}

uint8_t smpzone_stage_before(const struct smpzone_plan *plan, size_t member, unsigned stage)
{
    const struct smpzone_position position = smpzone_position_of(plan, member);

    while (--stage >= STAGE_PREPARE) {
        if ((position.stages >> stage & 1) != 0) {
            return (uint8_t)stage;
        }
    }
    return position.closes_links ? STAGE_UNDONE : STAGE_START;
}

/* A closed link lets this host as far as the next expander, but through none of its boundaries. */
static bool is_behind_closed_link(const struct smpzone_plan *plan, size_t member)
{
    enum smpzone_role role = smpzone_uplink_role(plan, member);

    return smpzone_position_of(plan, member).turn > 0 &&
           (role == ROLE_BOUNDARY || role == ROLE_JOINS);
}

/* This host must cross each link that joins to reset the next, so both need a number. */
static bool blocks_a_join(struct smpzone_planner *planner, size_t member)
{
    const struct smpzone_plan *plan = &planner->plan;
    uint64_t host = plan->members[member].client->host_address;

    smpzone_load_cohorts(plan, member, &planner->cohorts);
    FOR_EACH_PHY (plan, member, place) {
        bool is_this_host =
            host != 0 && smpzone_link_at(plan->members, place)->attached_sas_address == host;

        if ((is_this_host || smpzone_role_of(plan, place) == ROLE_JOINS) &&
            smpzone_lacks_number(plan, &planner->cohorts, place)) {
            return smpzone_position_of(plan, member).gains_link;
        }
    }
    return false;
}

enum smpzone_status smpzone_make_plan(struct smpzone_planner *planner,
                                      struct smpzone_member *members, size_t count,
                                      bool resets_links)
{
    const struct smpzone_plan *plan = &planner->plan;
    enum smpzone_status status = SMPZONE_OK;

    smpzone_plan_init(&planner->plan, members, count, resets_links);
    smpzone_position_members(plan);
    planner->cohorts.root = MEMBERS_MAX;
    planner->first_turn = planner->last_turn = 0;
    for (size_t i = 0; i < count; i++) {
        const struct smpzone_position position = smpzone_position_of(plan, i);

        if (!position.is_touched) {
            continue;
        }
        choose_stages(planner, i);
        planner->first_turn =
            position.turn < planner->first_turn ? position.turn : planner->first_turn;
        planner->last_turn =
            position.turn > planner->last_turn ? position.turn : planner->last_turn;
        members[i].report.risks = blocks_a_join(planner, i) ? SMPZONE_RISK_NO_FREE_GROUP : 0;
        if (members[i].report.risks != 0 || is_behind_closed_link(plan, i)) {
            status = SMPZONE_E_UNSAFE;
            members[i].report.status = SMPZONE_E_UNSAFE;
        }
    }
    return status;
}

static bool next_step(void *planner, struct smpzone_plan_step *step)
{
    return smpzone_next_step(planner, step);
}

static bool is_enabled(void *planner, struct smpzone_values_id id)
{
    const struct smpzone_view view = smpzone_view_of(planner, id.member, id.stage, id.saved);

    return smpzone_view_enabled(&view);
}

static struct smpzone_phy_info phy_of(void *planner, struct smpzone_values_id id, uint8_t phy)
{
    const struct smpzone_view view = smpzone_view_of(planner, id.member, id.stage, id.saved);

    return smpzone_view_phy(&view, phy);
}

static struct smpzone_groups row_of(void *planner, struct smpzone_values_id id, unsigned source)
{
    const struct smpzone_view view = smpzone_view_of(planner, id.member, id.stage, id.saved);

    return smpzone_view_row(&view, source);
}

struct smpzone_script smpzone_script_of(struct smpzone_planner *planner)
{
    return (struct smpzone_script){next_step, is_enabled, phy_of, row_of, planner};
}
