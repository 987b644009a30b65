/* A warm restart. The model's live state is simply a copy of the model. */
#include "internal.h"

static size_t size_of_values(const struct ref_config *config, unsigned settings)
{
    size_t size = (settings & REF_ENABLED ? 1U : 0U) + (settings & REF_PHYS ? 2 * config->phys : 0);

    for (unsigned s = 2; s < config->groups && (settings & REF_TABLE); s++) {
        size += config->groups / 8 - 4 * (s / 32);
    }
    return size;
}

size_t ref_export_length(const struct ref_expander *x)
{
    const struct ref_config *config = &x->config;

    if (x->state.loading || x->state.saving || x->state.activating) {
        return 0;
    }
    return 83 + (size_t)11 * config->phys +
           size_of_values(config, SHADOWED) * (x->state.lock.held ? 2 : 1) +
           size_of_values(config, x->state.lock.staged) + 4;
}

/* Takes over values that were kept by firmware of `before`. What that lacked has its default. */
static void widen(const struct ref_expander *x, struct ref_values *to,
                  const struct ref_values *from, const struct ref_config *before)
{
    *to = *x->config.defaults;
    ref_copy(to, from, REF_ENABLED | REF_PASSWORD);
    memcpy(to->phys, from->phys, before->phys * sizeof to->phys[0]);
    for (unsigned s = 0; s < before->groups; s++) {
        memcpy(to->zp[s], from->zp[s], before->groups * sizeof(bool));
    }
}

bool ref_may_import(const struct ref_expander *x)
{
    return !x->state.link_reported;
}

static void import_links(struct ref_expander *x, const struct ref_expander *before)
{
    for (unsigned phy = 0; phy < before->config.phys; phy++) {
        struct ref_link *link = &x->state.links[phy];
        const bool was_vacant = link->vacant;

        *link = before->state.links[phy];
        link->vacant = link->vacant || was_vacant;
    }
}

enum ref_fault ref_import(struct ref_expander *x, const struct ref_expander *before)
{
    const struct ref_config *old = &before->config;
    const bool shut = (before->state.from_fault & SHADOWED) != 0;

    if (old->revision != x->config.revision || !ref_fits(&x->config, old->groups, old->phys) ||
        (before->state.lock.staged & ~x->config.savable)) {
        return REF_FAULT_GEOMETRY;
    }
    widen(x, &x->current, &before->current, old);
    widen(x, &x->shadow, &before->shadow, old);
    widen(x, &x->staged, &before->staged, old);
    ref_make_strict(&x->current, x->config.groups, shut ? REF_PHYS : 0);
    import_links(x, before);
    x->state.name = before->state.name;
    x->state.other_name = before->state.other_name;
    x->state.name_unchecked = true;
    x->state.from_fault = before->state.from_fault;
    /* Which fault it was no longer matters: the load finds its own. */
    x->state.fault = x->state.from_fault != 0 ? REF_FAULT_STORAGE : REF_NO_FAULT;
    x->state.imported = !shut;
    x->state.owes_change = shut;
    x->state.change_count = before->state.change_count;
    x->state.lock = before->state.lock;
    x->state.lock.restarted_ms += x->now_ms - before->now_ms;
    x->state.warm = true;
    ref_program_hardware(x);
    ref_log(x, REF_IMPORTED);
    return REF_NO_FAULT;
}
