#include "support/check.h"

static struct smpzone_table table;
static struct smpzone_table other;

static bool is_writable(unsigned group)
{
    return group == 2 || group == 3 || group >= 8;
}

TEST(the_usual_default_has_only_row_and_column_1)
{
    for (unsigned groups = 128; groups <= 256; groups *= 2) {
        assert_ok(smpzone_table_init(&table, groups));
        for (unsigned s = 0; s <= 256; s++) {
            for (unsigned d = 0; d <= 256; d++) {
                assert_int_equal(smpzone_table_allows(&table, s, d),
                                 (s == 1 || d == 1) && s < groups && d < groups);
            }
        }
        assert_true(smpzone_table_is_valid(&table));
    }
    assert_int_equal(smpzone_table_init(&table, 64), SMPZONE_E_ARGUMENT);
    assert_false(smpzone_table_is_valid(&(struct smpzone_table){0}));
}

TEST(only_groups_2_and_3_and_from_8_are_configurable)
{
    assert_ok(smpzone_table_init(&table, 128));
    for (unsigned group = 0; group <= 256; group++) {
        enum smpzone_status expected =
            is_writable(group) && group < 128 ? SMPZONE_OK : SMPZONE_E_ARGUMENT;

        assert_int_equal(smpzone_group_is_configurable(group), is_writable(group) && group < 256);
        assert_int_equal(smpzone_table_set_pair(&table, group, 9, true), expected);
        assert_int_equal(smpzone_table_set_pair(&table, 9, group, true), expected);
    }
    assert_true(smpzone_table_is_valid(&table));
}

TEST(a_pair_is_set_and_cleared_both_ways)
{
    assert_ok(smpzone_table_init(&table, 256));
    other = table;
    assert_ok(smpzone_table_set_pair(&table, 8, 255, true));
    assert_true(smpzone_table_allows(&table, 8, 255) && smpzone_table_allows(&table, 255, 8));
    for (unsigned source = 0; source <= 256; source++) {
        assert_int_equal(smpzone_table_row_equal(&table, &other, source),
                         source != 8 && source < 255);
    }
    assert_false(smpzone_table_equal(&table, &other));
    assert_ok(smpzone_table_set_pair(&table, 255, 8, false));
    assert_true(smpzone_table_equal(&table, &other));
    assert_ok(smpzone_table_init(&other, 128));
    assert_false(smpzone_table_equal(&table, &other) || smpzone_table_row_equal(&table, &other, 0));
}

TEST(the_annex_example_comes_out_right_on_128_and_256_groups)
{
    static const char *const expected[] = {
        "0100000000000", "1111111111111", "0100000000100", "0100000000100", "0100000000000",
        "0100000000000", "0100000000000", "0100000000000", "0100000000100", "0100000000100",
        "0111000011101", "0100000000000", "0100000000100",
    };
    static const unsigned sizes[][2] = {{128, 16}, {256, 16}, {256, 32}};

    for (size_t i = 0; i < COUNT(sizes); i++) {
        unsigned size = sizes[i][1];

        assert_ok(smpzone_table_init(&table, sizes[i][0]));
        assert_ok(smpzone_table_load(&table, 10, 2, hex("ff*%u 00*%u", size, size).data, size));
        for (unsigned s = 0; s < 13; s++) {
            for (unsigned d = 0; d < 13; d++) {
                assert_int_equal(smpzone_table_allows(&table, s, d), expected[s][d] == '1');
            }
        }
        assert_int_equal(smpzone_table_allows(&table, 255, 10), size == 32);
    }
}

TEST(a_row_has_group_0_in_bit_0_of_its_last_byte)
{
    uint8_t row[32];

    assert_ok(smpzone_table_init(&table, 128));
    assert_ok(smpzone_table_set_pair(&table, 9, 127, true));
    assert_ok(smpzone_table_set_pair(&table, 9, 8, true));
    assert_ok(smpzone_table_get_row(&table, 9, row, 16));
    assert_bytes(row, 16, "80 @14 01 02");
    assert_int_equal(smpzone_table_get_row(&table, 9, row, 15), SMPZONE_E_SPACE);
    assert_int_equal(smpzone_table_get_row(&table, 128, row, 32), SMPZONE_E_ARGUMENT);
}

static void load_bit_by_bit(unsigned start, unsigned count, const uint8_t *rows, size_t size)
{
    for (unsigned i = 0; i < count; i++) {
        for (unsigned d = 0; d < other.groups; d++) {
            bool bit = d / 8 < size && (rows[i * size + size - 1 - d / 8] >> d % 8 & 1) != 0;

            (void)smpzone_table_set_pair(&other, start + i, d, bit);
        }
    }
}

TEST(a_table_loads_as_the_rule_says_for_any_run_of_rows)
{
    static uint8_t rows[256 * 32];

    for (unsigned round = 0; round < 600; round++) {
        if (round % 100 == 0) {
            assert_ok(smpzone_table_init(&table, round < 200 ? 128 : 256));
            other = table;
        }
        size_t size = table.groups == 256 && random_below(2) != 0 ? 32 : 16;
        unsigned start = random_below(round % 4 == 0 ? 10 : (unsigned)size * 8);
        unsigned count = random_below((unsigned)size * 8 - start + 1);

        for (size_t i = 0; i < count * size; i++) {
            rows[i] = (uint8_t)random_below(256);
        }
        assert_ok(smpzone_table_load(&table, start, count, rows, size));
        load_bit_by_bit(start, count, rows, size);
        assert_true(smpzone_table_equal(&table, &other));
    }
    assert_true(smpzone_table_is_valid(&table));
}

TEST(rows_that_do_not_fit_change_nothing)
{
    const struct bytes ones = hex("ff*128");

    assert_ok(smpzone_table_init(&table, 128));
    other = table;
    assert_int_equal(smpzone_table_load(&table, 8, 1, ones.data, 32), SMPZONE_E_ARGUMENT);
    assert_int_equal(smpzone_table_load(&table, 8, 1, ones.data, 8), SMPZONE_E_ARGUMENT);
    assert_int_equal(smpzone_table_load(&table, 127, 2, ones.data, 16), SMPZONE_E_ARGUMENT);
    assert_int_equal(smpzone_table_load(&table, 129, 0, ones.data, 16), SMPZONE_E_ARGUMENT);
    assert_int_equal(smpzone_table_set_row(&table, 128, ones.data, 16), SMPZONE_E_ARGUMENT);
    assert_int_equal(smpzone_table_set_row(&table, 8, ones.data, 32), SMPZONE_E_ARGUMENT);
    assert_true(smpzone_table_equal(&table, &other));
}

static void flip(unsigned source, unsigned destination)
{
    uint8_t row[16];

    assert_ok(smpzone_table_get_row(&table, source, row, sizeof row));
    row[15 - destination / 8] ^= (uint8_t)(1U << destination % 8);
    assert_ok(smpzone_table_set_row(&table, source, row, sizeof row));
}

TEST(a_table_is_invalid_if_asymmetric_or_wrong_in_a_fixed_entry)
{
    static const unsigned groups[] = {0, 1, 2, 3, 4, 7, 8, 31, 32, 127};

    for (size_t i = 0; i < COUNT(groups) * COUNT(groups); i++) {
        unsigned s = groups[i / COUNT(groups)];
        unsigned d = groups[i % COUNT(groups)];

        assert_ok(smpzone_table_init(&table, 128));
        flip(s, d);
        if (s != d) {
            assert_false(smpzone_table_is_valid(&table));
            flip(d, s);
        }
        assert_int_equal(smpzone_table_is_valid(&table), is_writable(s) && is_writable(d));
    }
}
