/* What `smpzone apply --reset-links` does, in-process, from the first host of a simulated domain.
 */
#ifndef TESTS_PROMISES_RUNNER_H
#define TESTS_PROMISES_RUNNER_H

#include "smpzone-sim/model/domain.h"

struct run {
    struct domain *domain;
    const char *policy;
    const bool *covers; /* for each expander: whether the policy names it */
    bool save;
    /* Called after each frame that may change an expander, if it is not NULL. */
    void (*changed)(void *context);
    void *context;

    unsigned risks;      /* that the manager gave, over all members */
    bool warned_exposed; /* there was a warning that disks will be exposed */
    bool had_changes;
};

enum smpzone_status run_apply(struct run *run);
/* Sets the password of one expander to DISABLED, as someone standing at it could. */
enum smpzone_status disable_password(struct domain *domain, size_t expander);

#endif
