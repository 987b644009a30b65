/*
 * Walks a plan's steps, and after each works out who reaches what. It knows the rules of access and
 * of links, and nothing of why a step was chosen.
 */
#ifndef SMPZONE_MANAGER_CHECKER_H
#define SMPZONE_MANAGER_CHECKER_H

#include "manager/routing/tree.h"
#include "manager/script.h"

#define TRIGGERS 3U

/* Records each finding. The trees are those of the members. */
void smpzone_check_script(struct smpzone_member *members, const struct smpzone_trees *trees,
                          const struct smpzone_script *script,
                          const struct smpzone_apply_options *options);

/* Whether the wanted values let any device but this host through the link, or be got at by it. */
bool smpzone_way_is_shared(const struct smpzone_trees *trees, struct smpzone_place link);

/* Puts it in its target's report, and tells the caller, unless that has one of its kind already. */
void smpzone_record_finding(struct smpzone_member *members,
                            const struct smpzone_apply_options *options,
                            const struct smpzone_finding *finding);

/* The kinds that a report has for that trigger, or for a lesser one. */
unsigned smpzone_findings_up_to(const struct smpzone_report *report, unsigned trigger);

#endif
