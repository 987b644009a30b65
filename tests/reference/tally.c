#include "tally.h"

#include <stdio.h>
#include <stdlib.h>

static unsigned long milestones[MILESTONES];
static unsigned long outcomes[STEP_KINDS][REF_OUTCOMES];
static unsigned long events[REF_EVENT_TYPES];
static unsigned long notes[REF_NOTES];
static bool results[REF_REVISIONS][256][256];

void tally(enum milestone milestone, bool happened)
{
    milestones[milestone] += happened ? 1 : 0;
}

void tally_result(enum ref_revision revision, uint8_t function, uint8_t result)
{
    results[revision][function][result] = true;
}

void tally_outcome(enum step_kind kind, enum ref_outcome outcome)
{
    outcomes[kind][outcome]++;
}

void tally_events(const struct ref_effects *effects)
{
    for (unsigned i = 0; i < effects->event_count; i++) {
        const struct ref_event *event = &effects->events[i];
        const unsigned changed = event->type == REF_ACTIVATE ? event->changes.settings : 0;

        events[event->type]++;
        tally(SEEN_ROWS_CHANGED, (changed & REF_TABLE) != 0);
        tally(SEEN_PHYS_CHANGED, (changed & REF_PHYS) != 0);
        tally(SEEN_SAVES_UNSEEN,
              event->type == REF_ACTIVATE && (event->saved_changes.settings & ~changed) != 0);
    }
    for (unsigned i = 0; i < REF_NOTES; i++) {
        notes[i] += effects->noted[i] ? 1 : 0;
    }
}

static bool report(unsigned long count, const char *what, const char *detail)
{
    printf("%8lu  %s%s%s%s\n", count, count == 0 ? "never reached: " : "", what,
           *detail != '\0' ? ": " : "", detail);
    return count > 0;
}

bool reached_outcomes(void)
{
    static const char *const names[REF_OUTCOMES] = {
        "done", "busy", "locked", "bad argument", "cannot save", "refused", "full"};
    static const bool possible[STEP_KINDS][REF_OUTCOMES] = {
        [STEP_RELOAD] = {true, [REF_BUSY] = true, [REF_BAD_ARGUMENT] = true},
        [STEP_PROFILE] = {true, true, true, true, true, true},
        [STEP_PASSWORD] = {true, [REF_BUSY] = true, [REF_CANNOT_SAVE] = true},
        [STEP_BREAK_LOCK] = {true, [REF_BUSY] = true},
        [STEP_ADD_ROUTES] = {true, [REF_BAD_ARGUMENT] = true, [REF_FULL] = true},
    };
    bool all = true;

    for (unsigned kind = 0; kind < STEP_KINDS; kind++) {
        for (unsigned i = 0; i < REF_OUTCOMES; i++) {
            if (possible[kind][i]) {
                all = report(outcomes[kind][i], step_name((enum step_kind)kind), names[i]) && all;
            }
        }
    }
    return all;
}

bool reached_events(void)
{
    static const char *const names[REF_EVENT_TYPES] = {
        "approval asked",   "lock granted",     "lock refused",  "lock expired",
        "lock broken",      "unlocked",         "activate",      "activate refused",
        "password changed", "password refused", "group changed", "defaults restored",
        "imported",         "import dropped",   "load fault",    "reload",
        "recovered",
    };
    bool all = true;

    for (unsigned type = 0; type < REF_EVENT_TYPES; type++) {
        all = report(events[type], "event", names[type]) && all;
    }
    return all;
}

