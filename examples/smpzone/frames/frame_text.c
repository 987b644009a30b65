#include "frames/frame_text.h"

static void print_value(FILE *out, const char *indent, const char *key, json_object *value)
{
    fputs(indent, out);
    for (; *key != '\0'; key++) {
        fputc(*key == '_' || *key == '.' ? ' ' : *key, out);
    }
    fprintf(out, ": %s\n",
            json_object_is_type(value, json_type_boolean)
                ? json_object_get_boolean(value) ? "1" : "0"
                : json_object_get_string(value));
}

static void print_list(FILE *out, const char *key, json_object *array)
{
    if (!json_object_is_type(json_object_array_get_idx(array, 0), json_type_object)) {
        print_value(out, "  ", key, array);
        return;
    }
    for (size_t i = 0; i < json_object_array_length(array); i++) {
        const char *indent = "  - ";

        json_object_object_foreach(json_object_array_get_idx(array, i), name, value)
        {
            print_value(out, indent, name, value);
            indent = "    ";
        }
    }
}

static const char *text_of(json_object *object, const char *key)
{
    return json_object_get_string(json_object_object_get(object, key));
}

void print_frame(FILE *out, json_object *frame)
{
    json_object *fields = json_object_object_get(frame, "fields");

    fprintf(out, "line %s: ", text_of(frame, "line"));
    if (text_of(frame, "host") != NULL) {
        fprintf(out, "host %s, expander %s: ", text_of(frame, "host"), text_of(frame, "expander"));
    }
    fprintf(out, "%s (%02Xh) %s%s%s\n", text_of(frame, "function"),
            (unsigned)json_object_get_int(json_object_object_get(frame, "function_code")),
            text_of(frame, "type"), text_of(frame, "result") != NULL ? ": " : "",
            text_of(frame, "result") != NULL ? text_of(frame, "result") : "");
    if (fields == NULL) {
        return;
    }
    json_object_object_foreach(fields, key, value)
    {
        if (json_object_is_type(value, json_type_array)) {
            print_list(out, key, value);
        } else {
            print_value(out, "  ", key, value);
        }
    }
}
