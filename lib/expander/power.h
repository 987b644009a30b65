/* Loading the saved values. */
#ifndef SMPZONE_EXPANDER_POWER_H
#define SMPZONE_EXPANDER_POWER_H

#include "expander/state.h"

/* Begins the first load, with no link and no lock. Until it ends, every phy is in group 0. */
void smpzone_power_on(struct smpzone_expander *expander);
/* Whatever the table, no phy then reaches another. */
void smpzone_isolate(const struct smpzone_expander *expander, struct smpzone_values *values);
void smpzone_load_step(struct smpzone_expander *expander);

#endif
