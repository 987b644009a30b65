/* Where two sets of one expander's values differ. */
#ifndef COMMON_DIFFERENCE_H
#define COMMON_DIFFERENCE_H

#include <smpzone/manager.h>

struct difference {
    const struct smpzone_snapshot *snapshot;
    const struct smpzone_zoning *from;
    const struct smpzone_zoning *to;
};

struct pair {
    unsigned a;
    unsigned b;
};

bool phy_changes(const struct difference *difference, size_t phy);
/* Moves `pair` to the first one, from itself on, that changes in either direction. */
bool find_changed_pair(const struct difference *difference, struct pair *pair);
bool pair_becomes_allowed(const struct difference *difference, struct pair pair);

#endif
