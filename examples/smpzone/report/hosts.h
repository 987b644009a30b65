/* What each host reaches, and what a plan gives it or takes from it. */
#ifndef TOOL_REPORT_HOSTS_H
#define TOOL_REPORT_HOSTS_H

#include "report/words.h"

void print_reach(const struct page *page, const struct smpzone_overview *view);
void print_access_changes(const struct page *page, const struct smpzone_overview *view);

#endif
