/* A plan, in JSON. */
#ifndef DOMAIN_JSON_PLAN_H
#define DOMAIN_JSON_PLAN_H

#include "common/put.h"
#include "domain/plan/plan.h"
#include "domain/policy/placement.h"

/* The placement is empty unless a policy gave the wanted values. */
void put_plan(json_object *document, const struct plan *plan, const struct placement *placement);

#endif
