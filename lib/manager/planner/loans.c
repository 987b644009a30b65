#include "manager/planner/loans.h"

/* Zones are numbered from the bottom, so one that happens to look like a tag is below this. */
#define LOWEST_TAG 64U

/*
 * Every row has group 1, and every tag's has group 3, so those cannot be told as homes. Nor can
 * group 2: the zone of a manager often reaches just that, group 3, itself and the next group up.
 */
bool smpzone_can_be_home(unsigned group)
{
    return group == SMPZONE_GROUP_ISOLATED ||
           (group >= SMPZONE_GROUP_FIRST_USER && group != NO_HOME);
}

struct smpzone_groups smpzone_tag_row(unsigned borrowed, unsigned home)
{
    struct smpzone_groups row = {{0}};

    smpzone_groups_put(&row, borrowed, true);
    smpzone_groups_put(&row, SMPZONE_GROUP_BROADCAST, true);
    if (smpzone_can_be_home(home)) {
        smpzone_groups_put(&row, borrowed - 1U, true);
        smpzone_groups_put(&row, home, home != SMPZONE_GROUP_ISOLATED);
    }
    return row;
}

static bool has_phy_in(const struct smpzone_zoning *zoning, unsigned group)
{
    for (size_t phy = 0; phy < SMPZONE_PHYS_MAX; phy++) {
        if (zoning->phys[phy].zone_group == group) {
            return true;
        }
    }
    return false;
}

bool smpzone_find_loan(const struct smpzone_zoning *zoning, unsigned group, unsigned *home)
{
    unsigned tag = group - 1U;

    if (group <= LOWEST_TAG || !smpzone_is_table_size(zoning->table.groups) ||
        !smpzone_table_allows(&zoning->table, tag, group)) {
        return false;
    }
    const struct smpzone_groups row = smpzone_row_of(&zoning->table, tag);
    *home = smpzone_groups_have(&row, tag) ? SMPZONE_GROUP_ISOLATED : NO_HOME;
    for (unsigned other = SMPZONE_GROUP_FIRST_USER; *home == 0 && other < NO_HOME; other++) {
        if (smpzone_groups_have(&row, other) && other != tag && other != group) {
            *home = other;
        }
    }
    const struct smpzone_groups tag_row = smpzone_tag_row(group, *home);
    return smpzone_rows_agree(tag, &row, &tag_row, zoning->table.groups) &&
           !has_phy_in(zoning, tag);
}

unsigned smpzone_home_of(const struct smpzone_zoning *zoning, unsigned group)
{
    unsigned home = NO_HOME;

    return smpzone_find_loan(zoning, group, &home) ? home : group;
}

bool smpzone_manager_is_borrowed(const struct smpzone_zoning *zoning, unsigned group)
{
    unsigned home = NO_HOME;

    return smpzone_find_loan(zoning, group, &home) || smpzone_find_loan(zoning, group + 1U, &home);
}

static void end_loan(struct smpzone_zoning *zoning, unsigned group, unsigned home)
{
    for (size_t phy = 0; phy < SMPZONE_PHYS_MAX; phy++) {
        if (zoning->phys[phy].zone_group == group) {
            zoning->phys[phy].zone_group = (uint8_t)home;
        }
    }
    for (unsigned other = 0; other < zoning->table.groups; other++) {
        (void)smpzone_table_set_pair(&zoning->table, group, other, false);
        (void)smpzone_table_set_pair(&zoning->table, group - 1U, other, false);
    }
}

bool smpzone_manager_take_back(struct smpzone_zoning *zoning)
{
    bool changes = false;

    for (unsigned group = 0; group < zoning->table.groups; group++) {
        unsigned home = smpzone_home_of(zoning, group);

        if (home != group && home != NO_HOME) {
            end_loan(zoning, group, home);
            changes = true;
        }
    }
    return changes;
}

/* A loan that stands in for group 1 has access to every group, which makes none of them a zone. */
static void exclude(struct smpzone_pool *pool, const struct smpzone_zoning *zoning, size_t phys)
{
    struct smpzone_groups loans = {{0}};

    for (size_t phy = 0; phy < phys; phy++) {
        smpzone_groups_put(&pool->with_phys, zoning->phys[phy].zone_group, true);
    }
    if (!smpzone_is_table_size(zoning->table.groups)) {
        return;
    }
    for (unsigned group = 0; group < zoning->table.groups; group++) {
        if (smpzone_home_of(zoning, group) != group) {
            smpzone_groups_put(&loans, group, true);
            smpzone_groups_put(&pool->tags, group - 1U, true);
        }
    }
    smpzone_groups_unite(&pool->with_rights, &loans);
    for (unsigned group = 0; group < zoning->table.groups; group++) {
        struct smpzone_groups row = smpzone_row_of(&zoning->table, group);

        smpzone_groups_unite(&row, &loans);
        if (!smpzone_rows_agree(group, &row, &loans, zoning->table.groups)) {
            smpzone_groups_put(&pool->with_rights, group, true);
        }
    }
}

void smpzone_pool_exclude(struct smpzone_pool *pool, const struct smpzone_member *member)
{
    const struct smpzone_snapshot *before = member->before;
    size_t phys = before->general.number_of_phys;

    exclude(pool, &before->current, phys);
    exclude(pool, &before->saved, phys);
    if (member->wanted != NULL) {
        exclude(pool, member->wanted, phys);
    }
    if (member->wanted_saved != NULL) {
        exclude(pool, member->wanted_saved, phys);
    }
    if (before->current.table.groups < pool->groups) {
        pool->groups = before->current.table.groups;
    }
}

static bool is_unused(const struct smpzone_pool *pool, unsigned group)
{
    return !smpzone_groups_have(&pool->with_phys, group) &&
           !smpzone_groups_have(&pool->with_rights, group);
}

static uint8_t take(struct smpzone_pool *pool, unsigned group)
{
    smpzone_groups_put(&pool->with_phys, group, true);
    return (uint8_t)group;
}

static uint8_t take_with_tag(struct smpzone_pool *pool)
{
    for (unsigned group = pool->groups - 1U; group > LOWEST_TAG; group--) {
        if (is_unused(pool, group) && is_unused(pool, group - 1U)) {
            (void)take(pool, group - 1U);
            return take(pool, group);
        }
    }
    return 0;
}

/* A group with rights but no phy will do at a pinch, as they are overwritten. A tag's never are. */
static uint8_t take_alone(struct smpzone_pool *pool)
{
    unsigned at_a_pinch = 0;

    for (unsigned group = pool->groups - 1U; group >= SMPZONE_GROUP_FIRST_USER; group--) {
        if (is_unused(pool, group)) {
            return take(pool, group);
        }
        if (at_a_pinch == 0 && !smpzone_groups_have(&pool->with_phys, group) &&
            !smpzone_groups_have(&pool->tags, group)) {
            at_a_pinch = group;
        }
    }
    return take(pool, at_a_pinch);
}

bool smpzone_pool_has_tags_for(struct smpzone_pool pool, size_t loans)
{
    while (loans != 0 && take_with_tag(&pool) != 0) {
        loans--;
    }
    return loans == 0;
}

uint8_t smpzone_pool_take(struct smpzone_pool *pool, bool with_tag)
{
    return with_tag ? take_with_tag(pool) : take_alone(pool);
}
