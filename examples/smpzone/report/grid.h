/* Who reaches whom, as a grid with a column for each host. */
#ifndef TOOL_REPORT_GRID_H
#define TOOL_REPORT_GRID_H

#include "report/words.h"

/* Whether there is room for so many columns. */
bool grid_fits(const struct smpzone_overview *view);
void print_grid(const struct page *page, const struct smpzone_overview *view);

#endif
