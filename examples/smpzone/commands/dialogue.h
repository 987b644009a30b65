/* What the tool says and asks while the library is at work. */
#ifndef TOOL_COMMANDS_DIALOGUE_H
#define TOOL_COMMANDS_DIALOGUE_H

#include "commands/session.h"

/* Their context is the session. */
struct smpzone_domain_callbacks dialogue_for(const struct options *options);

#endif
