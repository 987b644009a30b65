/* What link events leave for later. */
#ifndef SMPZONE_EXPANDER_LINK_H
#define SMPZONE_EXPANDER_LINK_H

#include "expander/state.h"

/* See smpzone_phy_state::needs_link_reset. */
bool smpzone_needs_link_reset(const struct smpzone_expander *expander, unsigned phy);

/* A due reset goes with its group: call this when the phys of one set are copied to the other. */
void smpzone_copy_due_resets(struct smpzone_expander *expander, unsigned from);
/* A phy's shadow values have been loaded, and are meant as they stand. */
static inline void smpzone_cancel_due_reset(struct smpzone_expander *expander, unsigned phy)
{
    expander->links[phy].resets_due &= (uint8_t)~DUE_SHADOW;
}
/*
 * Makes the resets that are due, if zoning is enabled. An activate has all of the hardware
 * programmed and hosts told afterwards; anything else sets `announces`.
 */
void smpzone_make_due_resets(struct smpzone_expander *expander, bool announces);

#endif
