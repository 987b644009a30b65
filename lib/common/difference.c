#include "common/difference.h"

bool phy_changes(const struct difference *difference, size_t phy)
{
    return !difference->snapshot->links[phy].vacant &&
           !smpzone_phy_info_equal(&difference->from->phys[phy], &difference->to->phys[phy]);
}

bool find_changed_pair(const struct difference *difference, struct pair *pair)
{
    const struct smpzone_table *from = &difference->from->table;
    const struct smpzone_table *to = &difference->to->table;

    for (; pair->a < to->groups; pair->b = ++pair->a) {
        for (; pair->b < to->groups; pair->b++) {
            if (smpzone_table_allows(from, pair->a, pair->b) !=
                    smpzone_table_allows(to, pair->a, pair->b) ||
                smpzone_table_allows(from, pair->b, pair->a) !=
                    smpzone_table_allows(to, pair->b, pair->a)) {
                return true;
            }
        }
    }
    return false;
}

bool pair_becomes_allowed(const struct difference *difference, struct pair pair)
{
    return smpzone_table_allows(&difference->to->table, pair.a, pair.b);
}
