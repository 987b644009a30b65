#include "cli/output.h"

#include "cli/progress.h"

#include <stdlib.h>
#include <string.h>
#include <unistd.h>

void output_use_json(struct output *output)
{
    output->json = json_object_new_object();
    put_array(output->json, "warnings");
}

void output_replace_json(struct output *output, json_object *document)
{
    json_object_put(output->json);
    output->json = document;
}

struct page output_page(const struct output *output, FILE *stream)
{
    const char *no_colour = getenv("NO_COLOR");
    const char *terminal = getenv("TERM");
    bool colour = isatty(fileno(stream)) != 0 && (no_colour == NULL || no_colour[0] == '\0') &&
                  (terminal == NULL || strcmp(terminal, "dumb") != 0);

    return (struct page){.out = stream, .colour = colour, .verbose = output->verbose};
}

json_object *array_if_json(const struct output *output, const char *key)
{
    return output->json != NULL ? put_array(output->json, key) : NULL;
}

void output_show_warnings(struct output *output)
{
    json_object *array = json_object_object_get(output->json, "warnings");
    const struct page page = output_page(output, stderr);

    progress_clear();
    for (; output->warnings_shown < output->warnings.count; output->warnings_shown++) {
        const char *text = output->warnings.all[output->warnings_shown].text;
        char *escaped = escape(text);

        fflush(stdout);
        page_line(&page, STYLE_WARNING, PROGRAM ": warning: %s", escaped);
        free(escaped);
        if (array != NULL) {
            put_text(array, NULL, text);
        }
    }
}

enum exit_status output_finish(struct output *output, enum exit_status status)
{
    bool failed = status == EXIT_FAILED || status == EXIT_USAGE;

    output_show_warnings(output);
    warnings_free(&output->warnings);
    if (output->json != NULL) {
        if (failed) {
            put_text(output->json, "error", output->problem.text);
        }
        puts(json_object_to_json_string_ext(output->json, JSON_C_TO_STRING_PRETTY |
                                                              JSON_C_TO_STRING_SPACED |
                                                              JSON_C_TO_STRING_NOSLASHESCAPE));
        json_object_put(output->json);
    }
    if (failed) {
        complain(PROGRAM, "%s", output->problem.text);
    }
    if (fflush(stdout) != 0 || ferror(stdout)) {
        complain(PROGRAM, "cannot write to standard output");
        return EXIT_FAILED;
    }
    return status;
}
