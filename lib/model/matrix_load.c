/*
 * Loading rows into a matrix, each to its row and its column, as if one after another.
 *
 * Bit by bit the columns would cost ten times an expander's budget for a request. So the rows are
 * taken in bands whose columns share one word, and each 32x32 block of a band is transposed at
 * once.
 */
#include "model/bytes.h"
#include "model/matrix.h"

#define BLOCK 32U

/* The rows of a request that lie between two multiples of 32, and the matrices that they go to. */
struct band {
    uint32_t *matrix;
    uint32_t *twin;
    size_t words;        /* in a row of the matrices */
    const uint8_t *data; /* the band's first row */
    size_t stride;
    size_t word;      /* the word of every row that holds the band's columns */
    unsigned first;   /* the bit in that word of its first row */
    unsigned end;     /* and the bit after its last */
    uint32_t columns; /* the bits from first to end, less the fixed ones */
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

/* Reads one word of each of the band's rows, from `offset` bytes into them. */
static void gather(const struct band *band, size_t offset, uint32_t block[BLOCK])
{
    for (unsigned bit = band->first; bit != band->end; bit++, offset += band->stride) {
        block[bit] = get_be32(&band->data[offset]);
    }
}

static void restore_fixed_columns(uint32_t block[BLOCK])
{
    for (unsigned bit = 0; bit < BLOCK; bit++) {
        block[bit] = (block[bit] & ~(uint32_t)FIXED_COLUMNS) | OPEN_COLUMN;
    }
}

/* Writes one word of each of the band's rows, but for the fixed ones. */
NEVER_INLINE void write_rows(const struct band *band, size_t word, const uint32_t *block)
{
    uint32_t *const matrix = band->matrix;
    uint32_t *const twin = band->twin;
    const size_t words = band->words;
    size_t at = (band->word * BLOCK + band->first) * words + word;
    uint32_t left = band->columns >> band->first;

    block += band->first;
    do {
        if ((left & 1U) != 0) {
            matrix[at] = twin[at] = *block;
        }
        block++;
        at += words;
    } while ((left >>= 1) != 0);
}

/* Where the band's rows cross its columns, a row wins up to the diagonal, and later columns after.
 */
static void settle_crossings(const struct band *band, uint32_t block[BLOCK])
{
    for (unsigned bit = band->first; bit != band->end; bit++) {
        uint32_t row = band->matrix[(band->word * BLOCK + bit) * band->words + band->word];

        block[bit] = row ^ ((row ^ block[bit]) & UINT32_MAX << bit);
    }
}

/* Writes the band's columns in the 32 rows from `32 * word`. */
NEVER_INLINE void write_columns(const struct band *band, size_t word, const uint32_t *block)
{
    uint32_t *const matrix = band->matrix;
    uint32_t *const twin = band->twin;
    const size_t words = band->words;
    const uint32_t columns = band->columns;
    const uint32_t *const end = block + BLOCK;
    size_t at = word * BLOCK * words + band->word;

    do {
        uint32_t bits = *block++ & columns;

        matrix[at] = (matrix[at] & ~columns) | bits;
        twin[at] = (twin[at] & ~columns) | bits;
        at += words;
    } while (block != end);
}

/* Words past those `given` are zeros: a narrow row clears the rest of a wide one. */
static void load_block(const struct band *band, size_t word, size_t given)
{
    uint32_t block[BLOCK] = {0};

    if (word < given) {
        gather(band, 4U * (given - 1U - word), block);
    }
    if (word == 0) {
        restore_fixed_columns(block);
    }
    write_rows(band, word, block);
    if (word < given) {
        transpose(block);
    }
    if (word == band->word) {
        settle_crossings(band, block);
    }
    write_columns(band, word, block);
}

void smpzone_matrix_load(uint32_t *matrix, uint32_t *twin, unsigned groups,
                         const struct smpzone_rows *rows)
{
    struct band band = {
        .matrix = matrix, .twin = twin, .words = ROW_WORDS(groups), .stride = rows->stride};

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
        for (size_t word = 0; word < band.words; word++) {
            load_block(&band, word, ROW_WORDS(rows->width));
        }
    }
}
