/* The domain for Graphviz, coloured by zone. */
#ifndef TOOL_REPORT_DOT_H
#define TOOL_REPORT_DOT_H

#include "report/words.h"

void print_dot(FILE *out, const struct smpzone_overview *view);

#endif
