/* The four settings: zoning enabled, the table, zone phy information and the password. */
#include "internal.h"

const struct ref_values *ref_values_of(const struct ref_expander *x, enum ref_type type)
{
    switch (type) {
    case REF_CURRENT:
        return &x->current;
    case REF_SHADOW:
        return x->state.lock.held ? &x->shadow : &x->current;
    case REF_SAVED:
        return x->state.loading ? &x->current : &x->saved;
    default:
        return x->config.defaults;
    }
}

void ref_copy(struct ref_values *to, const struct ref_values *from, unsigned settings)
{
    if (settings & REF_ENABLED) {
        to->enabled = from->enabled;
    }
    if (settings & REF_TABLE) {
        memcpy(to->zp, from->zp, sizeof to->zp);
    }
    if (settings & REF_PHYS) {
        memcpy(to->phys, from->phys, sizeof to->phys);
    }
    if (settings & REF_PASSWORD) {
        memcpy(to->password, from->password, sizeof to->password);
    }
}

/* The settings in which the two differ. */
unsigned ref_differences(const struct ref_values *a, const struct ref_values *b)
{
    return (a->enabled != b->enabled ? REF_ENABLED : 0U) |
           (memcmp(a->zp, b->zp, sizeof a->zp) != 0 ? REF_TABLE : 0U) |
           (memcmp(a->phys, b->phys, sizeof a->phys) != 0 ? REF_PHYS : 0U) |
           (memcmp(a->password, b->password, sizeof a->password) != 0 ? REF_PASSWORD : 0U);
}

void ref_make_strict(struct ref_values *values, unsigned groups, unsigned settings)
{
    if (settings & REF_ENABLED) {
        values->enabled = true;
    }
    if (settings & REF_TABLE) {
        memset(values->zp, 0, sizeof values->zp);
        for (unsigned group = 0; group < groups; group++) {
            values->zp[GROUP_OPEN][group] = true;
            values->zp[group][GROUP_OPEN] = true;
        }
    }
    if (settings & REF_PHYS) {
        memset(values->phys, 0, sizeof values->phys);
    }
    if (settings & REF_PASSWORD) {
        memset(values->password, 0xFF, sizeof values->password);
    }
}

bool ref_is_writable(unsigned group)
{
    return group == GROUP_MANAGEMENT || group == GROUP_BROADCAST || group >= 8;
}

void ref_set_pair(struct ref_values *values, unsigned a, unsigned b, bool allowed)
{
    if (ref_is_writable(a) && ref_is_writable(b)) {
        values->zp[a][b] = allowed;
        values->zp[b][a] = allowed;
    }
}

void ref_pack_row(const struct ref_values *values, unsigned groups, unsigned source, uint8_t *row)
{
    memset(row, 0, groups / 8);
    for (unsigned d = 0; d < groups; d++) {
        put_bit(&row[(groups - 1 - d) / 8], d % 8, values->zp[source][d]);
    }
}

bool ref_password_is_disabled(const uint8_t *password)
{
    for (unsigned i = 0; i < REF_PASSWORD_SIZE; i++) {
        if (password[i] != 0xFF) {
            return false;
        }
    }
    return true;
}

bool ref_password_matches(const struct ref_expander *x, const uint8_t *offered)
{
    return !ref_password_is_disabled(offered) &&
           memcmp(offered, x->current.password, REF_PASSWORD_SIZE) == 0;
}
