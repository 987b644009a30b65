/* Counts what a run has reached, so that one that agrees about nothing much does not pass. */
#ifndef REFERENCE_TALLY_H
#define REFERENCE_TALLY_H

#include "model/reference.h"

enum milestone {
    SEEN_EXPIRY,
    SEEN_SAVE,
    SEEN_FAILED_SAVE,
    SEEN_FOLLOWING_SAVE,
    SEEN_CUT_TO_OLD,
    SEEN_CUT_TO_NEW,
    SEEN_FAILED_CLOSED,
    SEEN_INSIDE,
    SEEN_REQUEST_CLEARED,
    SEEN_GROUP_RESET,
    SEEN_PRIMITIVE,
    SEEN_ZONED,
    SEEN_ACTIVATE_BY_BROADCAST,
    SEEN_OWN_PORT,
    SEEN_RETRY,
    SEEN_VIOLATION,
    MILESTONES
};

/* The results that one function must have given, as hexadecimal numbers. */
struct expected_results {
    uint8_t function;
    const char *results;
};

void tally(enum milestone milestone, bool happened);
void tally_result(enum ref_revision revision, uint8_t function, uint8_t result);

/* These two print what is missing. The list ends with NULL results. */
bool reached(enum milestone milestone);
bool reached_results(enum ref_revision revision, const struct expected_results *list);

const char *revision_name(enum ref_revision revision);

#endif
