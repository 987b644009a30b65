/* ZONE LOCK, ZONE ACTIVATE, ZONE UNLOCK and the inactivity timer. */
#include "internal.h"

bool ref_is_holder(const struct ref_expander *x, const struct exchange *e)
{
    return x->state.lock.held && !x->state.lock.local && x->state.lock.holder == e->who.address;
}

void ref_note_load(struct ref_expander *x)
{
    x->state.lock.configuring = true;
    x->state.lock.activated = false;
}

void ref_copy_to_shadow(struct ref_expander *x)
{
    x->shadow = x->current;
    for (unsigned phy = 0; phy < x->config.phys; phy++) {
        x->state.links[phy].shadow_due = x->state.links[phy].current_due;
    }
}

bool ref_activate(struct ref_expander *x)
{
    struct ref_lock *lock = &x->state.lock;
    const unsigned saves = ref_would_save(x);

    ref_log(x, REF_APPROVAL_ASKED);
    if (x->vetoes) {
        ref_log(x, REF_ACTIVATE_REFUSED)->result = FAILED;
        lock->refused = lock->staged != 0;
        return false;
    }
    ref_log(x, REF_ACTIVATE);
    ref_copy(&x->current, &x->shadow, SHADOWED);
    x->state.from_fault &= ~SHADOWED;
    ref_copy(&x->saved, has_save_field(x) ? &x->staged : &x->shadow, saves);
    ref_start_save(x, saves);
    ref_clear_staged(x);
    for (unsigned phy = 0; phy < x->config.phys; phy++) {
        x->state.links[phy].current_due = x->state.links[phy].shadow_due;
        note(x, REF_DUE_AT_ACTIVATE, ref_make_due_reset(x, phy));
    }
    lock->activated = true;
    ref_program_hardware(x);
    return true;
}

void ref_drop_lock(struct ref_expander *x)
{
    memset(&x->state.lock, 0, sizeof x->state.lock);
}

void ref_unlock(struct ref_expander *x, enum ref_event_type why)
{
    const bool was_configuring = x->state.lock.configuring;

    ref_log(x, why);
    ref_drop_lock(x);
    if (was_configuring) {
        ref_originate(x, REF_SELF, REF_CHANGE);
    }
}

void ref_activation_done(struct ref_expander *x)
{
    x->state.activating = false;
    if (x->state.lock.local) {
        ref_unlock(x, REF_UNLOCKED);
    }
}

uint32_t ref_run_timer(struct ref_expander *x)
{
    const struct ref_lock *lock = &x->state.lock;
    const uint64_t deadline = lock->restarted_ms + UINT64_C(100) * lock->limit;

    if (!lock->held || lock->limit == 0) {
        return REF_NEVER;
    }
    if (x->now_ms < deadline) {
        return (uint32_t)(deadline - x->now_ms);
    }
    if (!x->state.activating) {
        ref_unlock(x, REF_LOCK_EXPIRED);
    }
    return REF_NEVER;
}

static void report_holder(const struct ref_expander *x, struct exchange *e)
{
    put_number(&e->out[8], 8, x->state.lock.holder);
    e->out_dwords = 3;
}

enum result ref_zone_lock(struct ref_expander *x, struct exchange *e)
{
    struct ref_lock *lock = &x->state.lock;

    if (lock->held && !ref_is_holder(x, e)) {
        report_holder(x, e);
        return LOCK_VIOLATION;
    }
    if (!lock->held && !ref_is_manager(x, &e->who) && !ref_password_matches(x, &e->in[8])) {
        return NO_RIGHTS;
    }
    if (change_count_is_stale(x, e)) {
        return BAD_CHANGE_COUNT;
    }
    /* Open point: locking again does not undo an activate, for ACTIVATE REQUIRED. */
    if (!lock->held) {
        ref_copy_to_shadow(x);
        lock->held = true;
        lock->holder = e->who.address;
        ref_log(x, REF_LOCK_GRANTED);
    }
    lock->limit = get16(&e->in[6]);
    report_holder(x, e);
    return ACCEPTED;
}

enum result ref_zone_activate(struct ref_expander *x, struct exchange *e)
{
    if (!ref_is_holder(x, e)) {
        return LOCK_VIOLATION;
    }
    if (change_count_is_stale(x, e)) {
        return BAD_CHANGE_COUNT;
    }
    return ref_activate(x) ? ACCEPTED : FAILED;
}

enum result ref_zone_unlock(struct ref_expander *x, struct exchange *e)
{
    if (!ref_is_holder(x, e)) {
        return LOCK_VIOLATION;
    }
    if (bit(e->in[6], 0) && !x->state.lock.activated) {
        return NOT_ACTIVATED;
    }
    if (x->state.activating) {
        return BUSY;
    }
    ref_unlock(x, REF_UNLOCKED);
    return ACCEPTED;
}
