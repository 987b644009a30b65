/* Judging a plan before any frame is sent. */
#ifndef SMPZONE_MANAGER_ASSESS_H
#define SMPZONE_MANAGER_ASSESS_H

#include "manager/planner/classes.h"

/* Clears each member's report and notes, and checks its values. */
enum smpzone_status smpzone_check_members(const struct smpzone_plan *plan);

/* Lays the plan out, and sets each member's risks. `scratch` ends as some tree's classes. */
enum smpzone_status smpzone_assess(const struct smpzone_plan *plan,
                                   struct smpzone_classes *scratch);

#endif
