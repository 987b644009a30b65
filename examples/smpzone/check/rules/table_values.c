/* What the permission tables hold. */
#include "check/rules/rule.h"

/* Expects the row and the column of `group` to be `others`, but where they meet group 1. */
static void expect_fixed(struct probe *probe, const struct table *table, unsigned group,
                         bool others)
{
    for (unsigned other = 0; other < probe->found->general.groups; other++) {
        bool fixed = others || other == SMPZONE_GROUP_OPEN;

        expect_that(probe, row_has(&table->rows[group], other) == fixed, "ZP[%u,%u] is %d", group,
                    other, !fixed);
        expect_that(probe, row_has(&table->rows[other], group) == fixed, "ZP[%u,%u] is %d", other,
                    group, !fixed);
    }
}

static void expect_symmetry(struct probe *probe, const struct table *table)
{
    for (unsigned source = 0; source < probe->found->general.groups; source++) {
        for (unsigned other = 0; other < source; other++) {
            if (row_has(&table->rows[source], other) != row_has(&table->rows[other], source)) {
                expect_that(probe, false, "ZP[%u,%u] is not ZP[%u,%u]", source, other, other,
                            source);
            }
        }
    }
}

static void group_0(struct probe *probe)
{
    struct table table;

    state_table(probe, SMPZONE_REPORT_CURRENT, &table);
    expect_fixed(probe, &table, 0, false);
}

static void group_1(struct probe *probe)
{
    struct table table;

    state_table(probe, SMPZONE_REPORT_CURRENT, &table);
    expect_fixed(probe, &table, SMPZONE_GROUP_OPEN, true);
}

static void reserved_groups(struct probe *probe)
{
    struct table table;

    state_table(probe, SMPZONE_REPORT_CURRENT, &table);
    for (unsigned group = FIRST_RESERVED_GROUP; group < FIRST_FREE_GROUP; group++) {
        expect_fixed(probe, &table, group, false);
    }
}

static void table_symmetric(struct probe *probe)
{
    struct table table;

    state_table(probe, SMPZONE_REPORT_CURRENT, &table);
    expect_symmetry(probe, &table);
}

static void default_table_valid(struct probe *probe)
{
    struct table table;

    state_table(probe, SMPZONE_REPORT_DEFAULT, &table);
    expect_fixed(probe, &table, 0, false);
    expect_fixed(probe, &table, SMPZONE_GROUP_OPEN, true);
    expect_symmetry(probe, &table);
}

static void idle_shadow_table(struct probe *probe)
{
    struct table shadow;

    need_that(probe, probe->found->has_tables, "the table could not be read");
    need_that(probe, !state_general(probe).locked, "it is locked");
    state_table(probe, SMPZONE_REPORT_SHADOW, &shadow);
    unsigned row = state_first_difference(&shadow, &probe->found->current);
    expect_that(probe, row == SMPZONE_GROUPS_MAX, "they differ in row %u", row);
}

const struct rule rules_of_table_values[] = {
    {"group-0", group_0, CHECK_REQUIRED, OF_SAS2, IN_ALL, "Group 0 reaches group 1 alone"},
    {"group-1", group_1, CHECK_REQUIRED, OF_SAS2, IN_ALL, "Group 1 reaches every group"},
    {"reserved-groups", reserved_groups, CHECK_REQUIRED, OF_SAS2, IN_ALL,
     "Groups 4 to 7 reach group 1 alone"},
    {"table-symmetric", table_symmetric, CHECK_REQUIRED, OF_SAS2, IN_ALL,
     "The current table is symmetric"},
    {"default-table-valid", default_table_valid, CHECK_REQUIRED, OF_SAS2, SINCE_R2,
     "The default table is symmetric, with groups 0 and 1 as they must be"},
    {"idle-shadow-table", idle_shadow_table, CHECK_RULING, OF_VALUES, IN_ALL,
     "Unlocked, the shadow table is the current one"},
    {0}};
