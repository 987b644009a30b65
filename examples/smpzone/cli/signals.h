/* SIGINT, SIGTERM, SIGHUP, SIGQUIT and SIGPIPE. One that is ignored, as under nohup, stays so. */
#ifndef TOOL_CLI_SIGNALS_H
#define TOOL_CLI_SIGNALS_H

#include <stdbool.h>

/* From now on they end the program as usual, but call `last_wish` first. */
void signals_catch(void (*last_wish)(void));

/*
 * From now on they are only noted, since there is something to put back. SIGPIPE is not even that:
 * a reader that has left is no reason to stop. Returns whether they were deferred already.
 */
bool signals_defer(void);
/* Undoes the signals_defer() that returned this. A signal that has come may then end the program.
 */
void signals_resume(bool were_deferred);
bool signal_has_come(void);

/* Waits until standard input can be read. False if a signal comes first, or has come. */
bool await_input(void);

#endif
