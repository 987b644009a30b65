/* Disks that more hosts reach than their zoning suggests, or than they can bear. */
#ifndef DOMAIN_PLAN_SHARING_H
#define DOMAIN_PLAN_SHARING_H

#include "domain/policy/placement.h"
#include "domain/survey/access.h"
#include "domain/survey/names.h"
#include "domain/survey/warnings.h"

/*
 * Warns of SATA disks with several hosts, and of disks whose two ports are not zoned alike. It goes
 * by the wanted values, and looks for other ports in `survey->elsewhere` too. A placement
 * that has a policy tells which host ports are one server's.
 */
void review_sharing(const struct survey *survey, const struct access *access,
                    const struct group_names *names, const struct placement *placement,
                    struct warnings *warnings);

#endif
