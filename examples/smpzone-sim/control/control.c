#include "smpzone-sim/control/control.h"

#include "smpzone-sim/engine/engine.h"
#include "smpzone-sim/fabric/links.h"
#include "smpzone-sim/fabric/route.h"

#include "common/notation.h"

#include <stdlib.h>
#include <string.h>

/* A verb's arguments. Those that its usage calls EXP, PHY, HOST and ADDRESS are read for it. */
struct call {
    struct domain *domain;
    struct expander *expander;
    uint8_t phy;
    size_t host;
    uint64_t address;
    const char *word; /* any other argument */
    FILE *out;
    struct problem *problem;
};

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
            *peer = (struct peer){PEER_HOST, peer->address, i, 0, 0};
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
    bool sata = strcmp(call->word, "sata") == 0;
    struct peer peer = {.kind = sata ? PEER_SATA : PEER_SAS,
                        .address = call->address,
                        .device_name = device_name_of(call->domain, call->address)};

    if (!sata && strcmp(call->word, "sas") != 0) {
        return fail_with(call->problem, "a device is sas or sata, not \"%.60s\"", call->word);
    }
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
    bool on = strcmp(call->word, "on") == 0;

    if (!on && strcmp(call->word, "off") != 0) {
        return fail_with(call->problem, "presence is on or off, not \"%.60s\"", call->word);
    }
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
    uint64_t ms = 0;

    if (!call->domain->manual_clock) {
        return fail_with(call->problem, "advance needs a run with --clock manual");
    }
    if (!parse_number(call->word, UINT64_C(1) << 40, &ms)) {
        return fail_with(call->problem, "\"%.60s\" is not a number of milliseconds", call->word);
    }
    domain_advance(call->domain, ms);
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

static const struct verb {
    const char *name;
    const char *arguments[5];
    bool (*run)(const struct call *call);
    const char *summary;
} verbs[] = {
    {"attach", {"EXP", "PHY", "sas|sata", "ADDRESS"}, attach, "plug a device in"},
    {"detach", {"EXP", "PHY"}, detach, "pull it out"},
    {"link-reset", {"EXP", "PHY"}, reset_link, "reset both ends of a link"},
    {"presence", {"EXP", "on|off"}, presence, "set physical presence"},
    {"power-cycle", {"EXP"}, power_cycle, "cut the power, and any save under way"},
    {"advance", {"MS"}, advance, "move the manual clock"},
    {"open", {"HOST", "ADDRESS"}, open_connection, "try a connection, and print the outcome"},
    {"reach", {"HOST"}, reach, "list the disks and enclosures that it can open"},
    {"broadcasts", {"HOST"}, broadcasts, "count the Broadcast (Change)s it has received"},
};

struct synopsis {
    char text[64];
};

static struct synopsis synopsis_of(const struct verb *verb)
{
    struct synopsis synopsis;

    snprintf(synopsis.text, sizeof synopsis.text, "%s", verb->name);
    for (const char *const *argument = verb->arguments; *argument != NULL; argument++) {
        size_t used = strlen(synopsis.text);

        snprintf(&synopsis.text[used], sizeof synopsis.text - used, " %s", *argument);
    }
    return synopsis;
}

void control_print_usage(FILE *out)
{
    for (size_t i = 0; i < LENGTH_OF(verbs); i++) {
        fprintf(out, "  %-33s%s\n", synopsis_of(&verbs[i]).text, verbs[i].summary);
    }
}

static bool read_argument(struct call *call, const char *kind, const char *word)
{
    uint64_t number = 0;

    if (strcmp(kind, "EXP") == 0) {
        call->expander = domain_find_expander(call->domain, word);
        return call->expander != NULL ||
               fail_with(call->problem, "there is no expander \"%.70s\"", word);
    }
    if (strcmp(kind, "HOST") == 0) {
        const struct host *host = domain_find_host(call->domain, word);

        call->host = host != NULL ? (size_t)(host - call->domain->hosts) : 0;
        return host != NULL || fail_with(call->problem, "there is no host \"%.70s\"", word);
    }
    if (strcmp(kind, "PHY") == 0 && call->expander != NULL) {
        bool exists = parse_number(word, call->expander->phy_count - 1U, &number);

        call->phy = (uint8_t)number;
        return exists || fail_with(call->problem, "%s has no phy \"%.60s\": its phys are 0-%u",
                                   call->expander->name, word, call->expander->phy_count - 1U);
    }
    if (strcmp(kind, "ADDRESS") == 0) {
        return parse_address(word, &call->address) ||
               fail_with(call->problem, "\"%.60s\" is not a SAS address: write " ADDRESS_HINT,
                         word);
    }
    call->word = word;
    return true;
}

bool control_run(struct domain *domain, size_t count, const char *const *words, FILE *out,
                 struct problem *problem)
{
    struct call call = {.domain = domain, .out = out, .problem = problem};
    const struct verb *verb = verbs;
    size_t wanted = 0;

    while (verb < verbs + LENGTH_OF(verbs) && (count == 0 || strcmp(verb->name, words[0]) != 0)) {
        verb++;
    }
    if (verb == verbs + LENGTH_OF(verbs)) {
        return fail_with(problem, "unknown verb \"%.60s\"; see " PROGRAM " --help",
                         count != 0 ? words[0] : "");
    }
    while (verb->arguments[wanted] != NULL) {
        wanted++;
    }
    if (count != wanted + 1) {
        return fail_with(problem, "usage: " PROGRAM " ctl %s", synopsis_of(verb).text);
    }
    for (size_t i = 0; i < wanted; i++) {
        if (!read_argument(&call, verb->arguments[i], words[i + 1])) {
            return false;
        }
    }
    bool ok = verb->run(&call);
    domain_settle(domain);
    return ok;
}
