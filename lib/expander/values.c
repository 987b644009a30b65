#include "expander/values.h"

#include "expander/rules.h"
#include "model/matrix.h"

#include <string.h>

/* Shadow values are the current ones while unlocked, and so are saved values until they load. */
static unsigned effective_type(const struct smpzone_expander *expander, unsigned type)
{
    bool lacking = (type == SMPZONE_REPORT_SHADOW && !expander->lock.held) ||
                   (type == SMPZONE_REPORT_SAVED && expander->saving.loading);

    return lacking ? SMPZONE_REPORT_CURRENT : type;
}

const struct smpzone_values *smpzone_values_of(const struct smpzone_expander *expander,
                                               unsigned type, unsigned setting)
{
    switch (effective_type(expander, type)) {
    case SMPZONE_REPORT_CURRENT:
        return &expander->current;
    case SMPZONE_REPORT_SHADOW:
        return &expander->shadow;
    case SMPZONE_REPORT_SAVED: /* the newest, durable or not */
        if ((expander->saving.queued & setting) != 0) {
            return &expander->staged;
        }
        return expander->saving.in_flight != 0 ? &expander->writing : &expander->stored;
    default:
        return &expander->defaults;
    }
}

void smpzone_values_copy(const struct smpzone_expander *expander, struct smpzone_values *to,
                         const struct smpzone_values *from, unsigned settings)
{
    if ((settings & SMPZONE_SETTING_ENABLED) != 0) {
        to->enabled = from->enabled;
    }
    if ((settings & SMPZONE_SETTING_PHYS) != 0) {
        memcpy(to->phys, from->phys, expander->geometry.phys * sizeof *to->phys);
    }
    if ((settings & SMPZONE_SETTING_PASSWORD) != 0) {
        to->password = from->password;
    }
}

bool smpzone_values_take_phys(const struct smpzone_expander *expander, struct smpzone_values *to,
                              const struct smpzone_phy_info *phys)
{
    memset(to->phys, 0, expander->geometry.phys * sizeof *to->phys);
    for (size_t phy = 0; phys != NULL && phy < expander->geometry.phys; phy++) {
        if (phys[phy].zone_group >= expander->geometry.groups) {
            return false;
        }
        to->phys[phy] = smpzone_phy_pack(&phys[phy]);
    }
    return true;
}

/* Where a table is to be had: in a matrix, or else as rows, or else it is the usual one. */
struct source {
    const uint32_t *matrix;
    const uint8_t *rows;
};

static struct source saved_table(const struct smpzone_expander *expander)
{
    const struct smpzone_saving *saving = &expander->saving;

    if (!smpzone_can_save(expander, SMPZONE_SETTING_TABLE)) {
        return (struct source){NULL,
                               smpzone_failed_closed(expander) ? NULL : expander->default_table};
    }
    if ((saving->queued & SMPZONE_SETTING_TABLE) != 0 && smpzone_saves_all(expander->revision)) {
        return (struct source){expander->tables.current, NULL}; /* see begin_save() */
    }
    if (((saving->queued | saving->in_flight) & SMPZONE_SETTING_TABLE) != 0) {
        return (struct source){expander->tables.pending, NULL};
    }
    return (struct source){expander->tables.stored, NULL};
}

static struct source table_of(const struct smpzone_expander *expander, unsigned type)
{
    switch (effective_type(expander, type)) {
    case SMPZONE_REPORT_CURRENT:
        return (struct source){expander->tables.current, NULL};
    case SMPZONE_REPORT_SHADOW:
        return (struct source){expander->tables.shadow, NULL};
    case SMPZONE_REPORT_SAVED:
        return saved_table(expander);
    default:
        return (struct source){NULL, expander->default_table};
    }
}

void smpzone_values_copy_table(const struct smpzone_expander *expander, uint32_t *to, unsigned type)
{
    struct source from = table_of(expander, type);
    unsigned groups = expander->geometry.groups;

    if (from.rows != NULL) {
        for (unsigned source = 0; source < groups; source++) {
            smpzone_matrix_set_row(to, groups, source, from.rows);
            from.rows += SMPZONE_ROW_SIZE(groups);
        }
    } else if (from.matrix == NULL) {
        smpzone_matrix_reset(to, groups);
    } else if (from.matrix != to) {
        smpzone_matrix_copy(to, from.matrix, groups);
    }
}

bool smpzone_values_take_table(const struct smpzone_expander *expander, uint32_t *to,
                               const uint8_t *rows)
{
    unsigned groups = expander->geometry.groups;

    smpzone_matrix_reset(to, groups);
    for (unsigned source = 0; rows != NULL && source < groups; source++) {
        if (!smpzone_matrix_set_checked_row(to, groups, source, rows)) {
            return false;
        }
        rows += SMPZONE_ROW_SIZE(groups);
    }
    return true;
}

const uint32_t *smpzone_values_matrix(const struct smpzone_expander *expander, unsigned type)
{
    return table_of(expander, type).matrix;
}

enum smpzone_status smpzone_values_check_rows(const struct smpzone_expander *expander,
                                              unsigned start, unsigned count, size_t size)
{
    unsigned groups = expander->geometry.groups;

    if (start > groups || count > groups - start) {
        return SMPZONE_E_ARGUMENT;
    }
    return size < (size_t)count * SMPZONE_ROW_SIZE(groups) ? SMPZONE_E_SPACE : SMPZONE_OK;
}

void smpzone_values_rows(const struct smpzone_expander *expander, unsigned type, unsigned start,
                         unsigned count, uint8_t *rows)
{
    struct source from = table_of(expander, type);
    size_t size = SMPZONE_ROW_SIZE(expander->geometry.groups);

    if (from.matrix != NULL) {
        smpzone_matrix_get_rows(from.matrix, expander->geometry.groups, start, count, rows);
    } else if (from.rows != NULL) {
        memcpy(rows, &from.rows[start * size], count * size);
    } else {
        for (unsigned source = start; source < start + count; source++, rows += size) {
            memset(rows, source == SMPZONE_GROUP_OPEN ? 0xFF : 0, size);
            rows[size - 1] |= (uint8_t)OPEN_COLUMN;
        }
    }
}
