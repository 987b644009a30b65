/* The quirk saves-shadow: an activate saves the whole shadow value of each setting for which a
 * load has asked for saving since the lock or the last activate. */
#ifndef SIM_QUIRKS_SAVES_SHADOW_H
#define SIM_QUIRKS_SAVES_SHADOW_H

#include "smpzone-sim/model/domain.h"

/* Call these before and after an expander with the quirk answers a request. */
void saves_shadow_prepare(struct expander *expander, const struct smpzone_requester *requester,
                          const uint8_t *frame, size_t length);
void saves_shadow_observe(struct expander *expander, const uint8_t *frame, size_t length,
                          const struct frame *response);

#endif
