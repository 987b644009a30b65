/* Whole matrices and single rows. */
#include "model/matrix.h"

#include "model/bytes.h"

#include <string.h>

void smpzone_matrix_reset(uint32_t *matrix, unsigned groups)
{
    size_t words = ROW_WORDS(groups);

    memset(matrix, 0, MATRIX_WORDS(groups) * sizeof *matrix);
    for (unsigned source = 0; source < groups; source++) {
        matrix[source * words] = OPEN_COLUMN;
    }
    memset(&matrix[SMPZONE_GROUP_OPEN * words], 0xFF, words * sizeof *matrix);
}

/* By words: a small libc's memcmp goes by bytes. */
bool smpzone_matrix_equal(const uint32_t *a, const uint32_t *b, unsigned groups)
{
    const uint32_t *end = a + MATRIX_WORDS(groups);

    do {
        if (*a++ != *b++) {
            return false;
        }
    } while (a != end);
    return true;
}

void smpzone_matrix_get_row(const uint32_t *matrix, unsigned groups, unsigned source, uint8_t *row)
{
    const uint32_t *first = &matrix[source * ROW_WORDS(groups)];

    for (const uint32_t *word = first + ROW_WORDS(groups); word != first; row += 4) {
        put_be32(row, *--word);
    }
}

void smpzone_matrix_set_row(uint32_t *matrix, unsigned groups, unsigned source, const uint8_t *row)
{
    uint32_t *first = &matrix[source * ROW_WORDS(groups)];

    for (uint32_t *word = first + ROW_WORDS(groups); word != first; row += 4) {
        *--word = get_be32(row);
    }
}

bool smpzone_matrix_row_is_valid(const uint32_t *matrix, unsigned groups, unsigned source)
{
    const uint32_t *row = &matrix[source * ROW_WORDS(groups)];
    const uint32_t *column = &matrix[source / 32U];
    uint32_t differences = 0;

    for (unsigned earlier = 0; earlier < source; earlier++) {
        differences |= row[earlier / 32U] >> (earlier % 32U) ^ *column >> (source % 32U);
        column += ROW_WORDS(groups);
    }
    return (differences & 1U) == 0 &&
           (row[0] & FIXED_COLUMNS) == (source == SMPZONE_GROUP_OPEN ? FIXED_COLUMNS : OPEN_COLUMN);
}
