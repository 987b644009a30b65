#include "check/spares.h"

#define PHY_GROUPS 128U /* the drafts reserve the rest for phys */

static bool has_rights(const struct table *table, unsigned group)
{
    for (unsigned other = 0; other < SMPZONE_GROUPS_MAX; other++) {
        if (other != SMPZONE_GROUP_OPEN &&
            (row_has(&table->rows[group], other) || row_has(&table->rows[other], group))) {
            return true;
        }
    }
    return false;
}

static bool is_spare(const struct state *state, unsigned group)
{
    for (unsigned phy = 0; phy < state->general.phy_count; phy++) {
        for (unsigned type = 0; type <= SMPZONE_REPORT_DEFAULT; type++) {
            if (state->phys[phy].values[type].group == group) {
                return false;
            }
        }
    }
    return !has_rights(&state->current, group) && !has_rights(&state->saved, group);
}

/* Higher is better, and 0 will not do. An empty phy with a group may be a lane that is down. */
static unsigned fitness(const struct state *state, const struct phy_report *phy)
{
    struct phy_values values = phy->values[SMPZONE_REPORT_CURRENT];

    if (!phy->present || phy->inside || (values.flags & REQUESTED_INSIDE) != 0) {
        return 0;
    }
    if (phy->is_empty) {
        return values.group == 0 ? 3 : 2;
    }
    return !state->general.enabled && phy->device == SMPZONE_DEVICE_END ? 1 : 0;
}

struct spares spares_choose(const struct state *state)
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

        if (fitness(state, phy) > best) {
            best = fitness(state, phy);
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
    return needed_phy(probe, probe->spares->phy, "no phy is empty");
}

unsigned spare_disk(struct probe *probe)
{
    return needed_phy(probe, probe->spares->disk, "no SAS disk is attached");
}

unsigned some_phy(struct probe *probe)
{
    return needed_phy(probe, probe->spares->any_phy, "no phy could be read");
}
