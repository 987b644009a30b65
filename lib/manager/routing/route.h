/*
 * The one model of how a connection is routed and judged: section 4.9 of 07-305r2.
 *
 * It works on a world, in which each expander may hold one of several versions of its values and
 * each link may be in one of several states. So it gives two answers: whether a connection may get
 * through, for some choice of them all, and whether it must, for every choice.
 */
#ifndef SMPZONE_MANAGER_ROUTE_H
#define SMPZONE_MANAGER_ROUTE_H

#include "manager/routing/groups.h"
#include "manager/routing/tree.h"

#define VERSIONS_MAX 5U
#define LANE_STATES_MAX 4U
#define OPENS_MAX 48U

/* A phy, as connections meet it. */
struct smpzone_end {
    uint8_t group; /* which has no effect while it is inside */
    bool inside;
};

struct smpzone_lane_state {
    struct smpzone_end out;
    struct smpzone_end in;
};

/* A lane, and the version that the expander at each end holds. */
struct smpzone_crossing {
    struct smpzone_hop lane;
    unsigned out_version;
    unsigned in_version;
};

struct smpzone_world;
struct smpzone_world_ops {
    /* False, and no row, if zoning is disabled. */
    bool (*get_row)(const struct smpzone_world *world, size_t member, unsigned version,
                    unsigned source, struct smpzone_groups *row);
    struct smpzone_end (*end)(const struct smpzone_world *world, struct smpzone_place place,
                              unsigned version);
    /*
     * The versions that a member may hold, as a mask, and the states of a lane, with their number.
     * Where both are NULL, there is only version 0, and one lane stands for each link.
     */
    unsigned (*versions)(const struct smpzone_world *world, size_t member);
    size_t (*get_lane_states)(const struct smpzone_world *world,
                              const struct smpzone_crossing *crossing,
                              struct smpzone_lane_state states[LANE_STATES_MAX]);
};

struct smpzone_world {
    const struct smpzone_trees *trees;
    const struct smpzone_world_ops *ops;
    const void *context;
};

/* The groups that a connection may get to, and those that it must. */
struct smpzone_prospects {
    struct smpzone_groups may;
    struct smpzone_groups must;
};

/* One of the ways in which an OPEN frame can arrive at an expander. */
struct smpzone_open {
    uint8_t version; /* that the expander holds */
    uint8_t source_group;
    /* The destination groups that the tables since the last boundary let through. */
    struct smpzone_prospects passed;
};

struct smpzone_opens {
    struct smpzone_open list[OPENS_MAX];
    size_t count;
    bool may_be_rejected; /* on the way here */
    bool overflowed;      /* some are missing from the list */
};

/* Follows the connections of one host from expander to expander. */
struct smpzone_walk {
    struct smpzone_world world;
    struct smpzone_place host;
    size_t previous; /* the member before `member`; at the host's, itself */
    size_t member;
    struct smpzone_opens opens;
};

void smpzone_walk_start(struct smpzone_walk *walk, struct smpzone_world world,
                        struct smpzone_place host);
/* To any member of the host's tree. Going on is cheaper than going back. */
void smpzone_walk_to(struct smpzone_walk *walk, size_t member);

/* What the host can do at the walk's member, if that holds one version. */
struct smpzone_arrival {
    struct smpzone_prospects destinations;
    /* The groups to which its SMP requests have access. None if zoning is disabled. */
    struct smpzone_prospects rights;
};

struct smpzone_arrival smpzone_arrive(const struct smpzone_walk *walk, unsigned version);

/* An inside phy is in group 1. */
static inline uint8_t smpzone_effective_group(struct smpzone_end end)
{
    return end.inside ? (uint8_t)SMPZONE_GROUP_OPEN : end.group;
}

/* Whether a member may hold that version. */
static inline bool smpzone_may_hold(const struct smpzone_world *world, size_t member,
                                    unsigned version)
{
    unsigned versions = world->ops->versions != NULL ? world->ops->versions(world, member) : 1U;

    return (versions >> version & 1U) != 0;
}

#endif
