/* Random trees of expanders, random policies for them, and what those policies give each host. */
#ifndef TESTS_PROMISES_WORLD_H
#define TESTS_PROMISES_WORLD_H

#include "reference/rng.h"

#include <stddef.h>

#define EXPANDERS_MAX 5U
#define ZONES 6U
#define NO_ZONE ZONES

/* Every expander has the same phys. The link to the child with index i starts at DOWNLINKS + 2i. */
enum {
    HOST_PHY,
    SECOND_HOST_PHY,
    FIRST_DISK_PHY,
    UPLINK = FIRST_DISK_PHY + 2,
    DOWNLINKS = UPLINK,
    PHYS = DOWNLINKS + 2 * EXPANDERS_MAX
};

/* The manager is the first host of the first expander. A parent comes before its children. */
struct tree {
    size_t count;
    struct {
        size_t parent;
        unsigned lanes;
        unsigned hosts;
        bool is_wide; /* it has 256 groups */
    } expanders[EXPANDERS_MAX];
    bool literal_links;
    bool saves_shadow;
    bool is_old; /* sas2.0 and no-transpose */
    unsigned save_ms;
};

/* It covers the first expander and some that hang from it. With none, there is no zoning. */
struct zoning_policy {
    bool covers[EXPANDERS_MAX];
    unsigned zone_of[EXPANDERS_MAX][UPLINK];
    unsigned link_zone[EXPANDERS_MAX]; /* of the link to one that is not covered */
    bool allows[ZONES][ZONES];
    unsigned pinned[ZONES]; /* a group, or 0 */
    unsigned first_zone;    /* in the file */
};

struct spot {
    size_t expander;
    unsigned phy;
};

static inline uint64_t expander_address(size_t index)
{
    return 0x100U + (index * 3U + 2U) % EXPANDERS_MAX; /* so that the locks go in another order */
}

static inline uint64_t device_address(struct spot spot)
{
    return 0x1000U + spot.expander * 0x10U + spot.phy;
}

void tree_generate(struct tree *tree, uint64_t *rng);
void policy_generate(struct zoning_policy *policy, const struct tree *tree, uint64_t *rng);
/* Changes a few things, as an operator would. */
void policy_vary(struct zoning_policy *policy, const struct tree *tree, uint64_t *rng);

/* As YAML. Free the text. */
char *tree_text(const struct tree *tree);
char *policy_text(const struct zoning_policy *policy, const struct tree *tree);

/*
 * The oracle, which knows nothing of groups, tables or links' values. An expander that `policy`
 * does not cover is as `earlier` left it, or unzoned if that is NULL.
 */
bool policy_gives(const struct zoning_policy *policy, const struct zoning_policy *earlier,
                  const struct tree *tree, struct spot host, struct spot disk);
/* Whether the expander is unzoned, and lies in a branch of which `policy` brings some in. */
bool is_brought_in(const struct zoning_policy *policy, const struct zoning_policy *earlier,
                   const struct tree *tree, size_t expander);

#endif
