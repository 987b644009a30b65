#include "smpzone-sim/control/verbs.h"

#include "smpzone-sim/engine/engine.h"
#include "smpzone-sim/fabric/links.h"
#include "smpzone-sim/fabric/route.h"

#include "common/memory.h"
#include "common/notation.h"

#include <stdlib.h>
#include <string.h>

/* The phy that was cabled here, or else the lowest, if it is free. With none free, it gains one. */
static uint8_t choose_host_phy(const struct call *call, size_t index)
{
    const struct phy *here = &call->expander->phys[call->phy];
    struct host *host = &call->domain->hosts[index];
    const struct expander *expander = NULL;
    unsigned phy = 0;

    if (here->peer.kind == PEER_HOST && here->peer.index == index) {
        return here->peer.phy;
    }
    if (here->built.kind == PEER_HOST && here->built.index == index &&
        domain_find_host_link(call->domain, index, here->built.phy, &expander) == NULL) {
        return here->built.phy;
    }
    while (phy < UINT8_MAX && domain_find_host_link(call->domain, index, phy, &expander) != NULL) {
        phy++;
    }
    host->phy_count = phy < host->phy_count ? host->phy_count : phy + 1;
    return (uint8_t)phy;
}

/* An address that is a host's, or that of the expander once cabled here, plugs that back in. */
static bool identify(const struct call *call, struct peer *peer)
{
    const struct domain *domain = call->domain;
    const struct peer *built = &call->expander->phys[call->phy].built;

    if (built->kind == PEER_EXPANDER && built->address == peer->address) {
        enum peer_kind there = domain->expanders[built->index].phys[built->phy].peer.kind;

        *peer = *built;
        return there == PEER_NONE || there == PEER_EXPANDER ||
               fail_with(call->problem, "the phy at the cable's other end is in use");
    }
    for (size_t i = 0; i < domain->host_count; i++) {
        if (domain->hosts[i].address == peer->address) {
            *peer = (struct peer){PEER_HOST, peer->address, i, choose_host_phy(call, i), 0};
        }
    }
    for (size_t i = 0; i < domain->expander_count; i++) {
        if (domain->expanders[i].address == peer->address) {
            return fail_with(call->problem, "the topology has no cable from this phy to %s",
                             domain->expanders[i].name);
        }
    }
    return true;
}

/* A disk of the topology keeps its name, wherever it is plugged in. */
static uint64_t device_name_of(const struct domain *domain, uint64_t address)
{
    for (size_t i = 0; i < domain->expander_count; i++) {
        for (size_t phy = 0; phy < domain->expanders[i].phy_count; phy++) {
            if (domain->expanders[i].phys[phy].built.address == address) {
                return domain->expanders[i].phys[phy].built.device_name;
            }
        }
    }
    return 0;
}

static bool attach(const struct call *call)
{
    bool sata = call->choice == 1;
    struct peer peer = {.kind = sata ? PEER_SATA : PEER_SAS,
                        .address = call->address,
                        .device_name = device_name_of(call->domain, call->address)};

    if (call->expander->phys[call->phy].vacant) {
        return fail_with(call->problem, "phy %u of %s is vacant", call->phy, call->expander->name);
    }
    if (!sata && !identify(call, &peer)) {
        return false;
    }
    link_plug(call->expander, call->phy, peer);
    return true;
}

static bool has_device(const struct call *call)
{
    return call->expander->phys[call->phy].peer.kind != PEER_NONE ||
           fail_with(call->problem, "nothing is attached to phy %u of %s", call->phy,
                     call->expander->name);
}

static bool detach(const struct call *call)
{
    if (!has_device(call)) {
        return false;
    }
    link_unplug(call->expander, call->phy);
    return true;
}

static bool reset_link(const struct call *call)
{
    if (!has_device(call)) {
        return false;
    }
    link_reset(call->expander, call->phy);
    return true;
}

static bool presence(const struct call *call)
{
    bool on = call->choice == 0;

    call->expander->presence = on;
    (void)smpzone_expander_set_presence(call->expander->zoning, on);
    return true;
}

static bool power_cycle(const struct call *call)
{
    domain_power_cycle(call->expander);
    return true;
}

static bool advance(const struct call *call)
{
    if (call->clock->advance == NULL) {
        return fail_with(call->problem, "advance needs a run with --clock manual or virtual");
    }
    call->clock->advance(call->clock->context, call->number);
    return true;
}

