/* The name of the program, and its exit statuses. */
#ifndef TOOL_PROGRAM_H
#define TOOL_PROGRAM_H

#include "common/problem.h"

#define PROGRAM "smpzone"

enum exit_status {
    EXIT_DONE,
    EXIT_FAILED,
    EXIT_USAGE,
    EXIT_CHANGES
};

/* Sets the message, and is `status`. */
#define give_up(problem, status, ...) \
    (problem_set(problem, NULL, 0, __VA_ARGS__), (enum exit_status)(status))

#endif
