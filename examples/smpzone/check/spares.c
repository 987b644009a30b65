#include "check/spares.h"

#define PHY_GROUPS 128U /* the drafts reserve the rest for phys */

static bool is_spare(const struct state *state, unsigned group)
{
    for (unsigned phy = 0; phy < state->general.phy_count; phy++) {
        for (unsigned type = 0; type <= SMPZONE_REPORT_DEFAULT; type++) {
            if (state->phys[phy].values[type].group == group) {
                return false;
            }
        }
    }
    return !state_has_rights(&state->current, group) && !state_has_rights(&state->saved, group);
}

/* Higher is better, and 0 will not do. An empty phy with a group may be a lane that is down. */
static unsigned fitness(const struct state *state, const struct phy_report *phy, bool keeps_zoning)
{
    struct phy_values values = phy->values[SMPZONE_REPORT_CURRENT];

    if (!phy->present || phy->inside || (values.flags & REQUESTED_INSIDE) != 0) {
        return 0;
    }
    if (phy->is_empty && values.group == 0) {
        return 3;
    }
    if (keeps_zoning) {
        return 0; /* an expander may hand even shadow values to the manager that enables it */
    }
    if (phy->is_empty) {
        return 2;
    }
    return !state->general.enabled && phy->device == SMPZONE_DEVICE_END ? 1 : 0;
}

struct spares spares_choose(const struct state *state, bool keeps_zoning)
{
    struct spares spares = {.phy = NO_PHY, .disk = NO_PHY, .any_phy = NO_PHY};
    unsigned best = 0;

    for (unsigned group = FIRST_FREE_GROUP; group + 1 < PHY_GROUPS; group++) {
        if (is_spare(state, group) && is_spare(state, group + 1)) {
            spares.group = group;
        }
    }
    for (unsigned number = state->general.phy_count; number-- > 0;) {
        const struct phy_report *phy = &state->phys[number];

        if (fitness(state, phy, keeps_zoning) > best) {
            best = fitness(state, phy, keeps_zoning);
            spares.phy = number;
        }
        spares.disk = phy->is_sas_disk ? number : spares.disk;
        spares.any_phy = phy->present ? number : spares.any_phy;
    }
    return spares;
}

unsigned spare_group(struct probe *probe)
{
    need_that(probe, probe->spares->group != 0, "no two neighbouring zone groups are spare");
    return probe->spares->group;
}

static unsigned needed_phy(struct probe *probe, unsigned phy, const char *lack)
{
    return need_that(probe, phy != NO_PHY, "%s", lack) ? phy : 0;
}

unsigned spare_phy(struct probe *probe)
{
    return needed_phy(probe, probe->spares->phy,
                      probe->keeps_zoning ? "no phy is empty and outside the zoning that it keeps"
                                          : "no phy is empty");
}

unsigned spare_disk(struct probe *probe)
{
    return needed_phy(probe, probe->spares->disk, "no SAS disk is attached");
}

unsigned some_phy(struct probe *probe)
{
    return needed_phy(probe, probe->spares->any_phy, "no phy could be read");
}
