/* What can be borrowed beside the loans that a killed run has left. */
#include "support/check.h"

#include "manager/planner/loans.h"

enum {
    TAG = 126,
    LOAN = 127
};

static struct smpzone_snapshot before;

/* The pool of one expander, in which `group` has access to every zone. */
static struct smpzone_pool pool_beside_a_loan(unsigned group)
{
    const struct smpzone_member member = {.before = &before};
    struct smpzone_table *table = &before.current.table;
    struct smpzone_pool pool = smpzone_full_pool();

    before = (struct smpzone_snapshot){.general.number_of_phys = 2};
    before.current.phys[0].zone_group = LOAN;
    before.current.phys[1].zone_group = (uint8_t)group;
    assert_ok(smpzone_table_init(table, 128));
    for (unsigned zone = SMPZONE_GROUP_FIRST_USER; zone < TAG; zone++) {
        assert_ok(smpzone_table_set_pair(table, group, zone, true));
    }
    assert_ok(smpzone_table_set_pair(table, TAG, LOAN, true));
    assert_ok(smpzone_table_set_pair(table, TAG, SMPZONE_GROUP_BROADCAST, true));
    assert_true(smpzone_manager_is_borrowed(&before.current, LOAN));
    before.saved = before.current;
    smpzone_pool_exclude(&pool, &member);
    return pool;
}

TEST(access_to_a_loan_does_not_make_a_group_used)
{
    struct smpzone_pool pool = pool_beside_a_loan(LOAN);

    assert_int_equal(smpzone_pool_take(&pool, true), TAG - 1);
}

TEST(a_tag_is_not_borrowed_even_at_a_pinch)
{
    struct smpzone_pool pool = pool_beside_a_loan(SMPZONE_GROUP_FIRST_USER);

    assert_false(smpzone_pool_has_tags_for(pool, 1));
    assert_int_equal(smpzone_pool_take(&pool, false), TAG - 1);
}
