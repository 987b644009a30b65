#include "report/plan.h"

#include "plan/difference.h"
#include "report/access.h"

#define PAIRS_SHOWN_MAX 64U /* for each table; the JSON has them all */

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
                    pair_becomes_allowed(difference, pair) ? "allow" : "deny",
                    names[SMPZONE_MOMENT_AFTER].of[pair.a].text,
                    names[SMPZONE_MOMENT_AFTER].of[pair.b].text);
        }
    }
    if (pairs > PAIRS_SHOWN_MAX) {
        fprintf(out, "  %sand %zu more pairs, which --json lists\n", prefix,
                pairs - PAIRS_SHOWN_MAX);
    }
}

static void print_member(FILE *out, const struct survey *survey, size_t index,
                         const struct group_names names[2])
{
    const struct smpzone_member *member = &survey->members[index];
    const struct smpzone_snapshot *before = member->before;
    const struct difference current = {before, &before->current, member->wanted};
    const struct difference saved = {before, &before->saved, member->wanted_saved};
    struct phy_list resets;

    plan_resets(survey, index, &resets);
    bool saves = saved.to != NULL && smpzone_manager_compare(before, saved.from, saved.to) != 0;
    bool changes = saves || resets.count != 0 ||
                   smpzone_manager_compare(before, current.from, current.to) != 0;
    fprintf(out, "Expander " ADDRESS_FORMAT " (%s):%s\n", before->sas_address,
            survey->expanders[index]->node.path, changes ? "" : " no change");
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

void plan_print(FILE *out, const struct plan *plan)
{
    const struct survey *survey = plan->survey;
    const struct group_names *names = &plan->names[SMPZONE_MOMENT_AFTER];

    if (!plan->changes) {
        fputs("Nothing to change.\n", out);
        return;
    }
    for (size_t i = 0; i < survey->chosen; i++) {
        print_member(out, survey, i, plan->names);
    }
    access_print_changes(out, survey, &plan->access, names);
    fputc('\n', out);
    access_print_grid(out, survey, &plan->access, names, "Who reaches whom afterwards");
}
