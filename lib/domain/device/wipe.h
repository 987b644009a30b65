/* Wiping the copies of a password that are not in the heap. */
#ifndef DOMAIN_DEVICE_WIPE_H
#define DOMAIN_DEVICE_WIPE_H

#include <smpzone/client.h>

/* Overwrites the stack below the caller, where the functions that it called have left theirs. */
void wipe_stack(void);
/* The same, and the client's last frames. */
void wipe_frames(struct smpzone_client *client);

#endif
