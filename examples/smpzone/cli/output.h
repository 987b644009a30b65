/* What a command has to say besides its report: warnings, an error, and the JSON document. */
#ifndef TOOL_CLI_OUTPUT_H
#define TOOL_CLI_OUTPUT_H

#include "common/put.h"
#include "domain/survey/warnings.h"
#include "program.h"
#include "report/page.h"

struct output {
    json_object *json; /* the document for stdout under --json, else NULL */
    struct warnings warnings;
    size_t warnings_shown;
    bool verbose;
    struct problem problem; /* why the command failed */
};

void output_use_json(struct output *output);
/* For a command whose own output is the whole document. It takes `document`, which may be NULL. */
void output_replace_json(struct output *output, json_object *document);
/* For a report on this stream. It has colour on a terminal, unless NO_COLOR is set. */
struct page output_page(const struct output *output, FILE *stream);
/* A new array in the document under --json, else NULL. */
json_object *array_if_json(const struct output *output, const char *key);
/* Writes those that are new to stderr, and into the document. */
void output_show_warnings(struct output *output);
/* Writes all that is left, and returns the program's exit status. */
enum exit_status output_finish(struct output *output, enum exit_status status);

#endif
