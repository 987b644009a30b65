/* How a step of a call fails. */
#ifndef DOMAIN_FAILURE_H
#define DOMAIN_FAILURE_H

#include <smpzone/status.h>

#include "common/problem.h"

/* Sets the message, and is `status`. */
#define give_up(problem, status, ...) \
    (problem_set(problem, NULL, 0, __VA_ARGS__), (enum smpzone_status)(status))

#endif
