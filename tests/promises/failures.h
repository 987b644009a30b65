/* Reporting failures: one line for each, which starts with its name. */
#ifndef TESTS_PROMISES_FAILURES_H
#define TESTS_PROMISES_FAILURES_H

#include "common/problem.h"
#include "history.h"
#include "runner.h"

/* When in a run something was seen. */
struct moment {
    unsigned stop; /* the changing frame after which, or 0 for the end */
    struct disturbance disturbance;
    enum trigger trigger;
};

struct failure {
    const char *name;
    struct moment moment;
    char what[160];
};

/* Those of one command. All zero is none. */
struct failures {
    struct failure all[16];
    size_t count;
};

/* One is dropped if its name has come before, with no greater trigger. */
void fail(struct failures *failures, const char *name, struct moment moment, const char *format,
          ...) PRINTF_LIKE(4, 5);
void fail_by_breach(struct failures *failures, const char *name, struct moment moment,
                    const struct tree *tree, enum kind kind, struct breach breach);

/* Of the last command of the history. */
void print_failures(const struct failures *failures, const struct history *history);
/* The history, and what the tool said in its last run. */
void print_reproduction(const struct history *history, const struct run *run);

#endif
