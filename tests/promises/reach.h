/* What each host has, as the simulator finds it: disks, and management rights. */
#ifndef TESTS_PROMISES_REACH_H
#define TESTS_PROMISES_REACH_H

#include "world.h"

/* A target is a disk's spot, or this phy of an expander, which stands for the rights there. */
#define RIGHTS UPLINK
#define TARGETS_EACH (RIGHTS + 1U - FIRST_DISK_PHY)
#define HOSTS_MAX (EXPANDERS_MAX * FIRST_DISK_PHY)

/* For each host, in the simulator's order, a set of targets. The manager is the first. */
struct reach {
    unsigned of[HOSTS_MAX];
};

/* The one that has this bit in a set of targets. */
static inline struct spot target_at(unsigned index)
{
    return (struct spot){index / TARGETS_EACH, FIRST_DISK_PHY + index % TARGETS_EACH};
}

struct domain;

size_t count_hosts(const struct tree *tree);
struct spot host_at(const struct tree *tree, size_t index);
/* From a set of expanders to a set of targets. */
unsigned disks_of(unsigned expanders);
unsigned rights_at(unsigned expanders);

struct reach measure_reach(const struct domain *domain);
/* The expanders to which the manager cannot send requests. */
unsigned measure_hidden(const struct domain *domain);

#endif
