/* Counting what was tried, so that a run cannot pass by leaving things out or announcing them. */
#ifndef TESTS_PROMISES_TALLY_H
#define TESTS_PROMISES_TALLY_H

#include "history.h"
#include "runner.h"

/* A command counts for each that it takes. */
enum route {
    ROUTE_FIRST_ZONING,
    ROUTE_POLICY,
    ROUTE_PARTIAL_POLICY,
    ROUTE_ZONED_BOUNDARY,
    ROUTE_RESTORE,
    ROUTE_ENABLE,
    ROUTE_DISABLE_LEAF,
    ROUTE_DISABLE_MIDDLE,
    ROUTE_DISABLE_HUB,
    ROUTE_DISABLE_OWN,
    ROUTE_DISABLE_ALL,
    ROUTE_WAY_OPENED,
    ROUTE_WAY_CLOSED,
    ROUTE_WAY_SHARED,
    ROUTE_SAME_AFTER_KILL,
    ROUTE_OTHER_AFTER_KILL,
    ROUTE_ENABLE_AFTER_KILL,
    ROUTE_UNSAVED,
    ROUTE_PASSWORD_DISABLED,
    ROUTE_LITERAL_LINKS,
    ROUTE_SAVES_SHADOW,
    ROUTE_FLAPPING,
    ROUTES
};

struct tally {
    unsigned long histories;
    unsigned long failed; /* histories */
    unsigned long states;
    unsigned long done_out_of_sight;       /* repeats that were refused, with nothing left to do */
    unsigned long judged[KINDS][TRIGGERS]; /* states in which the kind was not excused */
    struct route_tally {
        unsigned long runs; /* that sent a changing frame */
        unsigned long refused;
        unsigned long announced;
        unsigned long announced_kinds[KINDS];
    } routes[ROUTES];
};

/* What a run found at its start, or met on its way. */
struct circumstances {
    unsigned hidden;
    unsigned enabled;
    bool flaps;
};

/* Before the run is added to the history. */
void tally_run(struct tally *tally, const struct history *history, const struct run *run,
               struct circumstances circumstances);
void print_tally(const struct tally *tally);
/* Prints a failure for each thing that was never put to the test. */
bool check_coverage(const struct tally *tally);

#endif
