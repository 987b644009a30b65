/* Self-configuration of each expander's route table, which is the library's.
 *
 * An entry is brought up to date when it is about to be used. Doing so for all of them at each
 * Broadcast (Change) would look the same from outside, and take time as the square of the domain.
 */
#ifndef SIM_FABRIC_ROUTE_TABLE_H
#define SIM_FABRIC_ROUTE_TABLE_H

#include "smpzone-sim/fabric/paths.h"

/* Makes it anew, at power on. */
void route_table_init(struct expander *expander);
/* The verdict of an expander whose way to the destination is a table-routed phy. */
enum smpzone_verdict route_table_judge(const struct paths *paths, size_t index,
                                       const struct smpzone_requester *open);
/* Brings all of it up to date. */
void route_table_complete(struct expander *expander);

#endif
