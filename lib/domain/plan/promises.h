/* Warnings of what a stop or a restart could do to a plan. */
#ifndef DOMAIN_PLAN_PROMISES_H
#define DOMAIN_PLAN_PROMISES_H

#include "domain/plan/plan.h"
#include "domain/survey/warnings.h"

/* Of tables that differ within a ZPSDS, by the survey's wanted values. */
void review_tables(const struct survey *survey, struct warnings *warnings);
void review_promises(const struct plan *plan, struct warnings *warnings);

#endif
