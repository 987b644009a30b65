#include "domain/json/plan.h"

#include "common/difference.h"
#include "domain/json/state.h"

static void put_difference(json_object *object, const struct difference *difference)
{
    if (difference->from->enabled != difference->to->enabled) {
        put_flag(object, "zoning_enabled", difference->to->enabled);
    }
    json_object *phys = put_array(object, "phys");
    for (size_t phy = 0; phy < difference->snapshot->general.number_of_phys; phy++) {
        if (phy_changes(difference, phy)) {
            json_object *change = put_object(phys, NULL);

            put_number(change, "phy", phy);
            put_info(put_object(change, "from"), &difference->from->phys[phy]);
            put_info(put_object(change, "to"), &difference->to->phys[phy]);
        }
    }
    json_object *allow = put_array(object, "allow");
    json_object *deny = put_array(object, "deny");
    for (struct pair pair = {0, 0}; find_changed_pair(difference, &pair); pair.b++) {
        json_object *groups =
            put_array(pair_becomes_allowed(difference, pair) ? allow : deny, NULL);

        put_number(groups, NULL, pair.a);
        put_number(groups, NULL, pair.b);
    }
}

void put_plan(json_object *document, const struct plan *plan, const struct placement *placement)
{
    const struct survey *survey = plan->survey;
    struct phy_list resets;

    put_flag(document, "changes", plan->changes);
    json_object *zones = put_object(document, "zone_groups");
    for (size_t i = 0; placement->policy != NULL && i < placement->policy->zone_count; i++) {
        put_number(zones, placement->policy->zones[i].name, placement->classes[i]->group);
    }
    json_object *expanders = put_array(document, "expanders");
    for (size_t i = 0; i < survey->count; i++) {
        if (i >= survey->chosen && !plan_changes_member(survey, i)) {
            continue;
        }
        const struct smpzone_member *member = &survey->members[i];
        const struct difference current = {member->before, &member->before->current,
                                           member->wanted};
        const struct difference saved = {member->before, &member->before->saved,
                                         member->wanted_saved};
        json_object *object = put_expander(expanders, &survey->expanders[i]->node);

        put_difference(put_object(object, "current"), &current);
        if (saved.to != NULL) {
            put_difference(put_object(object, "saved"), &saved);
        }
        json_object *phys = put_array(object, "link_resets");
        plan_resets(survey, i, &resets);
        for (size_t at = 0; at < resets.count; at++) {
            put_number(phys, NULL, resets.phys[at]);
        }
    }
    put_hosts(document, survey, &plan->access);
}
