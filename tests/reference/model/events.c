/* What an audit log is told. */
#include "internal.h"

static struct ref_changes changes_in(const struct ref_expander *x, const struct ref_values *old,
                                     const struct ref_values *new, unsigned settings)
{
    struct ref_changes changes = {.settings =
                                      settings != 0 ? ref_differences(old, new) & settings : 0};

    for (unsigned s = 0; s < x->config.groups && (changes.settings & REF_TABLE); s++) {
        changes.rows[s] = memcmp(old->zp[s], new->zp[s], sizeof old->zp[s]) != 0;
    }
    for (unsigned phy = 0; phy < x->config.phys && (changes.settings & REF_PHYS); phy++) {
        changes.phys[phy] = memcmp(&old->phys[phy], &new->phys[phy], sizeof old->phys[phy]) != 0;
    }
    return changes;
}

struct ref_changes ref_get_changes(const struct ref_expander *x)
{
    return changes_in(x, &x->current, &x->shadow, x->state.lock.held ? SHADOWED : 0);
}

struct ref_changes ref_get_saved_changes(const struct ref_expander *x)
{
    return changes_in(x, ref_values_of(x, REF_SAVED), has_save_field(x) ? &x->staged : &x->shadow,
                      ref_would_save(x));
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
        event->saved_changes = ref_get_saved_changes(x);
    }
    if (type == REF_APPROVAL_ASKED || type == REF_ACTIVATE || type == REF_ACTIVATE_REFUSED) {
        event->saves = ref_would_save(x);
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
