/*
 * Reading and writing many rows of a matrix.
 *
 * A row's words left of the diagonal are kept as columns, and bit by bit those would cost more than
 * an expander's budget for a request. So rows are taken in *bands*, which lie between two multiples
 * of 32, and each block of a band is transposed at once.
 */
#include "model/matrix.h"

#include <string.h>

#define BLOCK 32U

struct band {
    size_t word;       /* the word of every row that holds the band's columns */
    unsigned first;    /* the bit in that word of its first row */
    unsigned end;      /* and the bit after its last */
    uint32_t writable; /* the bits from first to end, less the fixed ones */
};

/* The first band of `count` rows from `start`. */
static struct band first_band(unsigned start, unsigned count)
{
    struct band band = {.word = start / BLOCK, .first = start % BLOCK};

    band.end = smaller(band.first + count, BLOCK);
    band.writable = UINT32_MAX << band.first & UINT32_MAX >> (BLOCK - band.end);
    if (band.word == 0) {
        band.writable &= ~FIXED_COLUMNS;
    }
    return band;
}

/* Where the block with one word of the band's rows is kept: as rows, from the diagonal on. */
static size_t rows_index(const struct band *band, size_t word)
{
    return smpzone_matrix_index(band->word * BLOCK, word);
}

/* And as columns, up to the diagonal. */
static size_t columns_index(const struct band *band, size_t word)
{
    return smpzone_matrix_index(word * BLOCK, band->word);
}

/* Exchanges the upper `n` bits of each 2n in row `i` with the lower `n` in row `i + n`. */
ALWAYS_INLINE void exchange(uint32_t *rows, unsigned i, unsigned n, uint32_t lower)
{
    uint32_t moved = (rows[i] >> n ^ rows[i + n]) & lower;

    rows[i + n] ^= moved;
    rows[i] ^= moved << n;
}

/*
 * A transposition is an exchange of off-diagonal quarters at each of five scales. They are done in
 * two passes, each over as many rows as fit in registers.
 */
static void transpose(uint32_t block[BLOCK])
{
    for (uint32_t *rows = block; rows != block + 8; rows++) {
        exchange(rows, 0, 16, 0x0000FFFFU);
        exchange(rows, 8, 16, 0x0000FFFFU);
        exchange(rows, 0, 8, 0x00FF00FFU);
        exchange(rows, 16, 8, 0x00FF00FFU);
    }
    for (uint32_t *rows = block; rows != block + BLOCK; rows += 8) {
        exchange(rows, 0, 4, 0x0F0F0F0FU);
        exchange(rows, 1, 4, 0x0F0F0F0FU);
        exchange(rows, 2, 4, 0x0F0F0F0FU);
        exchange(rows, 3, 4, 0x0F0F0F0FU);
        exchange(rows, 0, 2, 0x33333333U);
        exchange(rows, 1, 2, 0x33333333U);
        exchange(rows, 4, 2, 0x33333333U);
        exchange(rows, 5, 2, 0x33333333U);
        exchange(rows, 0, 1, 0x55555555U);
        exchange(rows, 2, 1, 0x55555555U);
        exchange(rows, 4, 1, 0x55555555U);
        exchange(rows, 6, 1, 0x55555555U);
    }
}

/* Reading */

/* Puts one word of each of the band's rows at `out`, `stride` bytes apart. */
static void get_block(const uint32_t *matrix, const struct band *band, size_t word, uint8_t *out,
                      size_t stride)
{
    uint32_t block[BLOCK];

    if (word >= band->word) {
        memcpy(block, &matrix[rows_index(band, word)], sizeof block);
    } else {
        memcpy(block, &matrix[columns_index(band, word)], sizeof block);
        transpose(block);
    }
    /* By an offset: a pointer that stepped past the last row could leave the caller's buffer. */
    size_t offset = 0;
    for (unsigned bit = band->first; bit != band->end; bit++, offset += stride) {
        put_be32(&out[offset], block[bit]);
    }
}

