/* What stops a plan from being carried out. */
#ifndef DOMAIN_PLAN_GUARDS_H
#define DOMAIN_PLAN_GUARDS_H

#include "domain/plan/plan.h"
#include "domain/survey/warnings.h"

/* What the caller allows. */
struct consent {
    bool force;
    bool reset_links;
    bool password_given;
};

/* False, with the reason, if the plan must be refused. */
bool guards_pass(const struct plan *plan, const struct consent *consent, struct problem *problem);
/* False if any of the warnings is of a hazard that was not accepted. */
bool guards_pass_hazards(const struct warnings *warnings, struct problem *problem);
/* For `plan`, which refuses nothing: warns of what would make `apply` refuse or fail. */
void guards_foretell(const struct plan *plan, const struct consent *consent,
                     struct warnings *warnings);

#endif
