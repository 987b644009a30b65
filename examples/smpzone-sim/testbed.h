/* Showing a domain to other programs as Linux devices, through libumockdev. */
#ifndef SIM_TESTBED_H
#define SIM_TESTBED_H

#include "domain.h"

#include <sys/ioctl.h>
#include <umockdev.h>

/* `ctl` reaches its simulator the way SMP does: by an ioctl on a mock device. */
#define CONTROL_NODE "/dev/smpzone-sim"
#define CONTROL_IOCTL _IOWR('Z', 0, struct control_message)
#define CONTROL_WORDS_MAX 6U
#define CONTROL_OUTPUT_MAX ((size_t)NODES_MAX * SMPZONE_PHYS_MAX * sizeof "0x0123456789abcdef")

struct control_message {
    char *output; /* CONTROL_OUTPUT_MAX bytes, for the verb's answer or its error message */
    uint32_t output_length;
    uint32_t word_count;
    char words[CONTROL_WORDS_MAX][128];
};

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

/* testbed.c. Sets UMOCKDEV_DIR, for programs that preload libumockdev to find the devices. */
bool server_start(struct server *server, struct problem *problem);
void server_stop(struct server *server);

/* devices.c: creates the device nodes and sysfs entries, and attaches the handler to the nodes. */
bool devices_create(const struct server *server, struct problem *problem);

#endif
