/* Zoning enabled and the phys, at each stage. */
#include "manager/planner/stages.h"

static const struct smpzone_position *position_of(const struct smpzone_view *view)
{
    return smpzone_position_of(view->plan, view->member);
}

static struct smpzone_place place_of(const struct smpzone_view *view, uint8_t phy)
{
    return (struct smpzone_place){.member = view->member, .phy = phy};
}

/* Disabling zoning only grants, so it waits until the others have withdrawn what they must. */
enum smpzone_stage smpzone_switch_stage(const struct smpzone_view *view)
{
    return position_of(view)->direct && !smpzone_member_of(view)->wanted->enabled ? STAGE_GRANT
                                                                                  : STAGE_SWITCH;
}

static bool prepares(const struct smpzone_view *view)
{
    const struct smpzone_zoning *old = &smpzone_member_of(view)->before->current;

    FOR_EACH_PHY (view->plan, view->member, place) {
        struct smpzone_phy_info base = smpzone_base_of(view->plan, place);

        if (!smpzone_phy_info_equal(&base, &old->phys[place.phy])) {
            return true;
        }
    }
    return false;
}

/* Saved values that do not mirror the current ones change in one go, when no class needs them. */
static const struct smpzone_zoning *given_saved(const struct smpzone_view *view)
{
    const struct smpzone_member *member = smpzone_member_of(view);
    bool switched = view->stage >= smpzone_switch_stage(view);

    if (smpzone_saved_goal(member) == NULL || view->stage == STAGE_START) {
        return &member->before->saved;
    }
    if (view->stage >= STAGE_FINAL) {
        return smpzone_saved_goal(member);
    }
    if (!position_of(view)->mirrors) {
        return switched && smpzone_is_plain(view->classes) ? smpzone_saved_goal(member)
                                                           : &member->before->saved;
    }
    return position_of(view)->direct && !switched && !prepares(view) ? &member->before->saved
                                                                     : NULL;
}

const struct smpzone_zoning *smpzone_view_given(const struct smpzone_view *view)
{
    if (view->saved) {
        return given_saved(view);
    }
    return view->stage == STAGE_START ? &smpzone_member_of(view)->before->current : NULL;
}

/* A member that shares a ZPSDS enables zoning once every table there is the new one. */
bool smpzone_view_enabled(const struct smpzone_view *view)
{
    const struct smpzone_member *member = smpzone_member_of(view);
    bool was_enabled = member->before->current.enabled;
    const struct smpzone_zoning *given = smpzone_view_given(view);
    enum smpzone_stage turn = position_of(view)->direct ? smpzone_switch_stage(view)
                              : member->wanted->enabled ? STAGE_ARM
                                                        : STAGE_GRANT;

    if (given != NULL) {
        return given->enabled;
    }
    return view->stage >= turn ? member->wanted->enabled : was_enabled;
}

static enum smpzone_stage arm_stage(const struct smpzone_view *view)
{
    return position_of(view)->direct ? STAGE_SWITCH : STAGE_ARM;
}

bool smpzone_view_is_inside(const struct smpzone_view *view, uint8_t phy)
{
    enum smpzone_role role = smpzone_role_of(view->plan, place_of(view, phy));

    return role == ROLE_INSIDE || (role == ROLE_JOINS && view->stage >= STAGE_JOINED);
}

bool smpzone_view_may_have_crossed(const struct smpzone_view *view, uint8_t phy)
{
    enum smpzone_role role = smpzone_role_of(view->plan, place_of(view, phy));

    return role == ROLE_LEAVES || (role == ROLE_JOINS && view->stage >= arm_stage(view));
}

/* The group of a phy that is outside the ZPSDS, or still may be. */
static uint8_t outside_group(const struct smpzone_view *view, struct smpzone_place place,
                             uint8_t old_group, uint8_t new_group)
{
    enum smpzone_stage enters = position_of(view)->direct         ? smpzone_switch_stage(view)
                                : old_group == SMPZONE_GROUP_OPEN ? STAGE_ENTER_OPEN
                                                                  : STAGE_ENTER;
    enum smpzone_stage settles = new_group == SMPZONE_GROUP_OPEN ? STAGE_SETTLE_OPEN : STAGE_SETTLE;

    if (view->stage < enters) {
        return old_group;
    }
    return view->stage < settles ? smpzone_number_of(view->plan, view->classes, place) : new_group;
}

/* The group of a phy that is inside, where it counts only after a restart or a fall. */
static uint8_t inside_group(const struct smpzone_view *view, struct smpzone_place place)
{
    const struct smpzone_member *member = smpzone_member_of(view);
    bool has_joined = smpzone_role_of(view->plan, place) == ROLE_JOINS;

    if (member->before->saves_at_activate && view->links_lowered) {
        return SMPZONE_GROUP_ISOLATED;
    }
    if (view->saved || view->links_lowered) {
        const struct smpzone_zoning *given = given_saved(view);

        if (given == NULL && has_joined) {
            return smpzone_number_of(view->plan, view->classes, place);
        }
        return (given != NULL ? given : smpzone_saved_goal(member))->phys[place.phy].zone_group;
    }
    if (view->stage == STAGE_DONE) {
        return member->wanted->phys[place.phy].zone_group;
    }
    return has_joined ? SMPZONE_GROUP_OPEN : member->before->current.phys[place.phy].zone_group;
}

/* The flags go with the table, since a swapped disk falls back to a group that it must know. */
static struct smpzone_phy_info phy_on_its_way(const struct smpzone_view *view,
                                              struct smpzone_place place)
{
    struct smpzone_phy_info base = smpzone_base_of(view->plan, place);
    struct smpzone_phy_info goal = smpzone_goal_of(view->plan, place);
    enum smpzone_role role = smpzone_role_of(view->plan, place);
    enum smpzone_stage turn = role == ROLE_JOINS ? arm_stage(view) : smpzone_switch_stage(view);
    struct smpzone_phy_info info = view->stage >= turn ? goal : base;

    if (!smpzone_view_is_inside(view, place.phy)) {
        info.zone_group = outside_group(view, place, base.zone_group, goal.zone_group);
    }
    return info;
}

struct smpzone_phy_info smpzone_view_phy(const struct smpzone_view *view, uint8_t phy)
{
    const struct smpzone_zoning *given = smpzone_view_given(view);
    struct smpzone_phy_info info =
        given != NULL ? given->phys[phy] : phy_on_its_way(view, place_of(view, phy));

    if (smpzone_view_is_inside(view, phy)) {
        info.zone_group = inside_group(view, place_of(view, phy));
    }
    return info;
}

bool smpzone_phy_differs(const struct smpzone_view *a, const struct smpzone_view *b, uint8_t phy)
{
    struct smpzone_phy_info info_a = smpzone_view_phy(a, phy);
    struct smpzone_phy_info info_b = smpzone_view_phy(b, phy);

    return !smpzone_member_of(a)->before->links[phy].vacant &&
           !smpzone_phy_info_equal(&info_a, &info_b);
}
