#include "domain/survey/names.h"

#include "common/phys.h"

void name_groups(const struct survey *survey, enum smpzone_moment moment, struct group_names *names)
{
    static const char *const fixed[] = {"isolated", "open", "management", "broadcast"};
    static const char *const by_members[] = {"zone", "host", "disks", "zone"};
    unsigned members[SMPZONE_GROUPS_MAX] = {0};

    for (size_t i = 0; i < survey->count; i++) {
        const struct smpzone_snapshot *snapshot = survey->members[i].before;
        const struct smpzone_zoning *zoning =
            moment == SMPZONE_MOMENT_AFTER ? &survey->wanted[i] : &snapshot->current;

        for (size_t phy = 0; phy < snapshot->general.number_of_phys; phy++) {
            members[zoning->phys[phy].zone_group] |= (is_host(&snapshot->links[phy]) ? 1U : 0U) |
                                                     (is_target(&snapshot->links[phy]) ? 2U : 0U);
        }
    }
    for (unsigned group = 0; group < SMPZONE_GROUPS_MAX; group++) {
        struct name *name = &names->of[group];

        if (group < LENGTH_OF(fixed)) {
            snprintf(name->text, sizeof name->text, "%s", fixed[group]);
        } else {
            snprintf(name->text, sizeof name->text, "%s-%u", by_members[members[group]], group);
        }
    }
}
