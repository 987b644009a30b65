/* Sets of a policy's zones, and the rights that each set has. */
#ifndef DOMAIN_POLICY_CLASSES_H
#define DOMAIN_POLICY_CLASSES_H

#include "domain/policy/policy.h"
#include "domain/survey/names.h"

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

/* Whether the zone is one of the groups 0 to 3. */
bool is_fixed(const struct zone *zone);
/* Whether a phy may be in both. */
bool may_overlap(const struct zone *a, const struct zone *b);
void class_join(const struct policy *policy, struct zone_class *draft, const struct zone *zone);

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
