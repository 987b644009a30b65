/* Showing firmware what an activate would change, and what it would save. */
#include <smpzone/events.h>

#include "expander/rules.h"
#include "expander/save.h"
#include "expander/values.h"
#include "model/matrix.h"

#include <string.h>

static void compare_tables(const struct smpzone_expander *expander, const uint32_t *from,
                           const uint32_t *to, struct smpzone_changes *changes)
{
    smpzone_matrix_compare(from, to, expander->geometry.groups, changes->rows);
    if (!is_all((const uint8_t *)changes->rows, sizeof changes->rows, 0)) {
        changes->settings |= SMPZONE_SETTING_TABLE;
    }
}

static void compare_phys(const struct smpzone_expander *expander, const struct smpzone_values *from,
                         const struct smpzone_values *to, struct smpzone_changes *changes)
{
    for (unsigned phy = 0; smpzone_is_phy(expander, phy); phy++) {
        if (!smpzone_phy_equal(from->phys[phy], to->phys[phy])) {
            smpzone_set_add(changes->phys, phy);
            changes->settings |= SMPZONE_SETTING_PHYS;
        }
    }
}

void smpzone_expander_get_changes(const struct smpzone_expander *expander,
                                  struct smpzone_changes *changes)
{
    memset(changes, 0, sizeof *changes);
    if (!expander->lock.held) {
        return;
    }
    if (expander->current.enabled != expander->shadow.enabled) {
        changes->settings = SMPZONE_SETTING_ENABLED;
    }
    compare_tables(expander, expander->tables.current, expander->tables.shadow, changes);
    compare_phys(expander, &expander->current, &expander->shadow, changes);
}

static bool would_save(const struct smpzone_expander *expander, unsigned setting)
{
    return (smpzone_settings_to_save(expander) & setting) != 0;
}

static const struct smpzone_values *saved_values(const struct smpzone_expander *expander,
                                                 unsigned setting)
{
    return smpzone_values_of(expander, SMPZONE_REPORT_SAVED, setting);
}

static const struct smpzone_values *staged_values(const struct smpzone_expander *expander,
                                                  unsigned setting)
{
    if (!would_save(expander, setting)) {
        return saved_values(expander, setting);
    }
    return smpzone_saves_all(expander->revision) ? &expander->shadow : &expander->staged;
}

/* Only if an activate would save the table. */
static const uint32_t *staged_table(const struct smpzone_expander *expander)
{
    return smpzone_saves_all(expander->revision) ? expander->tables.shadow
                                                 : expander->tables.pending;
}

void smpzone_expander_get_saved_changes(const struct smpzone_expander *expander,
                                        struct smpzone_changes *changes)
{
    memset(changes, 0, sizeof *changes);
    if (saved_values(expander, SMPZONE_SETTING_ENABLED)->enabled !=
        smpzone_expander_get_staged_enabled(expander)) {
        changes->settings = SMPZONE_SETTING_ENABLED;
    }
    if (would_save(expander, SMPZONE_SETTING_TABLE)) {
        compare_tables(expander, smpzone_values_matrix(expander, SMPZONE_REPORT_SAVED),
                       staged_table(expander), changes);
    }
    compare_phys(expander, saved_values(expander, SMPZONE_SETTING_PHYS),
                 staged_values(expander, SMPZONE_SETTING_PHYS), changes);
}

bool smpzone_expander_get_staged_enabled(const struct smpzone_expander *expander)
{
    return staged_values(expander, SMPZONE_SETTING_ENABLED)->enabled;
}

enum smpzone_status smpzone_expander_get_staged_phy(const struct smpzone_expander *expander,
                                                    uint8_t phy, struct smpzone_phy_info *info)
{
    memset(info, 0, sizeof *info);
    if (!smpzone_is_phy(expander, phy)) {
        return SMPZONE_E_ARGUMENT;
    }
    smpzone_phy_unpack(staged_values(expander, SMPZONE_SETTING_PHYS)->phys[phy], info);
    return SMPZONE_OK;
}

enum smpzone_status smpzone_expander_get_staged_rows(const struct smpzone_expander *expander,
                                                     unsigned start, unsigned count, uint8_t *rows,
                                                     size_t size)
{
    enum smpzone_status status = smpzone_values_check_rows(expander, start, count, size);

    if (status != SMPZONE_OK) {
        return status;
    }
    if (would_save(expander, SMPZONE_SETTING_TABLE)) {
        smpzone_matrix_get_rows(staged_table(expander), expander->geometry.groups, start, count,
                                rows);
    } else {
        smpzone_values_rows(expander, SMPZONE_REPORT_SAVED, start, count, rows);
    }
    return SMPZONE_OK;
}
