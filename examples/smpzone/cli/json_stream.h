/* A JSON document with one array that is too long to keep, laid out as document_text() would. */
#ifndef TOOL_CLI_JSON_STREAM_H
#define TOOL_CLI_JSON_STREAM_H

#include "common/put.h"

#include <stdio.h>

struct json_stream {
    FILE *out;         /* NULL until it is opened */
    json_object *last; /* not yet written, since a comma may have to end its line */
};

/* Writes the members of `head`, and starts the array `key`. */
void json_stream_open(struct json_stream *stream, FILE *out, json_object *head, const char *key);
/* It keeps a reference of its own for as long as it needs the item. */
void json_stream_add(struct json_stream *stream, json_object *item);
/* Ends the array, and writes the members of `tail`. Until then the output does not parse. */
void json_stream_close(struct json_stream *stream, json_object *tail);

#endif
