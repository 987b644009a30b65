/* `decode`: frames in hex, a trace or a dump. Each becomes JSON, and text is made of that. */
#include "commands/commands.h"

#include "common/complain.h"
#include "common/text.h"
#include "frames/frame_file.h"
#include "frames/frame_json.h"
#include "frames/frame_text.h"

#include <stdlib.h>

#define TRACE_SIZE_MAX (256U * TEXT_SIZE_MAX)

/* Returns what is wrong with it, or NULL. It never quotes: a frame may hold a password. */
static const char *decode_entry(json_object *frame, enum smpzone_revision revision,
                                const struct frame_entry *entry)
{
    put_number(frame, "line", entry->line);
    if (entry->host != NULL) {
        put_text(frame, "host", entry->host);
        put_text(frame, "expander", entry->expander);
    }
    if (!entry->is_hex) {
        return "this is not a frame in hex, nor a line of a trace or of a dump";
    }
    enum smpzone_status status = entry->length > sizeof entry->bytes
                                     ? SMPZONE_E_FRAME_LENGTH
                                     : put_frame(frame, revision, entry->bytes, entry->length);
    return status != SMPZONE_OK ? smpzone_status_string(status) : NULL;
}

static enum exit_status decode_text(struct output *output, enum smpzone_revision revision,
                                    const char *file, char *text)
{
    struct frame_reader reader = {0};
    struct frame_entry entry;
    size_t faults = 0;

    output_open_stream(output, "frames");
    for (reader.rest = text; !ferror(stdout) && read_frame(&reader, &entry);) {
        json_object *frame = json_object_new_object();
        const char *fault = decode_entry(frame, revision, &entry);

        if (fault != NULL) {
            put_text(frame, "error", fault);
        }
        if (output->json != NULL) {
            json_stream_add(&output->stream, frame);
        } else if (json_object_object_get(frame, "function") != NULL) {
            print_frame(stdout, revision, frame);
        }
        if (fault != NULL) {
            complain(PROGRAM, "%s:%zu: %s", file, entry.line, fault);
            faults++;
        }
        json_object_put(frame);
    }
    return faults == 0 ? EXIT_DONE
                       : give_up(&output->problem, EXIT_USAGE, "%zu line%s could not be decoded",
                                 faults, faults > 1 ? "s" : "");
}

enum exit_status command_decode(struct session *session)
{
    const struct options *options = session->options;
    struct output *output = session->output;
    const char *file = options->operand_count != 0 ? options->operands[0] : "-";
    char *text = text_read(NULL, file, TRACE_SIZE_MAX, &output->problem);
    enum exit_status status =
        text != NULL ? decode_text(output, session->revision, file, text) : EXIT_USAGE;
    free(text);
    return status;
}
