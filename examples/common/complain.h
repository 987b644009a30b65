/* A program's error messages. */
#ifndef COMMON_COMPLAIN_H
#define COMMON_COMPLAIN_H

#include "common/problem.h"

/* Writes "PROGRAM: MESSAGE" to stderr. Messages quote files and devices, so it is escaped. */
void complain(const char *program, const char *format, ...) PRINTF_LIKE(2, 3);

#endif
