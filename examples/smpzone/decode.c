/* `decode`: frames in hex, or a trace, field by field. Each becomes JSON, and text is made of that.
 */
#include "tool.h"

#include "common/text.h"

#include <stdlib.h>
#include <string.h>

#define TRACE_SIZE_MAX (256U * TEXT_SIZE_MAX)
#define LINE_BYTES_MAX 2048U

static void print_value(const char *indent, const char *key, json_object *value)
{
    fputs(indent, stdout);
    for (; *key != '\0'; key++) {
        putchar(*key == '_' || *key == '.' ? ' ' : *key);
    }
    printf(": %s\n", json_object_is_type(value, json_type_boolean)
                         ? json_object_get_boolean(value) ? "1" : "0"
                         : json_object_get_string(value));
}

static void print_list(const char *key, json_object *array)
{
    if (!json_object_is_type(json_object_array_get_idx(array, 0), json_type_object)) {
        print_value("  ", key, array);
        return;
    }
    for (size_t i = 0; i < json_object_array_length(array); i++) {
        const char *indent = "  - ";

        json_object_object_foreach(json_object_array_get_idx(array, i), name, value)
        {
            print_value(indent, name, value);
            indent = "    ";
        }
    }
}

static const char *text_of(json_object *object, const char *key)
{
    return json_object_get_string(json_object_object_get(object, key));
}

static void print_frame(json_object *frame)
{
    json_object *fields = json_object_object_get(frame, "fields");

    printf("line %s: ", text_of(frame, "line"));
    if (text_of(frame, "host") != NULL) {
        printf("host %s, expander %s: ", text_of(frame, "host"), text_of(frame, "expander"));
    }
    printf("%s (%02Xh) %s%s%s\n", text_of(frame, "function"),
           (unsigned)json_object_get_int(json_object_object_get(frame, "function_code")),
           text_of(frame, "type"), text_of(frame, "result") != NULL ? ": " : "",
           text_of(frame, "result") != NULL ? text_of(frame, "result") : "");
    if (fields == NULL) {
        return;
    }
    json_object_object_foreach(fields, key, value)
    {
        if (json_object_is_type(value, json_type_array)) {
            print_list(key, value);
        } else {
            print_value("  ", key, value);
        }
    }
}

/* Takes "HOST EXPANDER >" off a trace's line, and turns its hidden bytes into zeros. */
static char *take_trace_prefix(json_object *frame, char *line)
{
    char *arrow = strpbrk(line, "<>");
    char *hex = arrow != NULL ? arrow + 1 : line;
    char *rest = NULL;

    if (arrow != NULL) {
        *arrow = '\0';
        const char *host = strtok_r(line, " \t", &rest);
        const char *expander = strtok_r(NULL, " \t", &rest);
        if (expander != NULL) {
            put_text(frame, "host", host);
            put_text(frame, "expander", expander);
        }
    }
    for (char *at = hex; at[0] != '\0'; at++) {
        if ((at[0] | 0x20) == 'x' && (at[1] | 0x20) == 'x') {
            at[0] = at[1] = '0';
        }
    }
    return hex;
}

/* Returns what is wrong with the line, or NULL. It never quotes: the line may hold a password. */
static const char *decode_line(json_object *frame, enum smpzone_revision revision, char *line)
{
    uint8_t bytes[LINE_BYTES_MAX] = {0};
    size_t length = 0;

    if (parse_hex_bytes(take_trace_prefix(frame, line), bytes, sizeof bytes, &length) != NULL) {
        return "this is not a frame in hex, nor a line of a trace";
    }
    enum smpzone_status status =
        length > sizeof bytes ? SMPZONE_E_FRAME_LENGTH : put_frame(frame, revision, bytes, length);
    return status != SMPZONE_OK ? smpzone_status_string(status) : NULL;
}

static enum exit_status decode_text(struct tool *tool, enum smpzone_revision revision,
                                    const char *file, char *text)
{
    json_object *frames = array_if_json(tool, "frames");
    size_t number = 0;
    size_t faults = 0;

    for (char *line; (line = text_next_line(&text)) != NULL;) {
        number++;
        if (*line == '\0') {
            continue;
        }
        json_object *frame = json_object_new_object();
        put_number(frame, "line", number);
        const char *fault = decode_line(frame, revision, line);
        if (frames != NULL) {
            put(frames, NULL, json_object_get(frame));
        } else if (text_of(frame, "function") != NULL) {
            print_frame(frame);
        }
        if (fault != NULL) {
            put_text(frame, "error", fault);
            complain(PROGRAM, "%s:%zu: %s", file, number, fault);
            faults++;
        }
        json_object_put(frame);
    }
    return faults == 0 ? EXIT_DONE
                       : give_up(tool, EXIT_USAGE, "%zu line%s could not be decoded", faults,
                                 faults > 1 ? "s" : "");
}

enum exit_status command_decode(struct tool *tool)
{
    const struct options *options = &tool->options;
    const char *file = options->operand_count != 0 ? options->operands[0] : "-";
    enum smpzone_revision revision = SMPZONE_REVISION_SAS2;

    if (options->revision != NULL && !parse_revision(options->revision, &revision)) {
        return give_up(tool, EXIT_USAGE, "--revision is " REVISION_HINT ", not \"%.60s\"",
                       options->revision);
    }
    if (!smpzone_revision_is_supported(revision)) {
        return give_up(tool, EXIT_USAGE, "this build leaves the draft revisions out");
    }
    char *text = text_read_up_to(file, TRACE_SIZE_MAX, &tool->problem);
    enum exit_status status = text != NULL ? decode_text(tool, revision, file, text) : EXIT_USAGE;
    free(text);
    return status;
}
