/* Connection decisions for an interrupt, which may come while the expander is half changed. */
#include "recipes.h"

#define ROW SMPZONE_ROW_SIZE(INTERRUPT_GROUPS)

static struct view {
    uint8_t rows[INTERRUPT_GROUPS][ROW];
    struct smpzone_phy_state phys[INTERRUPT_PHYS];
    struct smpzone_expander_state state;
} views[2];

static struct view *volatile published; /* NULL until the first, so that nothing is allowed */

void publish_zoning(const struct smpzone_expander *expander)
{
    struct view *view = published == &views[0] ? &views[1] : &views[0];

    (void)smpzone_expander_get_rows(expander, SMPZONE_REPORT_CURRENT, 0, INTERRUPT_GROUPS,
                                    (uint8_t *)view->rows, sizeof view->rows);
    for (uint8_t phy = 0; phy < INTERRUPT_PHYS; phy++) {
        (void)smpzone_expander_get_phy(expander, SMPZONE_REPORT_CURRENT, phy, &view->phys[phy]);
    }
    smpzone_expander_get_state(expander, &view->state);
    __asm__ volatile("" ::: "memory"); /* the view is whole before it is seen */
    published = view;
}

enum smpzone_verdict interrupt_verdict(uint8_t source_phy, uint8_t source_zone_group,
                                       uint8_t destination_phy)
{
    const struct view *view = published;

    if (view == NULL) {
        return SMPZONE_OPEN_ZONE_VIOLATION;
    }
    const struct smpzone_phy_state *in = &view->phys[source_phy];
    unsigned source = in->inside_zpsds ? source_zone_group : in->effective_group;
    unsigned destination = view->phys[destination_phy].effective_group;
    bool reaches = source < INTERRUPT_GROUPS &&
                   (view->rows[source][ROW - 1 - destination / 8] & 1U << destination % 8) != 0;
    if (reaches || !view->state.zoning_enabled) {
        return SMPZONE_OPEN_ACCEPT;
    }
    return view->state.zone_locked ? SMPZONE_OPEN_RETRY : SMPZONE_OPEN_ZONE_VIOLATION;
}

bool interrupt_allows(uint8_t source_phy, uint8_t source_zone_group, uint8_t destination_phy)
{
    return interrupt_verdict(source_phy, source_zone_group, destination_phy) == SMPZONE_OPEN_ACCEPT;
}
