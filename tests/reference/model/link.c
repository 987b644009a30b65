/* Link events: tables 33 and 34 of 07-305r2. */
#include "internal.h"

struct ref_attached ref_identify(const struct ref_expander *x, unsigned phy)
{
    const struct ref_attached sent = {
        .requested_inside = x->current.enabled && x->current.phys[phy].requested_inside,
        .inside_persistent = x->current.enabled && x->current.phys[phy].inside_persistent,
    };
    return sent;
}

/* Open point: the shadow takes the new group even if the current value had it already. */
static void set_group(struct ref_expander *x, unsigned phy, uint8_t group)
{
    x->current.phys[phy].group = group;
    x->shadow.phys[phy].group = group;
}

static void reset_group(struct ref_expander *x, unsigned phy)
{
    const struct ref_values *from = ref_values_of(x, has_save_field(x) ? REF_SAVED : REF_DEFAULT);

    if (x->current.enabled && !x->current.phys[phy].group_persistent) {
        set_group(x, phy, from->phys[phy].group);
    }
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
        set_group(x, phy, GROUP_OPEN);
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

void ref_link_reset(struct ref_expander *x, unsigned phy, const struct ref_attached *attached)
{
    struct ref_link *link = &x->state.links[phy];

    apply_table_33(x, phy, attached);
    if (!link->inside && is_table_34_event(&link->last, attached)) {
        reset_group(x, phy);
    }
    link->last = *attached;
    link->up = true;
    x->effects->phy_changed[phy] = true;
    ref_originate(x, phy, REF_CHANGE);
}

void ref_link_lost(struct ref_expander *x, unsigned phy)
{
    struct ref_link *link = &x->state.links[phy];
    struct ref_broadcast change = {.type = REF_CHANGE, .phy = (uint8_t)phy};
    const bool was_up = link->up;

    /* Open point: the Broadcast is from the group that the phy had while its link was up. */
    change.sources[ref_group_of(x, phy)] = true;
    link->up = false;
    link->inside = false;
    x->effects->phy_changed[phy] = true;
    if (was_up) {
        ref_count_change(x);
        ref_send(x, &change);
    }
}

void ref_phy_disabled(struct ref_expander *x, unsigned phy)
{
    ref_link_lost(x, phy);
    if (x->state.links[phy].last.device == REF_SATA_DEVICE) {
        reset_group(x, phy);
    }
}
