/* Random trees of expanders, and random policies for them. */
#ifndef TESTS_PROMISES_WORLD_H
#define TESTS_PROMISES_WORLD_H

#include "reference/rng.h"

#include <stddef.h>
#include <stdio.h>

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

/* It covers the first expander and some that hang from it. All zero allows nothing. */
struct zoning_policy {
    bool covers[EXPANDERS_MAX];
    unsigned zone_of[EXPANDERS_MAX][UPLINK];
    unsigned link_zone[EXPANDERS_MAX]; /* of the link to one that is not covered */
    bool allows[ZONES][ZONES];
    bool manages[ZONES];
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

/* A set of expanders is a mask. */
static inline bool is_in(unsigned set, size_t expander)
{
    return (set >> expander & 1U) != 0;
}

static inline unsigned all_of(const struct tree *tree)
{
    return (1U << tree->count) - 1;
}

size_t children_of(const struct tree *tree, size_t expander);
/* Whether `expander` is `top`, or hangs from it however indirectly. */
bool is_under(const struct tree *tree, size_t expander, size_t top);
unsigned covered_by(const struct zoning_policy *policy);

void tree_generate(struct tree *tree, uint64_t *rng);
void policy_generate(struct zoning_policy *policy, const struct tree *tree, uint64_t *rng);
/* Changes a few things, as an operator would. */
void policy_vary(struct zoning_policy *policy, const struct tree *tree, uint64_t *rng);

/* open_memstream(), which cannot fail. */
FILE *open_text(char **text, size_t *size);
/* As YAML. Free the text. */
char *tree_text(const struct tree *tree);
char *policy_text(const struct zoning_policy *policy, const struct tree *tree);

#endif
