#include "check/kept.h"

static bool is_factory_table(const struct state *state, const struct table *table)
{
    bool is_blank = true;

    for (unsigned group = 0; group < SMPZONE_GROUPS_MAX; group++) {
        is_blank &= group == SMPZONE_GROUP_OPEN || !state_has_rights(table, group);
    }
    return is_blank || state_first_difference(table, &state->defaults) == SMPZONE_GROUPS_MAX;
}

/*
 * Defaults that put phys in different groups are zoning like any other: an enable would keep hosts
 * apart by them.
 */
static bool are_factory_phys(const struct state *state, unsigned type)
{
    const struct phy_report *first = NULL;

    for (unsigned number = 0; number < state->general.phy_count; number++) {
        const struct phy_report *phy = &state->phys[number];
        const struct phy_values values = phy->values[type];
        bool is_blank = values.group == 0 && values.flags == 0;
        bool is_default = values_equal(values, phy->values[SMPZONE_REPORT_DEFAULT]);

        if (!phy->present) {
            continue;
        }
        first = first != NULL ? first : phy;
        if (!(is_blank || is_default) || values.group != first->values[type].group) {
            return false;
        }
    }
    return true;
}

static bool restarts_enabled(const struct state *state)
{
    for (unsigned phy = 0; phy < state->general.phy_count; phy++) {
        if (state->phys[phy].enabled[SMPZONE_REPORT_SAVED]) {
            return true;
        }
    }
    return false;
}

bool kept_zoning_in(const struct state *state)
{
    bool in_current = !are_factory_phys(state, SMPZONE_REPORT_CURRENT) ||
                      !is_factory_table(state, &state->current);
    bool in_saved = !are_factory_phys(state, SMPZONE_REPORT_SAVED) ||
                    !is_factory_table(state, &state->saved) || restarts_enabled(state);

    return !state->general.enabled && (in_current || in_saved);
}
