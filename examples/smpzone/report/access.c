#include "report/access.h"

#include "survey/phys.h"

#include <stdlib.h>
#include <string.h>

static uint8_t group_at(const struct survey *survey, struct smpzone_place place)
{
    return survey->wanted[place.member].phys[place.phy].zone_group;
}

/* A host's zone, or its address where that would not tell it from the others. */
static struct name host_name(const struct survey *survey, const struct access *access,
                             const struct group_names *names, const struct host_access *host)
{
    uint8_t group = group_at(survey, host->place);
    struct name name = names->of[group];
    bool unique = group >= SMPZONE_GROUP_FIRST_USER;

    for (size_t i = 0; i < access->count; i++) {
        unique = unique &&
                 (&access->hosts[i] == host || group_at(survey, access->hosts[i].place) != group);
    }
    if (!unique) {
        snprintf(name.text, sizeof name.text, ADDRESS_FORMAT, host->address);
    }
    return name;
}

static bool share_a_row(const struct survey *survey, const struct access *access,
                        struct smpzone_place a, struct smpzone_place b)
{
    bool alike = group_at(survey, a) == group_at(survey, b);

    for (size_t i = 0; alike && i < access->count; i++) {
        alike = access_reaches(&access->hosts[i], access->shown, a) ==
                access_reaches(&access->hosts[i], access->shown, b);
    }
    return alike;
}

/* One row: the targets from `first` on that share its expander, group and hosts. */
static void print_row(FILE *out, const struct survey *survey, const struct access *access,
                      const struct group_names *names, size_t first, bool *printed)
{
    struct smpzone_place target = access->targets[first];
    struct phy_list phys = {0};

    for (size_t i = first; i < access->target_count && access->targets[i].member == target.member;
         i++) {
        if (share_a_row(survey, access, access->targets[i], target)) {
            phys.phys[phys.count++] = access->targets[i].phy;
            printed[i] = true;
        }
    }
    for (size_t i = 0; i < access->count; i++) {
        int width = (int)strlen(host_name(survey, access, names, &access->hosts[i]).text);

        fprintf(out, "  %-*s", width < 3 ? 3 : width,
                access_reaches(&access->hosts[i], access->shown, target) ? "yes" : "-");
    }
    fprintf(out, "  %s: phy%s %s", names->of[group_at(survey, target)].text,
            phys.count > 1 ? "s" : "", format_phys(&phys).text);
    if (survey->count > 1) {
        fprintf(out, " of " ADDRESS_FORMAT, survey->members[target.member].before->sas_address);
    }
    fputc('\n', out);
}

void access_print_grid(FILE *out, const struct survey *survey, const struct access *access,
                       const struct group_names *names, const char *title)
{
    bool *printed = allocate(access->target_count, sizeof *printed);

    fprintf(out, "%s:\n", title);
    for (size_t i = 0; i < access->count; i++) {
        fprintf(out, "  %-3s", host_name(survey, access, names, &access->hosts[i]).text);
    }
    fputs(access->count != 0 ? "\n" : "  no host was found\n", out);
    for (size_t i = 0; access->count != 0 && i < access->target_count; i++) {
        if (!printed[i]) {
            print_row(out, survey, access, names, i, printed);
        }
    }
    free(printed);
}

static void print_host_changes(FILE *out, const struct survey *survey, const struct access *access,
                               const struct group_names *names, const struct host_access *host)
{
    size_t changes = 0;

    fprintf(out, "Host " ADDRESS_FORMAT " (%s)", host->address,
            names->of[group_at(survey, host->place)].text);
    for (const struct smpzone_place *target = access->targets;
         target < access->targets + access->target_count; target++) {
        bool after = access_reaches(host, SMPZONE_MOMENT_AFTER, *target);

        if (after != access_reaches(host, SMPZONE_MOMENT_BEFORE, *target)) {
            fprintf(out, "%s  %s %s " ADDRESS_FORMAT " (%s, phy %u)\n", changes++ == 0 ? ":\n" : "",
                    after ? "gains" : "loses", device_kind(survey_link(survey, *target)),
                    survey_link(survey, *target)->attached_sas_address,
                    names->of[group_at(survey, *target)].text, target->phy);
        }
    }
    fputs(changes == 0 ? " reaches the same devices as before.\n" : "", out);
}

void access_print_changes(FILE *out, const struct survey *survey, const struct access *access,
                          const struct group_names *names)
{
    for (size_t i = 0; i < access->count; i++) {
        print_host_changes(out, survey, access, names, &access->hosts[i]);
    }
}
