/* The firmware around each instance of the library: its callbacks, power on, and requests. */
#ifndef SIM_FIRMWARE_FIRMWARE_H
#define SIM_FIRMWARE_FIRMWARE_H

#include "smpzone-sim/model/domain.h"

void firmware_power_on(struct expander *expander);
/* Does the work that is due, and sets `poll_at_ms`. */
void firmware_poll(struct expander *expander);
/* Finishes any save under way, in no time. */
void firmware_hasten_save(struct expander *expander);
/* Leaves the response's length 0 if there is none. */
void firmware_answer(struct expander *expander, const struct smpzone_requester *requester,
                     const uint8_t *request, size_t length, struct frame *response);
/* Another phy's attached address under QUIRK_STALE_ADDRESS, else 0. */
uint64_t firmware_stale_address(const struct expander *expander);

#endif
