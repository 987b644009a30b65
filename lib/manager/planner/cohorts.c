#include "manager/planner/cohorts.h"

/* When numbers run short, they go in this order. */
enum rank {
    RANK_LINK,
    RANK_THIS_HOST,
    RANK_HOST,
    RANK_OTHER,
    RANKS
};

static bool changes_at_once(const struct smpzone_plan *plan, const struct smpzone_cohort *cohort)
{
    return smpzone_position_of(plan, cohort->member).changes_at_once;
}

/* Where zoning is disabled, every phy is as good as in group 1. */
static struct smpzone_cohort cohort_at(const struct smpzone_plan *plan,
                                       const struct smpzone_course *course)
{
    const struct smpzone_place place = course->place;
    struct smpzone_cohort cohort = {
        .old_zpsds = smpzone_position_of(plan, place.member).old_zpsds,
        .member = (uint16_t)place.member,
        .phy = place.phy,
        .old_group = course->prepared.zone_group,
        .is_link = course->role == ROLE_JOINS,
        .is_host = smpzone_link_at(plan->members, place)->attached_initiator != 0};

    if (!cohort.is_link) {
        cohort.new_group = course->final.zone_group;
    }
    if (!plan->members[place.member].before->current.enabled && changes_at_once(plan, &cohort)) {
        cohort.old_group = SMPZONE_GROUP_OPEN;
    }
    return cohort;
}

static enum rank rank_of(const struct smpzone_plan *plan, const struct smpzone_cohort *cohort)
{
    const struct smpzone_member *member = &plan->members[cohort->member];

    if (cohort->is_link || !cohort->is_host) {
        return cohort->is_link ? RANK_LINK : RANK_OTHER;
    }
    return member->before->links[cohort->phy].attached_sas_address == member->client->host_address
               ? RANK_THIS_HOST
               : RANK_HOST;
}

static bool tables_always_differ(const struct smpzone_cohorts *cohorts)
{
    return cohorts->tables_differ[SMPZONE_MOMENT_BEFORE] &&
           cohorts->tables_differ[SMPZONE_MOMENT_AFTER];
}

/* Rights to groups 2 and 3 are never held back, so a device that is in one must move out first. */
static bool changes_meaning(const struct smpzone_cohorts *cohorts,
                            const struct smpzone_cohort *cohort)
{
    bool may_be_held_back = cohorts->borders_on_change || tables_always_differ(cohorts);

    return cohort->old_group != cohort->new_group ||
           (may_be_held_back && smpzone_is_a_right(cohort->new_group));
}

/*
 * Until a link has joined, what crosses it needs a number to which the link can be given access.
 * Group 1 has that access anyway. A disk in group 0 needs none, unless a host in group 1 reaches
 * it.
 */
static bool needs_access_to_links(const struct smpzone_cohorts *cohorts,
                                  const struct smpzone_cohort *cohort)
{
    bool is_unreached =
        cohort->new_group == SMPZONE_GROUP_ISOLATED && !cohort->is_host && !cohorts->has_open_phy;

    return cohort->new_group != SMPZONE_GROUP_OPEN && !is_unreached;
}

/* False if the phy can simply take its new group, with that group's new rights. */
static bool needs_cohort(const struct smpzone_plan *plan, const struct smpzone_cohorts *cohorts,
                         const struct smpzone_course *course, const struct smpzone_cohort *cohort)
{
    const struct smpzone_position position = smpzone_position_of(plan, cohort->member);

    if (smpzone_link_at(plan->members, course->place)->vacant || course->role == ROLE_INSIDE) {
        return false;
    }
    return cohort->is_link || (!position.changes_at_once && changes_meaning(cohorts, cohort)) ||
           (position.gains_link && needs_access_to_links(cohorts, cohort));
}

/*
 * Where the old tables differ, a host and a disk of one group are kept apart: a connection's way
 * through them depends on which of its ends is the host.
 */
static const struct smpzone_cohort *find(const struct smpzone_cohorts *cohorts,
                                         const struct smpzone_cohort *key)
{
    for (const struct smpzone_cohort *at = cohorts->list; at < cohorts->list + cohorts->count;
         at++) {
        if (at->old_group == key->old_group && at->new_group == key->new_group &&
            at->is_link == key->is_link && at->old_zpsds == key->old_zpsds &&
            (at->is_host == key->is_host || !cohorts->tables_differ[SMPZONE_MOMENT_BEFORE])) {
            return at;
        }
    }
    return NULL;
}

