/* The links between a plan's expanders, and what the wanted values make of them. */
#ifndef SMPZONE_MANAGER_CABLES_H
#define SMPZONE_MANAGER_CABLES_H

#include <smpzone/manager.h>

/* Runs `place`, a new variable, over the phys of one of `owner->members`. */
#define FOR_EACH_PHY(owner, index, place)                                               \
    for (struct smpzone_place place = {.member = (index)};                              \
         (place).phy < (owner)->members[(place).member].before->general.number_of_phys; \
         (place).phy++)

static inline bool smpzone_place_exists(const struct smpzone_member *members, size_t count,
                                        struct smpzone_place place)
{
    return place.member < count && place.phy < members[place.member].before->general.number_of_phys;
}

static inline const struct smpzone_phy_link *smpzone_link_at(const struct smpzone_member *members,
                                                             struct smpzone_place place)
{
    return &members[place.member].before->links[place.phy];
}

static inline bool smpzone_leads_to_expander(const struct smpzone_phy_link *link)
{
    return link->attached_device_type >= SMPZONE_DEVICE_EXPANDER;
}

static inline bool smpzone_leads_to_end_device(const struct smpzone_phy_link *link)
{
    return link->attached_device_type == SMPZONE_DEVICE_END;
}

static inline const struct smpzone_zoning *smpzone_future_of(const struct smpzone_member *member)
{
    return member->wanted != NULL ? member->wanted : &member->before->current;
}

/* Whether the phy leads to a stranger: an expander that is not one of the members. */
bool smpzone_leads_to_stranger(const struct smpzone_member *members, size_t count,
                               struct smpzone_place place);

/* The group that a phy gets if it ends outside the ZPSDS: see smpzone_member::wanted. */
uint8_t smpzone_outside_group(const struct smpzone_member *member, uint8_t phy);
/* What is saved for a phy that is to have `info` at power on: see smpzone_member::wanted_saved. */
struct smpzone_phy_info smpzone_saved_form(const struct smpzone_member *member, uint8_t phy,
                                           struct smpzone_phy_info info);

#endif