static bool lose(const struct call *call)
{
    if (call->choice == 0) {
        call->expander->requests_to_lose = (unsigned)call->number;
    } else {
        call->expander->responses_to_lose = (unsigned)call->number;
    }
    return true;
}

static bool reset_hba(const struct call *call)
{
    call->domain->hosts[call->host].ready_at_ms = call->domain->now_ms + call->number;
    return true;
}

static bool print_time(const struct call *call)
{
    fprintf(call->out, "%" PRIu64 "\n", call->domain->now_ms);
    return true;
}

static bool list_hosts(const struct call *call)
{
    for (size_t i = 0; i < call->domain->host_count; i++) {
        const struct host *host = &call->domain->hosts[i];

        fprintf(call->out, "%s " ADDRESS_FORMAT " %lu", host->name, host->address,
                host->broadcasts);
        for (unsigned phy = 0; phy < host->phy_count; phy++) {
            const struct expander *expander = NULL;
            const struct phy *link = domain_find_host_link(call->domain, i, phy, &expander);

            fprintf(call->out, " %s",
                    link != NULL && link->up ? format_address(expander->address).text : "-");
        }
        fputc('\n', call->out);
    }
    return true;
}

static bool open_connection(const struct call *call)
{
    static const char *const outcomes[] = {"accept", "zone-violation", "retry", "no-destination"};

    fprintf(call->out, "%s\n",
            outcomes[route_open_address(call->domain, call->host, call->address)]);
    return true;
}

static int compare_addresses(const void *left, const void *right)
{
    uint64_t a = *(const uint64_t *)left;
    uint64_t b = *(const uint64_t *)right;

    return (a > b) - (a < b);
}

static bool reach(const struct call *call)
{
    const struct domain *domain = call->domain;
    uint64_t *addresses = allocate(domain->expander_count * SMPZONE_PHYS_MAX, sizeof *addresses);
    size_t count = 0;

    for (size_t i = 0; i < domain->expander_count; i++) {
        for (uint8_t number = 0; number < domain->expanders[i].phy_count; number++) {
            const struct phy *phy = &domain->expanders[i].phys[number];

            if (phy->up && phy->peer.kind <= PEER_SES &&
                route_open(domain, call->host, i, number, NULL) == OPEN_ACCEPT) {
                addresses[count++] = phy->peer.address;
            }
        }
    }
    qsort(addresses, count, sizeof *addresses, compare_addresses);
    for (size_t i = 0; i < count; i++) {
        if (i == 0 || addresses[i] != addresses[i - 1]) {
            fprintf(call->out, ADDRESS_FORMAT "\n", addresses[i]);
        }
    }
    free(addresses);
    return true;
}

static bool broadcasts(const struct call *call)
{
    fprintf(call->out, "%lu\n", call->domain->hosts[call->host].broadcasts);
    return true;
}

static bool list_luns(const struct call *call)
{
    static const char *const words[] = {"disk", "tape", "changer", "enclosure"};
    const struct luns luns = domain_find_luns(call->domain, call->address);

    for (size_t lun = 0; lun <= luns.last; lun++) {
        fprintf(call->out, "%s\n", words[luns.kinds[lun]]);
    }
    return true;
}

const struct verb verbs[] = {
    {"attach", {"EXP", "PHY", "sas|sata", "ADDRESS"}, attach, "plug a device in"},
    {"detach", {"EXP", "PHY"}, detach, "pull it out"},
    {"link-reset", {"EXP", "PHY"}, reset_link, "reset both ends of a link"},
    {"presence", {"EXP", "on|off"}, presence, "set physical presence"},
    {"power-cycle", {"EXP"}, power_cycle, "cut the power, and any save under way"},
    {"lose", {"EXP", "requests|responses", "COUNT"}, lose, "lose the next ones"},
    {"reset-hba", {"HOST", "MS"}, reset_hba, "fail its frames with EFAULT for a time"},
    {"advance", {"MS"}, advance, "move a manual or virtual clock"},
    {"time", {NULL}, print_time, "print the milliseconds since the start"},
    {"hosts", {NULL}, list_hosts, "list the hosts and their links"},
    {"open", {"HOST", "ADDRESS"}, open_connection, "try a connection, and print the outcome"},
    {"reach", {"HOST"}, reach, "list the disks and enclosures it can open"},
    {"luns", {"ADDRESS"}, list_luns, "list the logical units of a device"},
    {"broadcasts", {"HOST"}, broadcasts, "count the Broadcast (Change)s it has had"},
    {NULL, {NULL}, NULL, NULL},
};
