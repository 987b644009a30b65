/* The verbs of `smpzone-sim ctl`. */
#ifndef SIM_CONTROL_CONTROL_H
#define SIM_CONTROL_CONTROL_H

#include "smpzone-sim/model/domain.h"

/* Runs one verb, writing its answer to `out`. */
bool control_run(struct domain *domain, size_t count, const char *const *words, FILE *out,
                 struct problem *problem);
void control_print_usage(FILE *out);

#endif
