/* `decode`: frames in hex, or a trace. Each becomes JSON, and text is made of that. */
#include "commands/commands.h"

#include "common/text.h"
#include "formats/hexfile.h"
#include "frames/frame_json.h"
#include "frames/frame_text.h"

#include <stdlib.h>
#include <string.h>

#define TRACE_SIZE_MAX (256U * TEXT_SIZE_MAX)
#define LINE_BYTES_MAX 2048U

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

static enum exit_status decode_text(struct output *output, enum smpzone_revision revision,
                                    const char *file, char *text)
{
    json_object *frames = array_if_json(output, "frames");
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
        } else if (json_object_object_get(frame, "function") != NULL) {
            print_frame(stdout, frame);
        }
        if (fault != NULL) {
            put_text(frame, "error", fault);
            complain(PROGRAM, "%s:%zu: %s", file, number, fault);
            faults++;
        }
        json_object_put(frame);
    }
    return faults == 0 ? EXIT_DONE
                       : give_up(&output->problem, EXIT_USAGE, "%zu line%s could not be decoded",
                                 faults, faults > 1 ? "s" : "");
}

enum exit_status command_decode(const struct options *options, struct fabric *fabric,
                                struct output *output)
{
    const char *file = options->operand_count != 0 ? options->operands[0] : "-";
    enum smpzone_revision revision = SMPZONE_REVISION_SAS2;

    (void)fabric;
    if (options->revision != NULL && !parse_revision(options->revision, &revision)) {
        return give_up(&output->problem, EXIT_USAGE,
                       "--revision is " REVISION_HINT ", not \"%.60s\"", options->revision);
    }
    if (!smpzone_revision_is_supported(revision)) {
        return give_up(&output->problem, EXIT_USAGE, "this build leaves the draft revisions out");
    }
    char *text = text_read_up_to(file, TRACE_SIZE_MAX, &output->problem);
    enum exit_status status = text != NULL ? decode_text(output, revision, file, text) : EXIT_USAGE;
    free(text);
    return status;
}
