/* A shell command that answers each line with a line. There is at most one at a time. */
#ifndef TOOL_VIA_CHILD_H
#define TOOL_VIA_CHILD_H

#include "common/problem.h"

#define CHILD_LINE_SIZE 8192U

struct child;

/*
 * It gets a session of its own, so that Ctrl-C does not reach it while this program still needs it.
 * NULL, with errno set, on an error.
 */
struct child *child_start(const char *command);

/*
 * Sends `question`, which ends in a newline, and waits for one line. Returns its length without the
 * newline, or -1 with a `fault` like "exited with status 1". After that, only child_end() is left.
 */
long child_ask(struct child *child, const char *question, char answer[CHILD_LINE_SIZE],
               unsigned timeout_s, struct problem *fault);

/* Closes its input; then, as far as needed, terminates and kills its process group. Frees it. */
void child_end(struct child *child);

/* For a signal that is about to end this program: ends the one that there may be. */
void child_stop_any(void);

#endif
