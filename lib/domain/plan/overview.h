/* What callers get to see of a survey and a plan. */
#ifndef DOMAIN_PLAN_OVERVIEW_H
#define DOMAIN_PLAN_OVERVIEW_H

#include "domain/plan/plan.h"

/* It points into the plan and its survey. For a survey as it is, see plan_nothing(). */
struct smpzone_overview *overview_make(const struct plan *plan);
void overview_free(struct smpzone_overview *overview);

#endif
