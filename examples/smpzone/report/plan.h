/* A plan, for people. */
#ifndef TOOL_REPORT_PLAN_H
#define TOOL_REPORT_PLAN_H

#include "plan/plan.h"

void plan_print(FILE *out, const struct plan *plan);

#endif