bool reached_notes(void)
{
    static const char *const names[REF_NOTES] = {
        [REF_DROPPED_BY_LOAD] = "refused values dropped by a load",
        [REF_DROPPED_BY_LINK] = "refused values dropped by a link event or a due reset",
        [REF_DUE_AT_ACTIVATE] = "a due reset at an activate",
        [REF_DUE_AT_LOAD] = "a due reset at the end of a load",
        [REF_DUE_AT_SAVE] = "a due reset at the end of a save",
        [REF_DUE_TOGETHER] = "several due resets under one Broadcast",
        [REF_DUE_IN_SHADOW] = "a due reset of a shadow group at the end of either",
        [REF_DUE_CANCELLED] = "a due reset cancelled by loading the phy",
        [REF_ENABLED_ADDED] = "a save that also stored zoning enabled",
        [REF_SAVED_FOR_HEADERS] = "a save made only for want of a header",
        [REF_REDUCED_WAITS_FOR_SAVE] = "reduced functionality refused during a save in a fault",
        [REF_DROPPED_BY_NAME] = "an import dropped for another record",
        [REF_DROPPED_BY_FAULT] = "an import dropped for a bad record that it may not have known",
        [REF_NAME_FORGOTTEN] = "an unchecked name forgotten with its zoning",
        [REF_STAGED_LOCK_BROKEN] = "a lock broken for what it staged in a fault",
        [REF_FIXED_PASSWORD_KEPT] = "a fixed password kept through a fault",
        [REF_FIXED_PASSWORD_BARRED] = "a fixed password barred by a stored one",
        [REF_ROUTE_MOVED] = "a route moved to another port",
    };
    bool all = true;

    for (unsigned i = 0; i < REF_NOTES; i++) {
        all = report(notes[i], names[i], "") && all;
    }
    return all;
}

