#include "smpzone-sim/fabric/route.h"

#include "smpzone-sim/fabric/paths.h"
#include "smpzone-sim/fabric/route_table.h"
#include "smpzone-sim/model/row_tables.h"

static enum smpzone_verdict judge_by_rows(const struct expander *expander,
                                          const struct smpzone_requester *open, uint8_t destination)
{
    struct smpzone_phy_state in = phy_state(expander, open->phy);
    struct smpzone_expander_state state = zoning_state(expander);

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

    if (has_quirk(expander, QUIRK_NO_TRANSPOSE)) {
        return judge_by_rows(expander, open,
                             by_table ? paths_group(paths, index)
                                      : phy_state(expander, out).effective_group);
    }
    return by_table ? route_table_judge(paths, index, open)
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

    paths_begin(&paths, domain, expander, phy);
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
        if (outcome != OPEN_ACCEPT) {
            paths_extend(&paths, i);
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
