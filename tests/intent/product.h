/* The releases of an imagined product's firmware, and the zonings that its operator uses. */
#ifndef INTENT_PRODUCT_H
#define INTENT_PRODUCT_H

#include "check/intent.h"

/* The usual cabling. Any cable may move. */
enum {
    PHY_HOST_A,
    PHY_HOST_B, /* `approve` never lets it into group 1 */
    PHY_DISK,
    PHY_SATA_DISK,
    PHY_NEIGHBOUR,
    PHYS_MOST = 7
};

#define PASSWORDS 3U /* the first is ZERO */
#define PLANS 6U

enum feature {
    FEATURE_NONE,
    FEATURE_PHYS,
    FEATURE_GROUPS,
    FEATURE_SAVABLE,
    FEATURE_ENABLED,
    FEATURE_ZONES,
    FEATURE_PASSWORD,
    FEATURE_NO_BUTTON,
    FEATURE_SAME_SIZE_ONLY,
    FEATURE_LITERAL_LINKS,
    FEATURES
};

/* All zero has 6 phys, 128 groups and the usual defaults, and can save everything. */
struct release {
    uint8_t features[FEATURES];
};

struct plan {
    const char *name;
    struct smpzone_pair pairs[3];
    struct smpzone_phy_info phys[PHYS_MOST];
};

extern const struct plan plans[PLANS];

struct smpzone_password password_of(unsigned number);
/* All the rows of the plan's table. */
void plan_rows(const struct plan *plan, unsigned groups, uint8_t *rows);
/* Returns the number of phys. What `config` points to is valid until the next call. */
unsigned release_configure(const struct release *release, struct smpzone_expander_config *config);

#endif
