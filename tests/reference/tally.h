/* Counts what a run has reached, so that one that agrees about nothing much does not pass. */
#ifndef REFERENCE_TALLY_H
#define REFERENCE_TALLY_H

#include "step.h"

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
    SEEN_LOAD_DAMAGED,
    SEEN_LOAD_GEOMETRY,
    SEEN_LOAD_VERSION,
    SEEN_UNSAVABLE_HARDENED,
    SEEN_LOAD_UNREADABLE,
    SEEN_LOAD_DESPITE_UNREADABLE,
    SEEN_SAVE_DESPITE_UNREADABLE,
    SEEN_RELOADED,
    SEEN_LOAD_SMALLER,
    SEEN_LOAD_PARTIAL,
    SEEN_NEEDLESS_SAVE,
    SEEN_SAVE_SPARES_UNREAD,
    SEEN_SAVE_SPARES_FOREIGN,
    SEEN_SAVE_ENDS_FAULT,
    SEEN_RESET_ENDS_FAULT,
    SEEN_RESET_DESPITE_READ,
    SEEN_RESET_DESPITE_WITNESS,
    SEEN_WITNESS_LOST,
    SEEN_WIPE_FAILED_ERASE,
    SEEN_FAILED_WIPE_BLANK,
    SEEN_FAILED_WIPE_ENDS_FAULT,
    SEEN_WIPE_FAILED_READ,
    SEEN_EXPORT_BUSY,
    SEEN_IMPORT,
    SEEN_IMPORT_LOCKED,
    SEEN_IMPORT_STAGED,
    SEEN_IMPORT_INSIDE,
    SEEN_IMPORT_MORE_PHYS,
    SEEN_IMPORT_MORE_GROUPS,
    SEEN_IMPORT_DAMAGED,
    SEEN_IMPORT_VERSION,
    SEEN_IMPORT_GEOMETRY,
    SEEN_WARM_LINK_RESET,
    SEEN_WARM_FAULT,
    SEEN_LOCAL_LOCK,
    SEEN_ROWS_CHANGED,
    SEEN_PHYS_CHANGED,
    SEEN_ROUTE_FOLLOWS,
    SEEN_ROUTE_INSIDE,
    SEEN_NO_ROUTE,
    SEEN_LONGEST_ROUTE_LIST,
    SEEN_IMPORT_TOO_LATE,
    SEEN_IMPORT_SHUT,
    SEEN_IMPORT_FAULTS_PASSWORD,
    SEEN_IMPORT_OWN_PASSWORD,
    SEEN_IMPORT_NAMELESS,
    SEEN_IMPORT_REFUSED_STAGED,
    SEEN_IMPORT_DUE,
    SEEN_IMPORT_OUTLASTS_READ,
    SEEN_IMPORT_OUTLASTS_RECORD,
    SEEN_RELOAD_IMPORTED,
    SEEN_FAILED_SAVE_NAMED,
    SEEN_LOST_RECORD,
    SEEN_SAVES_UNSEEN,
    SEEN_NEEDS_RESET_TO_ENTER,
    SEEN_NEEDS_RESET_TO_LEAVE,
    SEEN_ROUTE_TRIMMED,
    SEEN_SATA_ROUTE,
    MILESTONES
};

/* The results that one function must have given, as hexadecimal numbers. */
struct expected_results {
    uint8_t function;
    const char *results;
};

void tally(enum milestone milestone, bool happened);
void tally_result(enum ref_revision revision, uint8_t function, uint8_t result);
void tally_outcome(enum step_kind kind, enum ref_outcome outcome);
void tally_events(const struct ref_effects *effects);

/* These print their counts. */
bool reached(enum milestone milestone);
bool reached_outcomes(void);
bool reached_events(void);
bool reached_notes(void);

/* This prints what is missing. The list ends with NULL results. */
bool reached_results(enum ref_revision revision, const struct expected_results *list);

const char *revision_name(enum ref_revision revision);

#endif
