/* All that `show` and `list` say, for people. */
#ifndef TOOL_REPORT_SHOW_H
#define TOOL_REPORT_SHOW_H

#include "report/words.h"

void print_survey(const struct page *page, const struct view *view);

/* `parents` has the address of the expander that each is behind, or 0. */
void print_tree(const struct page *page, const struct smpzone_bsg_node *nodes,
                const uint64_t *parents, size_t count);

#endif
