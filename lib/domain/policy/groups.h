/*
 * Choosing each class's group. An expander stores no names, so a zone is known by its phys: it
 * keeps the group that most of them have. One with none is known by its rights. A new zone takes a
 * group that means nothing yet, not even in the saved values, which one expander may return to
 * while its neighbours keep the current ones.
 */
#ifndef DOMAIN_POLICY_GROUPS_H
#define DOMAIN_POLICY_GROUPS_H

#include "domain/policy/placement.h"

#define NO_GROUP SMPZONE_GROUPS_MAX

/* Numbers the classes whose group is NO_GROUP. Where groups run out, one is past some table.
 * An overlap of zones that has no phy is dropped, unless a table has its row. */
void choose_groups(struct placement *placement, const struct survey *survey, bool saving);

#endif
