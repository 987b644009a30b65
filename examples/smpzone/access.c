/* Who reaches whom, before and after a plan. */
#include "tool.h"

#include <stdlib.h>
#include <string.h>

static struct host *find_or_add_host(const struct tool *tool, struct access *access,
                                     struct smpzone_place place)
{
    uint64_t address = tool->members[place.member].before->links[place.phy].attached_sas_address;

    for (size_t i = 0; i < access->count; i++) {
        if (access->hosts[i].address == address) {
            return &access->hosts[i];
        }
    }
    access->hosts = grow(access->hosts, access->count, sizeof *access->hosts);
    access->hosts[access->count] =
        (struct host){address,
                      place,
                      {allocate(tool->count, sizeof(struct smpzone_reach)),
                       allocate(tool->count, sizeof(struct smpzone_reach))}};
    return &access->hosts[access->count++];
}

/* Every phy counts, since a wide port may be split now. */
static void add_host_phy(const struct tool *tool, struct access *access, struct smpzone_place place,
                         struct smpzone_reach *scratch)
{
    struct host *host = find_or_add_host(tool, access, place);

    for (int moment = SMPZONE_MOMENT_BEFORE; moment <= SMPZONE_MOMENT_AFTER; moment++) {
        (void)smpzone_manager_predict(tool->members, tool->count, (enum smpzone_moment)moment,
                                      place, scratch);
        for (size_t i = 0; i < tool->count; i++) {
            host->reach[moment][i].manages |= scratch[i].manages;
            host->reach[moment][i].smp_port |= scratch[i].smp_port;
            for (size_t phy = 0; phy < SMPZONE_PHYS_MAX; phy++) {
                host->reach[moment][i].phys[phy] |= scratch[i].phys[phy];
            }
        }
    }
}

/* A target is its port's first phy, and is reached if any of its phys is. */
static void add_targets(const struct tool *tool, struct access *access, size_t member)
{
    const struct smpzone_snapshot *snapshot = tool->members[member].before;

    for (uint8_t phy = 0; phy < snapshot->general.number_of_phys; phy++) {
        uint8_t first = first_of_port(snapshot, phy);

        if (is_target(&snapshot->links[phy]) && first == phy) {
            access->targets = grow(access->targets, access->target_count, sizeof *access->targets);
            access->targets[access->target_count++] =
                (struct smpzone_place){.member = member, .phy = phy};
        }
        for (size_t i = 0; i < 2 * access->count; i++) {
            struct smpzone_reach *reach = &access->hosts[i / 2].reach[i % 2][member];

            reach->phys[first] |= reach->phys[phy];
        }
    }
}

void access_compute(const struct tool *tool, enum smpzone_moment shown, struct access *access)
{
    struct smpzone_reach *scratch = allocate(tool->count, sizeof *scratch);

    *access = (struct access){.shown = shown};
    for (size_t i = 0; i < tool->count; i++) {
        const struct smpzone_snapshot *snapshot = tool->members[i].before;

        for (uint8_t phy = 0; phy < snapshot->general.number_of_phys; phy++) {
            const struct smpzone_place place = {.member = i, .phy = phy};

            if (is_host(&snapshot->links[phy])) {
                add_host_phy(tool, access, place, scratch);
            }
        }
    }
    for (size_t i = 0; i < tool->count; i++) {
        add_targets(tool, access, i);
    }
    free(scratch);
}

void access_free(struct access *access)
{
    for (size_t i = 0; i < access->count; i++) {
        free(access->hosts[i].reach[SMPZONE_MOMENT_BEFORE]);
        free(access->hosts[i].reach[SMPZONE_MOMENT_AFTER]);
    }
    free(access->hosts);
    free(access->targets);
}

static const struct smpzone_phy_link *link_at(const struct tool *tool, struct smpzone_place place)
{
    return &tool->members[place.member].before->links[place.phy];
}

static bool reaches(const struct host *host, enum smpzone_moment moment,
                    struct smpzone_place target)
{
    return host->reach[moment][target.member].phys[target.phy];
}

static uint8_t group_at(const struct tool *tool, struct smpzone_place place)
{
    return tool->wanted[place.member].phys[place.phy].zone_group;
}

/* A host's zone, or its address where that would not tell it from the others. */
static struct name host_name(const struct tool *tool, const struct access *access,
                             const struct group_names *names, const struct host *host)
{
    uint8_t group = group_at(tool, host->place);
    struct name name = names->of[group];
    bool unique = group >= SMPZONE_GROUP_FIRST_USER;

    for (size_t i = 0; i < access->count; i++) {
        unique = unique &&
                 (&access->hosts[i] == host || group_at(tool, access->hosts[i].place) != group);
    }
    if (!unique) {
        snprintf(name.text, sizeof name.text, ADDRESS_FORMAT, host->address);
    }
    return name;
}

