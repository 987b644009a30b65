/* A SAS domain has no loops, so members that are cabled together form a tree. */
#ifndef SMPZONE_MANAGER_TREE_H
#define SMPZONE_MANAGER_TREE_H

#include "manager/routing/cables.h"

#include <string.h>

#define MEMBERS_MAX 0xFFFFU

/* Members are named by their index. */
struct smpzone_node {
    uint16_t root;
    uint16_t parent; /* at the root, itself */
    uint8_t uplink;  /* the phy that stands for the link to the parent */
    uint8_t depth;
};

/* The nodes lie in the caller's memory, `stride` bytes apart. */
struct smpzone_trees {
    const struct smpzone_member *members;
    size_t count;
    unsigned char *nodes;
    size_t stride;
};

static inline struct smpzone_node smpzone_node_of(const struct smpzone_trees *trees, size_t member)
{
    struct smpzone_node node;

    memcpy(&node, &trees->nodes[member * trees->stride], sizeof node);
    return node;
}

static inline void smpzone_set_node(const struct smpzone_trees *trees, size_t member,
                                    struct smpzone_node node)
{
    memcpy(&trees->nodes[member * trees->stride], &node, sizeof node);
}

static inline bool smpzone_share_a_tree(const struct smpzone_trees *trees, size_t a, size_t b)
{
    return smpzone_node_of(trees, a).root == smpzone_node_of(trees, b).root;
}

void smpzone_clear_trees(const struct smpzone_trees *trees);
/* Makes a member the root of all that is cabled to it, unless it is in a tree already. */
void smpzone_grow_tree(const struct smpzone_trees *trees, size_t root, uint8_t depth);

/* One lane of a link, in the direction of a connection. */
struct smpzone_hop {
    struct smpzone_place out;
    struct smpzone_place in;
};

/* False unless the phy is cabled to that member, which says so too. */
bool smpzone_find_lane(const struct smpzone_trees *trees, struct smpzone_place out, size_t member,
                       struct smpzone_hop *lane);
/* From a member that is no root to its parent. */
struct smpzone_hop smpzone_hop_up(const struct smpzone_trees *trees, size_t member);
/* The first hop from one member to another of its tree. */
struct smpzone_hop smpzone_hop_towards(const struct smpzone_trees *trees, size_t from, size_t to);

#endif
