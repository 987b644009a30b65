/* Whole matrices and single rows. */
#include "model/matrix.h"

#include <string.h>

void smpzone_matrix_reset(uint32_t *matrix, unsigned groups)
{
    memset(matrix, 0, MATRIX_WORDS(groups) * sizeof *matrix);
    for (size_t source = 0; source < 32U; source++) {
        matrix[smpzone_matrix_index(source, 0)] = OPEN_COLUMN;
    }
    for (size_t word = 0; word < ROW_WORDS(groups); word++) {
        matrix[smpzone_matrix_index(SMPZONE_GROUP_OPEN, word)] = UINT32_MAX;
    }
}

void smpzone_matrix_copy(uint32_t *to, const uint32_t *from, unsigned groups)
{
    memcpy(to, from, MATRIX_WORDS(groups) * sizeof *to);
}

/* By words: a small libc's memcmp goes by bytes. */
bool smpzone_matrix_equal(const uint32_t *a, const uint32_t *b, unsigned groups)
{
    for (size_t i = 0; i < MATRIX_WORDS(groups); i++) {
        if (a[i] != b[i]) {
            return false;
        }
    }
    return true;
}

/* A word that differs does so in its own row, and in the row of each column that differs. */
void smpzone_matrix_compare(const uint32_t *a, const uint32_t *b, unsigned groups, uint32_t *set)
{
    for (size_t word = 0; word < ROW_WORDS(groups); word++) {
        for (size_t source = 0; source < 32U * (word + 1U); source++) {
            uint32_t columns = *a++ ^ *b++;

            if (columns != 0) {
                set[word] |= columns;
                smpzone_set_add(set, source);
            }
        }
    }
}

/* Collects a row's entries in one word from the 32 rows that mirror them. */
static uint32_t mirrored_word(const uint32_t *matrix, unsigned source, size_t word)
{
    const uint32_t *block = &matrix[smpzone_matrix_index(32U * word, source / 32U)];
    const uint32_t *mirror = block + 32;
    uint32_t bits = 0;

    do {
        bits = bits << 1 | (*--mirror >> (source % 32U) & 1U);
    } while (mirror != block);
    return bits;
}

static uint32_t row_word(const uint32_t *matrix, unsigned source, size_t word)
{
    return word >= source / 32U ? matrix[smpzone_matrix_index(source, word)]
                                : mirrored_word(matrix, source, word);
}

bool smpzone_matrix_reaches_any(const uint32_t *matrix, unsigned groups, unsigned source,
                                const uint32_t *set)
{
    for (size_t word = 0; word < ROW_WORDS(groups); word++) {
        if (set[word] != 0 && (row_word(matrix, source, word) & set[word]) != 0) {
            return true;
        }
    }
    return false;
}

/* The block stands for its mirror image too: members of the set among its rows reach columns, and
 * members among its columns reach rows. */
static void reach_in_block(const uint32_t *matrix, size_t low, size_t high, const uint32_t *set,
                           uint32_t *reached)
{
    const uint32_t *row = &matrix[smpzone_matrix_index(32U * low, high)];
    uint32_t rows = 0;
    uint32_t columns = 0;

    for (uint32_t bit = 1; bit != 0; bit <<= 1, row++) {
        if ((set[low] & bit) != 0) {
            columns |= *row;
        }
        if ((set[high] & *row) != 0) {
            rows |= bit;
        }
    }
    reached[low] |= rows;
    reached[high] |= columns;
}

void smpzone_matrix_reached_by(const uint32_t *matrix, unsigned groups, const uint32_t *set,
                               uint32_t *reached)
{
    for (size_t high = 0; high < ROW_WORDS(groups); high++) {
        for (size_t low = 0; low <= high; low++) {
            if ((set[low] | set[high]) != 0) {
                reach_in_block(matrix, low, high, set, reached);
            }
        }
    }
}

static void set_if_kept(uint32_t *matrix, unsigned source, unsigned destination)
{
    if (destination / 32U >= source / 32U) {
        smpzone_set_add(&matrix[smpzone_matrix_index(source, destination / 32U)],
                        destination % 32U);
    }
}

void smpzone_matrix_allow(uint32_t *matrix, unsigned a, unsigned b)
{
    set_if_kept(matrix, a, b);
    set_if_kept(matrix, b, a);
}

void smpzone_matrix_get_row(const uint32_t *matrix, unsigned groups, unsigned source, uint8_t *row)
{
    for (size_t word = 0; word < ROW_WORDS(groups); word++) {
        put_be32(&row[smpzone_word_offset(groups, word)], row_word(matrix, source, word));
    }
}

void smpzone_matrix_set_row(uint32_t *matrix, unsigned groups, unsigned source, const uint8_t *row)
{
    for (size_t word = ROW_WORDS(groups); word-- != source / 32U; row += 4) {
        matrix[smpzone_matrix_index(source, word)] = get_be32(row);
    }
}

bool smpzone_matrix_set_checked_row(uint32_t *matrix, unsigned groups, unsigned source,
                                    const uint8_t *row)
{
    uint32_t differences = 0;

    smpzone_matrix_set_row(matrix, groups, source, row);
    for (size_t word = 0; word <= source / 32U; word++) {
        uint32_t given = get_be32(&row[smpzone_word_offset(groups, word)]);
        uint32_t earlier = word < source / 32U ? UINT32_MAX : ~(UINT32_MAX << (source % 32U));

        differences |= (given ^ mirrored_word(matrix, source, word)) & earlier;
    }
    return differences == 0 &&
           smpzone_has_fixed_columns(source, get_be32(&row[smpzone_word_offset(groups, 0)]));
}
