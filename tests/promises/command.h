/* One command line of `smpzone`. */
#ifndef TESTS_PROMISES_COMMAND_H
#define TESTS_PROMISES_COMMAND_H

#include "world.h"

enum verb {
    VERB_APPLY,
    VERB_RESTORE,
    VERB_ENABLE,
    VERB_DISABLE,
    VERB_BACKUP
};

struct command {
    enum verb verb;
    unsigned expanders;          /* the set that it means */
    struct zoning_policy policy; /* to apply */
    bool save;
    bool exact;
    bool strict;
    bool reset_links;
    bool is_again; /* it is the one that has just been killed */
};

/* Whether it takes the manager's rights, or has options that invite the guards to refuse it. */
bool invites_refusal(const struct command *line);
/* As it would be typed, with the simulator's names for expanders. */
void print_command(FILE *out, const struct command *line);

#endif
