#include "domain/plan/overview.h"

#include "domain/survey/state.h"
#include "domain/survey/this_host.h"

/* An overview, and its arrays as their owner has them. */
struct owned {
    struct smpzone_overview overview;
    struct smpzone_overview_expander *expanders;
    struct smpzone_overview_host *hosts;
    struct smpzone_overview_disk *disks;
    const char *names[2][SMPZONE_GROUPS_MAX];
};

static struct smpzone_overview_expander expander_of(const struct plan *plan, size_t member)
{
    const struct survey *survey = plan->survey;
    const struct expander_info *info = survey->expanders[member];
    struct smpzone_overview_expander expander = survey->outlines[member];
    struct phy_list resets = {0};

    expander.wanted = &survey->wanted[member];
    expander.wanted_saved = survey->members[member].wanted_saved;
    expander.password = password_word(info->password);
    expander.host_address = info->host_knowledge != HOST_UNKNOWN ? info->host_address : 0;
    if ((info->snapshot.saved_read & ZONING_SETTINGS) == ZONING_SETTINGS) {
        expander.unsaved = (uint8_t)unsaved_settings(info);
        expander.maybe_unsaved = (uint8_t)maybe_unsaved_settings(info);
    } else {
        expander.maybe_unsaved = SMPZONE_SETTING_ALL;
    }
    if (plan->changes) {
        expander.changes = plan_changes_member(survey, member);
        plan_resets(survey, member, &resets);
    }
    for (size_t i = 0; i < resets.count; i++) {
        expander.resets[resets.phys[i]] = true;
    }
    return expander;
}

static struct smpzone_overview_disk disk_of(const struct plan *plan, const struct local_disk *disk)
{
    struct smpzone_overview_disk shown = {
        .name = disk->name,
        .serial = disk->serial,
        .use = disk->use,
        .sas_address = disk->sas_address,
        .host_address = disk->host_address,
        .host = disk->host,
        .is_block = disk->kind == UNIT_BLOCK,
        .device_kind = local_kind_at(&plan->survey->disks, disk->sas_address),
        .lun = disk->lun};

    for (size_t i = 0; i < plan->access.target_count; i++) {
        struct smpzone_place place = plan->access.targets[i];

        if (survey_link(plan->survey, place)->attached_sas_address == disk->sas_address) {
            shown.host_address = host_port_of(disk, plan->survey->expanders[place.member]);
        }
    }
    return shown;
}

static void fill_in(struct owned *owned, const struct plan *plan)
{
    const struct survey *survey = plan->survey;
    const struct access *access = &plan->access;

    owned->expanders = heap_allocate(survey->heap, survey->count, sizeof *owned->expanders);
    owned->hosts = heap_allocate(survey->heap, access->count, sizeof *owned->hosts);
    owned->disks = heap_allocate(survey->heap, survey->disks.count, sizeof *owned->disks);
    for (size_t i = 0; i < survey->count; i++) {
        owned->expanders[i] = expander_of(plan, i);
    }
    for (size_t i = 0; i < access->count; i++) {
        const struct host_access *host = &access->hosts[i];

        owned->hosts[i] = (struct smpzone_overview_host){
            .address = host->address,
            .place = host->place,
            .reach = {host->reach[SMPZONE_MOMENT_BEFORE], host->reach[access->shown]}};
    }
    for (size_t i = 0; i < survey->disks.count; i++) {
        owned->disks[i] = disk_of(plan, &survey->disks.all[i]);
    }
    for (size_t group = 0; group < SMPZONE_GROUPS_MAX; group++) {
        owned->names[SMPZONE_MOMENT_BEFORE][group] =
            plan->names[SMPZONE_MOMENT_BEFORE].of[group].text;
        owned->names[SMPZONE_MOMENT_AFTER][group] = plan->names[access->shown].of[group].text;
    }
}

struct smpzone_overview *overview_make(const struct plan *plan)
{
    const struct survey *survey = plan->survey;
    const struct access *access = &plan->access;
    struct owned *owned = heap_allocate(survey->heap, 1, sizeof *owned);

    fill_in(owned, plan);
    owned->overview = (struct smpzone_overview){
        .expanders = owned->expanders,
        .count = survey->count,
        .chosen = survey->chosen,
        .hosts = owned->hosts,
        .host_count = access->count,
        .targets = access->targets,
        .target_count = access->target_count,
        .unseen = access->blind.all,
        .unseen_count = access->blind.count,
        .disks = owned->disks,
        .disk_count = survey->disks.count,
        .group_names = {owned->names[SMPZONE_MOMENT_BEFORE], owned->names[SMPZONE_MOMENT_AFTER]},
        .steps = plan->assessment.steps,
        .step_count = plan->assessment.step_count,
        .findings = plan->assessment.findings,
        .finding_count = plan->assessment.finding_count,
        .changes = plan->changes,
        .changes_access = plan->changes && access_changes(access)};
    return &owned->overview;
}

void overview_free(struct smpzone_overview *overview)
{
    struct owned *owned = (struct owned *)overview;

    heap_release(owned->expanders);
    heap_release(owned->hosts);
    heap_release(owned->disks);
    heap_release(owned);
}
