/* Showing on stderr that a long run is alive. There is one terminal, so there is one of these. */
#ifndef TOOL_CLI_PROGRESS_H
#define TOOL_CLI_PROGRESS_H

#include <stdint.h>

/* What is being done now. Nothing shows until the run has been silent for a while. */
void progress_say(const char *doing);
/* Call it often: shows that, and on which expander, if it is time to. */
void progress_beat(uint64_t expander);
/* Call it before anything else is printed: takes the line off a terminal. */
void progress_clear(void);

#endif
