/* What the manager's checker found, in words. */
#ifndef DOMAIN_PLAN_FINDINGS_H
#define DOMAIN_PLAN_FINDINGS_H

#include "domain/plan/team.h"
#include "domain/survey/warnings.h"

/* The likeliest of one kind, with its causes, or NULL if there is none. Release the text. */
char *describe_findings(const struct survey *survey, const struct assessment *assessment,
                        unsigned kind);
/* One warning for each kind of finding. Those that may expose a disk or a right are hazards. */
void review_findings(const struct survey *survey, const struct assessment *assessment,
                     struct warnings *warnings);

#endif
