#include "manager/risks.h"

#include "manager/checker/checker.h"

#define CAUSES_OF_LEAKS                                                              \
    (SMPZONE_RISK_CUT_OFF | SMPZONE_RISK_OPEN_GROUP | SMPZONE_RISK_STRANGER_INSIDE | \
     SMPZONE_RISK_LINK_NOT_RESET)

/* What is so at a phy and could make a disk or rights leak, whether or not it does. */
static unsigned causes_of_leaks(const struct smpzone_planner *planner, struct smpzone_place place)
{
    const struct smpzone_plan *plan = &planner->plan;
    const struct smpzone_member *member = &plan->members[place.member];
    enum smpzone_role role = smpzone_role_of(plan, place);
    bool is_ever_unzoned = !member->before->current.enabled || !member->wanted->enabled;
    bool must_hold_back = role == ROLE_LEAVES || smpzone_leads_to_change(plan, place);
    unsigned causes = smpzone_is_hidden_after(plan, place.member) ? SMPZONE_RISK_CUT_OFF : 0U;

    if ((must_hold_back && planner->cohorts.has_open_phy) ||
        ((must_hold_back || role == ROLE_INSIDE) && is_ever_unzoned)) {
        causes |= SMPZONE_RISK_OPEN_GROUP;
    }
    if (!plan->resets_links &&
        smpzone_manager_needs_link_reset(plan->members, plan->count, place)) {
        causes |= SMPZONE_RISK_LINK_NOT_RESET;
    }
    return causes;
}

static unsigned causes_of_losses(const struct smpzone_planner *planner, struct smpzone_place place)
{
    const struct smpzone_plan *plan = &planner->plan;
    const struct smpzone_member *member = &plan->members[place.member];
    enum smpzone_role role = smpzone_role_of(plan, place);
    unsigned shared = SMPZONE_RISK_LINK_NOT_RESET |
                      (planner->cohorts.has_open_phy ? SMPZONE_RISK_OPEN_GROUP : 0U);
    unsigned causes = causes_of_leaks(planner, place) & shared;

    if (role == ROLE_LEAVES) {
        causes |= SMPZONE_RISK_LINK_CLOSED;
    }
    if (role == ROLE_INSIDE && member->before->current.enabled != member->wanted->enabled) {
        causes |= SMPZONE_RISK_HALF_ENABLED;
    }
    if (smpzone_lacks_number(plan, &planner->cohorts, place)) {
        causes |= SMPZONE_RISK_NO_FREE_GROUP;
    }
    return causes;
}

/* The causes at a member of what was found in its tree, restarts aside. */
static unsigned causes_at(const struct smpzone_planner *planner, size_t member)
{
    const struct smpzone_plan *plan = &planner->plan;
    unsigned kinds = 0;
    unsigned causes = 0;

    for (size_t i = 0; i < plan->count; i++) {
        if (smpzone_share_a_tree(&plan->trees, i, member)) {
            kinds |= smpzone_findings_up_to(&plan->members[i].report, SMPZONE_TRIGGER_LINK_RESET);
        }
    }
    FOR_EACH_PHY (plan, member, place) {
        if ((kinds & (SMPZONE_FINDING_LEAK | SMPZONE_FINDING_RIGHTS_GAINED |
                      SMPZONE_FINDING_UNCHECKED)) != 0) {
            causes |= causes_of_leaks(planner, place);
        }
        if ((kinds & (SMPZONE_FINDING_LOSS | SMPZONE_FINDING_RIGHTS_LOST)) != 0) {
            causes |= causes_of_losses(planner, place);
        }
    }
    return causes;
}

/* Whether any rights change in the member's tree, or any group that a connection is judged by. */
static bool is_rezoned(const struct smpzone_plan *plan, size_t member)
{
    for (size_t i = 0; i < plan->count; i++) {
        const struct smpzone_member *other = &plan->members[i];

        if (!smpzone_changes_with(plan, i, member)) {
            continue;
        }
        FOR_EACH_PHY (plan, i, place) {
            const struct smpzone_course course = smpzone_course_of(plan, place);

            if (course.role != ROLE_INSIDE &&
                course.prepared.zone_group != course.final.zone_group) {
                return true;
            }
        }
        if (other->before->current.enabled != other->wanted->enabled ||
            !smpzone_manager_tables_agree(&other->before->current.table, &other->wanted->table)) {
            return true;
        }
    }
    return false;
}

