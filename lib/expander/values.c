/* Finding and copying current, shadow, saved and default values, and showing them to firmware. */
#include "expander/state.h"
#include "model/matrix.h"

#include <string.h>

const struct smpzone_values *smpzone_values_of(const struct smpzone_expander *expander,
                                               unsigned type, unsigned setting)
{
    const struct smpzone_saving *saving = &expander->saving;

    if (type == SMPZONE_REPORT_DEFAULT) {
        return &expander->defaults;
    }
    if (type == SMPZONE_REPORT_SAVED && !saving->loading) { /* the newest, durable or not */
        if ((saving->queued & setting) != 0) {
            return &expander->staged;
        }
        return saving->in_flight != 0 ? &expander->writing : &expander->stored;
    }
    return type == SMPZONE_REPORT_SHADOW && expander->lock.held ? &expander->shadow
                                                                : &expander->current;
}

static void copy_table(const struct smpzone_expander *expander, uint32_t *to, const uint32_t *from)
{
    unsigned groups = expander->geometry.groups;

    if (to == from) {
        return;
    }
    if (from != NULL) {
        memcpy(to, from, MATRIX_WORDS(groups) * sizeof *to);
    } else if (expander->default_table == NULL) {
        smpzone_matrix_reset(to, groups);
    } else {
        for (unsigned source = 0; source < groups; source++) {
            smpzone_matrix_set_row(
                to, groups, source,
                &expander->default_table[(size_t)source * SMPZONE_ROW_SIZE(groups)]);
        }
    }
}

void smpzone_values_copy(const struct smpzone_expander *expander, struct smpzone_values *to,
                         const struct smpzone_values *from, unsigned settings)
{
    if ((settings & SMPZONE_SETTING_ENABLED) != 0) {
        to->enabled = from->enabled;
    }
    if ((settings & SMPZONE_SETTING_TABLE) != 0) {
        copy_table(expander, to->table, from->table);
    }
    if ((settings & SMPZONE_SETTING_PHYS) != 0) {
        memcpy(to->phys, from->phys, expander->geometry.phys * sizeof *to->phys);
    }
    if ((settings & SMPZONE_SETTING_PASSWORD) != 0) {
        to->password = from->password;
    }
}

void smpzone_values_row(const struct smpzone_expander *expander, unsigned type, unsigned source,
                        uint8_t *row)
{
    const uint32_t *table = smpzone_values_of(expander, type, SMPZONE_SETTING_TABLE)->table;
    size_t size = SMPZONE_ROW_SIZE(expander->geometry.groups);

    if (table != NULL) {
        smpzone_matrix_get_row(table, expander->geometry.groups, source, row);
    } else if (expander->default_table != NULL) {
        memcpy(row, &expander->default_table[source * size], size);
    } else {
        memset(row, source == SMPZONE_GROUP_OPEN ? 0xFF : 0, size);
        row[size - 1] |= OPEN_COLUMN;
    }
}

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
        .failed_closed = expander->saving.failed_closed,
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

enum smpzone_status smpzone_expander_get_row(const struct smpzone_expander *expander,
                                             enum smpzone_report_type type, unsigned source,
                                             uint8_t *row, size_t size)
{
    if ((unsigned)type > SMPZONE_REPORT_DEFAULT || source >= expander->geometry.groups) {
        return SMPZONE_E_ARGUMENT;
    }
    if (size < SMPZONE_ROW_SIZE(expander->geometry.groups)) {
        return SMPZONE_E_SPACE;
    }
    smpzone_values_row(expander, type, source, row);
    return SMPZONE_OK;
}
