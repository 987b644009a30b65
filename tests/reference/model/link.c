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

bool ref_needs_link_reset(const struct ref_expander *x, unsigned phy)
{
    const struct ref_link *link = &x->state.links[phy];
    const bool asks = ref_identify(x, phy).requested_inside;
    const bool has_sas_link = link->up && link->last.device == REF_SAS_DEVICE;

    if (link->inside) {
        return !asks;
    }
    return has_sas_link && asks && (link->last.requested_inside || !link->asked);
}

bool ref_same_sas_device(const struct ref_attached *a, const struct ref_attached *b)
{
    return a->device == REF_SAS_DEVICE && b->device == REF_SAS_DEVICE && a->address == b->address;
}

static void apply_table_33(struct ref_expander *x, unsigned phy, const struct ref_attached *now)
{
    const struct ref_attached sent = ref_identify(x, phy);
    struct ref_link *link = &x->state.links[phy];

    link->inside = false;
    link->request_cleared = false;
    link->asked = sent.requested_inside;
    if (now->device == REF_SATA_DEVICE || !sent.requested_inside || !now->requested_inside) {
        return;
    }
    if ((sent.inside_persistent && now->inside_persistent) ||
        ref_same_sas_device(&link->last, now)) {
        link->inside = true;
    } else {
        link->request_cleared = true;
        x->current.phys[phy].requested_inside = false;
        if (x->shadow.phys[phy].requested_inside) {
            ref_drop_refused(x, REF_DROPPED_BY_LINK);
        }
        x->shadow.phys[phy].requested_inside = false;
    }
}

static bool is_table_34_event(const struct ref_attached *before, const struct ref_attached *now)
{
    switch (before->device) {
    case REF_SAS_DEVICE:
        return !ref_same_sas_device(before, now);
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

static bool calls_for_reset(const struct ref_expander *x, struct event event,
                            struct ref_phy_info info)
{
    const bool gives_back = event.fell_out && info.requested_inside && info.group == GROUP_OPEN;

    return !event.inside && !info.group_persistent &&
           (gives_back || (event.table_34 && x->current.enabled));
}

/* Current and shadow values are each judged by their own flags and group. */
static void update_groups(struct ref_expander *x, unsigned phy, struct event event)
{
    struct ref_link *link = &x->state.links[phy];
    struct ref_phy_info *shadow = &x->shadow.phys[phy];

    link->current_due = link->current_due || calls_for_reset(x, event, x->current.phys[phy]);
    link->shadow_due =
        link->shadow_due || (x->state.lock.held && calls_for_reset(x, event, *shadow));
    if (event.inside) {
        ref_set_group(x, phy, GROUP_OPEN);
        link->current_due = false;
    }
    if (event.inside && shadow->requested_inside) {
        if (shadow->group != GROUP_OPEN) {
            ref_drop_refused(x, REF_DROPPED_BY_LINK);
        }
        shadow->group = GROUP_OPEN;
        link->shadow_due = false;
    }
    ref_make_due_reset(x, phy);
    x->state.link_reported = true;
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
