/* Changes that a disk's other IO module would miss, or that one of the two would forget. */
#ifndef DOMAIN_PLAN_MODULES_H
#define DOMAIN_PLAN_MODULES_H

#include "domain/plan/plan.h"
#include "domain/policy/placement.h"

void review_modules(const struct plan *plan, const struct placement *placement,
                    struct warnings *warnings);

#endif
