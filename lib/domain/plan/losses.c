#include "domain/plan/losses.h"

#include "domain/survey/this_host.h"

#include <string.h>

/* The disk's own phy, or else the link behind which it is. False if the survey has neither. */
static bool locate(const struct survey *survey, const struct access *access,
                   const struct local_disk *disk, struct smpzone_place *place)
{
    for (size_t i = 0; i < access->target_count + access->blind.count; i++) {
        *place = i < access->target_count ? access->targets[i]
                                          : access->blind.all[i - access->target_count];
        if (local_disk_crosses(disk, survey->expanders[place->member]->snapshot.sas_address,
                               survey_link(survey, *place)->attached_sas_address)) {
            return true;
        }
    }
    return false;
}

/* The host port that the disk is behind, or NULL if that may be any. */
static const struct host_access *find_owner(const struct access *access,
                                            const struct expander_info *expander,
                                            const struct local_disk *disk)
{
    uint64_t address = host_port_of(disk, expander);

    for (size_t i = 0; i < access->count; i++) {
        if (access->hosts[i].address == address) {
            return &access->hosts[i];
        }
    }
    return NULL;
}

static bool is_lost(const struct plan *plan, const struct local_disk *disk,
                    struct smpzone_place place)
{
    const struct access *access = &plan->access;
    const struct host_access *owner =
        find_owner(access, plan->survey->expanders[place.member], disk);

    for (size_t i = 0; i < access->count; i++) {
        const struct host_access *host = &access->hosts[i];

        if ((owner == NULL || host == owner) &&
            access_reaches(host, SMPZONE_MOMENT_BEFORE, place) &&
            !access_reaches(host, SMPZONE_MOMENT_AFTER, place)) {
            return true;
        }
    }
    return false;
}

enum loss plan_loses_disk(const struct plan *plan, const struct local_disk *disk)
{
    const struct places *blind = &plan->access.blind;
    struct smpzone_place place;

    if (locate(plan->survey, &plan->access, disk, &place)) {
        return is_lost(plan, disk, place) ? LOSS_CERTAIN : LOSS_NONE;
    }
    for (size_t i = 0; disk->way_unknown && i < blind->count; i++) {
        if (plan->survey->expanders[blind->all[i].member]->node.host == disk->host &&
            is_lost(plan, disk, blind->all[i])) {
            return LOSS_POSSIBLE;
        }
    }
    return LOSS_NONE;
}

/* The kernel keeps a path that zoning took earlier, so only one that is seen to work counts. */
static bool works_afterwards(const struct survey *survey, const struct access *access,
                             const struct local_disk *path)
{
    struct smpzone_place place;

    if (!locate(survey, access, path, &place)) {
        return false;
    }
    const struct host_access *owner = find_owner(access, survey->expanders[place.member], path);
    return owner != NULL && access_reaches(owner, access->shown, place);
}

static const struct local_disk *find_other_path(const struct plan *plan,
                                                const struct access *access_elsewhere,
                                                const struct local_disk *disk)
{
    const struct survey *survey = plan->survey;

    for (size_t i = 0; disk->multipath[0] != '\0' && i < survey->disks.count; i++) {
        const struct local_disk *path = &survey->disks.all[i];

        if (path != disk && strcmp(path->multipath, disk->multipath) == 0 &&
            (works_afterwards(survey, &plan->access, path) ||
             (survey->elsewhere != NULL &&
              works_afterwards(survey->elsewhere, access_elsewhere, path)))) {
            return path;
        }
    }
    return NULL;
}

void review_losses(const struct plan *plan, struct warnings *warnings)
{
    const struct survey *survey = plan->survey;
    struct access access_elsewhere = {0};

    if (survey->elsewhere != NULL) {
        access_compute(survey->elsewhere, SMPZONE_MOMENT_BEFORE, &access_elsewhere);
    }
    for (size_t i = 0; i < survey->disks.count; i++) {
        const struct local_disk *disk = &survey->disks.all[i];
        enum loss loss = disk->use[0] != '\0' ? plan_loses_disk(plan, disk) : LOSS_NONE;
        const char *would = loss == LOSS_CERTAIN ? "would" : "may";

        if (loss == LOSS_NONE) {
            continue;
        }
        const struct local_disk *other = find_other_path(plan, &access_elsewhere, disk);
        if (other != NULL) {
            warn(warnings, "this host %s lose the path %s, which is %s; /dev/%s remains", would,
                 disk_title(disk->name, disk->serial).text, disk->use, other->name);
        } else {
            warn_of_hazard(warnings, HAZARD_DISK_IN_USE, "this host %s lose %s, which is %s%s",
                           would, disk_title(disk->name, disk->serial).text, disk->use,
                           disk->multipath[0] != '\0' ? "; no other path remains" : "");
        }
    }
    access_free(&access_elsewhere);
}
