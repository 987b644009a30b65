/* What `show` knows, in JSON. */
#ifndef TOOL_JSON_STATE_H
#define TOOL_JSON_STATE_H

#include "survey/access.h"
#include "survey/names.h"
#include "json/put.h"

/* Appends one expander to `array`. */
void put_state(json_object *array, const struct expander_info *expander,
               const struct group_names *names);
/* Adds the key "hosts". */
void put_hosts(json_object *document, const struct survey *survey, const struct access *access,
               bool with_changes);

#endif
