/* Resets of a group, which stay due until zoning is enabled and the saved group is known. */
#include "internal.h"

static bool saved_groups_are_known(const struct ref_expander *x)
{
    return !x->state.loading && x->state.fault == REF_NO_FAULT;
}

uint8_t ref_reset_value(const struct ref_expander *x, unsigned phy)
{
    if (!saved_groups_are_known(x)) {
        return 0;
    }
    return ref_values_of(x, has_save_field(x) ? REF_SAVED : REF_DEFAULT)->phys[phy].group;
}

bool ref_make_due_reset(struct ref_expander *x, unsigned phy)
{
    struct ref_link *link = &x->state.links[phy];
    const uint8_t old_group = x->current.phys[phy].group;
    const uint8_t group = ref_reset_value(x, phy);

    if (!x->current.enabled) {
        return false;
    }
    if (link->shadow_due && x->state.lock.held && x->shadow.phys[phy].group != group) {
        x->shadow.phys[phy].group = group;
        ref_drop_refused(x, REF_DROPPED_BY_LINK);
    }
    if (link->current_due) {
        const struct ref_requester *asker = x->asker;

        /* A link has caused it, even if a host's activate is the occasion. */
        x->asker = NULL;
        ref_set_group(x, phy, group);
        x->asker = asker;
    }
    if (saved_groups_are_known(x)) {
        link->current_due = false;
        link->shadow_due = false;
    }
    return x->current.phys[phy].group != old_group;
}

void ref_announce_due_resets(struct ref_expander *x, enum ref_note when)
{
    unsigned changed = 0;

    for (unsigned phy = 0; phy < x->config.phys; phy++) {
        const uint8_t shadow_group = x->shadow.phys[phy].group;

        if (ref_make_due_reset(x, phy)) {
            x->effects->phy_changed[phy] = true;
            changed++;
        }
        note(x, REF_DUE_IN_SHADOW, x->shadow.phys[phy].group != shadow_group);
    }
    if (changed > 0) {
        ref_originate(x, REF_SELF, REF_CHANGE);
    }
    note(x, when, changed > 0);
    note(x, REF_DUE_TOGETHER, changed > 1);
}

void ref_cancel_shadow_reset(struct ref_expander *x, unsigned phy)
{
    note(x, REF_DUE_CANCELLED, x->state.links[phy].shadow_due);
    x->state.links[phy].shadow_due = false;
}
