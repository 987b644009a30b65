#include "smpzone-sim/fabric/route.h"

#include "smpzone-sim/model/row_tables.h"

#include <string.h>

static bool leads_to_expander(const struct phy *phy)
{
    return phy->up && phy->peer.kind == PEER_EXPANDER;
}

/* The way to one destination from every expander: the lowest live phy of the port to take. */
struct paths {
    const struct domain *domain;
    size_t target;
    uint8_t next_phy[NODES_MAX]; /* at the target, the destination's phy */
    uint8_t nearest[NODES_MAX];  /* the expanders that have a way, nearest first */
    size_t count;
};

static void find_paths(struct paths *paths, const struct domain *domain, size_t target, uint8_t phy)
{
    bool found[NODES_MAX] = {false};

    *paths = (struct paths){
        .domain = domain, .target = target, .nearest = {(uint8_t)target}, .count = 1};
    paths->next_phy[target] = phy;
    found[target] = true;
    for (size_t i = 0; i < paths->count; i++) {
        const struct expander *expander = &domain->expanders[paths->nearest[i]];

        for (const struct phy *at = expander->phys; at < expander->phys + expander->phy_count;
             at++) {
            if (leads_to_expander(at) && !found[at->peer.index]) {
                found[at->peer.index] = true;
                paths->next_phy[at->peer.index] = at->peer.phy;
                paths->nearest[paths->count++] = (uint8_t)at->peer.index;
            }
        }
    }
}

static struct smpzone_phy_state state_of(const struct expander *expander, uint8_t phy)
{
    struct smpzone_phy_state state = {.effective_group = SMPZONE_GROUP_OPEN};

    if (phy != SMPZONE_PHY_SELF) {
        (void)smpzone_expander_get_phy(expander->zoning, SMPZONE_REPORT_CURRENT, phy, &state);
    }
    return state;
}

/* What self-configuration would put in a route table: the group where the path leaves the ZPSDS. */
static uint8_t route_group(const struct paths *paths, size_t index)
{
    for (;;) {
        const struct expander *expander = &paths->domain->expanders[index];
        struct smpzone_phy_state state = state_of(expander, paths->next_phy[index]);

        if (index == paths->target || !state.inside_zpsds) {
            return state.effective_group;
        }
        index = expander->phys[paths->next_phy[index]].peer.index;
    }
}

static enum smpzone_verdict judge_by_rows(const struct expander *expander,
                                          const struct smpzone_requester *open, uint8_t destination)
{
    struct smpzone_phy_state in = state_of(expander, open->phy);
    struct smpzone_expander_state state;

    smpzone_expander_get_state(expander->zoning, &state);
    if (!state.zoning_enabled ||
        row_tables_allow(expander, in.inside_zpsds ? open->source_zone_group : in.effective_group,
                         destination)) {
        return SMPZONE_OPEN_ACCEPT;
    }
    return state.zone_locked ? SMPZONE_OPEN_RETRY : SMPZONE_OPEN_ZONE_VIOLATION;
}

static enum smpzone_verdict judge(const struct paths *paths, size_t index,
                                  const struct smpzone_requester *open)
{
    const struct expander *expander = &paths->domain->expanders[index];
    uint8_t out = paths->next_phy[index];
    bool by_table = index != paths->target && expander->phys[out].routing == SMPZONE_ROUTING_TABLE;
    uint8_t group = by_table ? route_group(paths, index) : state_of(expander, out).effective_group;

    if (has_quirk(expander, QUIRK_NO_TRANSPOSE)) {
        return judge_by_rows(expander, open, group);
    }
    return by_table ? smpzone_expander_connect_routed(expander->zoning, open->phy,
                                                      open->source_zone_group, group)
                    : smpzone_expander_connect(expander->zoning, open->phy, open->source_zone_group,
                                               out);
}

