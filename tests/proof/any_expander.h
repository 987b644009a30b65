/* An expander of one small geometry, in any state. */
#ifndef SMPZONE_TESTS_PROOF_ANY_EXPANDER_H
#define SMPZONE_TESTS_PROOF_ANY_EXPANDER_H

#include "expander/state.h"
#include "proof.h"

#define GROUPS 128U
#define PHYS 2U

/*
 * Any callback may be missing, and may give any answer. Each table and each array of phys is an
 * object of its own, so that a step from one into the next is an alarm. Every call gives the same
 * objects, filled afresh.
 */
struct smpzone_expander *any_expander(enum smpzone_revision revision, uint8_t savable);

#endif
