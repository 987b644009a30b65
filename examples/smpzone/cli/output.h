/* What a command has to say besides its report: warnings, an error, and the JSON document. */
#ifndef TOOL_CLI_OUTPUT_H
#define TOOL_CLI_OUTPUT_H

#include <smpzone/domain.h>

#include "cli/json_stream.h"
#include "common/put.h"
#include "program.h"
#include "report/page.h"

struct output {
    json_object *json; /* the document for stdout under --json, else NULL */
    char **warnings;   /* one that is given twice is kept once */
    size_t warning_count;
    size_t warnings_shown;
    json_object *results;      /* of the library's last call, once they have been asked for */
    struct json_stream stream; /* once that is open, `json` is what will follow its array */
    bool verbose;
    struct problem problem; /* why the command failed */
};

void output_use_json(struct output *output);
/* For a command whose own output is the whole document. */
void output_drop_json(struct output *output);
void output_warn(struct output *output, const char *format, ...) PRINTF_LIKE(2, 3);

/* Takes in the warnings that the library has so far. */
void output_take_warnings(struct output *output, const struct smpzone_domain *domain);
/* After a call that returned `status`: takes in its warnings and its error. */
enum exit_status output_take(struct output *output, const struct smpzone_domain *domain,
                             enum smpzone_status status);
/* The same for a command's main call, whose JSON becomes `results` and is added to the document. */
enum exit_status output_take_results(struct output *output, struct smpzone_domain *domain,
                                     enum smpzone_status status);

/* For a report on this stream. It has colour on a terminal, unless NO_COLOR is set. */
struct page output_page(const struct output *output, FILE *stream);
/* A new array in the document under --json, else NULL. */
json_object *array_if_json(const struct output *output, const char *key);
/* Under --json, writes the document so far, and opens `stream` on a new array in it. */
void output_open_stream(struct output *output, const char *key);
/* Writes those that are new to stderr, and into the document. */
void output_show_warnings(struct output *output);
/* Writes all that is left, and returns the program's exit status. */
enum exit_status output_finish(struct output *output, enum exit_status status);

#endif
