/* The SMP functions that the library leaves to firmware. */
#ifndef SIM_FIRMWARE_FUNCTIONS_H
#define SIM_FIRMWARE_FUNCTIONS_H

#include "smpzone-sim/model/domain.h"

void functions_answer(struct expander *expander, const struct smpzone_requester *requester,
                      const uint8_t *frame, size_t length, struct frame *out);
void functions_refuse(const struct expander *expander, const uint8_t *request, unsigned result,
                      struct frame *response);

#endif
