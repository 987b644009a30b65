/*
 * struct smpzone_table. Unlike an expander's matrix it keeps every row whole, one after another,
 * since it must be able to record a table that is not symmetric.
 */
#include "model/bytes.h"
#include "model/rows.h"

#include <string.h>

STATIC_ASSERT(a_table_holds_every_row,
              sizeof(((struct smpzone_table *)0)->words) / SMPZONE_GROUPS_MAX ==
                  SMPZONE_ROW_SIZE(SMPZONE_GROUPS_MAX));

static bool get_entry(const struct smpzone_table *table, unsigned source, unsigned destination)
{
    return smpzone_set_has(&table->words[smpzone_row_start(table, source)], destination);
}

static void set_entry(struct smpzone_table *table, unsigned source, unsigned destination,
                      bool allowed)
{
    smpzone_set_put(&table->words[smpzone_row_start(table, source)], destination, allowed);
}

static bool has_group(const struct smpzone_table *table, unsigned group)
{
    return group < table->groups;
}

enum smpzone_status smpzone_table_init(struct smpzone_table *table, unsigned groups)
{
    if (groups != 128 && groups != 256) {
        return SMPZONE_E_ARGUMENT;
    }
    memset(table, 0, sizeof *table);
    table->groups = (uint16_t)groups;
    for (unsigned group = 0; group < groups; group++) {
        set_entry(table, group, SMPZONE_GROUP_OPEN, true);
        set_entry(table, SMPZONE_GROUP_OPEN, group, true);
    }
    return SMPZONE_OK;
}

bool smpzone_group_is_configurable(unsigned group)
{
    return group < SMPZONE_GROUP_FIRST_USER ? (FIXED_COLUMNS >> group & 1U) == 0
                                            : group < SMPZONE_GROUPS_MAX;
}

bool smpzone_table_allows(const struct smpzone_table *table, unsigned source, unsigned destination)
{
    return has_group(table, source) && has_group(table, destination) &&
           get_entry(table, source, destination);
}

enum smpzone_status smpzone_table_set_pair(struct smpzone_table *table, unsigned a, unsigned b,
                                           bool allowed)
{
    if (!has_group(table, a) || !has_group(table, b) || !smpzone_group_is_configurable(a) ||
        !smpzone_group_is_configurable(b)) {
        return SMPZONE_E_ARGUMENT;
    }
    set_entry(table, a, b, allowed);
    set_entry(table, b, a, allowed);
    return SMPZONE_OK;
}

enum smpzone_status smpzone_table_load(struct smpzone_table *table, unsigned start, unsigned count,
                                       const uint8_t *rows, size_t row_size)
{
    unsigned width = (unsigned)row_size * 8U;

    if ((row_size != SMPZONE_ROW_SIZE(128) && row_size != SMPZONE_ROW_SIZE(256)) ||
        width > table->groups || start > width || count > width - start) {
        return SMPZONE_E_ARGUMENT;
    }
    for (unsigned source = start; source < start + count; source++, rows += row_size) {
        for (unsigned other = 0; other < table->groups; other++) {
            unsigned byte = other < width ? rows[row_size - 1U - other / 8U] : 0U;

            /* It refuses the fixed entries, which so keep their values. */
            (void)smpzone_table_set_pair(table, source, other, (byte >> (other % 8U) & 1U) != 0);
        }
    }
    return SMPZONE_OK;
}

enum smpzone_status smpzone_table_get_row(const struct smpzone_table *table, unsigned source,
                                          uint8_t *row, size_t size)
{
    if (!has_group(table, source)) {
        return SMPZONE_E_ARGUMENT;
    }
    if (size < SMPZONE_ROW_SIZE(table->groups)) {
        return SMPZONE_E_SPACE;
    }
    smpzone_row_to_wire(&table->words[smpzone_row_start(table, source)], table->groups, row);
    return SMPZONE_OK;
}

enum smpzone_status smpzone_table_set_row(struct smpzone_table *table, unsigned source,
                                          const uint8_t *row, size_t size)
{
    if (!has_group(table, source) || size != SMPZONE_ROW_SIZE(table->groups)) {
        return SMPZONE_E_ARGUMENT;
    }
    smpzone_row_from_wire(&table->words[smpzone_row_start(table, source)], table->groups, row);
    return SMPZONE_OK;
}

bool smpzone_table_is_valid(const struct smpzone_table *table)
{
    for (unsigned source = 0; source < table->groups; source++) {
        if (!smpzone_has_fixed_columns(source, table->words[smpzone_row_start(table, source)])) {
            return false;
        }
        for (unsigned earlier = 0; earlier < source; earlier++) {
            if (get_entry(table, source, earlier) != get_entry(table, earlier, source)) {
                return false;
            }
        }
    }
    return table->groups != 0;
}

bool smpzone_table_row_equal(const struct smpzone_table *a, const struct smpzone_table *b,
                             unsigned source)
{
    size_t at = smpzone_row_start(a, source);

    return a->groups == b->groups && has_group(a, source) &&
           memcmp(&a->words[at], &b->words[at], SMPZONE_ROW_SIZE(a->groups)) == 0;
}

bool smpzone_table_equal(const struct smpzone_table *a, const struct smpzone_table *b)
{
    return a->groups == b->groups &&
           memcmp(a->words, b->words, (size_t)a->groups * SMPZONE_ROW_SIZE(a->groups)) == 0;
}
