/* Makes each allocation of a call fail in turn. */
#ifndef TESTS_DOMAIN_SWEEP_H
#define TESTS_DOMAIN_SWEEP_H

#include "support/check.h"

#include <smpzone/domain.h>

/* What the tests work with. */
extern struct handles {
    struct smpzone_domain *domain;
    struct smpzone_policy *policy;
    struct smpzone_change *change;
    const char *text; /* that the last call gave, or NULL */
} the;

void free_handles(void);

struct sweep {
    void (*set_up)(void); /* before every try; it makes the handles anew */
    enum smpzone_status (*call)(void);
    enum smpzone_status expected;
    /* With more allocations, a sample of this many is tried, unless EVERY_ALLOCATION is set. */
    unsigned long most;
    bool stays_empty; /* memory does not come back until the call has returned */
    bool may_resume;  /* after a failure, the same call may find less left to do */
    /* These may be NULL. */
    void (*judge_failure)(void);
    void (*judge_end)(void);
};

/*
 * The call must give what it gives with enough memory, or else SMPZONE_E_NO_MEMORY and then that
 * when it is made again. It must leave no file open. LeakSanitizer looks for leaks at exit.
 */
void sweep(struct sweep how);

#endif
