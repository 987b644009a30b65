#include "domain/formats/backup.h"

#include "common/phrase.h"
#include "common/phys.h"

static const struct backed_up *find(const struct backup *backup, uint64_t address)
{
    for (size_t i = 0; i < backup->count; i++) {
        if (backup->expanders[i].sas_address == address) {
            return &backup->expanders[i];
        }
    }
    return NULL;
}

/* A replacement may have another number of groups. False if one that is in use does not fit. */
static bool convert(const struct smpzone_zoning *from, unsigned groups, struct smpzone_zoning *to)
{
    uint8_t row[SMPZONE_ROW_SIZE(SMPZONE_GROUPS_MAX)];
    struct smpzone_table usual;
    size_t size = SMPZONE_ROW_SIZE(groups);
    bool fits = true;

    *to = *from;
    (void)smpzone_table_init(&usual, SMPZONE_GROUPS_MAX);
    (void)smpzone_table_init(&to->table, groups);
    for (unsigned source = 0; source < SMPZONE_GROUPS_MAX; source++) {
        for (unsigned group = 0; group < SMPZONE_GROUPS_MAX; group++) {
            bool is_usual = smpzone_table_allows(&usual, source, group);
            bool allowed = source < from->table.groups && group < from->table.groups
                               ? smpzone_table_allows(&from->table, source, group)
                               : is_usual;
            uint8_t *byte = &row[sizeof row - 1 - group / 8];

            *byte = (uint8_t)((group % 8 != 0 ? *byte : 0U) | (allowed ? 1U : 0U) << group % 8);
            fits = fits && (allowed == is_usual || (source < groups && group < groups));
        }
        (void)smpzone_table_set_row(&to->table, source, &row[sizeof row - size], size);
    }
    for (size_t phy = 0; phy < SMPZONE_PHYS_MAX; phy++) {
        fits = fits && from->phys[phy].zone_group < groups;
    }
    return fits;
}

/* Zoning goes by the phy, so whoever is on one now gets what was meant for whoever was. */
static void warn_of_moved_cables(const struct backed_up *then,
                                 const struct smpzone_snapshot *snapshot, struct warnings *warnings)
{
    struct phy_list port;

    for (uint8_t phy = 0; phy < then->number_of_phys; phy++) {
        const struct smpzone_phy_link *link = &snapshot->links[phy];
        const struct smpzone_phy_info *info = &then->current.phys[phy];
        bool gives_access =
            info->zone_group != SMPZONE_GROUP_ISOLATED || info->requested_inside_zpsds;

        if (!then->current.enabled || !gives_access || (!is_host(link) && !is_expander(link)) ||
            link->attached_sas_address == then->attached[phy]) {
            continue;
        }
        find_port(snapshot, phy, &port);
        warn_of_hazard(
            warnings, HAZARD_MOVED_CABLE,
            "the %s " ADDRESS_FORMAT " is on phy%s %s of expander " ADDRESS_FORMAT
            " now, and would get what the backup gave to %s; if it is a replacement, --map says so",
            device_kind(link), link->attached_sas_address, plural(port.count),
            format_phys(&port).text, snapshot->sas_address,
            then->attached[phy] != 0 ? format_address(then->attached[phy]).text
                                     : "a disk or an empty phy");
    }
}

static bool restore_one(const struct backup *backup, struct survey *survey, size_t member,
                        struct warnings *warnings, struct problem *problem)
{
    const struct smpzone_snapshot *snapshot = survey->members[member].before;
    const struct backed_up *then = find(backup, snapshot->sas_address);
    unsigned groups = snapshot->current.table.groups;

    if (then == NULL) {
        return fail_at(problem, backup->file, 1,
                       "expander " ADDRESS_FORMAT
                       " is not in this backup; if it replaces one that is, pass --map OLD=NEW",
                       snapshot->sas_address);
    }
    if (then->number_of_phys != snapshot->general.number_of_phys) {
        return fail_at(problem, backup->file, then->line,
                       "this is for %u phys, but expander " ADDRESS_FORMAT " has %u",
                       then->number_of_phys, snapshot->sas_address,
                       snapshot->general.number_of_phys);
    }
    if (!convert(&then->current, groups, &survey->wanted[member]) ||
        (survey->wanted_saved != NULL &&
         !convert(&then->saved, groups, &survey->wanted_saved[member]))) {
        return fail_at(problem, backup->file, then->line,
                       "this uses groups past %u, but expander " ADDRESS_FORMAT " has only %u",
                       groups - 1, snapshot->sas_address, groups);
    }
    if (!smpzone_table_is_valid(&survey->wanted[member].table)) {
        warn(warnings,
             "the backup's table for expander " ADDRESS_FORMAT
             " is asymmetric, or wrong in its fixed entries; most expanders cannot hold that, and "
             "the restore then changes nothing",
             snapshot->sas_address);
    }
    warn_of_moved_cables(then, snapshot, warnings);
    return true;
}

bool backup_restore(const struct backup *backup, bool saved_too, struct survey *survey,
                    struct warnings *warnings, struct problem *problem)
{
    bool ok = true;

    if (saved_too && survey->members[0].before->saves_at_activate) {
        return fail_with(
            problem, "--exact: this revision cannot keep saved values apart from the current ones");
    }
    if (saved_too) {
        survey_want_saved(survey);
    }
    for (size_t i = 0; ok && i < survey->chosen; i++) {
        ok = restore_one(backup, survey, i, warnings, problem);
    }
    return ok;
}
