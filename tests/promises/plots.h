/* Choosing the commands. Each seed has a plot, so that even a short run comes to every route. */
#ifndef TESTS_PROMISES_PLOTS_H
#define TESTS_PROMISES_PLOTS_H

#include "history.h"

enum move {
    MOVE_END,
    MOVE_POLICY,
    MOVE_WHOLE_POLICY,
    MOVE_LOCK_OUT, /* a whole policy that takes the manager's rights, for the guards to refuse */
    MOVE_BACKUP,
    MOVE_RESTORE,
    MOVE_ENABLE,
    MOVE_DISABLE_LEAF,
    MOVE_DISABLE_MIDDLE,
    MOVE_DISABLE_HUB,
    MOVE_DISABLE_OWN,
    MOVE_DISABLE_ALL,
    MOVE_ANY
};

/* The moves that follow the first policy, up to MOVE_END. */
#define MOVES_MAX 6U

/* Sets up the history of its seed, and the first command. Returns the moves. */
const enum move *choose_plot(struct history *history, struct command *first, uint64_t *rng);
/* Where the move cannot be made now, another is. `domain` tells which expanders are hidden. */
struct command choose_command(enum move move, const struct history *history,
                              const struct domain *domain, uint64_t *rng);
struct command same_again(const struct command *killed);
struct command enable_again(const struct history *history);

/* The move that disables this set of expanders. */
enum move disabling_move(const struct tree *tree, unsigned expanders);

#endif
