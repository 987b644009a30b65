/*
 * The managing host, as the tool sees it. This is linked in place of libsmpzone-bsg and of the
 * tool's look at the kernel's disks, so nothing of the real machine is touched.
 */
#ifndef TESTS_PROMISES_MACHINE_H
#define TESTS_PROMISES_MACHINE_H

#include <smpzone/manager.h>

struct domain;

/* The first host of `domain`. It has a node for each expander that it can reach, and no disks. */
struct machine {
    struct domain *domain;
    /* Called before each plan is applied, with its assessment in the members' reports. */
    void (*before_plan)(void *context, const struct smpzone_member *members, size_t count);
    void (*after_plan)(void *context, enum smpzone_status status);
    /* Called after each frame that may change an expander. */
    void (*after_change)(void *context, uint8_t function);
    void *context;
};

/* The tool runs on this one, until the next call. */
void machine_use(const struct machine *chosen);

/* Sets the password of one expander to DISABLED, as someone standing at it could. */
bool disable_password(struct domain *domain, size_t index);

#endif
