/* What a plan means for servers, lanes and shelves that are absent, once they return. */
#ifndef DOMAIN_PLAN_ABSENT_H
#define DOMAIN_PLAN_ABSENT_H

#include "domain/plan/plan.h"
#include "domain/policy/placement.h"

void review_absent(const struct plan *plan, const struct placement *placement,
                   struct warnings *warnings);

#endif
