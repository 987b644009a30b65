/* The simulator's end of the channel. */
#ifndef SIM_LINUX_SERVER_H
#define SIM_LINUX_SERVER_H

#include "smpzone-sim/linux/system.h"

/* Its threads have the system to themselves until the stop. They outlast it, and so must this. */
struct server {
    struct system *system;
    int listener;
    GMutex mutex;
    bool stopped;
};

/* Stop it whether or not this succeeds. */
bool server_start(struct server *server, struct system *system, struct problem *problem);
void server_stop(struct server *server);

#endif
