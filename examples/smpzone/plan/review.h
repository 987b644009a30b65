/* What there is to warn of, in the expanders as they are and in a plan. */
#ifndef TOOL_PLAN_REVIEW_H
#define TOOL_PLAN_REVIEW_H

#include "plan/plan.h"
#include "survey/warnings.h"

void warn_of_zero_password(const struct expander_info *expander, struct warnings *warnings);
/* What is wrong with the chosen expanders now, and with their ports unless those will change. */
void review_state(const struct survey *survey, bool with_ports, struct warnings *warnings);
/* `from_policy` says that a policy gave the wanted values. */
void review_plan(const struct plan *plan, bool from_policy, struct warnings *warnings);

#endif
