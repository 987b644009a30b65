/* Each enclosure's bays in rows, with the group that each disk is in. */
#ifndef TOOL_REPORT_BAY_MAP_H
#define TOOL_REPORT_BAY_MAP_H

#include "report/words.h"

/* An expander that numbers no bays has its disks shown by phy. */
void print_bay_maps(const struct page *page, const struct smpzone_overview *view);

#endif
