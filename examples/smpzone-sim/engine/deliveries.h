/* Handing queued Broadcasts to the expanders that they are bound for. */
#ifndef SIM_ENGINE_DELIVERIES_H
#define SIM_ENGINE_DELIVERIES_H

#include "smpzone-sim/model/domain.h"

/* Goes on until the queue is empty. */
void deliveries_make(struct domain *domain);

#endif