static bool share_a_row(const struct tool *tool, const struct access *access,
                        struct smpzone_place a, struct smpzone_place b)
{
    bool alike = group_at(tool, a) == group_at(tool, b);

    for (size_t i = 0; alike && i < access->count; i++) {
        alike = reaches(&access->hosts[i], access->shown, a) ==
                reaches(&access->hosts[i], access->shown, b);
    }
    return alike;
}

/* One row: the targets from `first` on that share its expander, group and hosts. */
static void print_row(FILE *out, const struct tool *tool, const struct access *access,
                      const struct group_names *names, size_t first, bool *printed)
{
    struct smpzone_place target = access->targets[first];
    struct phy_list phys = {0};

    for (size_t i = first; i < access->target_count && access->targets[i].member == target.member;
         i++) {
        if (share_a_row(tool, access, access->targets[i], target)) {
            phys.phys[phys.count++] = access->targets[i].phy;
            printed[i] = true;
        }
    }
    for (size_t i = 0; i < access->count; i++) {
        int width = (int)strlen(host_name(tool, access, names, &access->hosts[i]).text);

        fprintf(out, "  %-*s", width < 3 ? 3 : width,
                reaches(&access->hosts[i], access->shown, target) ? "yes" : "-");
    }
    fprintf(out, "  %s: phy%s %s", names->of[group_at(tool, target)].text,
            phys.count > 1 ? "s" : "", format_phys(&phys).text);
    if (tool->count > 1) {
        fprintf(out, " of " ADDRESS_FORMAT, tool->members[target.member].before->sas_address);
    }
    fputc('\n', out);
}

void access_print_grid(FILE *out, const struct tool *tool, const struct access *access,
                       const char *title)
{
    struct group_names names;
    bool *printed = allocate(access->target_count, sizeof *printed);

    name_groups(tool, SMPZONE_MOMENT_AFTER, &names);
    fprintf(out, "%s:\n", title);
    for (size_t i = 0; i < access->count; i++) {
        fprintf(out, "  %-3s", host_name(tool, access, &names, &access->hosts[i]).text);
    }
    fputs(access->count != 0 ? "\n" : "  no host was found\n", out);
    for (size_t i = 0; access->count != 0 && i < access->target_count; i++) {
        if (!printed[i]) {
            print_row(out, tool, access, &names, i, printed);
        }
    }
    free(printed);
}

static void print_host_changes(FILE *out, const struct tool *tool, const struct access *access,
                               const struct group_names *names, const struct host *host)
{
    size_t changes = 0;

    fprintf(out, "Host " ADDRESS_FORMAT " (%s)", host->address,
            names->of[group_at(tool, host->place)].text);
    for (const struct smpzone_place *target = access->targets;
         target < access->targets + access->target_count; target++) {
        bool after = reaches(host, SMPZONE_MOMENT_AFTER, *target);

        if (after != reaches(host, SMPZONE_MOMENT_BEFORE, *target)) {
            fprintf(out, "%s  %s %s " ADDRESS_FORMAT " (%s, phy %u)\n", changes++ == 0 ? ":\n" : "",
                    after ? "gains" : "loses", device_kind(link_at(tool, *target)),
                    link_at(tool, *target)->attached_sas_address,
                    names->of[group_at(tool, *target)].text, target->phy);
        }
    }
    fputs(changes == 0 ? " reaches the same devices as before.\n" : "", out);
}

void access_print_changes(FILE *out, const struct tool *tool, const struct access *access)
{
    struct group_names names;

    name_groups(tool, SMPZONE_MOMENT_AFTER, &names);
    for (size_t i = 0; i < access->count; i++) {
        print_host_changes(out, tool, access, &names, &access->hosts[i]);
    }
}

void access_to_json(const struct tool *tool, const struct access *access, bool with_changes)
{
    json_object *hosts = put_array(tool->json, "hosts");

    for (const struct host *host = access->hosts; host < access->hosts + access->count; host++) {
        json_object *object = put_object(hosts, NULL);

        put_address(object, "sas_address", host->address);
        json_object *reached = put_array(object, "reaches");
        json_object *gains = with_changes ? put_array(object, "gains") : NULL;
        json_object *loses = with_changes ? put_array(object, "loses") : NULL;
        for (size_t i = 0; i < access->target_count; i++) {
            uint64_t address = link_at(tool, access->targets[i])->attached_sas_address;
            bool after = reaches(host, access->shown, access->targets[i]);

            if (after) {
                put_address(reached, NULL, address);
            }
            if (with_changes && after != reaches(host, SMPZONE_MOMENT_BEFORE, access->targets[i])) {
                put_address(after ? gains : loses, NULL, address);
            }
        }
    }
}
