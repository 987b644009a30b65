/* A plan, in JSON. */
#ifndef TOOL_JSON_PLAN_H
#define TOOL_JSON_PLAN_H

#include "plan/plan.h"
#include "policy/placement.h"
#include "json/put.h"

/* The placement is empty unless a policy gave the wanted values. */
void put_plan(json_object *document, const struct plan *plan, const struct placement *placement);

#endif