static void list_rank(const struct smpzone_plan *plan, struct smpzone_cohorts *cohorts,
                      size_t member, enum rank rank)
{
    FOR_EACH_PHY (plan, member, place) {
        const struct smpzone_course course = smpzone_course_of(plan, place);
        const struct smpzone_cohort cohort = cohort_at(plan, &course);

        if (rank_of(plan, &cohort) == rank && cohorts->count < UINT8_MAX &&
            needs_cohort(plan, cohorts, &course, &cohort) && find(cohorts, &cohort) == NULL) {
            cohorts->list[cohorts->count++] = cohort;
            cohorts->has_open_cohort |=
                cohort.old_group == SMPZONE_GROUP_OPEN || cohort.new_group == SMPZONE_GROUP_OPEN;
        }
    }
}

/* Group 0 reaches nothing but group 1, so one that comes from it or goes to it loses nothing there.
 */
static bool may_wait_in_group_0(const struct smpzone_plan *plan,
                                const struct smpzone_cohorts *cohorts,
                                const struct smpzone_cohort *cohort)
{
    return !smpzone_position_of(plan, cohort->member).gains_link && !cohorts->has_open_cohort &&
           (cohort->old_group == SMPZONE_GROUP_ISOLATED ||
            cohort->new_group == SMPZONE_GROUP_ISOLATED);
}

static void give(struct smpzone_cohorts *cohorts, struct smpzone_cohort *cohort, uint8_t number)
{
    cohort->number = number;
    cohorts->owner[number] = (uint8_t)(cohort - cohorts->list + 1);
}

/* A cohort can have its new group at once if no table still gives that its old meaning. */
static void give_own_numbers(const struct smpzone_plan *plan, struct smpzone_cohorts *cohorts,
                             bool to_unchanged)
{
    for (struct smpzone_cohort *at = cohorts->list; at < cohorts->list + cohorts->count; at++) {
        if (at->number == 0 && at->new_group >= SMPZONE_GROUP_FIRST_USER &&
            cohorts->owner[at->new_group] == 0 &&
            (to_unchanged ? at->old_group == at->new_group : changes_at_once(plan, at))) {
            give(cohorts, at, at->new_group);
        }
    }
}

/*
 * A cohort has a home if going there is right whichever table is in force. A member that changes
 * at once has the new one by the time that it borrows, and a link can always be closed.
 */
static unsigned find_home(const struct smpzone_plan *plan, const struct smpzone_cohort *cohort)
{
    const struct smpzone_member *member = &plan->members[cohort->member];
    unsigned old_home = smpzone_home_of(&member->before->current, cohort->old_group);
    unsigned new_home = smpzone_home_of(member->wanted, cohort->new_group);

    return old_home == new_home || cohort->is_link || changes_at_once(plan, cohort) ? new_home
                                                                                    : NO_HOME;
}

static bool must_borrow(const struct smpzone_plan *plan, const struct smpzone_cohorts *cohorts,
                        const struct smpzone_cohort *cohort)
{
    return cohort->number == 0 && !may_wait_in_group_0(plan, cohorts, cohort);
}

/* For want of a number, a link that is open already may stay so. */
static void borrow_numbers(const struct smpzone_plan *plan, struct smpzone_cohorts *cohorts)
{
    struct smpzone_cohort *end = cohorts->list + cohorts->count;
    struct smpzone_pool pool = smpzone_full_pool();
    size_t loans = 0;

    for (const struct smpzone_cohort *at = cohorts->list; at < end; at++) {
        loans += must_borrow(plan, cohorts, at);
    }
    for (size_t i = 0; loans != 0 && i < plan->count; i++) {
        if (smpzone_changes_with(plan, i, cohorts->root)) {
            smpzone_pool_exclude(&pool, &plan->members[i]);
        }
    }
    bool with_tags = smpzone_pool_has_tags_for(pool, loans);
    cohorts->other_tags = pool.tags;
    for (struct smpzone_cohort *at = cohorts->list; at < end; at++) {
        uint8_t number = must_borrow(plan, cohorts, at) ? smpzone_pool_take(&pool, with_tags) : 0;

        if (number != 0) {
            give(cohorts, at, number);
            at->home = (uint16_t)find_home(plan, at);
            smpzone_groups_put(&cohorts->borrowed, number, true);
            smpzone_groups_put(&cohorts->tags, number - 1U, with_tags);
        } else if (at->is_link && at->old_group == SMPZONE_GROUP_OPEN) {
            at->number = SMPZONE_GROUP_OPEN;
        }
    }
}

