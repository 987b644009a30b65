/* Link events: tables 33 and 34 of 07-305r2, and falling out of the ZPSDS. */
#include "internal.h"

struct ref_attached ref_identify(const struct ref_expander *x, unsigned phy)
{
    const struct ref_attached sent = {
        .requested_inside = x->current.enabled && x->current.phys[phy].requested_inside,
        .inside_persistent = x->current.enabled && x->current.phys[phy].inside_persistent,
    };
    return sent;
}

uint8_t ref_reset_value(const struct ref_expander *x, unsigned phy)
{
    const bool to_saved = has_save_field(x) || x->state.fault != REF_NO_FAULT;

    if (x->state.loading) {
        return 0;
    }
    return ref_values_of(x, to_saved ? REF_SAVED : REF_DEFAULT)->phys[phy].group;
}

static bool same_sas_device(const struct ref_attached *before, const struct ref_attached *now)
{
    return before->device == REF_SAS_DEVICE && now->device == REF_SAS_DEVICE &&
           before->address == now->address;
}

static void apply_table_33(struct ref_expander *x, unsigned phy, const struct ref_attached *now)
{
    const struct ref_attached sent = ref_identify(x, phy);
    struct ref_link *link = &x->state.links[phy];

    link->inside = false;
    link->request_cleared = false;
    if (now->device == REF_SATA_DEVICE || !sent.requested_inside || !now->requested_inside) {
        return;
    }
    if ((sent.inside_persistent && now->inside_persistent) || same_sas_device(&link->last, now)) {
        link->inside = true;
    } else {
        link->request_cleared = true;
        x->current.phys[phy].requested_inside = false;
        x->shadow.phys[phy].requested_inside = false;
    }
}

static bool is_table_34_event(const struct ref_attached *before, const struct ref_attached *now)
{
    switch (before->device) {
    case REF_SAS_DEVICE:
        return !same_sas_device(before, now);
    case REF_SATA_DEVICE:
        return now->device == REF_SAS_DEVICE || now->maybe_replaced;
    default:
        return false;
    }
}

/* What a link event means for a phy's group, if the phy's flags agree. */
struct event {
    bool inside;   /* Table 33 has put the phy inside the ZPSDS. */
    bool table_34; /* Table 34 lists the event. */
    bool fell_out; /* The phy is no longer inside, and this expander takes group 1 back. */
};

static uint8_t group_after(struct event event, struct ref_phy_info info, uint8_t reset_value)
{
    if (event.inside) {
        return info.requested_inside ? GROUP_OPEN : info.group;
    }
    if (info.group_persistent) {
        return info.group;
    }
    if (event.table_34 || (event.fell_out && info.requested_inside && info.group == GROUP_OPEN)) {
        return reset_value;
    }
    return info.group;
}

/* Current and shadow values are each judged by their own flags and group. */
static void update_groups(struct ref_expander *x, unsigned phy, struct event event)
{
    const uint8_t reset_value = ref_reset_value(x, phy);

    if (x->current.enabled) {
        ref_set_group(x, phy, group_after(event, x->current.phys[phy], reset_value));
        x->shadow.phys[phy].group = group_after(event, x->shadow.phys[phy], reset_value);
    }
}

void ref_link_reset(struct ref_expander *x, unsigned phy, const struct ref_attached *attached)
{
    struct ref_link *link = &x->state.links[phy];
    const bool takes_back = is_sas2(x) && !x->config.literal_link_rules;

    apply_table_33(x, phy, attached);

    const struct event event = {
        .inside = link->inside,
        .table_34 = is_table_34_event(&link->last, attached),
        .fell_out = takes_back && link->was_inside && !link->inside,
    };

    update_groups(x, phy, event);
    link->last = *attached;
    link->was_inside = link->inside;
    link->up = true;
    x->effects->phy_changed[phy] = true;
    ref_originate(x, phy, REF_CHANGE);
}

static void lose_link(struct ref_expander *x, unsigned phy, struct event event)
{
    struct ref_link *link = &x->state.links[phy];
    struct ref_broadcast change = {.type = REF_CHANGE, .phy = (uint8_t)phy};
    const bool was_up = link->up;

    /* Open point: the Broadcast is from the group that the phy had while its link was up. */
    change.sources[ref_group_of(x, phy)] = true;
    update_groups(x, phy, event);
    link->up = false;
    link->inside = false;
    x->effects->phy_changed[phy] = true;
    if (was_up) {
        ref_count_change(x);
        ref_send(x, &change);
    }
}

void ref_link_lost(struct ref_expander *x, unsigned phy)
{
    lose_link(x, phy, (struct event){.table_34 = false});
}

void ref_phy_disabled(struct ref_expander *x, unsigned phy)
{
    lose_link(x, phy,
              (struct event){.table_34 = x->state.links[phy].last.device == REF_SATA_DEVICE});
}
