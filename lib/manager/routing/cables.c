#include "manager/routing/cables.h"

bool smpzone_manager_find_far_end(const struct smpzone_member *members, size_t count,
                                  struct smpzone_place place, struct smpzone_place *far)
{
    if (!smpzone_place_exists(members, count, place) ||
        !smpzone_leads_to_expander(smpzone_link_at(members, place))) {
        return false;
    }
    const struct smpzone_phy_link *link = smpzone_link_at(members, place);
    for (size_t i = 0; i < count; i++) {
        if (i != place.member && members[i].before->sas_address == link->attached_sas_address) {
            *far = (struct smpzone_place){.member = i, .phy = link->attached_phy_identifier};
            return smpzone_place_exists(members, count, *far);
        }
    }
    return false;
}

bool smpzone_leads_to_stranger(const struct smpzone_member *members, size_t count,
                               struct smpzone_place place)
{
    struct smpzone_place far;

    return smpzone_leads_to_expander(smpzone_link_at(members, place)) &&
           !smpzone_manager_find_far_end(members, count, place, &far);
}

static bool is_planned(const struct smpzone_member *members, struct smpzone_place place)
{
    return members[place.member].wanted != NULL;
}

static bool will_request(const struct smpzone_member *members, struct smpzone_place place)
{
    const struct smpzone_zoning *future = smpzone_future_of(&members[place.member]);

    return future->enabled && future->phys[place.phy].requested_inside_zpsds;
}

bool smpzone_manager_will_be_inside(const struct smpzone_member *members, size_t count,
                                    struct smpzone_place place)
{
    struct smpzone_place far;

    if (!smpzone_place_exists(members, count, place)) {
        return false;
    }
    bool joined = smpzone_manager_find_far_end(members, count, place, &far);
    return will_request(members, place) && (!joined || will_request(members, far)) &&
           (smpzone_link_at(members, place)->inside_zpsds ||
            (joined && is_planned(members, place) && is_planned(members, far)));
}

/* INSIDE ZPSDS has no effect where zoning is disabled. */
static bool end_needs_reset(const struct smpzone_member *members, size_t count,
                            struct smpzone_place place)
{
    return is_planned(members, place) && members[place.member].wanted->enabled &&
           smpzone_link_at(members, place)->inside_zpsds !=
               smpzone_manager_will_be_inside(members, count, place);
}

bool smpzone_manager_needs_link_reset(const struct smpzone_member *members, size_t count,
                                      struct smpzone_place place)
{
    struct smpzone_place far;

    return smpzone_place_exists(members, count, place) &&
           (end_needs_reset(members, count, place) ||
            (smpzone_manager_find_far_end(members, count, place, &far) &&
             end_needs_reset(members, count, far)));
}

uint8_t smpzone_outside_group(const struct smpzone_member *member, uint8_t phy)
{
    const struct smpzone_snapshot *before = member->before;
    const struct smpzone_phy_info *info = &smpzone_future_of(member)->phys[phy];
    bool is_open_already =
        !before->current.enabled || (!before->links[phy].inside_zpsds &&
                                     before->current.phys[phy].zone_group == SMPZONE_GROUP_OPEN);
    bool would_open = member->wanted != NULL && member->wanted->enabled && !is_open_already &&
                      info->requested_inside_zpsds && info->zone_group == SMPZONE_GROUP_OPEN;

    return would_open ? SMPZONE_GROUP_ISOLATED : info->zone_group;
}

static bool asks_in_group_1(struct smpzone_phy_info info)
{
    return info.requested_inside_zpsds && info.zone_group == SMPZONE_GROUP_OPEN;
}

struct smpzone_phy_info smpzone_saved_form(const struct smpzone_member *member, uint8_t phy,
                                           struct smpzone_phy_info info)
{
    const struct smpzone_snapshot *before = member->before;
    bool can_save = (before->general.saving_supported & SMPZONE_SETTING_PHYS) != 0;
    bool is_relied_on = smpzone_leads_to_end_device(&before->links[phy]) &&
                        (before->saved_read & SMPZONE_SETTING_PHYS) != 0 &&
                        asks_in_group_1(before->saved.phys[phy]);

    if (can_save && asks_in_group_1(info) && !is_relied_on) {
        info.zone_group = SMPZONE_GROUP_ISOLATED;
    }
    return info;
}
