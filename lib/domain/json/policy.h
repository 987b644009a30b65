/* The present zoning as a policy. It is built as JSON, which is YAML too. */
#ifndef DOMAIN_JSON_POLICY_H
#define DOMAIN_JSON_POLICY_H

#include "common/phrase.h"
#include "domain/json/members.h"

/* False if no policy reads back as the present state. It overwrites the wanted values. */
bool put_policy(json_object *policy, struct survey *survey, struct wording wording,
                struct problem *problem);

/* The same policy as people write one. */
void policy_write_yaml(struct phrase *out, const struct survey *survey, json_object *policy);

#endif
