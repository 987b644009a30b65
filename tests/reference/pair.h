/* The library's expander and the model, in lock step. A function that returns false has printed
 * how they differ.
 */
#ifndef REFERENCE_PAIR_H
#define REFERENCE_PAIR_H

#include "firmware.h"
#include "step.h"

/* The library has the first this many of enum ref_revision. */
#define PAIR_REVISIONS (WITH_DRAFTS ? (unsigned)REF_REVISIONS : 1U)

/* All that a step can change: a copy put back at the same address is a step back in time. */
struct pair {
    struct firmware firmware;
    struct ref_expander model;
};

/* Powers both on with blank storage, and lets them load. One pair can be in use at a time. */
bool pair_start(struct pair *pair, const struct ref_config *config, uint64_t now_ms);

/* Takes the step and polls the library until it has nothing to do. Answers and callbacks are
 * compared. */
bool pair_advance(struct pair *pair, const struct step *step);

/* Compares all that can be seen of the two, from the step's phy and requester among others. */
bool pair_compare(struct pair *pair, const struct step *step);

/* Both, in turn. */
bool pair_step(struct pair *pair, const struct step *step);

#endif
