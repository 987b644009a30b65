/* The present zoning as a policy. It is built as JSON, which is YAML too. */
#ifndef DOMAIN_JSON_POLICY_H
#define DOMAIN_JSON_POLICY_H

#include "common/phrase.h"
#include "common/put.h"
#include "domain/survey/survey.h"

/*
 * False if no policy reads back as the present state. `by_address` makes each list of phys say
 * whose it is, which `plan` needs where the host has several expanders. It overwrites the wanted
 * values.
 */
bool put_policy(json_object *policy, struct survey *survey, bool by_address,
                struct problem *problem);

/* The same policy as people write one. */
void policy_write_yaml(struct phrase *out, const struct survey *survey, json_object *policy);

#endif
