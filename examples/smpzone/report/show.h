/* All that `show` and `list` say, for people. */
#ifndef TOOL_REPORT_SHOW_H
#define TOOL_REPORT_SHOW_H

#include "report/words.h"

void print_survey(const struct page *page, const struct smpzone_overview *view);

/* One expander of the tree. */
struct branch {
    uint64_t address;
    uint64_t parent; /* the address of the one that it is behind, or 0 */
    struct sentence line;
};

void print_tree(const struct page *page, const struct branch *branches, size_t count);

#endif
