#include "domain/policy/groups.h"

#include "common/phys.h"

/* What a group is used for, as bits. */
enum use {
    USE_TAKEN = 1 << 0, /* by a class */
    USE_SAVED_PHYS = 1 << 1,
    USE_PHYS = 1 << 2,
    USE_RIGHTS = 1 << 3,
    USE_LOAN = 1 << 4,    /* by a way, or by a run that was stopped */
    USE_ATTACHED = 1 << 5 /* by a phy that is not empty */
};

struct chooser {
    struct placement *placement;
    const struct survey *survey;
    unsigned limit; /* the smallest table's size */
    unsigned uses[SMPZONE_GROUPS_MAX];
    /* For each class: how many of its ports are in each group now. */
    struct tally {
        unsigned ports[SMPZONE_GROUPS_MAX];
    } * tallies;
};

static void note_uses(struct chooser *chooser, const struct smpzone_zoning *zoning, size_t phys,
                      enum use use)
{
    for (size_t phy = 0; phy < phys; phy++) {
        chooser->uses[zoning->phys[phy].zone_group] |= use;
    }
    for (unsigned group = SMPZONE_GROUP_FIRST_USER; group < zoning->table.groups; group++) {
        chooser->uses[group] |= smpzone_manager_is_borrowed(zoning, group) ? USE_LOAN : 0U;
        chooser->uses[group] |= smpzone_manager_has_rights(&zoning->table, group) ? USE_RIGHTS : 0U;
    }
}

static void count_ports(struct chooser *chooser, size_t member)
{
    const struct smpzone_snapshot *snapshot = chooser->survey->members[member].before;
    const struct placement *placement = chooser->placement;
    struct smpzone_zoning *own = heap_allocate(placement->heap, 1, sizeof *own);

    *own = snapshot->current;
    (void)smpzone_manager_take_back(own);
    for (uint8_t phy = 0; phy < snapshot->general.number_of_phys; phy++) {
        chooser->uses[own->phys[phy].zone_group] |=
            is_empty(&snapshot->links[phy]) ? 0U : USE_ATTACHED;
        for (size_t i = 0; i < placement->class_count; i++) {
            if (placement->phys[member].of[phy] == placement->classes[i]) {
                chooser->tallies[i].ports[own->phys[phy].zone_group] +=
                    first_of_port(snapshot, phy) == phy;
            }
        }
    }
    heap_release(own);
}

static void take(struct chooser *chooser, size_t index, unsigned group)
{
    chooser->placement->classes[index]->group = group;
    if (group != NO_GROUP) {
        chooser->uses[group] |= USE_TAKEN;
    }
}

static bool is_numbered(const struct chooser *chooser, size_t index)
{
    return chooser->placement->classes[index]->group != NO_GROUP;
}

/* The best claim first, and of equal ones the lower group. */
static bool keep_one_by_phys(struct chooser *chooser)
{
    size_t best_class = 0;
    unsigned best_group = NO_GROUP;
    unsigned most = 0;

    for (unsigned group = SMPZONE_GROUP_FIRST_USER; group < chooser->limit; group++) {
        bool can_be_kept = (chooser->uses[group] & (USE_TAKEN | USE_LOAN)) == 0;

        for (size_t i = 0; can_be_kept && i < chooser->placement->class_count; i++) {
            if (!is_numbered(chooser, i) && chooser->tallies[i].ports[group] > most) {
                most = chooser->tallies[i].ports[group];
                best_class = i;
                best_group = group;
            }
        }
    }
    if (most != 0) {
        take(chooser, best_class, best_group);
    }
    return most != 0;
}

/* An overlap of zones that only something absent could be in. */
static bool is_supposed(const struct placement *placement, size_t index)
{
    return index >= placement->policy->zone_count && !placement->classes[index]->has_phys;
}

/* The row that a class is to have, as far as its partners have groups yet. */
struct rights {
    bool to_group[SMPZONE_GROUPS_MAX];
    bool to_itself;
    size_t least_others; /* how many partners have no group */
    size_t most_others;  /* and with those that are only supposed */
};

/* False if a partner that has phys has no group: it is new, so no table has this row. */
static bool find_rights(const struct chooser *chooser, size_t index, struct rights *rights)
{
    const struct placement *placement = chooser->placement;
    const struct zone_class *own = placement->classes[index];

    *rights = (struct rights){.to_itself = classes_may_talk(placement->policy, own, own)};
    for (unsigned right = SMPZONE_GROUP_MANAGEMENT; right <= SMPZONE_GROUP_BROADCAST; right++) {
        rights->to_group[right] = class_has_right(placement->policy, own, right);
    }
    for (size_t i = 0; i < placement->class_count; i++) {
        if (i == index || !classes_may_talk(placement->policy, own, placement->classes[i])) {
            continue;
        }
        if (is_numbered(chooser, i)) {
            rights->to_group[placement->classes[i]->group] = true;
        } else if (placement->classes[i]->has_phys) {
            return false;
        } else {
            rights->least_others += !is_supposed(placement, i);
            rights->most_others++;
        }
    }
    return true;
}

