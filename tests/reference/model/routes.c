/* The zoning route table. */
#include "internal.h"

#define LIST_MAX 62U
#define MAP_PHYS 48U

static void count_change(struct ref_routes *routes)
{
    routes->change_count = routes->change_count == 0xFFFF ? 1 : routes->change_count + 1;
}

/* Where the entry for `address` is, or would go. */
static unsigned place_of(const struct ref_routes *routes, uint64_t address)
{
    unsigned at = 0;

    while (at < routes->count && routes->entries[at].address < address) {
        at++;
    }
    return at;
}

static bool is_at(const struct ref_routes *routes, unsigned at, uint64_t address)
{
    return at < routes->count && routes->entries[at].address == address;
}

static void remove_at(struct ref_routes *routes, unsigned at)
{
    routes->count--;
    memmove(&routes->entries[at], &routes->entries[at + 1],
            (routes->count - at) * sizeof routes->entries[0]);
}

static bool is_of_another_port(const struct ref_expander *x, unsigned phy, unsigned live_phy)
{
    const struct ref_attached *last = &x->state.links[phy].last;

    return phy != live_phy && last->device != REF_NO_DEVICE &&
           !ref_same_sas_device(last, &x->state.links[live_phy].last);
}

enum ref_outcome ref_route_add(struct ref_expander *x, uint64_t address, unsigned phy,
                               uint8_t group)
{
    struct ref_routes *routes = &x->state.routes;
    const unsigned at = place_of(routes, address);
    struct ref_route *entry = &routes->entries[at];

    if (address == 0 || phy >= x->config.phys || group >= x->config.groups) {
        return REF_BAD_ARGUMENT;
    }
    if (!is_at(routes, at, address)) {
        if (routes->count == x->config.routes) {
            return REF_FULL;
        }
        memmove(entry + 1, entry, (routes->count++ - at) * sizeof *entry);
        *entry = (struct ref_route){.address = address};
    }
    bool moved = false;

    for (unsigned other = 0; other < x->config.phys && x->state.links[phy].up; other++) {
        if (entry->phys[other] && is_of_another_port(x, other, phy)) {
            entry->phys[other] = false;
            moved = true;
        }
    }
    note(x, REF_ROUTE_MOVED, moved);
    if (moved || !entry->phys[phy] || entry->group != group) {
        count_change(routes);
    }
    entry->phys[phy] = true;
    entry->group = group;
    return REF_DONE;
}

void ref_route_remove(struct ref_expander *x, uint64_t address)
{
    struct ref_routes *routes = &x->state.routes;
    const unsigned at = place_of(routes, address);

    if (is_at(routes, at, address)) {
        remove_at(routes, at);
        count_change(routes);
    }
}

void ref_route_remove_phy(struct ref_expander *x, unsigned phy)
{
    struct ref_routes *routes = &x->state.routes;
    bool changed = false;

    for (unsigned at = routes->count; at > 0 && phy < x->config.phys; at--) {
        bool *phys = routes->entries[at - 1].phys;

        changed = changed || phys[phy];
        phys[phy] = false;
        if (memchr(phys, true, x->config.phys) == NULL) {
            remove_at(routes, at - 1);
        }
    }
    if (changed) {
        count_change(routes);
    }
}

unsigned ref_live_phy(const struct ref_expander *x, const struct ref_route *entry)
{
    for (unsigned phy = 0; phy < x->config.phys; phy++) {
        if (entry->phys[phy] && x->state.links[phy].up) {
            return phy;
        }
    }
    return REF_SELF;
}

static uint8_t group_in_force(const struct ref_expander *x, const struct ref_route *entry)
{
    const unsigned phy = ref_live_phy(x, entry);

    if (phy == REF_SELF) {
        return 0;
    }
    return ref_is_inside(x, phy) ? entry->group : x->current.phys[phy].group;
}

static unsigned attached_phy(const struct ref_expander *x, enum ref_device device, uint64_t address)
{
    for (unsigned phy = 0; phy < x->config.phys; phy++) {
        const struct ref_link *link = &x->state.links[phy];

        if (link->up && link->last.device == device && link->last.address == address) {
            return phy;
        }
    }
    return REF_SELF;
}

enum ref_verdict ref_route_connect(const struct ref_expander *x, const struct ref_requester *who,
                                   uint64_t address, unsigned *phy)
{
    const struct ref_routes *routes = &x->state.routes;
    const unsigned at = place_of(routes, address);

    *phy = attached_phy(x, REF_SAS_DEVICE, address);
    if (*phy == REF_SELF && is_at(routes, at, address)) {
        *phy = ref_live_phy(x, &routes->entries[at]);
        return *phy == REF_SELF ? REF_NO_ROUTE
                                : ref_connect(x, who, group_in_force(x, &routes->entries[at]));
    }
    if (*phy == REF_SELF && address != 0) {
        *phy = attached_phy(x, REF_SATA_DEVICE, address);
    }
    return *phy == REF_SELF ? REF_NO_ROUTE : ref_connect(x, who, ref_group_of(x, *phy));
}

void ref_describe_route(const struct ref_expander *x, unsigned index, unsigned starting_phy,
                        bool live_port_only, uint8_t *descriptor)
{
    const struct ref_route *entry = &x->state.routes.entries[index];
    const unsigned live_phy = live_port_only ? ref_live_phy(x, entry) : REF_SELF;

    memset(descriptor, 0, REF_ROUTE_SIZE);
    put_number(descriptor, 8, entry->address);
    for (unsigned i = 0; i < MAP_PHYS && starting_phy + i < x->config.phys; i++) {
        const unsigned phy = starting_phy + i;

        if (entry->phys[phy] && (live_phy == REF_SELF || !is_of_another_port(x, phy, live_phy))) {
            put_bit(&descriptor[13 - i / 8], i % 8, true);
        }
    }
    descriptor[15] = group_in_force(x, entry);
}

enum result ref_report_routes(struct ref_expander *x, struct exchange *e)
{
    const struct ref_routes *routes = &x->state.routes;
    const unsigned first = get16(&e->in[10]);
    const unsigned left = routes->count - least(first, routes->count);
    const unsigned count = least(least(get16(&e->in[8]), LIST_MAX), left);

    if (e->in[19] >= x->config.phys) {
        return NO_SUCH_PHY;
    }
    put_number(&e->out[4], 2, x->state.change_count);
    put_number(&e->out[6], 2, routes->change_count);
    put_bit(&e->out[8], 2, x->state.lock.configuring);
    put_bit(&e->out[8], 1, x->state.lock.configuring);
    put_bit(&e->out[8], 0, x->current.enabled);
    e->out[10] = REF_ROUTE_SIZE / 4;
    e->out[11] = (uint8_t)count;
    if (count > 0) {
        put_number(&e->out[12], 2, first);
        put_number(&e->out[14], 2, first + count - 1);
    }
    e->out[19] = e->in[19];
    for (unsigned i = 0; i < count; i++) {
        ref_describe_route(x, first + i, e->in[19], false, &e->out[32 + REF_ROUTE_SIZE * i]);
    }
    e->out_dwords = 7 + count * REF_ROUTE_SIZE / 4;
    return ACCEPTED;
}
