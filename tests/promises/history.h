/* The commands that one domain has been given, and what follows from them. */
#ifndef TESTS_PROMISES_HISTORY_H
#define TESTS_PROMISES_HISTORY_H

#include "disturbances.h"
#include "expectation.h"

#define ENTRIES_MAX 24U

/* How a run ended. */
struct ending {
    bool succeeds;                  /* or would have, had it not been killed */
    bool warns_of_swaps;            /* see struct announced */
    unsigned killed_at;             /* the changing frame after which it was, or 0 */
    struct disturbance disturbance; /* after the kill */
};

struct entry {
    struct command line;
    struct ending ending;
};

/* Copy it by assignment, to follow another course from the same past. */
struct history {
    unsigned long seed;
    struct tree tree;
    bool passwords_disabled; /* on the expanders of the first policy, once that was applied */
    struct entry entries[ENTRIES_MAX];
    size_t count;

    struct expectation expected; /* from before the last command, if that was killed */
    bool is_unsaved;             /* a restart may bring back some earlier zoning */
    bool has_stale_groups;       /* and so may a disk swap, as was announced */
    unsigned borrowers;          /* expanders with borrowed numbers that no repeat need return */
    struct reach dormant;        /* see measure_dormant(); from before any numbers were borrowed */
    unsigned just_disabled;      /* whose known zoning the last command has switched off */

    char *backup; /* its text, or NULL */
    unsigned backup_expanders;
    bool backup_is_unsaved;
    struct expectation backed_up;
};

/* NULL unless the last command was killed. */
const struct command *killed_command(const struct history *history);
/* Whether the command is the one that was killed on its way to success. */
bool is_repeat(const struct history *history, const struct command *line);
/* Whether it enables what has just been disabled. */
bool is_reenabling(const struct history *history, const struct command *line);
/* Whether it is a policy that comes after nothing but finished policies. */
bool is_ordinary(const struct history *history, const struct command *line);

void history_add(struct history *history, const struct command *line, struct ending ending);
/* The topology and the commands, with their policies. */
void print_history(FILE *out, const struct history *history);

#endif
