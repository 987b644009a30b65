/* What there is to warn of, in the expanders as they are and in a plan. */
#ifndef DOMAIN_PLAN_REVIEW_H
#define DOMAIN_PLAN_REVIEW_H

#include "domain/plan/plan.h"
#include "domain/policy/placement.h"

/* One warning for all the chosen expanders. */
void warn_of_zero_passwords(const struct survey *survey, struct warnings *warnings);
void warn_of_unknown_passwords(const struct survey *survey, struct warnings *warnings);
/* What is wrong with the chosen expanders: now, or with `has_plan` once that is carried out. */
void review_state(const struct survey *survey, bool has_plan, struct warnings *warnings);
/* The placement has no policy if something else gave the wanted values. */
void review_plan(const struct plan *plan, const struct placement *placement,
                 struct warnings *warnings);

/* Warns of expanders that are cabled to the chosen and are left out of `what`, like "backup". */
void review_omissions(const struct survey *survey, const char *what, struct warnings *warnings);

#endif
