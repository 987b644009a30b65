/* Runs one of the tool's own commands, in-process, on the first host of a simulated domain. */
#ifndef TESTS_PROMISES_RUNNER_H
#define TESTS_PROMISES_RUNNER_H

#include "announced.h"
#include "command.h"

struct run {
    struct domain *domain;
    const struct tree *tree;
    const struct command *line;
    const char *backup; /* the text to restore */
    /* Called after each frame that may change an expander, if it is not NULL. */
    void (*stopped)(void *context, uint8_t function);
    void *context;

    unsigned stops;             /* such frames so far */
    struct announced announced; /* by the plans that have begun so far */
    bool succeeded;
    bool broke_down; /* a plan failed once it was under way */
    char *out;       /* what it wrote to stdout */
    char *err;       /* and to stderr */
};

void run_command(struct run *run);
void run_free(struct run *run);

#endif