bool reached(enum milestone milestone)
{
    static const char *const names[MILESTONES] = {
        [SEEN_EXPIRY] = "an expired lock",
        [SEEN_SAVE] = "a finished save",
        [SEEN_FAILED_SAVE] = "a failed save",
        [SEEN_FOLLOWING_SAVE] = "an activate during a save",
        [SEEN_CUT_TO_OLD] = "a power cut that kept the old values",
        [SEEN_CUT_TO_NEW] = "a power cut that kept the new values",
        [SEEN_FAILED_CLOSED] = "a failed load",
        [SEEN_INSIDE] = "a phy inside the ZPSDS",
        [SEEN_REQUEST_CLEARED] = "REQUESTED INSIDE ZPSDS cleared by the expander",
        [SEEN_GROUP_RESET] = "a group reset by a link event",
        [SEEN_PRIMITIVE] = "a Broadcast sent as a primitive",
        [SEEN_ZONED] = "a Broadcast sent as ZONED BROADCAST",
        [SEEN_ACTIVATE_BY_BROADCAST] = "an activate by Broadcast",
        [SEEN_OWN_PORT] = "a Broadcast to a phy's own port",
        [SEEN_RETRY] = "OPEN_REJECT (RETRY)",
        [SEEN_VIOLATION] = "OPEN_REJECT (ZONE VIOLATION)",
        [SEEN_LOAD_DAMAGED] = "a damaged record",
        [SEEN_LOAD_GEOMETRY] = "a record of another geometry",
        [SEEN_LOAD_VERSION] = "a record in a newer format",
        [SEEN_UNSAVABLE_HARDENED] = "a load fault with an unsavable setting",
        [SEEN_LOAD_UNREADABLE] = "a load fault with unreadable bytes",
        [SEEN_LOAD_DESPITE_UNREADABLE] = "a good load with unreadable bytes",
        [SEEN_SAVE_DESPITE_UNREADABLE] = "a good save with unreadable bytes",
        [SEEN_RELOADED] = "a reload that ended a fault",
        [SEEN_LOAD_SMALLER] = "a smaller record loaded",
        [SEEN_LOAD_PARTIAL] = "a record that left a setting its default",
        [SEEN_NEEDLESS_SAVE] = "a save of what storage held already",
        [SEEN_SAVE_SPARES_UNREAD] = "a save refused after a failed read",
        [SEEN_SAVE_SPARES_FOREIGN] = "a save refused over other firmware's record",
        [SEEN_SAVE_ENDS_FAULT] = "a save that ended a fault",
        [SEEN_RESET_ENDS_FAULT] = "a factory reset that ended a fault",
        [SEEN_RESET_DESPITE_READ] = "a factory reset with a failed read",
        [SEEN_RESET_DESPITE_WITNESS] = "a factory reset whose witness was lost",
        [SEEN_WITNESS_LOST] = "a save that failed for its witness alone",
        [SEEN_WIPE_FAILED_ERASE] = "a wipe with a failed erase",
        [SEEN_FAILED_WIPE_BLANK] = "a failed wipe that leaves no header",
        [SEEN_FAILED_WIPE_ENDS_FAULT] = "a failed wipe that ends a load fault",
        [SEEN_WIPE_FAILED_READ] = "a wipe with a failed read",
        [SEEN_EXPORT_BUSY] = "an export refused as busy",
        [SEEN_IMPORT] = "an import",
        [SEEN_IMPORT_LOCKED] = "an import of a timed lock",
        [SEEN_IMPORT_STAGED] = "an import of staged values",
        [SEEN_IMPORT_INSIDE] = "an import of an inside link",
        [SEEN_IMPORT_MORE_PHYS] = "an import into more phys",
        [SEEN_IMPORT_MORE_GROUPS] = "an import into more groups",
        [SEEN_IMPORT_DAMAGED] = "a damaged live state",
        [SEEN_IMPORT_VERSION] = "a live state in a newer format",
        [SEEN_IMPORT_GEOMETRY] = "a live state of another geometry",
        [SEEN_WARM_LINK_RESET] = "a link reset between import and load",
        [SEEN_WARM_FAULT] = "a load fault after an import",
        [SEEN_LOCAL_LOCK] = "a request during firmware's own lock",
        [SEEN_ROWS_CHANGED] = "an activate that changed rows",
        [SEEN_PHYS_CHANGED] = "an activate that changed phys",
        [SEEN_ROUTE_FOLLOWS] = "a route that took its boundary phy's group",
        [SEEN_ROUTE_INSIDE] = "a route that kept its own group",
        [SEEN_NO_ROUTE] = "an address with no route",
        [SEEN_LONGEST_ROUTE_LIST] = "a list of 62 routes",
        [SEEN_IMPORT_TOO_LATE] = "an import after a link event",
        [SEEN_IMPORT_SHUT] = "an import of a shut state",
        [SEEN_IMPORT_FAULTS_PASSWORD] = "an import of new zoning with a fault's password",
        [SEEN_IMPORT_OWN_PASSWORD] = "an import of a shut state with a new password",
        [SEEN_IMPORT_NAMELESS] = "an import that names nothing",
        [SEEN_IMPORT_REFUSED_STAGED] = "an import of refused values",
        [SEEN_IMPORT_DUE] = "an import of a due reset",
        [SEEN_IMPORT_OUTLASTS_READ] = "imported zoning kept after a failed read",
        [SEEN_IMPORT_OUTLASTS_RECORD] = "imported zoning kept over a bad record",
        [SEEN_RELOAD_IMPORTED] = "a reload under imported zoning",
        [SEEN_FAILED_SAVE_NAMED] = "a failed save that left a new name",
        [SEEN_LOST_RECORD] = "the sign of a lost record",
        [SEEN_SAVES_UNSEEN] = "an activate that saved what it did not change",
        [SEEN_NEEDS_RESET_TO_ENTER] = "a link that needs a reset to enter the ZPSDS",
        [SEEN_NEEDS_RESET_TO_LEAVE] = "a link that needs a reset to leave it",
        [SEEN_ROUTE_TRIMMED] = "a route read without another port's phys",
        [SEEN_SATA_ROUTE] = "a SATA device found by its address",
    };

    return report(milestones[milestone], names[milestone], "");
}

bool reached_results(enum ref_revision revision, const struct expected_results *list)
{
    bool all = true;

    for (; list->results != NULL; list++) {
        char *end = NULL;

        for (const char *text = list->results; *text != '\0'; text = end) {
            const uint8_t result = (uint8_t)strtoul(text, &end, 16);

            if (!results[revision][list->function][result]) {
                printf("never reached: result %02Xh of function %02Xh in %s\n", result,
                       list->function, revision_name(revision));
                all = false;
            }
        }
    }
    return all;
}

const char *revision_name(enum ref_revision revision)
{
    static const char *const names[REF_REVISIONS] = {"sas2", "07-305r2", "07-305r0", "2006"};

    return names[revision];
}
