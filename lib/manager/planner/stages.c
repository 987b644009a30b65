/* Zoning enabled and the phys, at each stage. */
#include "manager/planner/stages.h"

static struct smpzone_place place_of(const struct smpzone_view *view, uint8_t phy)
{
    return (struct smpzone_place){.member = view->member, .phy = phy};
}

/* Disabling zoning only grants, so it waits until the others have withdrawn what they must. */
static enum smpzone_stage switch_stage(const struct smpzone_view *view)
{
    return smpzone_member_of(view)->wanted->enabled ? STAGE_SWITCH : STAGE_GRANT;
}

/* A member that shares a ZPSDS enables zoning, or lets a link join, once every table is new. */
static enum smpzone_stage ask_stage(const struct smpzone_view *view)
{
    return view->position.changes_at_once ? switch_stage(view) : STAGE_ASK;
}

/* Other flags go with the table, since a swapped disk falls back to a group that it must know. */
static enum smpzone_stage flags_stage(const struct smpzone_view *view, enum smpzone_role role)
{
    return role == ROLE_JOINS ? ask_stage(view) : switch_stage(view);
}

bool smpzone_view_has_switched(const struct smpzone_view *view)
{
    return view->stage >= switch_stage(view);
}

/* Saved values that do not follow the stages change in one go, when no cohort needs the old ones.
 */
static const struct smpzone_zoning *given_saved(const struct smpzone_view *view)
{
    const struct smpzone_member *member = smpzone_member_of(view);
    const struct smpzone_zoning *old = &member->before->saved;
    const struct smpzone_zoning *goal = smpzone_saved_goal(member);
    bool has_switched = smpzone_view_has_switched(view);

    if (goal == NULL || view->stage < STAGE_PREPARE) {
        return old;
    }
    if (view->stage >= STAGE_RETURN) {
        return goal;
    }
    if (!view->position.saves_each_stage) {
        return has_switched && !smpzone_needs_interim_tables(view->cohorts) ? goal : old;
    }
    bool is_yet_to_change =
        view->position.changes_at_once && !view->position.prepares && !has_switched;
    return is_yet_to_change ? old : NULL;
}

const struct smpzone_zoning *smpzone_view_given(const struct smpzone_view *view)
{
    if (view->saved) {
        return given_saved(view);
    }
    return view->stage < STAGE_PREPARE ? &smpzone_member_of(view)->before->current : NULL;
}

bool smpzone_view_enabled(const struct smpzone_view *view)
{
    const struct smpzone_member *member = smpzone_member_of(view);
    const struct smpzone_zoning *given = smpzone_view_given(view);

    if (given != NULL) {
        return given->enabled;
    }
    return view->stage >= ask_stage(view) ? member->wanted->enabled
                                          : member->before->current.enabled;
}

static bool is_inside(const struct smpzone_view *view, enum smpzone_role role)
{
    return role == ROLE_INSIDE || (role == ROLE_JOINS && view->stage >= STAGE_JOINED);
}

bool smpzone_view_is_inside(const struct smpzone_view *view, uint8_t phy)
{
    return is_inside(view, smpzone_role_of(view->plan, place_of(view, phy)));
}

bool smpzone_view_may_have_crossed(const struct smpzone_view *view, uint8_t phy)
{
    enum smpzone_role role = smpzone_role_of(view->plan, place_of(view, phy));

    return role == ROLE_LEAVES || (role == ROLE_JOINS && view->stage >= ask_stage(view));
}

static enum smpzone_stage enter_stage(const struct smpzone_view *view, uint8_t old_group)
{
    if (view->position.changes_at_once) {
        return switch_stage(view);
    }
    return old_group == SMPZONE_GROUP_OPEN ? STAGE_ENTER_OPEN : STAGE_ENTER;
}

static enum smpzone_stage settle_stage(uint8_t new_group)
{
    return new_group == SMPZONE_GROUP_OPEN ? STAGE_SETTLE_OPEN : STAGE_SETTLE;
}

