/* What there is to warn of, in the expanders as they are and in a plan. */
#ifndef DOMAIN_PLAN_REVIEW_H
#define DOMAIN_PLAN_REVIEW_H

#include "domain/plan/plan.h"
#include "domain/survey/warnings.h"

/* One warning for all the chosen expanders. */
void warn_of_zero_passwords(const struct survey *survey, struct warnings *warnings);
void warn_of_unknown_passwords(const struct survey *survey, struct warnings *warnings);
/* What is wrong with the chosen expanders now, and with their ports unless those will change. */
void review_state(const struct survey *survey, bool with_ports, struct warnings *warnings);
/* `from_policy` says that a policy gave the wanted values. */
void review_plan(const struct plan *plan, bool from_policy, struct warnings *warnings);

/* Warns of expanders that are cabled to the chosen and are left out of `what`, like "backup". */
void review_omissions(const struct survey *survey, const char *what, struct warnings *warnings);

#endif
