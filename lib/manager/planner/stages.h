/*
 * The values that a member has on its way from the old to the wanted ones.
 *
 * Any mixture of two neighbouring stages gives no host more than the old or the new values do, and
 * no less than both do. So a transaction takes every member through one stage, durably if it saves,
 * before any begins the next. Most stages change nothing on most members, and cost no frame.
 */
#ifndef SMPZONE_MANAGER_STAGES_H
#define SMPZONE_MANAGER_STAGES_H

#include "manager/planner/classes.h"

enum smpzone_stage {
    STAGE_START,
    STAGE_PREPARE,    /* smpzone_base_of(). Links that leave are then reset. */
    STAGE_CLASSES,    /* The classes' numbers get their old rights. */
    STAGE_ENTER,      /* Phys take those numbers, */
    STAGE_ENTER_OPEN, /* those of group 1 last: no other group reaches what is still in group 0. */
    STAGE_SWITCH,     /* The new table, but for what is held back. A direct member changes whole. */
    STAGE_ARM,        /* Links that join ask to, and are then reset. */
    STAGE_JOINED,     /* Reached by that reset. */
    STAGE_GRANT,      /* What was held back. */
    STAGE_SETTLE_OPEN, /* Phys take their new groups, those of group 1 first, */
    STAGE_SETTLE,      /* and then the rest. */
    STAGE_FINAL,       /* The classes' numbers are given back. */
    STAGE_DONE         /* Inside links get their wanted group, which has no effect. */
};

/* One member's current or saved values at one stage. */
struct smpzone_view {
    const struct smpzone_plan *plan;
    const struct smpzone_classes *classes; /* of the member's tree */
    size_t member;
    enum smpzone_stage stage;
    bool saved;
    /*
     * Inside links have their saved group as their current one too. Some expanders save the shadow
     * values, so this is the only way to keep group 1 out of what they save.
     */
    bool links_lowered;
};

static inline const struct smpzone_member *smpzone_member_of(const struct smpzone_view *view)
{
    return &view->plan->members[view->member];
}

/* stages.c */

bool smpzone_view_enabled(const struct smpzone_view *view);
struct smpzone_phy_info smpzone_view_phy(const struct smpzone_view *view, uint8_t phy);
/* Whether the phy is inside the ZPSDS, and is to stay so. */
bool smpzone_view_is_inside(const struct smpzone_view *view, uint8_t phy);
/* Whether the phy's link may have left or joined, by itself or by a reset, since the snapshot. */
bool smpzone_view_may_have_crossed(const struct smpzone_view *view, uint8_t phy);
/* The values that a view shows as they were given, or NULL if it shows ones in between. */
const struct smpzone_zoning *smpzone_view_given(const struct smpzone_view *view);
/* The stage at which the member's table becomes the new one. */
enum smpzone_stage smpzone_switch_stage(const struct smpzone_view *view);

/* stage_tables.c */

/* How a view's table is made. */
struct smpzone_recipe {
    const struct smpzone_view *view;
    const struct smpzone_table *base;
    bool with_classes;
    bool is_new;
    bool holds_back;
};

struct smpzone_recipe smpzone_recipe_for(const struct smpzone_view *view);
/* Writes SMPZONE_ROW_SIZE(base->groups) bytes. */
void smpzone_recipe_row(const struct smpzone_recipe *recipe, unsigned source,
                        uint8_t row[ROW_SIZE_MAX]);
bool smpzone_row_differs(const struct smpzone_recipe *a, const struct smpzone_recipe *b,
                         unsigned source);
bool smpzone_phy_differs(const struct smpzone_view *a, const struct smpzone_view *b, uint8_t phy);
/* The settings in which two views of one member differ, as a mask. */
unsigned smpzone_view_changes(const struct smpzone_view *a, const struct smpzone_view *b);

#endif
