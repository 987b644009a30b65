/* From classes of phys to zone groups, and to the table that those make. */
#ifndef DOMAIN_POLICY_NUMBERING_H
#define DOMAIN_POLICY_NUMBERING_H

#include "domain/policy/placement.h"
#include "domain/survey/names.h"

/* Sets the group of each class. False if one does not fit every chosen expander. */
bool number_classes(struct placement *placement, const struct survey *survey, bool saving,
                    struct problem *problem);

/* The permissions of a numbered placement, as a table of so many groups. */
void make_table(const struct placement *placement, unsigned groups, struct smpzone_table *table);

/* Whether two tables, of any sizes, give the group the same access. */
bool rows_agree(const struct smpzone_table *a, const struct smpzone_table *b, unsigned group);

/* Replaces the names of the groups that a numbered placement has. */
void name_classes(const struct placement *placement, struct group_names *names);

#endif
