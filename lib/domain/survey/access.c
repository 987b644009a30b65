#include "domain/survey/access.h"

#include "common/phys.h"

static struct host_access *find_or_add_host(const struct survey *survey, struct access *access,
                                            struct smpzone_place place)
{
    uint64_t address = survey->members[place.member].before->links[place.phy].attached_sas_address;

    for (size_t i = 0; i < access->count; i++) {
        if (access->hosts[i].address == address) {
            return &access->hosts[i];
        }
    }
    access->hosts = heap_grow(survey->heap, access->hosts, access->count, sizeof *access->hosts);
    access->hosts[access->count] = (struct host_access){
        address,
        place,
        {heap_allocate(survey->heap, survey->count, sizeof(struct smpzone_reach)),
         heap_allocate(survey->heap, survey->count, sizeof(struct smpzone_reach))}};
    return &access->hosts[access->count++];
}

/* Every phy counts, since a wide port may be split now. */
static void add_host_phy(const struct survey *survey, struct access *access,
                         struct smpzone_place place, struct smpzone_reach *scratch)
{
    struct host_access *host = find_or_add_host(survey, access, place);

    for (int moment = SMPZONE_MOMENT_BEFORE; moment <= SMPZONE_MOMENT_AFTER; moment++) {
        (void)smpzone_manager_predict(survey->members, survey->count, (enum smpzone_moment)moment,
                                      place, scratch);
        for (size_t i = 0; i < survey->count; i++) {
            host->reach[moment][i].manages |= scratch[i].manages;
            host->reach[moment][i].smp_port |= scratch[i].smp_port;
            for (size_t phy = 0; phy < SMPZONE_PHYS_MAX; phy++) {
                host->reach[moment][i].phys[phy] |= scratch[i].phys[phy];
            }
        }
    }
}

/* A target is its port's first phy, and is reached if any of its phys is. */
static void add_targets(const struct survey *survey, struct access *access, size_t member)
{
    const struct smpzone_snapshot *snapshot = survey->members[member].before;

    for (uint8_t phy = 0; phy < snapshot->general.number_of_phys; phy++) {
        uint8_t first = first_of_port(snapshot, phy);

        if (is_target(&snapshot->links[phy]) && first == phy) {
            access->targets = heap_grow(survey->heap, access->targets, access->target_count,
                                        sizeof *access->targets);
            access->targets[access->target_count++] =
                (struct smpzone_place){.member = member, .phy = phy};
        }
        if (survey_is_blind(survey, (struct smpzone_place){.member = member, .phy = phy}) &&
            first == phy) {
            places_add(&access->blind, member, phy);
        }
        for (size_t i = 0; i < 2 * access->count; i++) {
            struct smpzone_reach *reach = &access->hosts[i / 2].reach[i % 2][member];

            reach->phys[first] |= reach->phys[phy];
        }
    }
}

void access_compute(const struct survey *survey, enum smpzone_moment shown, struct access *access)
{
    struct smpzone_reach *scratch = heap_allocate(survey->heap, survey->count, sizeof *scratch);

    *access = (struct access){.shown = shown, .blind.heap = survey->heap};
    for (size_t i = 0; i < survey->count; i++) {
        const struct smpzone_snapshot *snapshot = survey->members[i].before;

        for (uint8_t phy = 0; phy < snapshot->general.number_of_phys; phy++) {
            const struct smpzone_place place = {.member = i, .phy = phy};

            if (is_host(&snapshot->links[phy])) {
                add_host_phy(survey, access, place, scratch);
            }
        }
    }
    for (size_t i = 0; i < survey->count; i++) {
        add_targets(survey, access, i);
    }
    heap_release(scratch);
}

void access_free(struct access *access)
{
    for (size_t i = 0; i < access->count; i++) {
        heap_release(access->hosts[i].reach[SMPZONE_MOMENT_BEFORE]);
        heap_release(access->hosts[i].reach[SMPZONE_MOMENT_AFTER]);
    }
    heap_release(access->hosts);
    heap_release(access->targets);
    heap_release(access->blind.all);
}

bool access_reaches(const struct host_access *host, enum smpzone_moment moment,
                    struct smpzone_place target)
{
    return host->reach[moment][target.member].phys[target.phy];
}

bool access_changes(const struct access *access)
{
    for (size_t at = 0; at < access->target_count + access->blind.count; at++) {
        struct smpzone_place place = at < access->target_count
                                         ? access->targets[at]
                                         : access->blind.all[at - access->target_count];

        for (size_t i = 0; i < access->count; i++) {
            if (access_reaches(&access->hosts[i], SMPZONE_MOMENT_BEFORE, place) !=
                access_reaches(&access->hosts[i], SMPZONE_MOMENT_AFTER, place)) {
                return true;
            }
        }
    }
    return false;
}
