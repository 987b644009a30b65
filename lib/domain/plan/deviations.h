/* Where the expanders are not as a policy would have them. */
#ifndef DOMAIN_PLAN_DEVIATIONS_H
#define DOMAIN_PLAN_DEVIATIONS_H

#include "domain/policy/placement.h"

/* The survey stays as it is. `placement` is made, or left empty if the policy does not fit. */
void review_deviations(const struct policy *policy, const struct survey *survey,
                       struct placement *placement, struct warnings *warnings);

#endif
