#include "cli/json_stream.h"

#include <string.h>

#define MEMBER_INDENT "  "
#define ITEM_INDENT "    "

/* JSON escapes a line end within a string, so each one here is part of the layout. */
static void write_value(FILE *out, json_object *value, const char *indent)
{
    const char *line = document_text(value);

    for (const char *end; (end = strchr(line, '\n')) != NULL; line = end + 1) {
        fwrite(line, 1, (size_t)(end + 1 - line), out);
        fputs(indent, out);
    }
    fputs(line, out);
}

static void write_member(FILE *out, const char *key, json_object *value)
{
    fprintf(out, MEMBER_INDENT "\"%s\": ", key);
    write_value(out, value, MEMBER_INDENT);
}

static void write_last(struct json_stream *stream, const char *ending)
{
    if (stream->last != NULL) {
        fputs(ITEM_INDENT, stream->out);
        write_value(stream->out, stream->last, ITEM_INDENT);
        fputs(ending, stream->out);
        json_object_put(stream->last);
        stream->last = NULL;
    }
}

void json_stream_open(struct json_stream *stream, FILE *out, json_object *head, const char *key)
{
    *stream = (struct json_stream){.out = out};
    fputs("{\n", out);
    json_object_object_foreach(head, name, value)
    {
        write_member(out, name, value);
        fputs(",\n", out);
    }
    fprintf(out, MEMBER_INDENT "\"%s\": [\n", key);
}

void json_stream_add(struct json_stream *stream, json_object *item)
{
    write_last(stream, ",\n");
    stream->last = json_object_get(item);
}

void json_stream_close(struct json_stream *stream, json_object *tail)
{
    write_last(stream, "\n");
    fputs(MEMBER_INDENT "]", stream->out);
    json_object_object_foreach(tail, name, value)
    {
        fputs(",\n", stream->out);
        write_member(stream->out, name, value);
    }
    fputs("\n}\n", stream->out);
}
