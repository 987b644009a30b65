/* --via: a transport to one expander, by lines of hex to a command and back. */
#ifndef TOOL_VIA_VIA_H
#define TOOL_VIA_VIA_H

#include <smpzone/client.h>

#define VIA_TIMEOUT_S 30U
#define VIA_TIMEOUT_MAX_S 3600U

struct via;

/* The command is started by the first frame. */
struct via *via_new(const char *command, unsigned timeout_s);
/* Ends the command. `via` may be NULL. */
void via_free(struct via *via);

/* Its context is a `struct via`. */
extern const struct smpzone_transport via_transport;

/*
 * Why the command was given up, or NULL if it has not been or `via` is NULL. Lines carry no tag, so
 * after one fault no answer could be trusted: every later frame is lost at once, and no wait waits.
 */
const char *via_fault(const struct via *via);

#endif
