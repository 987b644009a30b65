/* One expander in full, for people. */
#ifndef TOOL_REPORT_EXPANDER_H
#define TOOL_REPORT_EXPANDER_H

#include "survey/names.h"

/* One line: its address, its node and what it says that it is. */
void print_identity(FILE *out, const struct smpzone_bsg_node *node);
void print_expander(FILE *out, const struct expander_info *expander,
                    const struct group_names *names);

#endif
