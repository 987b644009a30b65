/* A change as the caller has set it up. */
#ifndef DOMAIN_CHANGE_CHANGE_H
#define DOMAIN_CHANGE_CHANGE_H

#include "domain/jobs/shared.h"

struct smpzone_change {
    struct smpzone_domain *domain;
    const struct smpzone_policy *policy; /* or NULL, and then: */
    bool enabled;
    unsigned relaxations;
    unsigned accepted; /* a bit for each hazard */
};

static inline bool relaxes(const struct smpzone_change *change, enum smpzone_relaxation relaxation)
{
    return (change->relaxations & relaxation) != 0;
}

static inline bool saves(const struct smpzone_change *change)
{
    return !relaxes(change, SMPZONE_RELAX_UNSAVED);
}

static inline bool resets_links(const struct smpzone_change *change)
{
    return !relaxes(change, SMPZONE_RELAX_NO_RESETS);
}

static inline bool only_enables(const struct smpzone_change *change)
{
    return change->policy == NULL && change->enabled;
}

static inline bool only_disables(const struct smpzone_change *change)
{
    return change->policy == NULL && !change->enabled;
}

/* SMPZONE_E_CANCELLED, with the reason, unless the caller lets the change go on. */
enum smpzone_status confirm(struct smpzone_domain *domain, enum smpzone_question question);

#endif
