/* A row of the permission table as 32-bit words: ZP[s,d] is bit d % 32 of word d / 32. */
#ifndef SMPZONE_MODEL_ROWS_H
#define SMPZONE_MODEL_ROWS_H

#include <smpzone/model.h>

#include "model/bytes.h"

#define ROW_WORDS(groups) ((size_t)(groups) / 32U)

/* The columns of word 0 that cannot be configured: groups 0, 1 and 4 to 7. */
#define FIXED_COLUMNS UINT32_C(0xF3)
#define OPEN_COLUMN (UINT32_C(1) << SMPZONE_GROUP_OPEN)

/* Where a word lies in a row in wire form, which has the last word first. */
static inline size_t smpzone_word_offset(unsigned groups, size_t word)
{
    return 4U * (ROW_WORDS(groups) - 1U - word);
}

static inline void smpzone_row_to_wire(const uint32_t *words, unsigned groups, uint8_t *row)
{
    for (size_t word = 0; word < ROW_WORDS(groups); word++) {
        put_be32(&row[smpzone_word_offset(groups, word)], words[word]);
    }
}

static inline void smpzone_row_from_wire(uint32_t *words, unsigned groups, const uint8_t *row)
{
    for (size_t word = 0; word < ROW_WORDS(groups); word++) {
        words[word] = get_be32(&row[smpzone_word_offset(groups, word)]);
    }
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

static inline void smpzone_set_put(uint32_t *set, size_t member, bool is_in)
{
    uint32_t *word = &set[member / 32U];
    uint32_t bit = UINT32_C(1) << (member % 32U);

    *word = is_in ? *word | bit : *word & ~bit;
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
