/* From a policy to each expander's wanted values. */
#include "policy.h"

#include <stdlib.h>

/* The zone that each phy of one expander is in. */
struct owners {
    const struct zone *zones[SMPZONE_PHYS_MAX];
};

struct compiler {
    const struct policy *policy;
    const struct smpzone_member *members;
    size_t count;
    bool saving;
    struct owners *owners;
    struct problem *problem;
};

#define refuse(compiler, line, ...) \
    fail_at((compiler)->problem, (compiler)->policy->file, line, __VA_ARGS__)

void find_port(const struct smpzone_snapshot *snapshot, uint8_t phy, struct phy_list *port)
{
    uint64_t address = snapshot->links[phy].attached_sas_address;

    port->count = 0;
    for (uint8_t other = 0; other < snapshot->general.number_of_phys; other++) {
        if (other == phy ||
            (address != 0 && snapshot->links[other].attached_sas_address == address)) {
            port->phys[port->count++] = other;
        }
    }
}

uint8_t first_of_port(const struct smpzone_snapshot *snapshot, uint8_t phy)
{
    struct phy_list port;

    find_port(snapshot, phy, &port);
    return port.phys[0];
}

bool check_port(const struct smpzone_snapshot *snapshot, const struct smpzone_zoning *wanted,
                uint8_t phy, const char *file, size_t line, struct problem *problem)
{
    struct phy_list port;

    find_port(snapshot, phy, &port);
    for (size_t i = 0; i < port.count; i++) {
        if (!smpzone_phy_info_equal(&wanted->phys[port.phys[i]], &wanted->phys[phy])) {
            return fail_at(problem, file, line,
                           "this splits a wide port: phys %.200s of expander " ADDRESS_FORMAT
                           " all lead to " ADDRESS_FORMAT
                           ", but phys %u and %u would be zoned differently",
                           format_phys(&port).text, snapshot->sas_address,
                           snapshot->links[phy].attached_sas_address, phy, port.phys[i]);
        }
    }
    return true;
}

bool check_phy(const struct smpzone_snapshot *snapshot, uint8_t phy, const char *file, size_t line,
               struct problem *problem)
{
    if (phy >= snapshot->general.number_of_phys) {
        return fail_at(problem, file, line,
                       "expander " ADDRESS_FORMAT " has no phy %u: its phys are 0-%u",
                       snapshot->sas_address, phy, snapshot->general.number_of_phys - 1U);
    }
    return !snapshot->links[phy].vacant ||
           fail_at(problem, file, line, "phy %u of expander " ADDRESS_FORMAT " is vacant", phy,
                   snapshot->sas_address);
}

static bool is_link(const struct compiler *compiler, struct smpzone_place place)
{
    struct smpzone_place far;

    return smpzone_manager_find_far_end(compiler->members, compiler->count, place, &far);
}

static bool assign(const struct compiler *compiler, const struct zone *zone, size_t line,
                   struct smpzone_place place)
{
    const struct smpzone_snapshot *snapshot = compiler->members[place.member].before;

    if (!check_phy(snapshot, place.phy, compiler->policy->file, line, compiler->problem)) {
        return false;
    }
    const struct zone **owner = &compiler->owners[place.member].zones[place.phy];
    if (*owner != NULL && *owner != zone) {
        return refuse(compiler, line,
                      "phy %u of expander " ADDRESS_FORMAT " is in two zones: \"%s\" and \"%s\"",
                      place.phy, snapshot->sas_address, (*owner)->name, zone->name);
    }
    if (is_link(compiler, place)) {
        return refuse(compiler, line,
                      "phy %u of expander " ADDRESS_FORMAT " is a link to expander " ADDRESS_FORMAT
                      ", and cannot be in a zone",
                      place.phy, snapshot->sas_address,
                      snapshot->links[place.phy].attached_sas_address);
    }
    *owner = zone;
    return true;
}

static bool select_device(const struct compiler *compiler, const struct zone *zone,
                          const struct selection *selection)
{
    bool found = false;

    for (size_t i = 0; i < compiler->count; i++) {
        const struct smpzone_snapshot *snapshot = compiler->members[i].before;

        for (uint8_t phy = 0; phy < snapshot->general.number_of_phys; phy++) {
            if (snapshot->links[phy].attached_sas_address != selection->address ||
                selection->address == 0) {
                continue;
            }
            if (!assign(compiler, zone, selection->line,
                        (struct smpzone_place){.member = i, .phy = phy})) {
                return false;
            }
            found = true;
        }
    }
    return found ||
           refuse(compiler, selection->line,
                  "the device " ADDRESS_FORMAT " is not attached to any expander being configured",
                  selection->address);
}

static bool select_phys(const struct compiler *compiler, const struct zone *zone,
                        const struct selection *selection)
{
    struct smpzone_place place = {0};

    if (selection->kind == SELECT_PHYS && compiler->count > 1 && selection->phys.count != 0) {
        return refuse(compiler, selection->line,
                      "with several expanders, phys must say whose they are: {ADDRESS: LIST}");
    }
    while (selection->kind == SELECT_PHYS_OF &&
           compiler->members[place.member].before->sas_address != selection->address) {
        if (++place.member == compiler->count) {
            return refuse(compiler, selection->line,
                          "expander " ADDRESS_FORMAT " is not among those being configured",
                          selection->address);
        }
    }
    for (size_t i = 0; i < selection->phys.count; i++) {
        place.phy = selection->phys.phys[i];
        if (!assign(compiler, zone, selection->line, place)) {
            return false;
        }
    }
    return true;
}

