/* Checking a configuration, and laying an expander out in the caller's memory. */
#include "codec/revision.h"
#include "expander/power.h"
#include "expander/rules.h"
#include "expander/values.h"
#include "model/matrix.h"

#include <string.h>

#define VALUE_SETS 6U /* current, shadow, defaults, staged, writing and stored */

/* SMPZONE_EXPANDER_SIZE is compiled into firmware, so the state must always fit it. */
STATIC_ASSERT(fixed_state_fits, sizeof(struct smpzone_expander) + STATE_ALIGNMENT - 1 <=
                                    SMPZONE_EXPANDER_SIZE(0, 0, 0));
STATIC_ASSERT(tables_fit,
              2U * sizeof(uint32_t) * MATRIX_WORDS(SMPZONE_GROUPS_MAX) ==
                  SMPZONE_EXPANDER_SIZE(SMPZONE_GROUPS_MAX, 0, 0) - SMPZONE_EXPANDER_SIZE(0, 0, 0));
STATIC_ASSERT(phy_state_fits,
              sizeof(struct smpzone_link) + VALUE_SETS * sizeof(struct smpzone_packed_phy) <=
                  SMPZONE_EXPANDER_SIZE(0, 1, 0) - SMPZONE_EXPANDER_SIZE(0, 0, 0));

static bool is_buildable(const struct smpzone_expander_config *config, unsigned groups,
                         unsigned phys)
{
    return phys >= 1 && phys <= SMPZONE_PHYS_MAX &&
           (groups == 128 ||
            (groups == 256 && !smpzone_rules(config->revision)->lacks_256_groups)) &&
           config->savable <= SMPZONE_SETTING_ALL &&
           (config->savable == 0 || smpzone_has_every_callback(config->storage));
}

/* After the struct come the links, the tables and then the phys of each set. */
static void lay_out(struct smpzone_expander *expander)
{
    struct smpzone_values *const sets[VALUE_SETS] = {&expander->current,  &expander->shadow,
                                                     &expander->defaults, &expander->staged,
                                                     &expander->writing,  &expander->stored};
    size_t words = MATRIX_WORDS(expander->geometry.groups);
    uint32_t *next = (void *)&expander->links[expander->geometry.phys];

    expander->tables.current = next;
    expander->tables.shadow = next + words;
    next += 2 * words;
    if (smpzone_can_save(expander, SMPZONE_SETTING_TABLE)) {
        expander->tables.pending = next;
        expander->tables.stored = next + words;
        next += 2 * words;
    }
    for (size_t i = 0; i < VALUE_SETS; i++) {
        sets[i]->phys = (struct smpzone_packed_phy *)(void *)next + i * expander->geometry.phys;
    }
}

/* False if they are not values that an expander can have. */
static bool take_defaults(struct smpzone_expander *expander,
                          const struct smpzone_expander_config *config)
{
    expander->defaults.enabled = config->default_zoning_enabled;
    if (config->default_password != NULL) {
        expander->defaults.password = *config->default_password;
    }
    expander->default_table = config->default_table;
    /* The current table is only borrowed, to check the rows in. */
    return smpzone_values_take_phys(expander, &expander->defaults, config->default_phys) &&
           smpzone_values_take_table(expander, expander->tables.current, config->default_table);
}

enum smpzone_status smpzone_expander_init(struct smpzone_expander **expander, void *memory,
                                          size_t size, unsigned phys,
                                          const struct smpzone_expander_config *config)
{
    static const struct smpzone_expander_ops no_ops = {0};
    unsigned groups = config->zone_groups != 0 ? config->zone_groups : 128U;
    size_t needed = SMPZONE_EXPANDER_SIZE(groups, phys, config->savable);

    *expander = NULL;
    if (!smpzone_revision_known((enum smpzone_revision)config->revision)) {
        return SMPZONE_E_REVISION;
    }
    if (!is_buildable(config, groups, phys)) {
        return SMPZONE_E_ARGUMENT;
    }
    if (size < needed) {
        return SMPZONE_E_SPACE;
    }
    memset(memory, 0, needed);
    struct smpzone_expander *made = smpzone_align(memory);
    made->geometry = (struct smpzone_geometry){(uint16_t)groups, (uint8_t)phys, config->savable};
    made->revision = config->revision;
    made->presence_supported = config->physical_presence_supported;
    made->literal_links = config->literal_link_rules || config->revision != SMPZONE_REVISION_SAS2;
    made->ops = config->ops != NULL ? config->ops : &no_ops;
    made->context = config->context;
    made->store.storage = config->storage;
    made->store.context = config->context;
    made->store.geometry = made->geometry;
    made->store.accepts_smaller = config->accept_smaller_record;
    lay_out(made);
    if (!take_defaults(made, config)) {
        return SMPZONE_E_ARGUMENT;
    }
    smpzone_power_on(made);
    *expander = made;
    return SMPZONE_OK;
}
