/* Link events: tables 33 and 34 of 07-305r2. */
#include "expander/rules.h"

/*
 * What a link event does to current it does to shadow too. Otherwise a pending activate could hand
 * a swapped device its predecessor's group.
 */
static void set_group(struct smpzone_expander *expander, unsigned phy, uint8_t group)
{
    expander->current.phys[phy].group = group;
    expander->shadow.phys[phy].group = group;
}

static void clear_request(struct smpzone_expander *expander, unsigned phy)
{
    expander->current.phys[phy].flags &= (uint8_t)~PHY_REQUESTED_INSIDE_ZPSDS;
    expander->shadow.phys[phy].flags &= (uint8_t)~PHY_REQUESTED_INSIDE_ZPSDS;
    expander->links[phy].request_cleared = true;
}

/* The effect of an event of table 34. */
static void reset_group(struct smpzone_expander *expander, unsigned phy)
{
    unsigned type = smpzone_rules(expander->revision)->resets_to_default ? SMPZONE_REPORT_DEFAULT
                                                                         : SMPZONE_REPORT_SAVED;

    if (expander->current.enabled && !expander->saving.loading &&
        (expander->current.phys[phy].flags & PHY_ZONE_GROUP_PERSISTENT) == 0) {
        set_group(expander, phy,
                  smpzone_values_of(expander, type, SMPZONE_SETTING_PHYS)->phys[phy].group);
    }
}

enum smpzone_status smpzone_expander_get_identify(const struct smpzone_expander *expander,
                                                  uint8_t phy, struct smpzone_identify *bits)
{
    bool exists = smpzone_is_phy(expander, phy);
    unsigned flags = exists && expander->current.enabled ? expander->current.phys[phy].flags : 0U;

    *bits = (struct smpzone_identify){
        .requested_inside_zpsds = (flags & PHY_REQUESTED_INSIDE_ZPSDS) != 0,
        .inside_zpsds_persistent = (flags & PHY_INSIDE_ZPSDS_PERSISTENT) != 0,
    };
    return exists ? SMPZONE_OK : SMPZONE_E_ARGUMENT;
}

/* Table 33, once the link holds the bits received. Returns the new INSIDE ZPSDS. */
static bool negotiate_zpsds(struct smpzone_expander *expander, uint8_t phy, bool same_device)
{
    const struct smpzone_link *link = &expander->links[phy];
    struct smpzone_identify sent;

    (void)smpzone_expander_get_identify(expander, phy, &sent);
    if (!sent.requested_inside_zpsds || !link->attached.requested_inside_zpsds) {
        return false;
    }
    if (!(sent.inside_zpsds_persistent && link->attached.inside_zpsds_persistent) && !same_device) {
        clear_request(expander, phy);
        return false;
    }
    set_group(expander, phy, SMPZONE_GROUP_OPEN);
    return true;
}

static bool is_same_device(const struct smpzone_link *link, const struct smpzone_attached *attached)
{
    return attached->sata ? link->kind == LINK_SATA && !attached->sata_maybe_replaced
                          : link->kind == LINK_SAS && link->address == attached->sas_address;
}

enum smpzone_status smpzone_expander_link_reset(struct smpzone_expander *expander, uint8_t phy,
                                                const struct smpzone_attached *attached)
{
    if (!smpzone_is_phy(expander, phy)) {
        return SMPZONE_E_ARGUMENT;
    }
    struct smpzone_link *link = &expander->links[phy];
    bool same_device = is_same_device(link, attached);
    bool replaced = link->kind != LINK_NEVER && !same_device;

    link->kind = attached->sata ? LINK_SATA : LINK_SAS;
    link->address = attached->sas_address;
    link->up = true;
    link->attached = attached->sata ? (struct smpzone_identify){0} : attached->identify;
    link->request_cleared = false;
    link->inside = negotiate_zpsds(expander, phy, same_device);
    if (!link->inside && replaced) {
        reset_group(expander, phy);
    }
    smpzone_program_phy(expander, phy);
    smpzone_originate_change(expander, phy, smpzone_group_of(expander, phy));
    return SMPZONE_OK;
}

/* Leaving the ZPSDS here keeps a host that is recabled onto the link from naming its own group. */
static enum smpzone_status lose_link(struct smpzone_expander *expander, uint8_t phy, bool disabled)
{
    if (!smpzone_is_phy(expander, phy)) {
        return SMPZONE_E_ARGUMENT;
    }
    struct smpzone_link *link = &expander->links[phy];
    unsigned old_group = smpzone_group_of(expander, phy);
    bool was_up = link->up;

    link->up = link->inside = false;
    link->attached = (struct smpzone_identify){0};
    if (disabled && link->kind == LINK_SATA) {
        reset_group(expander, phy);
    }
    smpzone_program_phy(expander, phy);
    if (was_up) {
        smpzone_originate_change(expander, phy, old_group);
    }
    return SMPZONE_OK;
}

enum smpzone_status smpzone_expander_link_lost(struct smpzone_expander *expander, uint8_t phy)
{
    return lose_link(expander, phy, false);
}

enum smpzone_status smpzone_expander_phy_disabled(struct smpzone_expander *expander, uint8_t phy)
{
    return lose_link(expander, phy, true);
}

enum smpzone_status smpzone_expander_set_vacant(struct smpzone_expander *expander, uint8_t phy,
                                                bool vacant)
{
    if (!smpzone_is_phy(expander, phy)) {
        return SMPZONE_E_ARGUMENT;
    }
    expander->links[phy].vacant = vacant;
    return SMPZONE_OK;
}
