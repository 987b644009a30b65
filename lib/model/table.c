/* struct smpzone_table: a matrix with its size, and with every argument checked. */
#include "model/matrix.h"

#include <string.h>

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
    smpzone_matrix_reset(table->words, groups);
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
           smpzone_matrix_get(table->words, table->groups, source, destination);
}

static void set_entry(struct smpzone_table *table, unsigned source, unsigned destination,
                      bool allowed)
{
    uint32_t *word = &table->words[source * ROW_WORDS(table->groups) + destination / 32U];
    uint32_t bit = UINT32_C(1) << (destination % 32U);

    *word = allowed ? *word | bit : *word & ~bit;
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
    struct smpzone_rows request = {rows, row_size, (unsigned)row_size * 8U, start, count};

    if ((row_size != SMPZONE_ROW_SIZE(128) && row_size != SMPZONE_ROW_SIZE(256)) ||
        request.width > table->groups || start > request.width || count > request.width - start) {
        return SMPZONE_E_ARGUMENT;
    }
    smpzone_matrix_load(table->words, table->words, table->groups, &request);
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
    smpzone_matrix_get_row(table->words, table->groups, source, row);
    return SMPZONE_OK;
}

enum smpzone_status smpzone_table_set_row(struct smpzone_table *table, unsigned source,
                                          const uint8_t *row, size_t size)
{
    if (!has_group(table, source) || size != SMPZONE_ROW_SIZE(table->groups)) {
        return SMPZONE_E_ARGUMENT;
    }
    smpzone_matrix_set_row(table->words, table->groups, source, row);
    return SMPZONE_OK;
}

bool smpzone_table_is_valid(const struct smpzone_table *table)
{
    for (unsigned source = 0; source < table->groups; source++) {
        if (!smpzone_matrix_row_is_valid(table->words, table->groups, source)) {
            return false;
        }
    }
    return table->groups != 0;
}

bool smpzone_table_row_equal(const struct smpzone_table *a, const struct smpzone_table *b,
                             unsigned source)
{
    size_t at = source * ROW_WORDS(a->groups);

    return a->groups == b->groups && has_group(a, source) &&
           memcmp(&a->words[at], &b->words[at], SMPZONE_ROW_SIZE(a->groups)) == 0;
}

bool smpzone_table_equal(const struct smpzone_table *a, const struct smpzone_table *b)
{
    return a->groups == b->groups &&
           memcmp(a->words, b->words, MATRIX_WORDS(a->groups) * sizeof a->words[0]) == 0;
}
