/* From a policy to each expander's wanted values. */
#ifndef DOMAIN_POLICY_COMPILE_H
#define DOMAIN_POLICY_COMPILE_H

#include "domain/policy/placement.h"

/*
 * Sets `wanted` for each chosen expander of the survey, whose snapshots must hold the saved phys.
 * `saving` says that these values will be saved too. Free `placement` whether or not it succeeds.
 */
bool policy_compile(const struct policy *policy, struct survey *survey, bool saving,
                    struct placement *placement, struct warnings *warnings,
                    struct problem *problem);

#endif
