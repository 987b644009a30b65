/* The first two promises: judging every state that a run can be stopped in. */
#ifndef TESTS_PROMISES_WATCH_H
#define TESTS_PROMISES_WATCH_H

#include "trial.h"

struct watch {
    struct trial *trial;
    struct bounds bounds[TRIGGERS];
    struct checkpoint *here;
    unsigned flap_at; /* the changing frame after which a link resets under the run, or 0 */
};

/* In the domain as it is before the run. `after` is what the run is to give the hosts. */
void watch_begin(struct watch *watch, struct trial *trial, const struct bounds *after);
/* For run::stopped, with the watch as its context. */
void watch_stop(void *context, uint8_t function);
/* Once the run has ended, and `after` holds: does it last? `history` includes the run. */
void watch_end(struct watch *watch, const struct bounds *after, const struct history *history);
/* What any restart would give to the hosts of hidden expanders, and to others at those. */
struct reach measure_dormant(struct domain *domain, const struct tree *tree);
void watch_free(struct watch *watch);

#endif
