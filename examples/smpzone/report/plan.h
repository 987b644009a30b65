/* A plan, for people. */
#ifndef TOOL_REPORT_PLAN_H
#define TOOL_REPORT_PLAN_H

#include "report/words.h"

void plan_print(const struct page *page, const struct smpzone_overview *view);

#endif
