/* What someone agreed to when they confirmed a plan: who reaches whom, before it and after. */
#ifndef DOMAIN_PLAN_AGREEMENT_H
#define DOMAIN_PLAN_AGREEMENT_H

#include "domain/plan/plan.h"

struct agreement {
    struct heap *heap;
    uint64_t *pairs[2]; /* by moment: a host's address and then a target's, for each */
    size_t counts[2];
};

void agreement_make(struct agreement *agreement, const struct plan *plan);
/* Whether a new plan has the same end, and unless `has_begun` the same start too. */
bool agreement_holds(const struct agreement *agreement, const struct plan *plan, bool has_begun);
void agreement_free(struct agreement *agreement);

#endif
