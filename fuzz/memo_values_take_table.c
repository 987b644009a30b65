/*
 * Every start of the `expander` target checks the same default table, bit by bit. The linker sends
 * that call here, and the real check runs only when the table is not the last one that it passed.
 */
#include "fuzz.h"

#include "expander/values.h"
#include "model/matrix.h"

typedef bool take_table(const struct smpzone_expander *expander, uint32_t *to, const uint8_t *rows);
take_table real_take_table __asm__("__real_smpzone_values_take_table");
take_table memo_take_table __asm__("__wrap_smpzone_values_take_table");

struct memo {
    bool is_filled;
    uint8_t rows[SMPZONE_GROUPS_MAX * SMPZONE_ROW_SIZE(SMPZONE_GROUPS_MAX)];
    uint32_t matrix[MATRIX_WORDS(SMPZONE_GROUPS_MAX)];
};

bool memo_take_table(const struct smpzone_expander *expander, uint32_t *to, const uint8_t *rows)
{
    static struct memo narrow;
    static struct memo wide;
    unsigned groups = expander->geometry.groups;
    struct memo *memo = groups == SMPZONE_GROUPS_MAX ? &wide : &narrow;
    size_t size = (size_t)groups * SMPZONE_ROW_SIZE(groups);

    if (rows == NULL || rows != expander->default_table) {
        return real_take_table(expander, to, rows);
    }
    if (memo->is_filled && same_bytes(memo->rows, rows, size)) {
        smpzone_matrix_copy(to, memo->matrix, groups);
        return true;
    }
    if (!real_take_table(expander, to, rows)) {
        return false;
    }
    memo->is_filled = true;
    memcpy(memo->rows, rows, size);
    smpzone_matrix_copy(memo->matrix, to, groups);
    return true;
}
