/* What an activate would save. */
#include "internal.h"

unsigned ref_would_save(const struct ref_expander *x)
{
    if (!x->state.lock.held) {
        return 0;
    }
    /* Open point: the password was saved when it changed, and is no reason for a save. */
    return has_save_field(x) ? x->state.lock.staged : x->config.savable & SHADOWED;
}

const struct ref_values *ref_staged_of(const struct ref_expander *x, enum ref_setting setting)
{
    if (!(ref_would_save(x) & setting)) {
        return ref_values_of(x, REF_SAVED);
    }
    return has_save_field(x) ? &x->staged : &x->shadow;
}

struct ref_values *ref_stage(struct ref_expander *x, unsigned setting)
{
    struct ref_lock *lock = &x->state.lock;

    if (!(lock->staged & setting)) {
        ref_copy(&x->staged, &x->saved, setting);
        lock->staged |= setting;
    }
    lock->staged_in_fault = lock->staged_in_fault || x->state.fault != REF_NO_FAULT;
    return &x->staged;
}

void ref_clear_staged(struct ref_expander *x)
{
    x->state.lock.staged = 0;
    x->state.lock.refused = false;
    x->state.lock.staged_in_fault = false;
}

void ref_drop_refused(struct ref_expander *x, enum ref_note why)
{
    if (x->state.lock.refused) {
        note(x, why, true);
        ref_clear_staged(x);
    }
}
