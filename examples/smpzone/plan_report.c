/* A plan, for people and in JSON. */
#include "tool.h"

#define PAIRS_SHOWN_MAX 64U /* for each table; the JSON has them all */

/* The two sets of values that one part of the report compares. */
struct difference {
    const struct smpzone_snapshot *snapshot;
    const struct smpzone_zoning *from;
    const struct smpzone_zoning *to;
};

static bool phy_changes(const struct difference *difference, size_t phy)
{
    return !difference->snapshot->links[phy].vacant &&
           !smpzone_phy_info_equal(&difference->from->phys[phy], &difference->to->phys[phy]);
}

struct pair {
    unsigned a;
    unsigned b;
};

/* Moves `pair` to the first one, from itself on, that changes in either direction. */
static bool find_changed_pair(const struct difference *difference, struct pair *pair)
{
    const struct smpzone_table *from = &difference->from->table;
    const struct smpzone_table *to = &difference->to->table;

    for (; pair->a < to->groups; pair->b = ++pair->a) {
        for (; pair->b < to->groups; pair->b++) {
            if (smpzone_table_allows(from, pair->a, pair->b) !=
                    smpzone_table_allows(to, pair->a, pair->b) ||
                smpzone_table_allows(from, pair->b, pair->a) !=
                    smpzone_table_allows(to, pair->b, pair->a)) {
                return true;
            }
        }
    }
    return false;
}

static bool is_allowed(const struct difference *difference, struct pair pair)
{
    return smpzone_table_allows(&difference->to->table, pair.a, pair.b);
}

static void print_phys(FILE *out, const struct difference *difference,
                       const struct group_names names[2], const char *prefix)
{
    bool printed[SMPZONE_PHYS_MAX] = {false};
    uint8_t count = difference->snapshot->general.number_of_phys;

    for (uint8_t first = 0; first < count; first++) {
        const struct smpzone_phy_info *from = &difference->from->phys[first];
        const struct smpzone_phy_info *to = &difference->to->phys[first];
        struct phy_list alike;

        if (printed[first] || !phy_changes(difference, first)) {
            continue;
        }
        alike.count = 0;
        for (uint8_t phy = first; phy < count; phy++) {
            if (phy_changes(difference, phy) &&
                smpzone_phy_info_equal(&difference->from->phys[phy], from) &&
                smpzone_phy_info_equal(&difference->to->phys[phy], to)) {
                alike.phys[alike.count++] = phy;
                printed[phy] = true;
            }
        }
        fprintf(out, "  %sphy%s %s: %s -> %s\n", prefix, alike.count > 1 ? "s" : "",
                format_phys(&alike).text, describe_info(&names[SMPZONE_MOMENT_BEFORE], from).text,
                describe_info(&names[SMPZONE_MOMENT_AFTER], to).text);
    }
}

static void print_difference(FILE *out, const struct difference *difference,
                             const struct group_names names[2], const char *prefix)
{
    size_t pairs = 0;

    if (difference->from->enabled != difference->to->enabled) {
        fprintf(out, "  %s%s zoning\n", prefix, difference->to->enabled ? "enable" : "disable");
    }
    print_phys(out, difference, names, prefix);
    for (struct pair pair = {0, 0}; find_changed_pair(difference, &pair); pair.b++) {
        if (++pairs <= PAIRS_SHOWN_MAX) {
            fprintf(out, "  %s%s %s <-> %s\n", prefix,
                    is_allowed(difference, pair) ? "allow" : "deny",
                    names[SMPZONE_MOMENT_AFTER].of[pair.a].text,
                    names[SMPZONE_MOMENT_AFTER].of[pair.b].text);
        }
    }
    if (pairs > PAIRS_SHOWN_MAX) {
        fprintf(out, "  %sand %zu more pairs, which --json lists\n", prefix,
                pairs - PAIRS_SHOWN_MAX);
    }
}

static void print_member(FILE *out, const struct tool *tool, size_t index,
                         const struct group_names names[2])
{
    const struct smpzone_member *member = &tool->members[index];
    const struct smpzone_snapshot *before = member->before;
    const struct difference current = {before, &before->current, member->wanted};
    const struct difference saved = {before, &before->saved, member->wanted_saved};
    struct phy_list resets;

    plan_resets(tool, index, &resets);
    bool saves = saved.to != NULL && smpzone_manager_compare(before, saved.from, saved.to) != 0;
    bool changes = saves || resets.count != 0 ||
                   smpzone_manager_compare(before, current.from, current.to) != 0;
    fprintf(out, "Expander " ADDRESS_FORMAT " (%s):%s\n", before->sas_address,
            tool->expanders[index]->node.path, changes ? "" : " no change");
    print_difference(out, &current, names, "");
    if (saves && smpzone_manager_compare(before, saved.from, current.from) == 0 &&
        smpzone_manager_compare(before, saved.to, current.to) == 0) {
        fputs("  save all of that\n", out);
    } else if (saves) {
        print_difference(out, &saved, names, "saved: ");
    }
    if (resets.count != 0) {
        fprintf(out, "  reset the links of phys %s\n", format_phys(&resets).text);
    }
    fputc('\n', out);
}

void plan_print(FILE *out, const struct tool *tool, const struct plan *plan)
{
    struct group_names names[2];

    if (!plan->changes) {
        fputs("Nothing to change.\n", out);
        return;
    }
    name_groups(tool, SMPZONE_MOMENT_BEFORE, &names[SMPZONE_MOMENT_BEFORE]);
    name_groups(tool, SMPZONE_MOMENT_AFTER, &names[SMPZONE_MOMENT_AFTER]);
    for (size_t i = 0; i < tool->chosen; i++) {
        print_member(out, tool, i, names);
    }
    access_print_changes(out, tool, &plan->access);
    fputc('\n', out);
    access_print_grid(out, tool, &plan->access, "Who reaches whom afterwards");
}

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
        json_object *groups = put_array(is_allowed(difference, pair) ? allow : deny, NULL);

        put_number(groups, NULL, pair.a);
        put_number(groups, NULL, pair.b);
    }
}

void plan_to_json(const struct tool *tool, const struct plan *plan)
{
    struct phy_list resets;

    put_flag(tool->json, "changes", plan->changes);
    json_object *zones = put_object(tool->json, "zone_groups");
    for (size_t i = 0; tool->policy != NULL && i < tool->policy->zone_count; i++) {
        put_number(zones, tool->policy->zones[i].name, tool->policy->zones[i].group);
    }
    json_object *expanders = put_array(tool->json, "expanders");
    for (size_t i = 0; i < tool->chosen; i++) {
        const struct smpzone_member *member = &tool->members[i];
        const struct difference current = {member->before, &member->before->current,
                                           member->wanted};
        const struct difference saved = {member->before, &member->before->saved,
                                         member->wanted_saved};
        json_object *object = put_expander(expanders, &tool->expanders[i]->node);

        put_difference(put_object(object, "current"), &current);
        if (saved.to != NULL) {
            put_difference(put_object(object, "saved"), &saved);
        }
        json_object *phys = put_array(object, "link_resets");
        plan_resets(tool, i, &resets);
        for (size_t at = 0; at < resets.count; at++) {
            put_number(phys, NULL, resets.phys[at]);
        }
    }
    access_to_json(tool, &plan->access, true);
}
