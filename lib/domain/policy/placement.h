/* Which of a policy's zones each phy is in. No group has a number yet. */
#ifndef DOMAIN_POLICY_PLACEMENT_H
#define DOMAIN_POLICY_PLACEMENT_H

#include "domain/policy/absences.h"
#include "domain/policy/classes.h"
#include "domain/survey/warnings.h"

/* Why a phy is in its class. */
enum basis {
    BASIS_NONE,
    BASIS_NUMBER,   /* the policy names it, or its slot */
    BASIS_ATTACHED, /* the policy names its device */
    BASIS_LANE,     /* it is empty, and is taken for a lane of such a device */
    BASIS_AWAITED   /* it is empty, and is taken for the place of an absent one */
};

struct phy_classes {
    struct zone_class *of[SMPZONE_PHYS_MAX]; /* NULL for a phy in no zone */
    enum basis basis[SMPZONE_PHYS_MAX];
};

struct placement {
    struct heap *heap;
    const struct policy *policy;
    /* Class i is zone i alone, whether or not a phy is in it. Those of several zones follow. */
    struct zone_class **classes;
    size_t class_count;
    struct phy_classes *phys; /* for each chosen expander */
    struct absences absences;
};

/* A class for each zone, and no phy of the chosen expanders in any. */
void placement_start(struct placement *placement, const struct policy *policy,
                     const struct survey *survey);
/* Free the placement whether or not this succeeds. */
bool placement_make(struct placement *placement, const struct policy *policy,
                    const struct survey *survey, struct warnings *warnings,
                    struct problem *problem);
/* The class with the zones of `draft`, which is copied if there is none yet. */
struct zone_class *find_or_add_class(struct placement *placement, const struct zone_class *draft);
void placement_free(struct placement *placement);

#endif
