/* A row of the permission table as 32-bit words: ZP[s,d] is bit d % 32 of word d / 32. */
#ifndef SMPZONE_MODEL_ROWS_H
#define SMPZONE_MODEL_ROWS_H

#include <smpzone/model.h>

#define ROW_WORDS(groups) ((size_t)(groups) / 32U)

/* The columns of word 0 that cannot be configured: groups 0, 1 and 4 to 7. */
#define FIXED_COLUMNS UINT32_C(0xF3)
#define OPEN_COLUMN (UINT32_C(1) << SMPZONE_GROUP_OPEN)

/* Where a word lies in a row in wire form, which has the last word first. */
static inline size_t smpzone_word_offset(unsigned groups, size_t word)
{
    return 4U * (ROW_WORDS(groups) - 1U - word);
}

/* A struct smpzone_table keeps every row whole, one after another. */
static inline size_t smpzone_row_start(const struct smpzone_table *table, unsigned source)
{
    return source * ROW_WORDS(table->groups);
}

/* Sets of groups, and of phys, are laid out as a row is. */
static inline void smpzone_set_add(uint32_t *set, size_t member)
{
    set[member / 32U] |= UINT32_C(1) << (member % 32U);
}

static inline bool smpzone_set_has(const uint32_t *set, size_t member)
{
    return (set[member / 32U] >> (member % 32U) & 1U) != 0;
}

static inline bool smpzone_has_fixed_columns(unsigned source, uint32_t word_0)
{
    return (word_0 & FIXED_COLUMNS) == (source == SMPZONE_GROUP_OPEN ? FIXED_COLUMNS : OPEN_COLUMN);
}

#endif
