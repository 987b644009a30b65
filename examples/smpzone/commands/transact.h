/* Running the manager's transaction, and saying what became of each expander. */
#ifndef TOOL_COMMANDS_TRANSACT_H
#define TOOL_COMMANDS_TRANSACT_H

#include "commands/shared.h"

/* Takes the chosen expanders to their wanted values. */
enum exit_status transact(const struct options *options, struct fabric *fabric,
                          struct credentials *credentials, struct output *output);

#endif
