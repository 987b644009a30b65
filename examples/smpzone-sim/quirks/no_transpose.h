/* The quirk no-transpose. */
#ifndef SIM_QUIRKS_NO_TRANSPOSE_H
#define SIM_QUIRKS_NO_TRANSPOSE_H

#include "smpzone-sim/model/domain.h"

/*
 * firmware_answer() for an expander that has it. The library still judges every request, and keeps
 * its own tables. This filter follows along with tables whose rows are written without their
 * columns.
 */
void no_transpose_answer(struct expander *expander, const struct smpzone_requester *requester,
                         const uint8_t *request, size_t length, struct frame *response);

#endif
