/* Showing a domain to other programs as Linux devices, through libumockdev. */
#ifndef SIM_LINUX_SERVER_H
#define SIM_LINUX_SERVER_H

#include "smpzone-sim/model/domain.h"

#include <umockdev.h>

/* The ioctls arrive on a thread of libumockdev's, which has the domain to itself until the stop. */
struct server {
    struct domain *domain;
    FILE *trace; /* or NULL */
    UMockdevTestbed *testbed;
    UMockdevIoctlBase *handler;
    GMutex mutex;
    bool stopped;
    gint64 started_us;
};

/* Sets UMOCKDEV_DIR, for programs that preload libumockdev to find the devices. */
bool server_start(struct server *server, struct problem *problem);
void server_stop(struct server *server);

#endif