static bool row_fits(const struct chooser *chooser, const struct smpzone_table *table,
                     unsigned group, const struct rights *rights)
{
    size_t others = 0;

    for (unsigned other = SMPZONE_GROUP_MANAGEMENT; other < table->groups; other++) {
        bool allowed = smpzone_table_allows(table, group, other);
        bool has_no_class = other >= SMPZONE_GROUP_FIRST_USER && other != group &&
                            (chooser->uses[other] & USE_TAKEN) == 0;

        if (has_no_class) {
            others += allowed;
        } else if (allowed != (other == group ? rights->to_itself : rights->to_group[other])) {
            return false;
        }
    }
    return others >= rights->least_others && others <= rights->most_others;
}

/* A class with no phy is known by its rights. It takes a group that has `use`, and none of
 * `avoided`. */
static void keep_by_rights(struct chooser *chooser, size_t index, enum use use, unsigned avoided)
{
    const struct survey *survey = chooser->survey;
    struct rights rights;

    if (is_numbered(chooser, index) || !find_rights(chooser, index, &rights)) {
        return;
    }
    for (unsigned group = SMPZONE_GROUP_FIRST_USER; group < chooser->limit; group++) {
        bool is_candidate = (chooser->uses[group] & (use | avoided | USE_TAKEN | USE_LOAN)) == use;

        for (size_t i = 0; is_candidate && i < survey->chosen; i++) {
            const struct smpzone_table *table = &survey->members[i].before->current.table;

            if (row_fits(chooser, table, group, &rights)) {
                take(chooser, index, group);
                return;
            }
        }
    }
}

/* A device that is off has left its phys behind, and a shelf that is off only its rights. */
static void keep_all_by_rights(struct chooser *chooser)
{
    const struct placement *placement = chooser->placement;

    for (size_t i = 0; i < placement->class_count; i++) {
        if (placement->classes[i]->awaits_device && !placement->classes[i]->has_phys) {
            keep_by_rights(chooser, i, USE_PHYS, USE_ATTACHED);
        }
    }
    for (size_t i = 0; i < placement->class_count; i++) {
        keep_by_rights(chooser, i, USE_RIGHTS, USE_PHYS | USE_SAVED_PHYS);
    }
}

/* Those that no table has a row for never existed. They are the last of the classes. */
static void drop_supposed(struct chooser *chooser)
{
    struct placement *placement = chooser->placement;
    size_t kept = 0;

    for (size_t i = 0; i < placement->class_count; i++) {
        if (is_supposed(placement, i) && !is_numbered(chooser, i)) {
            heap_release(placement->classes[i]);
        } else {
            placement->classes[kept++] = placement->classes[i];
        }
    }
    placement->class_count = kept;
}

static unsigned lowest_without(const struct chooser *chooser, unsigned uses, unsigned limit)
{
    for (unsigned group = SMPZONE_GROUP_FIRST_USER; group < limit; group++) {
        if ((chooser->uses[group] & uses) == 0) {
            return group;
        }
    }
    return NO_GROUP;
}

/* A zone with no phy grants nothing, so it avoids only what a restart would put in its group. */
static unsigned find_free(const struct chooser *chooser, size_t index, bool saving)
{
    static const unsigned avoided[] = {USE_TAKEN | USE_SAVED_PHYS | USE_PHYS | USE_RIGHTS,
                                       USE_TAKEN | USE_SAVED_PHYS | USE_PHYS,
                                       USE_TAKEN | USE_SAVED_PHYS, USE_TAKEN};
    unsigned group = NO_GROUP;

    for (size_t i = chooser->placement->classes[index]->has_phys ? 0
                    : saving                                     ? 3
                                                                 : 2;
         group == NO_GROUP && i < LENGTH_OF(avoided); i++) {
        group = lowest_without(chooser, avoided[i], chooser->limit);
    }
    return group != NO_GROUP ? group : lowest_without(chooser, USE_TAKEN, SMPZONE_GROUPS_MAX);
}

static void survey_groups(struct chooser *chooser)
{
    const struct survey *survey = chooser->survey;

    for (size_t i = 0; i < survey->chosen; i++) {
        const struct smpzone_snapshot *snapshot = survey->members[i].before;

        if (snapshot->current.table.groups < chooser->limit) {
            chooser->limit = snapshot->current.table.groups;
        }
        note_uses(chooser, &snapshot->current, snapshot->general.number_of_phys, USE_PHYS);
        note_uses(chooser, &snapshot->saved, snapshot->general.number_of_phys, USE_SAVED_PHYS);
        count_ports(chooser, i);
    }
}

void choose_groups(struct placement *placement, const struct survey *survey, bool saving)
{
    struct chooser chooser = {
        .placement = placement,
        .survey = survey,
        .limit = SMPZONE_GROUPS_MAX,
        .tallies = heap_allocate(survey->heap, placement->class_count, sizeof *chooser.tallies)};

    survey_groups(&chooser);
    for (size_t i = 0; i < placement->class_count; i++) {
        take(&chooser, i, placement->classes[i]->group);
    }
    while (keep_one_by_phys(&chooser)) {
    }
    keep_all_by_rights(&chooser);
    drop_supposed(&chooser);
    for (size_t i = 0; i < placement->class_count; i++) {
        if (!is_numbered(&chooser, i)) {
            take(&chooser, i, find_free(&chooser, i, saving));
        }
    }
    heap_release(chooser.tallies);
}