/*
 * A connection that two tables judge could pass one by its old rights and the other by its new.
 * That is so across a boundary, and in a ZPSDS whose tables differ both before and after.
 */
static void hold_back(const struct smpzone_plan *plan, struct smpzone_cohorts *cohorts,
                      size_t member)
{
    FOR_EACH_PHY (plan, member, place) {
        if (!smpzone_position_of(plan, member).changes_at_once &&
            smpzone_leads_to_change(plan, place)) {
            const struct smpzone_course course = smpzone_course_of(plan, place);

            smpzone_groups_put(&cohorts->held_back, smpzone_number_of(plan, cohorts, &course),
                               true);
            cohorts->holds_any_back = true;
        }
    }
    if (tables_always_differ(cohorts)) {
        cohorts->held_back = smpzone_all_groups();
        cohorts->holds_any_back = true;
    }
}

static void look_at(const struct smpzone_plan *plan, struct smpzone_cohorts *cohorts, size_t index)
{
    const struct smpzone_member *member = &plan->members[index];
    const struct smpzone_member *parent =
        &plan->members[smpzone_node_of(&plan->trees, index).parent];

    cohorts->borders_on_change |= smpzone_borders_on_change(plan, index);
    if (smpzone_uplink_role(plan, index) == ROLE_INSIDE) {
        cohorts->tables_differ[SMPZONE_MOMENT_BEFORE] |= !smpzone_manager_tables_agree(
            &member->before->current.table, &parent->before->current.table);
        cohorts->tables_differ[SMPZONE_MOMENT_AFTER] |=
            !smpzone_manager_tables_agree(&member->wanted->table, &parent->wanted->table);
    }
}

void smpzone_load_cohorts(const struct smpzone_plan *plan, size_t member,
                          struct smpzone_cohorts *cohorts)
{
    size_t root = smpzone_node_of(&plan->trees, member).root;

    if (cohorts->root == root) {
        return;
    }
    memset(cohorts, 0, sizeof *cohorts);
    cohorts->root = root;
    cohorts->has_open_phy = smpzone_has_open_phy(plan, root);
    for (size_t i = 0; i < plan->count; i++) {
        if (smpzone_changes_with(plan, i, root)) {
            look_at(plan, cohorts, i);
        }
    }
    for (unsigned rank = 0; rank < RANKS; rank++) {
        for (size_t i = 0; i < plan->count; i++) {
            if (smpzone_changes_with(plan, i, root)) {
                list_rank(plan, cohorts, i, (enum rank)rank);
            }
        }
    }
    give_own_numbers(plan, cohorts, true);
    give_own_numbers(plan, cohorts, false);
    borrow_numbers(plan, cohorts);
    for (size_t i = 0; i < plan->count; i++) {
        if (smpzone_changes_with(plan, i, root)) {
            hold_back(plan, cohorts, i);
        }
    }
}

uint8_t smpzone_number_of(const struct smpzone_plan *plan, const struct smpzone_cohorts *cohorts,
                          const struct smpzone_course *course)
{
    const struct smpzone_cohort key = cohort_at(plan, course);

    if (!needs_cohort(plan, cohorts, course, &key)) {
        return course->final.zone_group;
    }
    const struct smpzone_cohort *cohort = find(cohorts, &key);
    return cohort != NULL ? cohort->number : SMPZONE_GROUP_ISOLATED;
}

bool smpzone_lacks_number(const struct smpzone_plan *plan, const struct smpzone_cohorts *cohorts,
                          struct smpzone_place place)
{
    const struct smpzone_course course = smpzone_course_of(plan, place);
    const struct smpzone_cohort key = cohort_at(plan, &course);

    return needs_cohort(plan, cohorts, &course, &key) &&
           !may_wait_in_group_0(plan, cohorts, &key) &&
           smpzone_number_of(plan, cohorts, &course) == SMPZONE_GROUP_ISOLATED;
}
