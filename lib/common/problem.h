/* Error messages on their way to the user. */
#ifndef COMMON_PROBLEM_H
#define COMMON_PROBLEM_H

#include "common/heap.h"

#include <stdbool.h>
#include <stddef.h>
#include <stdio.h>

#define PRINTF_LIKE(pattern, first) __attribute__((format(printf, pattern, first)))
#define LENGTH_OF(array) (sizeof(array) / sizeof((array)[0]))

struct problem {
    char text[1024];
};

/* Sets the message. It starts "FILE:LINE: " if there is a file, or "FILE: " for line 0. */
void problem_set(struct problem *problem, const char *file, size_t line, const char *format, ...)
    PRINTF_LIKE(4, 5);

/* These are false, so that a function can end with `return fail_with(...)`. */
#define fail_with(problem, ...) (problem_set(problem, NULL, 0, __VA_ARGS__), false)
#define fail_at(problem, file, line, ...) (problem_set(problem, file, line, __VA_ARGS__), false)

/* A copy to release, with control characters and invalid UTF-8 as \xNN. */
char *escape(struct heap *heap, const char *text);

/* The length of the printable UTF-8 character at `text`, or 0 if there is none. */
size_t printable_length(const char *text);

#endif