static bool check_zone(const struct compiler *compiler, const struct zone *zone)
{
    for (size_t i = 0; i < compiler->count; i++) {
        const struct smpzone_snapshot *snapshot = compiler->members[i].before;

        if (zone->group >= snapshot->current.table.groups) {
            return refuse(compiler, zone->line,
                          "%s: the zone \"%s\" has group %u, but expander " ADDRESS_FORMAT
                          " has only %u groups",
                          zone->group_given ? "group out of range" : "too many groups", zone->name,
                          zone->group, snapshot->sas_address, snapshot->current.table.groups);
        }
    }
    return zone->persistent || !compiler->saving ||
           refuse(compiler, zone->line,
                  "the zone \"%s\" has persistent: false, which --save would defeat: a swapped "
                  "disk falls back to its saved group",
                  zone->name);
}

static bool place_zone(const struct compiler *compiler, const struct zone *zone)
{
    bool ok = check_zone(compiler, zone);

    for (size_t i = 0; ok && i < zone->selection_count; i++) {
        const struct selection *selection = &zone->selections[i];

        ok = selection->kind == SELECT_DEVICE ? select_device(compiler, zone, selection)
                                              : select_phys(compiler, zone, selection);
    }
    return ok;
}

/*
 * A phy in no zone is made persistent if a swapped device would otherwise fall back to some other
 * group that was saved earlier. One that already is persistent may stay so.
 */
static struct smpzone_phy_info unzoned(const struct compiler *compiler,
                                       const struct smpzone_snapshot *snapshot, uint8_t phy)
{
    const struct smpzone_phy_info *now = &snapshot->current.phys[phy];
    bool is_virtual = snapshot->links[phy].virtual_phy;
    struct smpzone_phy_info info = {.zone_group =
                                        is_virtual ? SMPZONE_GROUP_OPEN : SMPZONE_GROUP_ISOLATED};
    struct phy_list port;

    find_port(snapshot, phy, &port);
    for (size_t i = 0; i < port.count && !is_virtual && !compiler->saving; i++) {
        info.zone_group_persistent |=
            snapshot->saved.phys[port.phys[i]].zone_group != info.zone_group;
    }
    info.zone_group_persistent |=
        port.count == 1 && now->zone_group == info.zone_group && now->zone_group_persistent;
    return info;
}

static struct smpzone_phy_info info_for(const struct compiler *compiler, struct smpzone_place place)
{
    const struct zone *zone = compiler->owners[place.member].zones[place.phy];

    if (zone != NULL) {
        return (struct smpzone_phy_info){.zone_group = (uint8_t)zone->group,
                                         .zone_group_persistent = zone->persistent};
    }
    if (is_link(compiler, place)) {
        return (struct smpzone_phy_info){.zone_group = SMPZONE_GROUP_OPEN,
                                         .requested_inside_zpsds = true,
                                         .inside_zpsds_persistent = true};
    }
    return unzoned(compiler, compiler->members[place.member].before, place.phy);
}

/* Every zone fits the expander, so a narrower table loses nothing. */
static void copy_table(const struct smpzone_table *from, struct smpzone_table *to, unsigned groups)
{
    uint8_t row[SMPZONE_ROW_SIZE(SMPZONE_GROUPS_MAX)];
    size_t size = SMPZONE_ROW_SIZE(groups);

    (void)smpzone_table_init(to, groups);
    for (unsigned source = 0; source < groups; source++) {
        (void)smpzone_table_get_row(from, source, row, sizeof row);
        (void)smpzone_table_set_row(to, source, &row[sizeof row - size], size);
    }
}

static bool fill_in(const struct compiler *compiler, size_t member, struct smpzone_zoning *wanted)
{
    const struct smpzone_snapshot *snapshot = compiler->members[member].before;
    uint8_t phys = snapshot->general.number_of_phys;

    *wanted = (struct smpzone_zoning){.enabled = true};
    copy_table(&compiler->policy->table, &wanted->table, snapshot->current.table.groups);
    for (uint8_t phy = 0; phy < phys; phy++) {
        wanted->phys[phy] =
            info_for(compiler, (struct smpzone_place){.member = member, .phy = phy});
    }
    for (uint8_t phy = 0; phy < phys; phy++) {
        const struct zone *zone = compiler->owners[member].zones[phy];

        if (zone != NULL && !check_port(snapshot, wanted, phy, compiler->policy->file, zone->line,
                                        compiler->problem)) {
            return false;
        }
    }
    return true;
}

bool policy_compile(const struct policy *policy, const struct smpzone_member *members, size_t count,
                    bool saving, struct smpzone_zoning *wanted, struct problem *problem)
{
    struct compiler compiler = {
        policy, members, count, saving, allocate(count, sizeof(struct owners)), problem};
    bool ok = true;

    for (size_t i = 0; ok && i < policy->zone_count; i++) {
        ok = place_zone(&compiler, &policy->zones[i]);
    }
    for (size_t i = 0; ok && i < count; i++) {
        ok = fill_in(&compiler, i, &wanted[i]);
    }
    free(compiler.owners);
    return ok;
}
