/* Reading the verbs of `smpzone-sim ctl`, and running them now or later. */
#ifndef SIM_CONTROL_CONTROL_H
#define SIM_CONTROL_CONTROL_H

#include "smpzone-sim/control/verbs.h"

/* Set the first two members, and zero the rest. */
struct control {
    struct domain *domain;
    struct clock clock;
    struct trigger *triggers; /* verbs that `after` has put off */
    size_t trigger_count;
};

/* Runs one verb, writing its answer to `out`. */
bool control_run(struct control *control, size_t count, const char *const *words, FILE *out,
                 struct problem *problem);
/* Runs the verbs that wait for this request. They answer and complain on stderr. */
void control_saw_request(struct control *control, const struct expander *expander,
                         uint8_t function);
void control_free(struct control *control);
void control_print_usage(FILE *out);

#endif
