/* Naming the causes of the checker's findings, and what it could not see. */
#ifndef SMPZONE_MANAGER_RISKS_H
#define SMPZONE_MANAGER_RISKS_H

#include "manager/planner/planner.h"

/* Once the checker has run. Sets each member's risks, and may add SMPZONE_FINDING_UNCHECKED. */
void smpzone_set_risks(struct smpzone_planner *planner,
                       const struct smpzone_apply_options *options);

/* Whether the member's disks leak without any restart, and no risk in its tree accounts for that.
 */
bool smpzone_leaks_without_cause(const struct smpzone_plan *plan, size_t member);

#endif
