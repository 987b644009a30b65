/*
 * The permission table as a bare bit matrix, shared by struct smpzone_table and the expander.
 *
 * A matrix of `groups` groups is `groups` rows of `groups / 32` words. ZP[s,d] is bit d % 32 of
 * word d / 32 of row s. Callers check every group against the size first.
 */
#ifndef SMPZONE_MODEL_MATRIX_H
#define SMPZONE_MODEL_MATRIX_H

#include <smpzone/model.h>

/* The columns of a row's first word that cannot be configured: groups 0, 1 and 4 to 7. */
#define FIXED_COLUMNS 0xF3U
#define OPEN_COLUMN (1U << SMPZONE_GROUP_OPEN)

#define ROW_WORDS(groups) ((size_t)(groups) / 32U)
#define MATRIX_WORDS(groups) ((size_t)(groups)*ROW_WORDS(groups))

/* Consecutive rows in wire form. `start + count` is at most `width`. */
struct smpzone_rows {
    const uint8_t *data;
    size_t stride;  /* bytes from one row to the next */
    unsigned width; /* the groups in a row: 128 or 256, and no more than the matrix has */
    unsigned start;
    unsigned count;
};

static inline bool smpzone_matrix_get(const uint32_t *matrix, unsigned groups, unsigned source,
                                      unsigned destination)
{
    unsigned bit = source * groups + destination;

    return (matrix[bit / 32U] >> (bit % 32U) & 1U) != 0;
}

/* Makes the usual default. */
void smpzone_matrix_reset(uint32_t *matrix, unsigned groups);

bool smpzone_matrix_equal(const uint32_t *a, const uint32_t *b, unsigned groups);

/* Convert one row to and from wire form. No other row is touched. */
void smpzone_matrix_get_row(const uint32_t *matrix, unsigned groups, unsigned source, uint8_t *row);
void smpzone_matrix_set_row(uint32_t *matrix, unsigned groups, unsigned source, const uint8_t *row);

/*
 * Whether a row has the right fixed columns, and mirrors the rows before it. A matrix is valid when
 * this holds for every row, so it can be checked while it is being filled.
 */
bool smpzone_matrix_row_is_valid(const uint32_t *matrix, unsigned groups, unsigned source);

/* Writes rows and their columns to `matrix` and to `twin`, which may be the same one. */
void smpzone_matrix_load(uint32_t *matrix, uint32_t *twin, unsigned groups,
                         const struct smpzone_rows *rows);

#endif
