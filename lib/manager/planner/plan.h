/*
 * What is worked out about a plan before any of it is carried out: how its expanders hang together,
 * and what becomes of each link.
 */
#ifndef SMPZONE_MANAGER_PLAN_H
#define SMPZONE_MANAGER_PLAN_H

#include "manager/frames/revisions.h"
#include "manager/routing/cables.h"
#include "model/bytes.h"

#define MEMBERS_MAX 0xFFFFU

struct smpzone_plan {
    struct smpzone_member *members;
    size_t count;
    bool resets_links;
};

/* Members take their stages in waves. A later wave lies behind a link that leaves the ZPSDS. */
enum {
    WAVE_CUT_OFF, /* those that the wanted values hide from this host */
    WAVE_FIRST
};

/* A member's place in the plan. Members are named by their index. */
struct smpzone_position {
    uint16_t root;   /* of the members cabled to it, the one nearest this host */
    uint16_t parent; /* the next one that way; at the root, itself */
    uint16_t region; /* the same for those that judge by one numbering, before the plan */
    uint8_t uplink;  /* a phy that leads to the parent */
    uint8_t depth;   /* hops from this host */
    uint8_t wave;
    bool touched : 1; /* it or another of its ZPSDS, before or after, changes */
    bool bridged : 1; /* a link joins its ZPSDS */
    bool direct : 1;  /* no other table judges its connections meanwhile, so one activate will do */
    bool mirrors : 1; /* its saved values are to be its current ones, and follow them by stages */
};

/* How far a transaction has taken a member. Stages are those of stages.h. */
struct smpzone_progress {
    uint16_t change_count; /* at which it is known to hold `stage` */
    uint8_t stage;
    uint8_t loaded;         /* its shadow values may be partly those of this stage */
    uint8_t saved_stage;    /* the last at which its saved values were read back */
    uint8_t missed;         /* keep-alive frames lost in a row */
    bool silent;            /* see struct smpzone_line */
    bool moving : 1;        /* the step under way changes it */
    bool in_doubt : 1;      /* its current values may be those of `loaded` */
    bool saving : 1;        /* its saved values are yet to be read back */
    bool links_lowered : 1; /* see struct smpzone_view */
};

/* The manager has no memory of its own, so these live in smpzone_member::internal. */
struct smpzone_notes {
    struct smpzone_position position;
    struct smpzone_progress progress;
};

STATIC_ASSERT(notes_fit,
              sizeof(struct smpzone_notes) <= sizeof(((struct smpzone_member *)0)->internal));

static inline struct smpzone_notes *smpzone_notes_of(const struct smpzone_plan *plan, size_t member)
{
    void *internal = plan->members[member].internal;

    return internal;
}

static inline struct smpzone_position *smpzone_position_of(const struct smpzone_plan *plan,
                                                           size_t member)
{
    return &smpzone_notes_of(plan, member)->position;
}

static inline struct smpzone_progress *smpzone_progress_of(const struct smpzone_plan *plan,
                                                           size_t member)
{
    return &smpzone_notes_of(plan, member)->progress;
}

/* Runs `place`, a new variable, over the phys of a member. */
#define FOR_EACH_PHY(plan, index, place)                                               \
    for (struct smpzone_place place = {.member = (index)};                             \
         (place).phy < (plan)->members[(place).member].before->general.number_of_phys; \
         (place).phy++)

/* roles.c: what becomes of each phy. */

enum smpzone_role {
    ROLE_BOUNDARY, /* it is outside the ZPSDS and stays so, as every host and disk does */
    ROLE_INSIDE,
    ROLE_JOINS,
    ROLE_LEAVES
};

enum smpzone_role smpzone_role_of(const struct smpzone_plan *plan, struct smpzone_place place);
bool smpzone_has_role(const struct smpzone_plan *plan, size_t member, enum smpzone_role role);
/* A phy's values once the plan is carried out. */
struct smpzone_phy_info smpzone_goal_of(const struct smpzone_plan *plan,
                                        struct smpzone_place place);
/* Its old values, but with a link that leaves closed, and one that joins not yet asking to. */
struct smpzone_phy_info smpzone_base_of(const struct smpzone_plan *plan,
                                        struct smpzone_place place);
bool smpzone_changes_current(const struct smpzone_plan *plan, size_t member);
/* The settings whose saved values are to change, as a mask. */
unsigned smpzone_saved_changes(const struct smpzone_member *member);

/* tree.c: the members as seen from this host. */

/* Sets each member's root, parent, uplink and depth. */
void smpzone_plant_trees(const struct smpzone_plan *plan);
/* The parent's end of a member's uplink. */
struct smpzone_place smpzone_downlink_to(const struct smpzone_plan *plan, size_t member);
/* Whether the way to a member of the same tree is through this phy's link. */
bool smpzone_lies_beyond(const struct smpzone_plan *plan, struct smpzone_place link, size_t member);
/* False unless this host's port is attached to the member. */
bool smpzone_find_host(const struct smpzone_plan *plan, size_t member, struct smpzone_place *port);
/*
 * Whether a connection from `source` gets to a member of the same tree, and there may reach
 * `group`. The moment before is that of smpzone_base_of().
 */
bool smpzone_connects(const struct smpzone_plan *plan, enum smpzone_moment moment,
                      struct smpzone_place source, size_t member, unsigned group);
/* Whether its requests to the member had access to group 2 or 3, with zoning enabled there. */
bool smpzone_had_right(const struct smpzone_plan *plan, struct smpzone_place source, size_t member,
                       unsigned right);

/* plan.c */

/* Sets every member's position. */
void smpzone_plan_lay_out(const struct smpzone_plan *plan);
/* Whether a host, disk or boundary link of the tree is in group 1, before or after. */
bool smpzone_has_open_phy(const struct smpzone_plan *plan, size_t root);
bool smpzone_has_gateway(const struct smpzone_plan *plan, size_t member);
/* At a root, ROLE_BOUNDARY. */
enum smpzone_role smpzone_uplink_role(const struct smpzone_plan *plan, size_t member);
/* Whether the phy is a boundary through which connections may pass on to another changing table. */
bool smpzone_is_gateway(const struct smpzone_plan *plan, struct smpzone_place place);

/* Whether the member is in that root's tree, and the plan touches it. */
static inline bool smpzone_takes_part(const struct smpzone_plan *plan, size_t root, size_t member)
{
    const struct smpzone_position *position = smpzone_position_of(plan, member);

    return position->root == root && position->touched;
}

#endif
