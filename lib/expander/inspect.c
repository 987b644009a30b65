/* Showing the state to firmware. */
#include "expander/access.h"
#include "expander/link.h"
#include "expander/values.h"

#include <string.h>

void smpzone_expander_get_state(const struct smpzone_expander *expander,
                                struct smpzone_expander_state *state)
{
    *state = (struct smpzone_expander_state){
        .lock_holder = expander->lock.holder,
        .change_count = expander->change_count,
        .zoning_enabled = expander->current.enabled,
        .zone_locked = expander->lock.held,
        .zone_configuring = expander->lock.configuring,
        .loading = expander->saving.loading,
        .saving = smpzone_is_saving(expander),
        .failed_closed = smpzone_failed_closed(expander),
        .imported = smpzone_runs_on_import(expander),
    };
}

enum smpzone_status smpzone_expander_get_phy(const struct smpzone_expander *expander,
                                             enum smpzone_report_type type, uint8_t phy,
                                             struct smpzone_phy_state *state)
{
    memset(state, 0, sizeof *state);
    if ((unsigned)type > SMPZONE_REPORT_DEFAULT || !smpzone_is_phy(expander, phy)) {
        return SMPZONE_E_ARGUMENT;
    }
    smpzone_phy_unpack(smpzone_values_of(expander, type, SMPZONE_SETTING_PHYS)->phys[phy],
                       &state->info);
    state->inside_zpsds = expander->links[phy].inside;
    state->effective_group = smpzone_group_of(expander, phy);
    state->needs_link_reset = smpzone_needs_link_reset(expander, phy);
    return SMPZONE_OK;
}

enum smpzone_status smpzone_expander_get_rows(const struct smpzone_expander *expander,
                                              enum smpzone_report_type type, unsigned start,
                                              unsigned count, uint8_t *rows, size_t size)
{
    enum smpzone_status status = (unsigned)type <= SMPZONE_REPORT_DEFAULT
                                     ? smpzone_values_check_rows(expander, start, count, size)
                                     : SMPZONE_E_ARGUMENT;

    if (status == SMPZONE_OK) {
        smpzone_values_rows(expander, type, start, count, rows);
    }
    return status;
}

enum smpzone_status smpzone_expander_get_row(const struct smpzone_expander *expander,
                                             enum smpzone_report_type type, unsigned source,
                                             uint8_t *row, size_t size)
{
    return smpzone_expander_get_rows(expander, type, source, 1, row, size);
}