/* As if it were outside the ZPSDS. A link that has joined keeps its number until that goes back. */
static struct smpzone_phy_info phy_in_between(const struct smpzone_view *view,
                                              const struct smpzone_course *course)
{
    struct smpzone_phy_info info =
        view->stage >= flags_stage(view, course->role) ? course->final : course->prepared;

    if (view->stage < enter_stage(view, course->prepared.zone_group)) {
        return course->prepared;
    }
    if (view->stage < settle_stage(course->final.zone_group) || course->role == ROLE_JOINS) {
        info.zone_group = smpzone_number_of(view->plan, view->cohorts, course);
    } else {
        info.zone_group = course->final.zone_group;
    }
    return info;
}

/*
 * An unzoned member may still be inside a ZPSDS, whose other members then route by the groups of
 * its boundaries. Closing one that is in group 1, before it has a number, would cut off what is
 * behind it, from this host too. Saved open, it does no harm while zoning is saved as disabled.
 */
static bool must_stay_open(const struct smpzone_view *view, enum smpzone_role role)
{
    return !smpzone_member_of(view)->before->current.enabled && !view->position.changes_at_once &&
           view->stage < STAGE_ENTER_OPEN && !is_inside(view, role) &&
           smpzone_has_role(view->plan, view->member, ROLE_INSIDE);
}

static struct smpzone_phy_info saved_phy(const struct smpzone_view *view,
                                         const struct smpzone_course *course)
{
    const struct smpzone_member *member = smpzone_member_of(view);
    const struct smpzone_zoning *given = given_saved(view);
    uint8_t phy = course->place.phy;

    if (given != NULL) {
        bool is_goal = given == smpzone_saved_goal(member) && smpzone_view_has_switched(view);

        return is_goal ? smpzone_saved_form(member, phy, given->phys[phy]) : given->phys[phy];
    }
    struct smpzone_phy_info info = phy_in_between(view, course);
    if (course->role == ROLE_INSIDE) {
        info.zone_group = member->wanted_saved->phys[phy].zone_group;
    }
    return must_stay_open(view, course->role) ? info : smpzone_saved_form(member, phy, info);
}

/*
 * Some expanders save their shadow values, whatever SAVE says. So a member that saves its phys
 * closes its links for the time being: where the current group has no effect, it is the saved one.
 * One that saves at every activate can never open them again.
 */
static bool closes_links(const struct smpzone_view *view)
{
    return view->position.closes_links && view->stage != STAGE_START &&
           (view->stage != STAGE_END || smpzone_member_of(view)->before->saves_at_activate);
}

/* The reset that brings a link inside puts it in group 1. */
static uint8_t inside_group(const struct smpzone_view *view, const struct smpzone_course *course)
{
    const struct smpzone_member *member = smpzone_member_of(view);
    uint8_t phy = course->place.phy;
    bool has_joined = course->role == ROLE_JOINS;

    if (closes_links(view) && !(has_joined && view->stage == STAGE_JOINED)) {
        return member->before->saves_at_activate ? (uint8_t)SMPZONE_GROUP_ISOLATED
                                                 : saved_phy(view, course).zone_group;
    }
    if (view->stage == STAGE_END) {
        return member->wanted->phys[phy].zone_group;
    }
    return has_joined ? SMPZONE_GROUP_OPEN : member->before->current.phys[phy].zone_group;
}

struct smpzone_phy_info smpzone_view_phy(const struct smpzone_view *view, uint8_t phy)
{
    const struct smpzone_course course = smpzone_course_of(view->plan, place_of(view, phy));

    if (view->saved) {
        return saved_phy(view, &course);
    }
    const struct smpzone_zoning *given = smpzone_view_given(view);
    struct smpzone_phy_info info = given != NULL ? given->phys[phy] : phy_in_between(view, &course);

    if (is_inside(view, course.role)) {
        info.zone_group = inside_group(view, &course);
    } else if (closes_links(view) && !smpzone_view_enabled(view) &&
               !must_stay_open(view, course.role)) {
        info = smpzone_saved_form(smpzone_member_of(view), phy, info); /* group 1 has no effect */
    }
    return info;
}

bool smpzone_phy_differs(const struct smpzone_view *a, const struct smpzone_view *b, uint8_t phy)
{
    const struct smpzone_phy_info info_a = smpzone_view_phy(a, phy);
    const struct smpzone_phy_info info_b = smpzone_view_phy(b, phy);

    return !smpzone_member_of(a)->before->links[phy].vacant &&
           !smpzone_phy_info_equal(&info_a, &info_b);
}
