/*
 * An expander's permission table. Nothing outside matrix*.c and this file knows how it is laid out.
 *
 * The table is symmetric, so of its blocks of 32 by 32 entries only those on and above the diagonal
 * are kept. They lie in *strips*: strip w has word w, which is columns 32w to 32w + 31, of each row
 * down to the diagonal block's last. A matrix of 128 groups is so the start of one of 256.
 *
 *              strip 0  strip 1  strip 2
 *     rows  0    [0]      [1]      [3]
 *     rows 32             [2]      [4]        the blocks, in the order of memory
 *     rows 64                      [5]
 *
 * Callers check every group against the size first. Rows come and go in wire form.
 */
#ifndef SMPZONE_MODEL_MATRIX_H
#define SMPZONE_MODEL_MATRIX_H

#include "model/bytes.h"
#include "model/rows.h"

#define MATRIX_WORDS(groups) ((size_t)(groups) * (ROW_WORDS(groups) + 1U) / 2U)

/* Where word `word` of row `source` is kept. The row must not lie below that word's strip. */
ALWAYS_INLINE size_t smpzone_matrix_index(size_t source, size_t word)
{
    return 16U * (word * word + word) + source;
}

/* ZP[low,high], which is also ZP[high,low]. `low` must not be the greater. */
ALWAYS_INLINE bool smpzone_matrix_get(const uint32_t *matrix, unsigned low, unsigned high)
{
    return (matrix[smpzone_matrix_index(low, high / 32U)] >> (high % 32U) & 1U) != 0;
}

/* matrix.c: whole matrices and single rows */

/* Makes the usual default. */
void smpzone_matrix_reset(uint32_t *matrix, unsigned groups);
void smpzone_matrix_copy(uint32_t *to, const uint32_t *from, unsigned groups);
bool smpzone_matrix_equal(const uint32_t *a, const uint32_t *b, unsigned groups);

/* Sets the bit of each group whose row differs. */
void smpzone_matrix_compare(const uint32_t *a, const uint32_t *b, unsigned groups, uint32_t *set);
/* Whether a group reaches any of a set. */
bool smpzone_matrix_reaches_any(const uint32_t *matrix, unsigned groups, unsigned source,
                                const uint32_t *set);
/* Adds to `reached` every group that does. */
void smpzone_matrix_reached_by(const uint32_t *matrix, unsigned groups, const uint32_t *set,
                               uint32_t *reached);

/* Sets ZP[a,b] and ZP[b,a]. */
void smpzone_matrix_allow(uint32_t *matrix, unsigned a, unsigned b);

void smpzone_matrix_get_row(const uint32_t *matrix, unsigned groups, unsigned source, uint8_t *row);

/* These two fill a matrix from a whole table: call one for each row, from the first. */
void smpzone_matrix_set_row(uint32_t *matrix, unsigned groups, unsigned source, const uint8_t *row);
/* False if the row has wrong fixed columns, or does not mirror those before it. */
bool smpzone_matrix_set_checked_row(uint32_t *matrix, unsigned groups, unsigned source,
                                    const uint8_t *row);

/* matrix_bands.c: many rows at once */

void smpzone_matrix_get_rows(const uint32_t *matrix, unsigned groups, unsigned start,
                             unsigned count, uint8_t *rows);

/* Consecutive rows. `start + count` is at most `width`. */
struct smpzone_rows {
    const uint8_t *data;
    size_t stride;  /* bytes from one row to the next */
    unsigned width; /* the groups in a row: 128 or 256, and no more than the matrix has */
    unsigned start;
    unsigned count;
};

/* Writes each row to its row and its column, as if one after another. Fixed entries are kept. */
void smpzone_matrix_load(uint32_t *matrix, unsigned groups, const struct smpzone_rows *rows);

/* Copies rows and their columns. It repeats a load in a second matrix, in a third of the time. */
void smpzone_matrix_copy_rows(uint32_t *to, const uint32_t *from, unsigned groups, unsigned start,
                              unsigned count);

#endif
