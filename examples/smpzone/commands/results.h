/* Reading the library's JSON. */
#ifndef TOOL_COMMANDS_RESULTS_H
#define TOOL_COMMANDS_RESULTS_H

#include "cli/output.h"

/* Item `index` of the array `key` in the output's results. NULL past its end, or without it. */
static inline json_object *result_at(const struct output *output, const char *key, size_t index)
{
    json_object *array = json_object_object_get(output->results, key);

    return array != NULL ? json_object_array_get_idx(array, index) : NULL;
}

/* Empty if the object has no such key. */
static inline const char *text_in(json_object *object, const char *key)
{
    const char *text = json_object_get_string(json_object_object_get(object, key));

    return text != NULL ? text : "";
}

#endif
