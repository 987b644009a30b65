/* Planning and checking, before any frame is sent. */
#ifndef SMPZONE_MANAGER_ASSESS_H
#define SMPZONE_MANAGER_ASSESS_H

#include "manager/planner/planner.h"

/* Clears each member's report and notes, and validates its values. */
enum smpzone_status smpzone_admit_members(struct smpzone_member *members, size_t count);

/* Makes the plan, checks it, and sets each member's findings and risks. */
enum smpzone_status smpzone_assess(struct smpzone_planner *planner, struct smpzone_member *members,
                                   size_t count, const struct smpzone_apply_options *options);

#endif
