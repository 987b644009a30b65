/* Which of a policy's zones each phy is in. No group has a number yet. */
#ifndef DOMAIN_POLICY_PLACEMENT_H
#define DOMAIN_POLICY_PLACEMENT_H

#include "domain/policy/absences.h"
#include "domain/survey/names.h"
#include "domain/survey/warnings.h"

/* The phys that are in exactly these zones. A class becomes one zone group. */
struct zone_class {
    bool zones[ZONES_MAX];    /* by index into the policy's */
    const struct zone *first; /* of those, for messages */
    bool persistent;
    bool is_pinned;     /* the policy gives its group */
    bool has_phys;      /* that the policy names, by number or by what is attached */
    bool awaits_device; /* one that is absent would be in it */
    unsigned group;     /* set by number_classes() */
};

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
void placement_free(struct placement *placement);

/* Whether every zone of `part` is one of `whole`. */
bool class_includes(const struct zone_class *whole, const struct zone_class *part);
/* Whether the policy pairs a zone of one class with a zone of the other. */
bool classes_may_talk(const struct policy *policy, const struct zone_class *a,
                      const struct zone_class *b);
/* Whether it gives the class access to group 2, or to group 3. */
bool class_has_right(const struct policy *policy, const struct zone_class *members, unsigned group);

/* Its zones, like "db+scratch". */
struct name class_name(const struct policy *policy, const struct zone_class *members);

#endif
