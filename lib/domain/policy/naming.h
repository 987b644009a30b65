/* Calling the groups that the expanders have now by a policy's names. */
#ifndef DOMAIN_POLICY_NAMING_H
#define DOMAIN_POLICY_NAMING_H

#include "domain/policy/policy.h"
#include "domain/survey/names.h"

/*
 * A group takes the name of the zones that most of its phys are in, unless another group has more
 * of those. The policy need not fit: whatever of it cannot be found is passed over.
 */
void name_groups_by_policy(const struct policy *policy, const struct survey *survey,
                           struct group_names *names);

#endif
