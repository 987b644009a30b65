/* What the user types: answers and passwords. A signal ends either. */
#ifndef TOOL_CLI_INPUT_H
#define TOOL_CLI_INPUT_H

#include <stdbool.h>
#include <stddef.h>

bool can_prompt(void);
bool confirm(const char *question);
bool read_unechoed(const char *prompt, char *line, size_t size);

#endif
