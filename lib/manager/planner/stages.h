/*
 * The values that a member has between its old and its wanted ones.
 *
 * They are chosen so that any mixture of two neighbouring stages gives no host more than the old or
 * the new values do, and no less than both do. Most stages change nothing on most members.
 */
#ifndef SMPZONE_MANAGER_STAGES_H
#define SMPZONE_MANAGER_STAGES_H

#include "manager/planner/cohorts.h"

enum smpzone_stage {
    STAGE_START,       /* The snapshot. */
    STAGE_UNDONE,      /* The same with inside links still closed. Only walking back comes here. */
    STAGE_PREPARE,     /* smpzone_course::prepared. Links that leave are then reset. */
    STAGE_BORROW,      /* The cohorts' numbers get their old rights. */
    STAGE_ENTER,       /* Phys take those numbers, */
    STAGE_ENTER_OPEN,  /* those of group 1 last: no other group reaches what is still in group 0. */
    STAGE_SWITCH,      /* The new table, but for what is held back. */
    STAGE_ASK,         /* Links that join ask to, and are then reset. */
    STAGE_JOINED,      /* Reached by that reset. */
    STAGE_GRANT,       /* What was held back. */
    STAGE_SETTLE_OPEN, /* Phys take their new groups, those of group 1 first, */
    STAGE_SETTLE,      /* and then the rest. */
    STAGE_RETURN,      /* The borrowed numbers lose their rights. */
    STAGE_END          /* Inside links get their wanted group, which has no effect. */
};

/* One member's current or saved values at one stage. They are worked out as they are asked for. */
struct smpzone_view {
    const struct smpzone_plan *plan;
    const struct smpzone_cohorts *cohorts; /* of the member's tree */
    size_t member;
    struct smpzone_position position;
    enum smpzone_stage stage;
    bool saved;
};

static inline const struct smpzone_member *smpzone_member_of(const struct smpzone_view *view)
{
    return &view->plan->members[view->member];
}

/* stages.c */

bool smpzone_view_enabled(const struct smpzone_view *view);
struct smpzone_phy_info smpzone_view_phy(const struct smpzone_view *view, uint8_t phy);
bool smpzone_phy_differs(const struct smpzone_view *a, const struct smpzone_view *b, uint8_t phy);
/* Whether the phy is inside the ZPSDS, and is to stay so. */
bool smpzone_view_is_inside(const struct smpzone_view *view, uint8_t phy);
/* Whether the phy's link may have left or joined, by itself or by a reset, since the snapshot. */
bool smpzone_view_may_have_crossed(const struct smpzone_view *view, uint8_t phy);
/* The caller's values that a view shows, or NULL if it shows ones in between. */
const struct smpzone_zoning *smpzone_view_given(const struct smpzone_view *view);
/* Whether the member's table has become the new one. */
bool smpzone_view_has_switched(const struct smpzone_view *view);

/* stage_rows.c */

struct smpzone_groups smpzone_view_row(const struct smpzone_view *view, unsigned source);
bool smpzone_row_differs(const struct smpzone_view *a, const struct smpzone_view *b,
                         unsigned source);
/* The settings in which two views of one member differ, as a mask. */
unsigned smpzone_view_changes(const struct smpzone_view *a, const struct smpzone_view *b);

static inline unsigned smpzone_view_groups(const struct smpzone_view *view)
{
    return smpzone_member_of(view)->before->current.table.groups;
}

#endif