/* Carries an OPEN frame from the expander where it enters, updating it at each hop. */
static enum outcome follow(const struct paths *paths, size_t index, struct smpzone_requester *open)
{
    for (;;) {
        const struct expander *expander = &paths->domain->expanders[index];
        enum smpzone_verdict verdict = judge(paths, index, open);
        uint8_t out = paths->next_phy[index];

        if (verdict != SMPZONE_OPEN_ACCEPT) {
            return verdict == SMPZONE_OPEN_RETRY ? OPEN_RETRY : OPEN_ZONE_VIOLATION;
        }
        if (index == paths->target) {
            return OPEN_ACCEPT;
        }
        open->source_zone_group = smpzone_expander_forwarded_group(expander->zoning, open->phy,
                                                                   open->source_zone_group, out);
        open->phy = expander->phys[out].peer.phy;
        index = expander->phys[out].peer.index;
    }
}

/* A host may have several ports. It tries the nearest first, and keeps the first refusal. */
enum outcome route_open(const struct domain *domain, size_t host, size_t expander, uint8_t phy,
                        struct smpzone_requester *requester)
{
    enum outcome outcome = OPEN_NO_DESTINATION;
    struct paths paths;

    find_paths(&paths, domain, expander, phy);
    for (size_t i = 0; i < paths.count && outcome != OPEN_ACCEPT; i++) {
        const struct expander *entry = &domain->expanders[paths.nearest[i]];
        struct smpzone_requester open = {.sas_address = domain->hosts[host].address};

        while (open.phy < entry->phy_count &&
               !(entry->phys[open.phy].up && entry->phys[open.phy].peer.kind == PEER_HOST &&
                 entry->phys[open.phy].peer.index == host)) {
            open.phy++;
        }
        if (open.phy < entry->phy_count) {
            enum outcome tried = follow(&paths, paths.nearest[i], &open);

            outcome = tried == OPEN_ACCEPT || outcome == OPEN_NO_DESTINATION ? tried : outcome;
        }
        if (requester != NULL) {
            *requester = open;
        }
    }
    return outcome;
}

enum outcome route_open_address(const struct domain *domain, size_t host, uint64_t address)
{
    enum outcome outcome = OPEN_NO_DESTINATION;

    for (size_t i = 0; i < domain->expander_count; i++) {
        if (domain->expanders[i].address == address) {
            return route_open(domain, host, i, SMPZONE_PHY_SELF, NULL);
        }
    }
    for (size_t i = 0; i < domain->expander_count && address != domain->hosts[host].address; i++) {
        const struct expander *expander = &domain->expanders[i];

        for (uint8_t phy = 0; phy < expander->phy_count && outcome == OPEN_NO_DESTINATION; phy++) {
            if (expander->phys[phy].up && expander->phys[phy].peer.address == address) {
                outcome = route_open(domain, host, i, phy, NULL);
            }
        }
    }
    return outcome;
}

bool route_is_first_of_port(const struct expander *expander, const struct phy *phy)
{
    for (const struct phy *lower = expander->phys; lower < phy; lower++) {
        if (lower->up && lower->peer.address == phy->peer.address) {
            return false;
        }
    }
    return phy->up;
}

void route_list(const struct expander *expander, uint8_t phy, route_visitor *visit, void *context)
{
    const struct domain *domain = expander->domain;
    size_t own = index_of(expander);
    struct paths paths;

    for (size_t i = 0; i < domain->expander_count; i++) {
        const struct expander *other = &domain->expanders[i];

        find_paths(&paths, domain, i, SMPZONE_PHY_SELF);
        if (i == own || memchr(paths.nearest, (int)own, paths.count) == NULL ||
            expander->phys[paths.next_phy[own]].peer.index != expander->phys[phy].peer.index) {
            continue;
        }
        visit(context, other->address, route_group(&paths, own));
        for (const struct phy *at = other->phys; at < other->phys + other->phy_count; at++) {
            if (at->peer.kind != PEER_EXPANDER && route_is_first_of_port(other, at)) {
                paths.next_phy[i] = (uint8_t)(at - other->phys);
                visit(context, at->peer.address, route_group(&paths, own));
            }
        }
    }
}
