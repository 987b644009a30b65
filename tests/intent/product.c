#include "product.h"

#define IN(group)             \
    {                         \
        .zone_group = (group) \
    }
#define FOR_GOOD(group)                                      \
    {                                                        \
        .zone_group = (group), .zone_group_persistent = true \
    }
#define LINK(group, persistent)                                \
    {                                                          \
        .zone_group = (group), .requested_inside_zpsds = true, \
        .inside_zpsds_persistent = (persistent)                \
    }

const struct plan plans[PLANS] = {
    {"A has the disks",
     {{8, 10}, {8, 11}, {8, 2}},
     {IN(8), IN(9), IN(10), IN(11), LINK(0, true), IN(10), IN(11)}},
    {"B has the disks",
     {{9, 10}, {9, 11}, {9, 9}},
     {IN(8), IN(9), IN(10), IN(11), LINK(0, true), IN(10), IN(11)}},
    {"the disks change places, and the link is in A's group",
     {{8, 10}, {9, 11}, {9, 9}},
     {IN(8), IN(9), IN(11), IN(10), IN(8), IN(0), IN(10)}},
    {"one disk each, with persistent groups",
     {{8, 10}, {9, 11}, {9, 9}},
     {FOR_GOOD(8), FOR_GOOD(9), FOR_GOOD(10), FOR_GOOD(11), LINK(11, false), IN(8), IN(9)}},
    {"one disk each, with two links in group 1",
     {{8, 10}, {9, 11}, {9, 9}},
     {IN(8), IN(9), IN(10), IN(11), LINK(1, true), LINK(1, false), IN(0)}},
    {"B is in group 1",
     {{8, 10}, {8, 11}, {9, 9}},
     {IN(8), IN(1), IN(10), IN(11), LINK(0, true), IN(0), IN(0)}},
};

struct smpzone_password password_of(unsigned number)
{
    return (struct smpzone_password){{(uint8_t)number}};
}

void plan_rows(const struct plan *plan, unsigned groups, uint8_t *rows)
{
    struct smpzone_table table;
    size_t size = SMPZONE_ROW_SIZE(groups);

    (void)smpzone_table_init(&table, groups);
    for (size_t i = 0; i < sizeof plan->pairs / sizeof plan->pairs[0]; i++) {
        (void)smpzone_table_set_pair(&table, plan->pairs[i].a, plan->pairs[i].b, true);
    }
    for (unsigned group = 0; group < groups; group++) {
        (void)smpzone_table_get_row(&table, group, &rows[group * size], size);
    }
}

unsigned release_configure(const struct release *release, struct smpzone_expander_config *config)
{
    static const uint8_t phys[] = {6, 5, PHYS_MOST};
    static const uint8_t unsavable[] = {0,
                                        SMPZONE_SETTING_PASSWORD,
                                        SMPZONE_SETTING_TABLE,
                                        SMPZONE_SETTING_PHYS,
                                        SMPZONE_SETTING_ENABLED,
                                        SMPZONE_SETTING_ALL};
    static uint8_t rows[SMPZONE_GROUPS_MAX * SMPZONE_ROW_SIZE(SMPZONE_GROUPS_MAX)];
    static struct smpzone_password password;
    const uint8_t *has = release->features;
    unsigned zones = has[FEATURE_ZONES] % 3U;

    password = password_of(has[FEATURE_PASSWORD] % PASSWORDS);
    *config = (struct smpzone_expander_config){
        .default_password = &password,
        .zone_groups = has[FEATURE_GROUPS] % 3 == 1 ? 256 : 128,
        .savable = SMPZONE_SETTING_ALL ^ unsavable[has[FEATURE_SAVABLE] % sizeof unsavable],
        .default_zoning_enabled = has[FEATURE_ENABLED] % 2 == 1,
        .physical_presence_supported = has[FEATURE_NO_BUTTON] % 3 != 1,
        .literal_link_rules = has[FEATURE_LITERAL_LINKS] % 3 == 1,
        .accept_smaller_record = has[FEATURE_SAME_SIZE_ONLY] % 3 != 1,
    };
    if (zones != 0) {
        plan_rows(&plans[zones], config->zone_groups, rows);
        config->default_table = rows;
        config->default_phys = plans[zones].phys;
    }
    return phys[has[FEATURE_PHYS] % sizeof phys];
}
