/* Link events: tables 33 and 34 of 07-305r2. */
#include "expander/link.h"

#include "expander/access.h"
#include "expander/notify.h"
#include "expander/rules.h"
#include "expander/values.h"

/* What a link event means for zone phy information, as a mask. */
enum {
    ENDED_INSIDE = 1,    /* table 33 */
    REQUEST_CLEARED = 2, /* table 33 */
    DEVICE_REPLACED = 4, /* an event of table 34 */
    FELL_OUT = 8         /* the last link reset ended inside, and this one did not */
};

static bool knows_saved_groups(const struct smpzone_expander *expander)
{
    return !expander->saving.loading && !smpzone_failed_closed(expander);
}

/* Table 34's reset value. While the saved group is unknown, the strictest stands in for it. */
static uint8_t reset_group_of(const struct smpzone_expander *expander, unsigned phy)
{
    unsigned type = smpzone_rules(expander->revision)->resets_to_default ? SMPZONE_REPORT_DEFAULT
                                                                         : SMPZONE_REPORT_SAVED;

    return knows_saved_groups(expander)
               ? smpzone_values_of(expander, type, SMPZONE_SETTING_PHYS)->phys[phy].group
               : (uint8_t)SMPZONE_GROUP_ISOLATED;
}

/* One of a phy's two sets of values: the current or the shadow. */
struct side {
    struct smpzone_packed_phy *info;
    uint8_t *resets_due;
    uint8_t due; /* its bit of those */
};

/* With zoning disabled nothing changes, but a fall out of the ZPSDS is remembered. */
static void apply_to(const struct smpzone_expander *expander, const struct side *side,
                     unsigned effects, uint8_t reset_group)
{
    struct smpzone_packed_phy *info = side->info;
    bool enabled = expander->current.enabled;
    bool requests_inside = (info->flags & PHY_REQUESTED_INSIDE_ZPSDS) != 0;
    bool persistent = (info->flags & PHY_ZONE_GROUP_PERSISTENT) != 0;
    bool replaced = (effects & DEVICE_REPLACED) != 0 && enabled;
    bool left_open =
        (effects & FELL_OUT) != 0 && requests_inside && info->group == SMPZONE_GROUP_OPEN;

    if ((effects & ENDED_INSIDE) != 0 && requests_inside) {
        info->group = SMPZONE_GROUP_OPEN;
        *side->resets_due &= (uint8_t)~side->due;
    }
    if ((replaced || left_open) && !persistent) {
        *side->resets_due |= side->due;
    }
    if ((*side->resets_due & side->due) != 0 && enabled) {
        info->group = reset_group;
        if (knows_saved_groups(expander)) {
            *side->resets_due &= (uint8_t)~side->due;
        }
    }
    if ((effects & REQUEST_CLEARED) != 0) {
        info->flags &= (uint8_t)~PHY_REQUESTED_INSIDE_ZPSDS;
    }
}

/*
 * Current and shadow each follow their own flags. So a pending activate neither hands a swapped
 * device its predecessor's group, nor opens a link that the manager is closing.
 */
static void apply_to_both(struct smpzone_expander *expander, uint8_t phy, unsigned effects)
{
    uint8_t *resets_due = &expander->links[phy].resets_due;
    const struct side current = {&expander->current.phys[phy], resets_due, DUE_CURRENT};
    const struct side shadow = {&expander->shadow.phys[phy], resets_due, DUE_SHADOW};
    const struct smpzone_packed_phy old_shadow = *shadow.info;
    uint8_t reset_group = reset_group_of(expander, phy);

    apply_to(expander, &current, effects, reset_group);
    apply_to(expander, &shadow, effects, reset_group);
    if (!smpzone_phy_equal(old_shadow, *shadow.info)) {
        smpzone_drop_refused(expander);
    }
}

static void apply(struct smpzone_expander *expander, uint8_t phy, unsigned effects)
{
    uint8_t old_group = expander->current.phys[phy].group;

    smpzone_rule_out_import(expander);
    apply_to_both(expander, phy, effects);
    smpzone_program_phy(expander, phy);
    smpzone_log_group(expander, NULL, phy, old_group);
}

