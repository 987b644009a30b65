/* The broken promises that a run has announced beforehand, and that are therefore excused. */
#ifndef TESTS_PROMISES_ANNOUNCED_H
#define TESTS_PROMISES_ANNOUNCED_H

#include "verdict.h"

#include <smpzone/domain.h>

/* For each trigger, a set of kinds. All zero is nothing. */
struct announced {
    unsigned kinds[TRIGGERS];
    bool swaps;     /* a swapped disk would fall back to a stale group */
    bool unchecked; /* so nothing is known of what the run leaves, either */
};

/* Adds what is said of one member of a plan. Nothing else decides what is excused. */
void note_announcements(struct announced *announced, const struct smpzone_report *report,
                        const struct smpzone_domain *domain);
/* The set of kinds that were announced for this trigger, or for a lesser one. */
unsigned excused_kinds(const struct announced *announced, enum trigger trigger);

#endif
