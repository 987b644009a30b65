/* Cables and link resets. Follow any of these with domain_settle(). */
#ifndef SIM_FABRIC_LINKS_H
#define SIM_FABRIC_LINKS_H

#include "smpzone-sim/model/domain.h"

void link_plug(struct expander *expander, uint8_t phy, struct peer peer);
void link_unplug(struct expander *expander, uint8_t number);
/* Enables the phy, and resets its link if both ends are there. That takes `link_reset_ms`. */
void link_reset(struct expander *expander, uint8_t number);
/* Brings up the links whose time has come. */
void links_finish_resets(struct expander *expander);
void link_disable(struct expander *expander, uint8_t phy);
/* Takes every link down. Only the neighbours notice. */
void links_lose_power(struct expander *expander);

#endif
