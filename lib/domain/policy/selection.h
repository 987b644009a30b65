/* Finding the phys that a policy's phys, slots and devices stand for. */
#ifndef DOMAIN_POLICY_SELECTION_H
#define DOMAIN_POLICY_SELECTION_H

#include "common/places.h"
#include "domain/policy/absences.h"
#include "domain/survey/warnings.h"

/* Whose selection it is, and where to say what is wrong with it. */
struct selector {
    const struct survey *survey;
    const char *file;
    const struct zone *zone;
    struct absences *absences; /* or NULL */
    struct warnings *warnings;
    struct problem *problem;
};

/* Appends its phys on the chosen expanders. One may come twice. Free them in any case. */
bool select_places(const struct selector *selector, const struct selection *selection,
                   struct places *places);

#endif
