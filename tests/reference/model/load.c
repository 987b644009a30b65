/* Loading the saved values, and what that means for an imported state. */
#include "internal.h"

/* Every phy is in group 0 until the load ends. */
static void close_for_load(struct ref_expander *x)
{
    ref_make_strict(&x->saved, x->config.groups, REF_ALL);
    ref_start_from(x, &x->saved);
    x->state.from_fault = REF_ALL;
}

static void drop_import(struct ref_expander *x, enum ref_note why)
{
    note(x, why, true);
    close_for_load(x);
    ref_log(x, REF_IMPORT_DROPPED);
    x->state.warm = false;
    x->state.owes_change = true;
}

void ref_headers_read(struct ref_expander *x)
{
    const uint64_t found = x->stored.name;
    const bool was_named = found == x->state.name || found == x->state.other_name;

    if (x->state.warm && x->state.name != REF_NO_NAME && !was_named) {
        drop_import(x, REF_DROPPED_BY_NAME);
    }
    x->state.confirmed = x->state.warm && was_named && found != REF_NO_HEADER;
    x->state.headers_read = true;
    x->state.name = found;
    x->state.other_name = found;
    x->state.name_unchecked = false;
}

/* Only the password changes, if it was a fault's, and the groups whose resets are due. */
static void keep_imported(struct ref_expander *x)
{
    ref_copy(&x->current, &x->saved, x->state.from_fault);
    if (x->state.fault != REF_NO_FAULT) {
        return;
    }
    if (x->state.lock.staged_in_fault) {
        note(x, REF_STAGED_LOCK_BROKEN, true);
        ref_unlock(x, REF_LOCK_BROKEN);
    }
    ref_announce_due_resets(x, REF_DUE_AT_LOAD);
}

static void start_from_saved(struct ref_expander *x)
{
    const bool keeps_password = !(x->state.from_fault & REF_PASSWORD);
    uint8_t password[REF_PASSWORD_SIZE];

    memcpy(password, x->current.password, sizeof password);
    ref_start_from(x, &x->saved);
    if (keeps_password) {
        memcpy(x->current.password, password, sizeof password);
    }
    if (x->state.owes_change) {
        ref_originate(x, REF_SELF, REF_CHANGE);
    }
}

void ref_load_ended(struct ref_expander *x, bool device_failed, bool password_seen)
{
    struct ref_state *state = &x->state;
    const enum ref_fault fault = device_failed ? REF_FAULT_STORAGE : x->stored.fault;
    const bool record_is_bad = fault != REF_NO_FAULT && fault != REF_FAULT_STORAGE;
    const bool had_failed = state->fault != REF_NO_FAULT;

    if (state->warm && !state->confirmed && record_is_bad) {
        drop_import(x, REF_DROPPED_BY_FAULT);
    }
    state->loading = false;
    state->fault = fault;
    state->in_doubt = fault != REF_NO_FAULT;
    state->password_stored = state->password_stored || (fault != REF_NO_FAULT && password_seen);
    ref_read_storage(x, REF_ALL);
    if (state->imported) {
        keep_imported(x);
    } else {
        start_from_saved(x);
    }
    if (fault != REF_NO_FAULT) {
        ref_log(x, REF_LOAD_FAULT)->fault = fault;
    } else {
        state->from_fault = 0;
        if (had_failed) {
            ref_log(x, REF_RECOVERED);
        }
    }
    state->warm = false;
    state->confirmed = false;
    state->owes_change = false;
    state->headers_read = false;
}

enum ref_outcome ref_reload(struct ref_expander *x)
{
    if (x->state.loading || x->state.saving) {
        return REF_BUSY;
    }
    if (x->state.fault == REF_NO_FAULT) {
        return REF_BAD_ARGUMENT;
    }
    x->state.loading = true;
    x->state.warm = x->state.imported;
    if (!x->state.imported) {
        close_for_load(x);
    }
    ref_log(x, REF_RELOAD);
    return REF_DONE;
}