void smpzone_make_due_resets(struct smpzone_expander *expander, bool announces)
{
    bool has_news = false;

    for (uint8_t phy = 0; smpzone_is_phy(expander, phy); phy++) {
        uint8_t old_group = expander->current.phys[phy].group;

        if (expander->links[phy].resets_due == 0) {
            continue;
        }
        apply_to_both(expander, phy, 0);
        if (announces && expander->current.phys[phy].group != old_group) {
            smpzone_program_phy(expander, phy);
            has_news = true;
        }
        smpzone_log_group(expander, NULL, phy, old_group);
    }
    if (has_news) { /* one for all: routing one for each phy would overrun the poll's budget */
        smpzone_originate_change(expander, SMPZONE_PHY_SELF, SMPZONE_GROUP_OPEN);
    }
}

void smpzone_copy_due_resets(struct smpzone_expander *expander, unsigned from)
{
    for (unsigned phy = 0; smpzone_is_phy(expander, phy); phy++) {
        struct smpzone_link *link = &expander->links[phy];

        link->resets_due = (link->resets_due & from) != 0 ? DUE_CURRENT | DUE_SHADOW : 0;
    }
}

/* The flags that a phy puts in its IDENTIFY frames. */
static unsigned flags_to_send(const struct smpzone_expander *expander, unsigned phy)
{
    return expander->current.enabled ? expander->current.phys[phy].flags : 0U;
}

static bool asks_inside(const struct smpzone_expander *expander, unsigned phy)
{
    return (flags_to_send(expander, phy) & PHY_REQUESTED_INSIDE_ZPSDS) != 0;
}

/* If neither end asked last time, both may ask by now, and only a reset shows that. */
bool smpzone_needs_link_reset(const struct smpzone_expander *expander, unsigned phy)
{
    const struct smpzone_link *link = &expander->links[phy];
    bool was_declined = link->asked && (link->received & PHY_REQUESTED_INSIDE_ZPSDS) == 0;
    bool may_join = link->up && link->kind == LINK_SAS && !was_declined;

    return asks_inside(expander, phy) ? !link->inside && may_join : link->inside;
}

static uint8_t flags_received(const struct smpzone_attached *attached)
{
    const struct smpzone_identify *bits = &attached->identify;
    unsigned flags = (bits->requested_inside_zpsds ? PHY_REQUESTED_INSIDE_ZPSDS : 0U) |
                     (bits->inside_zpsds_persistent ? PHY_INSIDE_ZPSDS_PERSISTENT : 0U);

    return attached->sata ? 0 : (uint8_t)flags;
}

enum smpzone_status smpzone_expander_get_identify(const struct smpzone_expander *expander,
                                                  uint8_t phy, struct smpzone_identify *bits)
{
    bool exists = smpzone_is_phy(expander, phy);
    unsigned flags = exists ? flags_to_send(expander, phy) : 0U;

    *bits = (struct smpzone_identify){
        .requested_inside_zpsds = (flags & PHY_REQUESTED_INSIDE_ZPSDS) != 0,
        .inside_zpsds_persistent = (flags & PHY_INSIDE_ZPSDS_PERSISTENT) != 0,
    };
    return exists ? SMPZONE_OK : SMPZONE_E_ARGUMENT;
}

/* Table 33, from the flags that both ends sent. Returns one of its two effects, or none. */
static unsigned negotiate_zpsds(unsigned common_flags, bool same_device)
{
    if ((common_flags & PHY_REQUESTED_INSIDE_ZPSDS) == 0) {
        return 0;
    }
    return same_device || (common_flags & PHY_INSIDE_ZPSDS_PERSISTENT) != 0 ? ENDED_INSIDE
                                                                            : REQUEST_CLEARED;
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
    link->received = flags_received(attached);
    link->asked = asks_inside(expander, phy);

    unsigned effects = negotiate_zpsds(flags_to_send(expander, phy) & link->received, same_device);
    link->inside = effects == ENDED_INSIDE;
    link->request_cleared = effects == REQUEST_CLEARED;
    if (!link->inside && replaced) {
        effects |= DEVICE_REPLACED;
    }
    if (!link->inside && link->was_inside && !expander->literal_links) {
        effects |= FELL_OUT;
    }
    link->was_inside = link->inside;
    apply(expander, phy, effects);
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
    link->received = 0;
    apply(expander, phy, disabled && link->kind == LINK_SATA ? DEVICE_REPLACED : 0U);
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
