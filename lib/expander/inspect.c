/* Showing the state to firmware. */
#include <smpzone/events.h>

#include "expander/access.h"
#include "expander/values.h"
#include "model/matrix.h"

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
    return SMPZONE_OK;
}

enum smpzone_status smpzone_expander_get_rows(const struct smpzone_expander *expander,
                                              enum smpzone_report_type type, unsigned start,
                                              unsigned count, uint8_t *rows, size_t size)
{
    unsigned groups = expander->geometry.groups;

    if ((unsigned)type > SMPZONE_REPORT_DEFAULT || start > groups || count > groups - start) {
        return SMPZONE_E_ARGUMENT;
    }
    if (size < (size_t)count * SMPZONE_ROW_SIZE(groups)) {
        return SMPZONE_E_SPACE;
    }
    smpzone_values_rows(expander, type, start, count, rows);
    return SMPZONE_OK;
}

enum smpzone_status smpzone_expander_get_row(const struct smpzone_expander *expander,
                                             enum smpzone_report_type type, unsigned source,
                                             uint8_t *row, size_t size)
{
    return smpzone_expander_get_rows(expander, type, source, 1, row, size);
}

void smpzone_expander_get_changes(const struct smpzone_expander *expander,
                                  struct smpzone_changes *changes)
{
    const struct smpzone_values *current = &expander->current;
    const struct smpzone_values *shadow = &expander->shadow;

    memset(changes, 0, sizeof *changes);
    if (!expander->lock.held) {
        return;
    }
    if (current->enabled != shadow->enabled) {
        changes->settings = SMPZONE_SETTING_ENABLED;
    }
    smpzone_matrix_compare(expander->tables.current, expander->tables.shadow,
                           expander->geometry.groups, changes->rows);
    if (!is_all((const uint8_t *)changes->rows, sizeof changes->rows, 0)) {
        changes->settings |= SMPZONE_SETTING_TABLE;
    }
    for (unsigned phy = 0; smpzone_is_phy(expander, phy); phy++) {
        if (!smpzone_phy_equal(current->phys[phy], shadow->phys[phy])) {
            smpzone_set_add(changes->phys, phy);
            changes->settings |= SMPZONE_SETTING_PHYS;
        }
    }
}
