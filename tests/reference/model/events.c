/* What an audit log is told. */
#include "internal.h"

struct ref_changes ref_get_changes(const struct ref_expander *x)
{
    struct ref_changes changes = {0};

    if (!x->state.lock.held) {
        return changes;
    }
    changes.settings = ref_differences(&x->current, &x->shadow) & SHADOWED;
    for (unsigned s = 0; s < x->config.groups && (changes.settings & REF_TABLE); s++) {
        changes.rows[s] = memcmp(x->current.zp[s], x->shadow.zp[s], sizeof x->shadow.zp[s]) != 0;
    }
    for (unsigned phy = 0; phy < x->config.phys; phy++) {
        changes.phys[phy] =
            memcmp(&x->current.phys[phy], &x->shadow.phys[phy], sizeof x->shadow.phys[phy]) != 0;
    }
    return changes;
}

struct ref_event *ref_log(struct ref_expander *x, enum ref_event_type type)
{
    struct ref_event *event = &x->effects->events[x->effects->event_count++];

    *event = (struct ref_event){
        .type = type,
        .holder = x->state.lock.holder,
        .by_host = x->asker != NULL,
        .broadcasts_before = x->effects->broadcast_count,
    };
    if (x->asker != NULL) {
        event->who = *x->asker;
    }
    if (type == REF_APPROVAL_ASKED || type == REF_ACTIVATE) {
        event->changes = ref_get_changes(x);
    }
    return event;
}

void ref_set_group(struct ref_expander *x, unsigned phy, uint8_t group)
{
    if (group != x->current.phys[phy].group) {
        struct ref_event *event = ref_log(x, REF_GROUP_CHANGED);

        event->phy = (uint8_t)phy;
        event->old_group = x->current.phys[phy].group;
        event->new_group = group;
        x->current.phys[phy].group = group;
    }
}
