#include "domain/policy/numbering.h"

#include "domain/policy/groups.h"

static bool check_fit(const struct placement *placement, size_t index, const struct survey *survey,
                      struct problem *problem)
{
    const struct zone_class *members = placement->classes[index];

    for (size_t i = 0; i < survey->chosen; i++) {
        const struct smpzone_snapshot *snapshot = survey->members[i].before;

        if (members->group >= snapshot->current.table.groups) {
            return fail_at(problem, placement->policy->file, members->first->line,
                           "%s: the zone \"%s\" has group %u, but expander " ADDRESS_FORMAT
                           " has only %u groups",
                           members->is_pinned ? "group out of range" : "too many groups",
                           class_name(placement->policy, members).text, members->group,
                           snapshot->sas_address, snapshot->current.table.groups);
        }
    }
    return true;
}

bool number_classes(struct placement *placement, const struct survey *survey, bool saving,
                    struct problem *problem)
{
    bool ok = true;

    for (size_t i = 0; i < placement->class_count; i++) {
        placement->classes[i]->group =
            placement->classes[i]->is_pinned ? placement->policy->zones[i].group : NO_GROUP;
    }
    choose_groups(placement, survey, saving);
    for (size_t i = 0; ok && i < placement->class_count; i++) {
        ok = check_fit(placement, i, survey, problem);
    }
    return ok;
}

void make_table(const struct placement *placement, unsigned groups, struct smpzone_table *table)
{
    (void)smpzone_table_init(table, groups);
    for (size_t i = 0; i < placement->class_count; i++) {
        const struct zone_class *one = placement->classes[i];

        for (unsigned right = SMPZONE_GROUP_MANAGEMENT; right <= SMPZONE_GROUP_BROADCAST; right++) {
            if (class_has_right(placement->policy, one, right)) {
                (void)smpzone_table_set_pair(table, one->group, right, true);
            }
        }
        for (size_t j = i; j < placement->class_count; j++) {
            if (classes_may_talk(placement->policy, one, placement->classes[j])) {
                (void)smpzone_table_set_pair(table, one->group, placement->classes[j]->group, true);
            }
        }
    }
}

bool rows_agree(const struct smpzone_table *a, const struct smpzone_table *b, unsigned group)
{
    for (unsigned other = 0; other < SMPZONE_GROUPS_MAX; other++) {
        if (is_granted(a, group, other) != is_granted(b, group, other)) {
            return false;
        }
    }
    return true;
}

void name_classes(const struct placement *placement, struct group_names *names)
{
    for (size_t i = 0; i < placement->class_count; i++) {
        names->of[placement->classes[i]->group] =
            class_name(placement->policy, placement->classes[i]);
    }
}
