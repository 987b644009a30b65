/*
 * What the planner works out before it chooses any values: how the members hang together, and what
 * becomes of each link. docs/manager.md defines its words, and follows one change through it.
 */
#ifndef SMPZONE_MANAGER_PLAN_H
#define SMPZONE_MANAGER_PLAN_H

#include "manager/notes.h"
#include "manager/revisions.h"
#include "manager/routing/route.h"

struct smpzone_plan {
    struct smpzone_member *members;
    size_t count;
    struct smpzone_trees trees; /* each grows away from this host */
    bool resets_links;
};

/* A member's part in the plan. */
struct smpzone_position {
    uint16_t old_zpsds;  /* of the members that judge by one numbering now, the nearest this host */
    uint16_t stages;     /* those at which it activates, as a mask */
    int8_t turn;         /* below 0 for one that the wanted values hide from this host */
    bool is_touched : 1; /* it or another of its ZPSDS, before or after, changes */
    bool gains_link : 1; /* a link joins its ZPSDS */
    bool changes_at_once : 1;  /* no other changing table judges its connections */
    bool prepares : 1;         /* some phy's prepared values are not its old ones */
    bool saves_each_stage : 1; /* its saved values are to be its current ones */
    bool closes_links : 1;     /* see closes_links() in stages.c */
};

STATIC_ASSERT(position_fits, sizeof(struct smpzone_position) <= NOTE_SIZE);
STATIC_ASSERT(node_fits, sizeof(struct smpzone_node) <= NOTE_SIZE);

static inline struct smpzone_position smpzone_position_of(const struct smpzone_plan *plan,
                                                          size_t member)
{
    struct smpzone_position position;

    memcpy(&position, smpzone_note_at(&plan->members[member], NOTE_OF_PLANNER), sizeof position);
    return position;
}

static inline void smpzone_set_position(const struct smpzone_plan *plan, size_t member,
                                        struct smpzone_position position)
{
    memcpy(smpzone_note_at(&plan->members[member], NOTE_OF_PLANNER), &position, sizeof position);
}

static inline bool smpzone_is_hidden_after(const struct smpzone_plan *plan, size_t member)
{
    return smpzone_position_of(plan, member).turn < 0;
}

/* Whether the plan touches the member, and it is in the same tree as `other`. */
static inline bool smpzone_changes_with(const struct smpzone_plan *plan, size_t member,
                                        size_t other)
{
    return smpzone_position_of(plan, member).is_touched &&
           smpzone_share_a_tree(&plan->trees, member, other);
}

/* roles.c: what becomes of each phy. */

enum smpzone_role {
    ROLE_BOUNDARY, /* it is outside the ZPSDS and stays so, as every host and disk does */
    ROLE_INSIDE,
    ROLE_JOINS,
    ROLE_LEAVES
};

enum smpzone_role smpzone_role_of(const struct smpzone_plan *plan, struct smpzone_place place);
bool smpzone_has_role(const struct smpzone_plan *plan, size_t member, enum smpzone_role role);
/* At a root, ROLE_BOUNDARY. */
enum smpzone_role smpzone_uplink_role(const struct smpzone_plan *plan, size_t member);

/* A phy's way through the plan. */
struct smpzone_course {
    struct smpzone_place place;
    enum smpzone_role role;
    /* Its old values, but with a link that leaves closed, and one that joins not yet asking to. */
    struct smpzone_phy_info prepared;
    struct smpzone_phy_info final; /* once the plan is carried out */
};

struct smpzone_course smpzone_course_of(const struct smpzone_plan *plan,
                                        struct smpzone_place place);
bool smpzone_changes_current(const struct smpzone_plan *plan, size_t member);
/* The settings whose saved values are to change, as a mask. */
unsigned smpzone_saved_changes(const struct smpzone_member *member);
/* Whether it must save even if nothing changes, because it may never have stored anything. */
static inline bool smpzone_rests_on_defaults(const struct smpzone_member *member)
{
    return smpzone_saved_goal(member) != NULL && member->before->only_defaults_saved;
}
/* Whether its saved values are to be its wanted ones, but for the groups of links. */
bool smpzone_saves_what_is_wanted(const struct smpzone_member *member);

/* paths.c: the members as seen from this host. */

/* Sets up a plan and its trees. It has at least one member. */
void smpzone_plan_init(struct smpzone_plan *plan, struct smpzone_member *members, size_t count,
                       bool resets_links);
/* False unless this host's port is attached to the member. */
bool smpzone_find_host(const struct smpzone_plan *plan, size_t member, struct smpzone_place *port);
/* What the device at `source` can do at a member of its tree, by the prepared or the final values.
 */
struct smpzone_arrival smpzone_prepared_arrival(const struct smpzone_plan *plan,
                                                struct smpzone_place source, size_t member);
struct smpzone_arrival smpzone_final_arrival(const struct smpzone_plan *plan,
                                             struct smpzone_place source, size_t member);

/* positions.c */

/* Sets every member's position, but for what follows from its stages. */
void smpzone_position_members(const struct smpzone_plan *plan);
/* Whether a host, disk or boundary link of the member's tree is in group 1, before or after. */
bool smpzone_has_open_phy(const struct smpzone_plan *plan, size_t member);
/* Whether the phy is a boundary through which connections may pass on to another changing table. */
bool smpzone_leads_to_change(const struct smpzone_plan *plan, struct smpzone_place place);
bool smpzone_borders_on_change(const struct smpzone_plan *plan, size_t member);

#endif
