/* Running COMMAND so that it sees the domain. */
#ifndef SIM_PROGRAM_COMMAND_H
#define SIM_PROGRAM_COMMAND_H

#include "common/problem.h"

/* Returns the path of the simulator's own preloaded library, for g_free(); NULL if that or
 * libumockdev's is missing. Without them, the command would talk to this machine's real expanders.
 */
char *command_find_preload(struct problem *problem);
/* Returns its exit status, as a shell would. */
int command_run(char **command, const char *preload, bool virtual_clock);

#endif
