/* Who reaches whom, for people. */
#ifndef TOOL_REPORT_ACCESS_H
#define TOOL_REPORT_ACCESS_H

#include "survey/access.h"
#include "survey/names.h"

void access_print_grid(FILE *out, const struct survey *survey, const struct access *access,
                       const struct group_names *names, const char *title);
void access_print_changes(FILE *out, const struct survey *survey, const struct access *access,
                          const struct group_names *names);

#endif
