/* One expander, for people. */
#ifndef TOOL_REPORT_EXPANDER_H
#define TOOL_REPORT_EXPANDER_H

#include "report/words.h"

/* Its state, each port, and its permissions. */
void print_expander(const struct page *page, const struct smpzone_overview *view, size_t member);
/* Its state and its links, in a few lines. */
void print_expander_briefly(const struct page *page, const struct smpzone_overview *view,
                            size_t member);

/* Like "db, logs (one way)": the groups that `source` reaches, but for the fixed entries. */
struct phrase describe_row(const struct smpzone_table *table, unsigned source,
                           const char *const *names);

#endif
