/* Broadcasts on their way out of an expander. */
#ifndef SIM_FABRIC_BROADCASTS_H
#define SIM_FABRIC_BROADCASTS_H

#include "smpzone-sim/model/domain.h"

/* The library's callback. Those for another expander are queued, since it may not re-enter. */
void broadcasts_send(void *context, const struct smpzone_broadcast *broadcast);

#endif
