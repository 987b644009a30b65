/* A plan, for people. */
#ifndef TOOL_REPORT_PLAN_H
#define TOOL_REPORT_PLAN_H

#include "domain/plan/plan.h"
#include "report/page.h"

void plan_print(const struct page *page, const struct plan *plan);

#endif
