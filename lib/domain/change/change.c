#include "domain/change/change.h"

#include <stdlib.h>
#include <string.h>

#define RELAXATIONS (2U * SMPZONE_RELAX_EXACT - 1U)

static enum smpzone_status allocate_change(struct smpzone_domain *domain, void *argument)
{
    struct smpzone_change **change = argument;

    *change = calloc(1, sizeof **change);
    if (*change == NULL) {
        return SMPZONE_E_NO_MEMORY;
    }
    (*change)->domain = domain;
    return SMPZONE_OK;
}

enum smpzone_status smpzone_change_new_switch(struct smpzone_domain *domain, bool enabled,
                                              struct smpzone_change **change)
{
    *change = NULL;
    enum smpzone_status status = domain_call(domain, allocate_change, change);

    if (*change != NULL) {
        (*change)->enabled = enabled;
    }
    return status;
}

/* Taken for a switch, it would disable zoning. */
static enum smpzone_status refuse_no_policy(struct smpzone_domain *domain, void *nothing)
{
    (void)nothing;
    return give_up(&domain->problem, SMPZONE_E_INPUT, "there is no policy");
}

enum smpzone_status smpzone_change_new(struct smpzone_domain *domain,
                                       const struct smpzone_policy *policy,
                                       struct smpzone_change **change)
{
    *change = NULL;
    enum smpzone_status status =
        domain_call(domain, policy != NULL ? allocate_change : refuse_no_policy, change);

    if (*change != NULL) {
        (*change)->policy = policy;
    }
    return status;
}

void smpzone_change_free(struct smpzone_change *change)
{
    free(change);
}

static enum smpzone_status check_relaxations(struct smpzone_domain *domain, void *argument)
{
    const struct smpzone_change *change = argument;

    if ((change->relaxations & ~RELAXATIONS) != 0) {
        return give_up(&domain->problem, SMPZONE_E_INPUT, "there is no relaxation %#x",
                       change->relaxations & ~RELAXATIONS);
    }
    if (relaxes(change, SMPZONE_RELAX_EXACT) &&
        (change->policy == NULL || !change->policy->is_backup || !saves(change))) {
        return give_up(&domain->problem, SMPZONE_E_INPUT,
                       "only a backup that is being saved can be restored exactly");
    }
    return SMPZONE_OK;
}

enum smpzone_status smpzone_change_relax(struct smpzone_change *change, unsigned relaxations)
{
    struct smpzone_change relaxed = *change;

    relaxed.relaxations |= relaxations;
    enum smpzone_status status = domain_call(change->domain, check_relaxations, &relaxed);
    if (status == SMPZONE_OK) {
        *change = relaxed;
    }
    return status;
}

struct acceptance {
    struct smpzone_change *change;
    const char *name;
};

static enum smpzone_status accept_hazard(struct smpzone_domain *domain, void *argument)
{
    const struct acceptance *acceptance = argument;
    struct phrase names = {.heap = &domain->work};

    if (acceptance->name == NULL) {
        return give_up(&domain->problem, SMPZONE_E_INPUT, "there is no name");
    }
    for (enum hazard hazard = 0; hazard < HAZARDS; hazard++) {
        if (strcmp(hazard_name(hazard), acceptance->name) == 0) {
            acceptance->change->accepted |= 1U << hazard;
            return SMPZONE_OK;
        }
        phrase_part(&names, ", ");
        phrase_add(&names, "%s", hazard_name(hazard));
    }
    return give_up(&domain->problem, SMPZONE_E_INPUT, "no hazard is called \"%.60s\"; they are %s",
                   acceptance->name, names.text);
}

enum smpzone_status smpzone_change_accept(struct smpzone_change *change, const char *hazard)
{
    return domain_call(change->domain, accept_hazard, &(struct acceptance){change, hazard});
}

enum smpzone_status confirm(struct smpzone_domain *domain, enum smpzone_question question)
{
    const struct wiring *wiring = &domain->wiring;

    if (wiring->is_cancelled) {
        return give_up(&domain->problem, SMPZONE_E_CANCELLED, "cancelled, so nothing was changed");
    }
    if (wiring->callbacks.confirm != NULL &&
        !wiring->callbacks.confirm(wiring->context, question)) {
        return give_up(&domain->problem, SMPZONE_E_CANCELLED,
                       "not confirmed, so nothing was changed; --yes skips the question");
    }
    return SMPZONE_OK;
}