void smpzone_matrix_get_rows(const uint32_t *matrix, unsigned groups, unsigned start,
                             unsigned count, uint8_t *rows)
{
    size_t stride = SMPZONE_ROW_SIZE(groups);

    if (count == 1) { /* not worth a transposition */
        smpzone_matrix_get_row(matrix, groups, start, rows);
        return;
    }
    for (unsigned done = 0; done != count;) {
        const struct band band = first_band(start + done, count - done);

        for (size_t word = 0; word < ROW_WORDS(groups); word++) {
            get_block(matrix, &band, word, &rows[done * stride + smpzone_word_offset(groups, word)],
                      stride);
        }
        done += band.end - band.first;
    }
}

/* Writing. The loops test at their foot, which saves -Os a jump for each word. */

/* Copies the band's rows from one block to another. */
static void merge_rows(uint32_t *to, const uint32_t *from, const struct band *band)
{
    uint32_t left = band->writable >> band->first;
    unsigned bit = band->first;

    do {
        if ((left & 1U) != 0) {
            to[bit] = from[bit];
        }
        bit++;
        left >>= 1;
    } while (left != 0);
}

/* And its columns. */
static void merge_columns(uint32_t *to, const uint32_t *from, const struct band *band)
{
    const uint32_t columns = band->writable;
    const uint32_t *end = from + BLOCK;

    do {
        *to = (*to & ~columns) | (*from++ & columns);
        to++;
    } while (from != end);
}

/* Takes one word of each of the band's rows. Past the width of a narrow row it is zero. */
static void gather(const struct band *band, size_t word, const struct smpzone_rows *rows,
                   uint32_t block[BLOCK])
{
    memset(block, 0, BLOCK * sizeof *block);
    if (word >= ROW_WORDS(rows->width)) {
        return;
    }
    size_t skipped = band->word * BLOCK + band->first - rows->start;
    size_t offset = skipped * rows->stride + smpzone_word_offset(rows->width, word);
    unsigned bit = band->first;
    do {
        block[bit] = get_be32(&rows->data[offset]);
        offset += rows->stride;
    } while (++bit != band->end);
}

static void restore_fixed_columns(uint32_t block[BLOCK])
{
    for (unsigned bit = 0; bit < BLOCK; bit++) {
        block[bit] = (block[bit] & ~FIXED_COLUMNS) | OPEN_COLUMN;
    }
}

/* Where the band's rows cross its columns, a row wins up to the diagonal, and a column after it. */
static void settle_crossings(const struct band *band, const uint32_t *rows, uint32_t *columns)
{
    for (unsigned bit = band->first; bit != band->end; bit++) {
        uint32_t after = UINT32_MAX << bit;

        columns[bit] = (rows[bit] & ~after) | (columns[bit] & after);
    }
}

static void load_block(uint32_t *matrix, const struct band *band, size_t word,
                       const struct smpzone_rows *rows)
{
    uint32_t block[BLOCK];

    gather(band, word, rows, block);
    if (word == 0) {
        restore_fixed_columns(block);
    }
    if (word >= band->word) {
        merge_rows(&matrix[rows_index(band, word)], block, band);
    }
    if (word <= band->word) {
        transpose(block);
        if (word == band->word) {
            settle_crossings(band, &matrix[rows_index(band, word)], block);
        }
        merge_columns(&matrix[columns_index(band, word)], block, band);
    }
}

void smpzone_matrix_load(uint32_t *matrix, unsigned groups, const struct smpzone_rows *rows)
{
    for (unsigned done = 0; done != rows->count;) {
        const struct band band = first_band(rows->start + done, rows->count - done);

        for (size_t word = 0; word < ROW_WORDS(groups); word++) {
            load_block(matrix, &band, word, rows);
        }
        done += band.end - band.first;
    }
}

void smpzone_matrix_copy_rows(uint32_t *to, const uint32_t *from, unsigned groups, unsigned start,
                              unsigned count)
{
    for (unsigned done = 0; done != count;) {
        const struct band band = first_band(start + done, count - done);

        for (size_t word = band.word; word < ROW_WORDS(groups); word++) {
            size_t at = rows_index(&band, word);

            merge_rows(&to[at], &from[at], &band);
        }
        for (size_t word = 0; word <= band.word; word++) {
            size_t at = columns_index(&band, word);

            merge_columns(&to[at], &from[at], &band);
        }
        done += band.end - band.first;
    }
}
