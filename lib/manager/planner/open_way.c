/* Planning a way for this host alone to an expander that zoning hides. */
#include "manager/planner/loans.h"
#include "manager/planner/planner.h"

/* The member by which this host's connections enter the ZPSDS of another. */
static size_t entry_of(const struct smpzone_plan *plan, size_t member)
{
    while (smpzone_uplink_role(plan, member) == ROLE_INSIDE) {
        member = smpzone_node_of(&plan->trees, member).parent;
    }
    return member;
}

static bool is_same_port(const struct smpzone_plan *plan, struct smpzone_place a,
                         struct smpzone_place b)
{
    return a.member == b.member && smpzone_link_at(plan->members, a)->attached_sas_address ==
                                       smpzone_link_at(plan->members, b)->attached_sas_address;
}

static uint8_t group_at(const struct smpzone_plan *plan, struct smpzone_place place)
{
    return plan->members[place.member].before->current.phys[place.phy].zone_group;
}

static bool has_group_to_itself(const struct smpzone_plan *plan, struct smpzone_place port)
{
    for (size_t i = 0; i < plan->count; i++) {
        FOR_EACH_PHY (plan, i, place) {
            if (group_at(plan, place) == group_at(plan, port) && !is_same_port(plan, place, port) &&
                entry_of(plan, i) == port.member) {
                return false;
            }
        }
    }
    return group_at(plan, port) >= SMPZONE_GROUP_FIRST_USER;
}

/* No tag can name the groups from 1 to 7 as a home, so such a loan would never be taken back. */
static bool could_go_home(const struct smpzone_plan *plan, struct smpzone_place port)
{
    return smpzone_can_be_home(group_at(plan, port));
}

/* What a way is made with. */
struct lender {
    const struct smpzone_plan *plan;
    struct smpzone_pool pool;
    bool with_tags;
    struct smpzone_zoning *wanted;
};

/* Gives `copy` the rights of `original`, and takes all others from it. */
static void lend(const struct lender *lender, struct smpzone_zoning *zoning, unsigned original,
                 unsigned copy)
{
    const struct smpzone_groups tag_row = smpzone_tag_row(copy, smpzone_home_of(zoning, original));

    for (unsigned group = 0; group < zoning->table.groups; group++) {
        bool had = smpzone_table_allows(&zoning->table, original, group != copy ? group : original);

        (void)smpzone_table_set_pair(&zoning->table, copy, group,
                                     had && !smpzone_groups_have(&lender->pool.tags, group));
    }
    for (unsigned group = 0; lender->with_tags && group < zoning->table.groups; group++) {
        (void)smpzone_table_set_pair(&zoning->table, copy - 1U, group,
                                     smpzone_groups_have(&tag_row, group));
    }
}

/* Moves a port to a borrowed group with the same rights. Returns that group, or 0. */
static uint8_t set_apart(struct lender *lender, struct smpzone_place port)
{
    const struct smpzone_plan *plan = lender->plan;
    uint8_t group = smpzone_pool_take(&lender->pool, lender->with_tags);

    for (size_t i = 0; i < plan->count; i++) {
        if (entry_of(plan, i) == entry_of(plan, port.member)) {
            lend(lender, &lender->wanted[i], group_at(plan, port), group);
        }
    }
    if (lender->with_tags) {
        smpzone_groups_put(&lender->pool.tags, group - 1U, true);
    }
    FOR_EACH_PHY (plan, port.member, place) {
        if (is_same_port(plan, place, port)) {
            lender->wanted[place.member].phys[place.phy].zone_group = group;
        }
    }
    return group;
}

static enum smpzone_status open_way(struct lender *lender, struct smpzone_place link)
{
    const struct smpzone_plan *plan = lender->plan;
    size_t entry = entry_of(plan, link.member);
    const struct smpzone_node node = smpzone_node_of(&plan->trees, entry);
    struct smpzone_place port = {.member = entry, .phy = node.uplink};
    if (node.root == entry && !smpzone_find_host(plan, entry, &port)) {
        return SMPZONE_E_HOST_ADDRESS;
    }
    if (!could_go_home(plan, port) || !could_go_home(plan, link)) {
        return SMPZONE_E_UNSAFE;
    }
    bool shares_group = !has_group_to_itself(plan, port);
    lender->with_tags = smpzone_pool_has_tags_for(lender->pool, shares_group ? 2 : 1);
    uint8_t host_group = shares_group ? set_apart(lender, port) : group_at(plan, port);
    uint8_t link_group = set_apart(lender, link);
    if (host_group == 0 || link_group == 0) {
        return SMPZONE_E_UNSAFE;
    }
    for (size_t i = 0; i < plan->count; i++) {
        if (entry_of(plan, i) == entry) {
            (void)smpzone_table_set_pair(&lender->wanted[i].table, host_group, link_group, true);
        }
    }
    return SMPZONE_OK;
}

enum smpzone_status smpzone_plan_way(const struct smpzone_plan *plan, struct smpzone_place link,
                                     const struct smpzone_pool *pool, struct smpzone_zoning *wanted)
{
    struct lender lender = {.plan = plan, .pool = *pool, .wanted = wanted};

    return open_way(&lender, link);
}
