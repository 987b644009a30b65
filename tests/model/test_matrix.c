/* An expander's half-size matrix, against struct smpzone_table, which goes bit by bit. */
#include "support/check.h"

#include "model/matrix.h"

static struct smpzone_table table;
static uint32_t matrix[MATRIX_WORDS(256)];
static uint32_t other[MATRIX_WORDS(256)];
static uint8_t rows[256 * 32];

static void assert_same(const uint32_t *kept, unsigned start, unsigned count)
{
    size_t size = SMPZONE_ROW_SIZE(table.groups);
    uint8_t row[32];

    memset(rows, 0xEE, sizeof rows);
    smpzone_matrix_get_rows(kept, table.groups, start, count, rows);
    for (unsigned i = 0; i < count; i++) {
        assert_ok(smpzone_table_get_row(&table, start + i, row, size));
        assert_memory_equal(&rows[i * size], row, size);
    }
    assert_true(count * size == sizeof rows || rows[count * size] == 0xEE);
}

static void load_random_rows(struct smpzone_rows *load)
{
    load->data = rows;
    load->width = random_below(2) == 0 ? 128 : table.groups;
    load->stride = SMPZONE_ROW_SIZE(load->width);
    load->start = random_below(load->width);
    load->count = random_below(load->width - load->start + 1) % 70;
    for (size_t i = 0; i < load->count * load->stride; i++) {
        rows[i] = (uint8_t)random_below(256);
    }
    assert_ok(smpzone_table_load(&table, load->start, load->count, rows, load->stride));
    smpzone_matrix_load(matrix, table.groups, load);
}

TEST(a_matrix_loaded_by_blocks_equals_a_table_loaded_bit_by_bit)
{
    for (unsigned groups = 128; groups <= 256; groups *= 2) {
        struct smpzone_rows load;

        assert_ok(smpzone_table_init(&table, groups));
        smpzone_matrix_reset(matrix, groups);
        smpzone_matrix_reset(other, groups);
        for (int round = 0; round < 400; round++) {
            unsigned a = random_below(groups);
            unsigned b = a + random_below(groups - a);

            load_random_rows(&load);
            assert_same(matrix, 0, groups);
            assert_same(matrix, a, b - a);
            assert_same(matrix, a, 1);
            assert_int_equal(smpzone_matrix_get(matrix, a, b), smpzone_table_allows(&table, b, a));
            smpzone_matrix_copy_rows(other, matrix, groups, load.start, load.count);
            assert_true(smpzone_matrix_equal(other, matrix, groups));
        }
    }
}

TEST(copying_rows_leaves_every_other_entry_alone)
{
    smpzone_matrix_reset(matrix, 256);
    for (int round = 0; round < 100; round++) {
        struct smpzone_rows load;

        assert_ok(smpzone_table_init(&table, 256));
        smpzone_matrix_reset(other, 256);
        load_random_rows(&load); /* into a matrix that has kept every earlier round's */
        smpzone_matrix_copy_rows(other, matrix, 256, load.start, load.count);
        assert_same(other, 0, 256);
    }
}

static bool fills(void)
{
    bool valid = true;

    for (size_t source = 0; source < 256; source++) {
        valid = smpzone_matrix_set_checked_row(other, 256, (unsigned)source, &rows[source * 32]) &&
                valid;
    }
    return valid;
}

TEST(one_wrong_bit_anywhere_off_the_diagonal_makes_a_table_invalid)
{
    smpzone_matrix_reset(matrix, 256);
    smpzone_matrix_allow(matrix, 200, 9);
    smpzone_matrix_allow(matrix, 70, 71);
    smpzone_matrix_get_rows(matrix, 256, 0, 256, rows);
    assert_true(fills() && smpzone_matrix_equal(matrix, other, 256));
    for (unsigned round = 0; round < 600; round++) {
        unsigned source = round < 256 ? round : random_below(256);
        unsigned column = round < 256 ? round : (source + random_below(round % 2 ? 256 : 4)) % 256;
        uint8_t *byte = &rows[source * 32 + 31 - column / 8];

        *byte ^= (uint8_t)(1U << column % 8);
        assert_int_equal(fills(), source == column && smpzone_group_is_configurable(source));
        *byte ^= (uint8_t)(1U << column % 8);
    }
}

TEST(one_pair_shows_in_both_of_its_rows_and_in_no_other)
{
    for (int round = 0; round < 500; round++) {
        unsigned a = 8 + random_below(248);
        unsigned b = 8 + random_below(248);
        uint32_t differing[8] = {0};
        uint32_t pair[8] = {0};

        smpzone_matrix_reset(matrix, 256);
        smpzone_matrix_reset(other, 256);
        smpzone_matrix_allow(matrix, a, b);
        smpzone_set_add(pair, a);
        smpzone_set_add(pair, b);
        smpzone_matrix_compare(matrix, other, 256, differing);
        assert_memory_equal(differing, pair, sizeof pair);
        assert_false(smpzone_matrix_equal(matrix, other, 256));
        for (unsigned source = 0; source < 256; source++) {
            assert_int_equal(smpzone_matrix_reaches_any(matrix, 256, source, pair),
                             source == a || source == b || source == SMPZONE_GROUP_OPEN);
        }
    }
}
