/* Filters that make a correct expander behave like the ones met in the field. */
#ifndef SIM_QUIRKS_QUIRKS_H
#define SIM_QUIRKS_QUIRKS_H

#include "smpzone-sim/model/domain.h"

/* firmware_answer(), as an expander with quirks would do it. */
void quirks_answer(struct expander *expander, const struct smpzone_requester *requester,
                   const uint8_t *request, size_t length, struct frame *response);

#endif
