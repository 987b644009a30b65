#include "frames/frame_text.h"

#include "frames/words.h"

#include <stdlib.h>
#include <string.h>

struct printer {
    FILE *out;
    enum smpzone_revision revision;
    uint8_t code; /* the frame's function, as it is on the wire */
};

static void print_value(const struct printer *printer, const char *indent, const char *key,
                        json_object *value)
{
    struct phrase line = {0};

    describe_field(&line, printer->revision, printer->code, key);
    phrase_add(&line, ": ");
    if (json_object_is_type(value, json_type_boolean)) {
        phrase_add(&line, "%s", json_object_get_boolean(value) ? "1 (yes)" : "0 (no)");
    } else if (json_object_is_type(value, json_type_int)) {
        describe_value(&line, printer->revision, key, (uint64_t)json_object_get_int64(value));
    } else {
        phrase_add(&line, "%s", json_object_get_string(value));
    }
    fprintf(printer->out, "%s%s\n", indent, line.text);
    free(line.text);
}

static void print_list(const struct printer *printer, const char *key, json_object *array)
{
    if (!json_object_is_type(json_object_array_get_idx(array, 0), json_type_object)) {
        print_value(printer, "  ", key, array);
        return;
    }
    for (size_t i = 0; i < json_object_array_length(array); i++) {
        const char *indent = "  - ";

        json_object_object_foreach(json_object_array_get_idx(array, i), name, value)
        {
            print_value(printer, indent, name, value);
            indent = "    ";
        }
    }
}

static const char *text_of(json_object *object, const char *key)
{
    return json_object_get_string(json_object_object_get(object, key));
}

static void print_title(const struct printer *printer, json_object *frame)
{
    FILE *out = printer->out;

    fprintf(out, "line %s: ", text_of(frame, "line"));
    if (text_of(frame, "host") != NULL) {
        fprintf(out, "host %s, expander %s: ", text_of(frame, "host"), text_of(frame, "expander"));
    }
    fprintf(out, "%s (%02Xh) %s", text_of(frame, "function"), printer->code,
            text_of(frame, "type"));
    if (strcmp(text_of(frame, "function"), UNKNOWN_FUNCTION) == 0) {
        fprintf(out, ", %s", unknown_function_kind(printer->code));
    }
    if (text_of(frame, "result") != NULL) {
        fprintf(out, ": %s", text_of(frame, "result"));
    }
    fputc('\n', out);
    if (text_of(frame, "cut_short") != NULL) {
        json_object *cut = json_object_object_get(frame, "cut_short");

        fprintf(out, "  cut short: %s of the %s bytes that its header declares\n",
                text_of(cut, "length"), text_of(cut, "declared"));
    }
}

void print_frame(FILE *out, enum smpzone_revision revision, json_object *frame)
{
    const struct printer printer = {
        out, revision,
        (uint8_t)json_object_get_int(json_object_object_get(frame, "function_code"))};
    json_object *fields = json_object_object_get(frame, "fields");

    print_title(&printer, frame);
    if (fields == NULL) {
        return;
    }
    json_object_object_foreach(fields, key, value)
    {
        if (json_object_is_type(value, json_type_array)) {
            print_list(&printer, key, value);
        } else {
            print_value(&printer, "  ", key, value);
        }
    }
}
