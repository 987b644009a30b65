/* ACTIVATE ZONE UPDATE (06-288r4) and CONFIGURE PHY ZONE. */
#include "internal.h"

enum result ref_activate_update(struct ref_expander *x, struct exchange *e)
{
    if (!ref_is_holder(x, e)) {
        return ref_has_access(x, &e->who, GROUP_MANAGEMENT) ? LOCK_VIOLATION : ZONE_VIOLATION;
    }
    return ref_activate(x) ? ACCEPTED : FAILED;
}

static bool any_reaches(const struct exchange *e, unsigned at, unsigned limit)
{
    for (unsigned i = 0; i < e->in[7]; i++) {
        if (e->in[8 + 4 * i + at] >= limit) {
            return true;
        }
    }
    return false;
}

static enum result judge(const struct ref_expander *x, const struct exchange *e)
{
    if (e->in[7] > x->config.phys || 8 + 4U * e->in[7] > e->length) {
        return BAD_LENGTH;
    }
    if (any_reaches(e, 0, x->config.phys)) {
        return NO_SUCH_PHY;
    }
    if (!x->state.lock.held && !ref_has_access(x, &e->who, GROUP_MANAGEMENT)) {
        return ZONE_VIOLATION;
    }
    if (x->state.lock.held && !ref_is_holder(x, e)) {
        return LOCK_VIOLATION;
    }
    if (change_count_is_stale(x, e)) {
        return BAD_CHANGE_COUNT;
    }
    return any_reaches(e, 3, 128) ? FAILED : ACCEPTED;
}

static struct ref_phy_info info_in(const uint8_t *descriptor)
{
    const struct ref_phy_info info = {
        .inside_persistent = bit(descriptor[1], 6),
        .address_resolved = bit(descriptor[1], 3),
        .group_persistent = bit(descriptor[1], 2),
        .requested_inside = bit(descriptor[1], 1),
        .group = descriptor[3],
    };
    return info;
}

/* Open point: each descriptor that changes something has its own Broadcast. Access to group 3 is
 * judged after the change, and by the table even with zoning disabled.
 */
static void change_at_once(struct ref_expander *x, uint8_t phy, struct ref_phy_info info)
{
    struct ref_broadcast change = {.type = REF_CHANGE, .phy = phy, .to_own_port = true};
    const unsigned old_group = ref_group_of(x, phy);

    x->state.links[phy].current_due = false;
    if (memcmp(&info, &x->current.phys[phy], sizeof info) == 0) {
        return;
    }
    ref_set_group(x, phy, info.group);
    x->current.phys[phy] = info;
    x->state.from_fault &= ~SHADOWED;
    x->effects->phy_changed[phy] = true;
    if (x->current.zp[ref_group_of(x, phy)][GROUP_BROADCAST]) {
        change.sources[old_group] = true;
        change.sources[ref_group_of(x, phy)] = true;
    } else {
        change.sources[GROUP_OPEN] = true;
    }
    ref_count_change(x);
    ref_send(x, &change);
}

enum result ref_configure_phy_zone(struct ref_expander *x, struct exchange *e)
{
    const enum result result = judge(x, e);

    if (result != ACCEPTED) {
        return result;
    }
    for (unsigned i = 0; i < e->in[7]; i++) {
        const uint8_t *descriptor = &e->in[8 + 4 * i];

        if (x->state.lock.held) {
            x->shadow.phys[descriptor[0]] = info_in(descriptor);
            ref_cancel_shadow_reset(x, descriptor[0]);
        } else {
            change_at_once(x, descriptor[0], info_in(descriptor));
        }
    }
    if (x->state.lock.held) {
        ref_note_load(x);
    }
    return ACCEPTED;
}
