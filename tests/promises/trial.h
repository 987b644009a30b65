/* One command put to the test. */
#ifndef TESTS_PROMISES_TRIAL_H
#define TESTS_PROMISES_TRIAL_H

#include "failures.h"
#include "tally.h"

#define KILLS_MAX 4U

struct checkpoint;

/* The domain as it would be if the run had been killed. */
struct kill {
    unsigned stop;
    struct checkpoint *checkpoint; /* NULL if the run never came so far */
};

struct trial {
    struct domain *domain;
    const struct history *history; /* before the command */
    const struct command *line;
    bool is_thorough; /* the run is disturbed wherever it could stop, and not only watched */
    uint64_t *rng;
    struct tally *tally;

    /* What came of it. */
    struct run run;
    struct ending ending;
    struct kill kills[KILLS_MAX]; /* of a thorough one */
    struct failures failures;
    bool is_astray; /* the domain is not as the history has it, so there is no going on */
};

/* Leaves the domain as the run does. */
void trial_run(struct trial *trial);
void trial_free(struct trial *trial);
/* Whether the promises cover a restart in the midst of the run. */
bool covers_restarts(const struct trial *trial);

#endif