/* A stranger inside the ZPSDS sends and judges by groups that cannot be seen from here. */
static unsigned unseen_at(const struct smpzone_plan *plan, struct smpzone_place place)
{
    enum smpzone_role role = smpzone_role_of(plan, place);
    bool stays_inside = role == ROLE_INSIDE || (role == ROLE_LEAVES && !plan->resets_links);

    if (!stays_inside || !smpzone_leads_to_stranger(plan->members, plan->count, place) ||
        !is_rezoned(plan, place.member)) {
        return 0;
    }
    return role == ROLE_INSIDE ? SMPZONE_RISK_STRANGER_INSIDE : SMPZONE_RISK_LINK_NOT_RESET;
}

/*
 * The checker takes a step's values to be saved all together, and before the next round. 07-305r2
 * saves each request by itself, and the drafts before it do not say when they have saved.
 */
static bool saves_unseen(const struct smpzone_planner *planner, size_t index)
{
    const unsigned both = SMPZONE_SETTING_TABLE | SMPZONE_SETTING_PHYS;
    const struct smpzone_member *member = &planner->plan.members[index];

    if (smpzone_saves_at_request(member->before->revision)) {
        return smpzone_position_of(&planner->plan, index).changes_at_once &&
               member->before->saved.enabled && (smpzone_saved_changes(member) & both) == both;
    }
    return member->before->saves_at_activate && smpzone_needs_interim_tables(&planner->cohorts);
}

static void record_unchecked(const struct smpzone_plan *plan,
                             const struct smpzone_apply_options *options,
                             struct smpzone_place place, enum smpzone_trigger trigger)
{
    const struct smpzone_finding finding = {.host = place,
                                            .target = place,
                                            .step = 1,
                                            .kind = SMPZONE_FINDING_UNCHECKED,
                                            .trigger = (uint8_t)trigger};

    smpzone_record_finding(plan->members, options, &finding);
}

static unsigned add_what_is_unseen(const struct smpzone_planner *planner,
                                   const struct smpzone_apply_options *options, size_t member)
{
    unsigned risks = 0;

    FOR_EACH_PHY (&planner->plan, member, place) {
        unsigned unseen = unseen_at(&planner->plan, place);

        if (unseen != 0) {
            risks |= unseen;
            record_unchecked(&planner->plan, options, place, SMPZONE_TRIGGER_NONE);
        }
    }
    if (saves_unseen(planner, member)) {
        risks |= SMPZONE_RISK_SAVE_RULE;
        record_unchecked(&planner->plan, options, (struct smpzone_place){.member = member},
                         SMPZONE_TRIGGER_RESTART);
    }
    return risks;
}

void smpzone_set_risks(struct smpzone_planner *planner, const struct smpzone_apply_options *options)
{
    const struct smpzone_plan *plan = &planner->plan;

    FOR_EACH_IN_ORDER (plan, BY_ADDRESS, member) {
        smpzone_load_cohorts(plan, member, &planner->cohorts);
        plan->members[member].report.risks = (uint8_t)causes_at(planner, member);
    }
    FOR_EACH_IN_ORDER (plan, BY_ADDRESS, member) {
        smpzone_load_cohorts(plan, member, &planner->cohorts);
        plan->members[member].report.risks |= (uint8_t)add_what_is_unseen(planner, options, member);
    }
}

bool smpzone_leaks_without_cause(const struct smpzone_plan *plan, size_t member)
{
    unsigned kinds =
        smpzone_findings_up_to(&plan->members[member].report, SMPZONE_TRIGGER_LINK_RESET);

    for (size_t i = 0; i < plan->count; i++) {
        if (smpzone_share_a_tree(&plan->trees, i, member) &&
            (plan->members[i].report.risks & CAUSES_OF_LEAKS) != 0) {
            return false;
        }
    }
    return (kinds & SMPZONE_FINDING_LEAK) != 0;
}
