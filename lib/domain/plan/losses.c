#include "domain/plan/losses.h"

#include "common/phrase.h"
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

/*
 * Only a path that is seen to work, now and afterwards, counts. The kernel keeps one that zoning
 * took earlier, and does not use it again just because this change gives it back.
 */
static bool keeps_working(const struct survey *survey, const struct access *access,
                          const struct local_disk *path)
{
    struct smpzone_place place;

    if (path->is_down || !locate(survey, access, path, &place)) {
        return false;
    }
    const struct host_access *owner = find_owner(access, survey->expanders[place.member], path);
    bool is_behind_unread = survey_link(survey, place)->attached_sas_address != path->sas_address;
    return owner != NULL && !is_behind_unread &&
           access_reaches(owner, SMPZONE_MOMENT_BEFORE, place) &&
           access_reaches(owner, access->shown, place);
}

static const struct local_disk *find_other_path(const struct plan *plan,
                                                const struct access *access_elsewhere,
                                                const struct local_disk *disk)
{
    const struct survey *survey = plan->survey;

    for (size_t i = 0; i < survey->disks.count; i++) {
        const struct local_disk *path = &survey->disks.all[i];

        if (path != disk && strcmp(path->multipath, disk->multipath) == 0 &&
            (keeps_working(survey, &plan->access, path) ||
             (survey->elsewhere != NULL &&
              keeps_working(survey->elsewhere, access_elsewhere, path)))) {
            return path;
        }
    }
    return NULL;
}

/* True if that is a hazard. */
static bool warn_of_use(const struct plan *plan, const struct access *access_elsewhere,
                        const struct local_disk *disk, enum loss loss, struct warnings *warnings)
{
    const struct sentence title = disk_title(disk->name, disk->serial);
    const char *would = loss == LOSS_CERTAIN ? "would" : "may";

    if (disk->multipath[0] == '\0' || disk->bypasses_map) {
        warn_of_hazard(warnings, HAZARD_DISK_IN_USE, "this host %s lose %s, which is %s", would,
                       title.text, disk->use);
        return true;
    }
    const struct local_disk *other = find_other_path(plan, access_elsewhere, disk);
    if (other == NULL) {
        warn_of_hazard(warnings, HAZARD_DISK_IN_USE,
                       "this host %s lose %s, which is %s; no other path remains, and %s is %s",
                       would, title.text, disk->use, disk->multipath, disk->map_use);
        return true;
    }
    warn(warnings, "this host %s lose the path %s, which is %s; /dev/%s remains", would, title.text,
         disk->use, other->name);
    return false;
}

/* One warning for each reason, since one reason often covers a whole shelf. It empties `doubts`. */
static void warn_of_doubts(const struct local_disks *disks, const char **doubts,
                           struct warnings *warnings)
{
    for (size_t first = 0; first < disks->count; first++) {
        const char *doubt = doubts[first];
        struct phrase names = {.heap = warnings->heap};

        if (doubt == NULL) {
            continue;
        }
        for (size_t i = first; i < disks->count; i++) {
            if (doubts[i] != NULL && strcmp(doubts[i], doubt) == 0) {
                phrase_part(&names, ", ");
                phrase_add(&names, "/dev/%s", disks->all[i].name);
                doubts[i] = NULL;
            }
        }
        warn_of_hazard(warnings, HAZARD_DISK_USE_UNKNOWN,
                       "cannot tell whether this host is using %s, which it stands to lose: %s",
                       names.text, doubt);
        heap_release(names.text);
    }
}

void review_losses(const struct plan *plan, struct warnings *warnings)
{
    const struct survey *survey = plan->survey;
    const char **doubts = heap_allocate(survey->heap, survey->disks.count, sizeof *doubts);
    struct access access_elsewhere = {0};

    if (survey->elsewhere != NULL) {
        access_compute(survey->elsewhere, SMPZONE_MOMENT_BEFORE, &access_elsewhere);
    }
    for (size_t i = 0; i < survey->disks.count; i++) {
        const struct local_disk *disk = &survey->disks.all[i];
        enum loss loss = local_disk_is_idle(disk) ? LOSS_NONE : plan_loses_disk(plan, disk);

        if (loss == LOSS_NONE) {
            continue;
        }
        bool is_hazard =
            disk->use[0] != '\0' && warn_of_use(plan, &access_elsewhere, disk, loss, warnings);
        doubts[i] = is_hazard ? NULL : disk->doubt;
    }
    warn_of_doubts(&survey->disks, doubts, warnings);
    access_free(&access_elsewhere);
    heap_release(doubts);
}
