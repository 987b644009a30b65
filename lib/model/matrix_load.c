/*
 * Loading rows into a matrix, each to its row and its column, as if one after another.
 *
 * Bit by bit the columns would cost ten times an expander's budget for a request. So the rows are
 * taken in bands whose columns share one word, and each 32x32 block of a band is transposed at
 * once.
 */
#include "model/bytes.h"
#include "model/matrix.h"

#include <string.h>

#define BLOCK 32U

/* The rows of a request that lie between two multiples of 32. */
struct band {
    const struct smpzone_rows *rows;
    const uint8_t *data; /* the band's first row */
    size_t word;         /* the word of every row that holds the band's columns */
    unsigned first;      /* the bit in that word of its first row */
    unsigned end;        /* and the bit after its last */
    uint32_t columns;    /* the bits from first to end, less the fixed ones */
};

/* Exchanges the upper `n` bits of each 2n in row `i` with the lower `n` in row `i + n`. */
#define EXCHANGE(rows, i, n, lower)                                        \
    do {                                                                   \
        uint32_t moved = ((rows)[i] >> (n) ^ (rows)[(i) + (n)]) & (lower); \
        (rows)[(i) + (n)] ^= moved;                                        \
        (rows)[i] ^= moved << (n);                                         \
    } while (0)

/*
 * A transposition is an exchange of off-diagonal quarters at each of five scales. They are done in
 * two passes, each over as many rows as fit in registers.
 */
static void transpose(uint32_t block[BLOCK])
{
    for (uint32_t *rows = block; rows != block + 8; rows++) {
        EXCHANGE(rows, 0, 16, 0x0000FFFFU);
        EXCHANGE(rows, 8, 16, 0x0000FFFFU);
        EXCHANGE(rows, 0, 8, 0x00FF00FFU);
        EXCHANGE(rows, 16, 8, 0x00FF00FFU);
    }
    for (uint32_t *rows = block; rows != block + BLOCK; rows += 8) {
        EXCHANGE(rows, 0, 4, 0x0F0F0F0FU);
        EXCHANGE(rows, 1, 4, 0x0F0F0F0FU);
        EXCHANGE(rows, 2, 4, 0x0F0F0F0FU);
        EXCHANGE(rows, 3, 4, 0x0F0F0F0FU);
        EXCHANGE(rows, 0, 2, 0x33333333U);
        EXCHANGE(rows, 1, 2, 0x33333333U);
        EXCHANGE(rows, 4, 2, 0x33333333U);
        EXCHANGE(rows, 5, 2, 0x33333333U);
        EXCHANGE(rows, 0, 1, 0x55555555U);
        EXCHANGE(rows, 2, 1, 0x55555555U);
        EXCHANGE(rows, 4, 1, 0x55555555U);
        EXCHANGE(rows, 6, 1, 0x55555555U);
    }
}

/* Fills `block` with the band's columns for the 32 groups from `32 * word`. */
static void transpose_band(const struct band *band, size_t word, uint32_t block[BLOCK])
{
    size_t words = ROW_WORDS(band->rows->width);

    memset(block, 0, BLOCK * sizeof *block);
    if (word >= words) {
        return; /* a narrow row clears the rest of a wide one */
    }
    const uint8_t *bytes = band->data + 4U * (words - 1U - word);
    for (unsigned bit = band->first; bit != band->end; bit++) {
        block[bit] = GET_BE32(&bytes[(bit - band->first) * band->rows->stride]);
    }
    transpose(block);
    if (word == 0) {
        block[SMPZONE_GROUP_ISOLATED] = block[4] = block[5] = block[6] = block[7] = 0;
        block[SMPZONE_GROUP_OPEN] = UINT32_MAX;
    }
}

/* Writes the `columns` of a block to 32 rows, which are `words` apart. */
static void merge_block(uint32_t *target, size_t words, const uint32_t block[BLOCK],
                        uint32_t columns)
{
    for (size_t row = 0; row < BLOCK; row++) {
        target[row * words] ^= (target[row * words] ^ block[row]) & columns;
    }
}

static void write_columns(uint32_t *matrix, uint32_t *twin, size_t words, const struct band *band)
{
    uint32_t block[BLOCK];

    for (size_t word = 0; word < words; word++) {
        size_t at = word * BLOCK * words + band->word;

        transpose_band(band, word, block);
        merge_block(&matrix[at], words, block, band->columns);
        if (twin != NULL) {
            merge_block(&twin[at], words, block, band->columns);
        }
    }
}

/* Overwrites a row from wire form, but for its fixed columns. */
static void write_row(uint32_t *row, size_t words, const uint8_t *bytes, size_t given)
{
    uint32_t *word = row + words;

    while (word != row + given) {
        *--word = 0;
    }
    for (; word != row; bytes += 4) {
        *--word = GET_BE32(bytes);
    }
    row[0] = (row[0] & ~(uint32_t)FIXED_COLUMNS) | OPEN_COLUMN;
}

/* Follows write_columns(). Where a later row's column crosses a row, the column stays. */
static void write_rows(uint32_t *matrix, uint32_t *twin, size_t words, const struct band *band)
{
    for (unsigned bit = band->first; bit != band->end; bit++) {
        if ((band->columns >> bit & 1U) == 0) {
            continue;
        }
        size_t at = (band->word * BLOCK + bit) * words;
        uint32_t *row = &matrix[at];
        uint32_t later = band->columns & (UINT32_MAX << 1) << bit;
        uint32_t crossing = row[band->word] & later;

        write_row(row, words, &band->data[(bit - band->first) * band->rows->stride],
                  ROW_WORDS(band->rows->width));
        row[band->word] = (row[band->word] & ~later) | crossing;
        if (twin != NULL) {
            memcpy(&twin[at], row, words * sizeof *row);
        }
    }
}

void smpzone_matrix_load(uint32_t *matrix, uint32_t *twin, unsigned groups,
                         const struct smpzone_rows *rows)
{
    struct band band = {.rows = rows};

    for (unsigned done = 0; done < rows->count; done += band.end - band.first) {
        unsigned left = rows->count - done;

        band.data = &rows->data[done * rows->stride];
        band.word = (rows->start + done) / BLOCK;
        band.first = (rows->start + done) % BLOCK;
        band.end = band.first + left < BLOCK ? band.first + left : BLOCK;
        band.columns = UINT32_MAX << band.first & UINT32_MAX >> (BLOCK - band.end);
        if (band.word == 0) {
            band.columns &= ~(uint32_t)FIXED_COLUMNS;
        }
        write_columns(matrix, twin, ROW_WORDS(groups), &band);
        write_rows(matrix, twin, ROW_WORDS(groups), &band);
    }
}
