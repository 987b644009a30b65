/*
 * What the commands so far should have given each host. This knows the policies and the tree, and
 * nothing of groups, tables or the manager.
 */
#ifndef TESTS_PROMISES_EXPECTATION_H
#define TESTS_PROMISES_EXPECTATION_H

#include "command.h"
#include "verdict.h"

/* All zero is a domain that was never zoned. */
struct expectation {
    struct expected_zoning {
        bool is_unknown; /* a run was killed and not finished */
        bool is_enabled;
        struct zoning_policy policy; /* the last that covered it */
        unsigned serial;             /* of that apply, since each numbers the zones anew */
    } expanders[EXPANDERS_MAX];
    unsigned last_serial;
};

/* After the command has succeeded. `backed_up` is the expectation from when the backup was taken.
 */
void expect_done(struct expectation *expectation, const struct command *line,
                 const struct expectation *backed_up);
void expect_anything(struct expectation *expectation);
bool is_all_known(const struct expectation *expectation, const struct tree *tree);

/* `must` and `may` differ only where the answer is unknown. */
struct bounds expected_bounds(const struct expectation *expectation, const struct tree *tree);

#endif
