/* The chosen expanders zone by zone: what each holds, and what it may reach. */
#ifndef TOOL_REPORT_ZONES_H
#define TOOL_REPORT_ZONES_H

#include "report/words.h"

void print_zones(const struct page *page, const struct smpzone_overview *view);

#endif
