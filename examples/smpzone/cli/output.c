#include "cli/output.h"

#include "cli/progress.h"
#include "common/complain.h"
#include "common/memory.h"

#include <stdlib.h>
#include <string.h>
#include <unistd.h>

void output_use_json(struct output *output)
{
    output->json = json_object_new_object();
    put_array(output->json, "warnings");
    put_array(output->json, "hazards");
}

void output_drop_json(struct output *output)
{
    json_object_put(output->json);
    output->json = NULL;
}

void output_warn(struct output *output, const char *format, ...)
{
    struct phrase message = {0};
    va_list arguments;

    va_start(arguments, format);
    phrase_add_list(&message, format, arguments);
    va_end(arguments);
    for (size_t i = 0; i < output->warning_count; i++) {
        if (strcmp(output->warnings[i], message.text) == 0) {
            free(message.text);
            return;
        }
    }
    output->warnings = grow(output->warnings, output->warning_count, sizeof message.text);
    output->warnings[output->warning_count++] = message.text;
}

void output_take_warnings(struct output *output, const struct smpzone_domain *domain)
{
    for (size_t i = 0; smpzone_domain_warning(domain, i) != NULL; i++) {
        output_warn(output, "%s", smpzone_domain_warning(domain, i)->message);
    }
}

enum exit_status output_take(struct output *output, const struct smpzone_domain *domain,
                             enum smpzone_status status)
{
    bool is_refusal = status == SMPZONE_E_INPUT || status == SMPZONE_E_UNSAFE;

    progress_clear();
    output_take_warnings(output, domain);
    return status == SMPZONE_OK ? EXIT_DONE
                                : give_up(&output->problem, is_refusal ? EXIT_USAGE : EXIT_FAILED,
                                          "%s", smpzone_domain_error(domain));
}

/* The document has the warnings of earlier calls too, and its error may be the tool's own. */
enum exit_status output_take_results(struct output *output, struct smpzone_domain *domain,
                                     enum smpzone_status status)
{
    const char *text = smpzone_domain_json(domain);

    json_object_put(output->results);
    output->results = text != NULL ? json_tokener_parse(text) : NULL;
    if (output->results == NULL) {
        heap_exhausted(NULL);
    }
    json_object_object_foreach(output->results, key, value)
    {
        if (output->json != NULL && strcmp(key, "warnings") != 0 && strcmp(key, "error") != 0) {
            put(output->json, key, json_object_get(value));
        }
    }
    return output_take(output, domain, status);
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

void output_open_stream(struct output *output, const char *key)
{
    if (output->json != NULL) {
        output_show_warnings(output);
        json_stream_open(&output->stream, stdout, output->json, key);
        json_object_put(output->json);
        output->json = json_object_new_object();
    }
}

void output_show_warnings(struct output *output)
{
    json_object *array = json_object_object_get(output->json, "warnings");
    const struct page page = output_page(output, stderr);

    progress_clear();
    for (; output->warnings_shown < output->warning_count; output->warnings_shown++) {
        const char *text = output->warnings[output->warnings_shown];
        char *escaped = escape(NULL, text);

        fflush(stdout);
        page_line(&page, STYLE_WARNING, PROGRAM ": warning: %s", escaped);
        free(escaped);
        if (array != NULL) {
            put_text(array, NULL, text);
        }
    }
}

/* A refusal quotes its hazard, which is on stderr already. There its name, in brackets, will do. */
static void show_error(const struct output *output)
{
    const char *error = output->problem.text;

    for (size_t i = 0; i < output->warning_count; i++) {
        const char *warning = output->warnings[i];
        const char *quote = strstr(error, warning);
        const char *name = strrchr(warning, '[');

        if (quote != NULL && name != NULL) {
            complain(PROGRAM, "%.*sthe hazard %s above%s", (int)(quote - error), error, name,
                     quote + strlen(warning));
            return;
        }
    }
    complain(PROGRAM, "%s", error);
}

enum exit_status output_finish(struct output *output, enum exit_status status)
{
    bool failed = status == EXIT_FAILED || status == EXIT_USAGE;

    output_show_warnings(output);
    json_object_put(output->results);
    if (output->json != NULL) {
        if (failed) {
            put_text(output->json, "error", output->problem.text);
        }
        if (output->stream.out != NULL) {
            json_stream_close(&output->stream, output->json);
        } else {
            puts(document_text(output->json));
        }
        json_object_put(output->json);
    }
    if (failed) {
        show_error(output);
    }
    for (size_t i = 0; i < output->warning_count; i++) {
        free(output->warnings[i]);
    }
    free(output->warnings);
    if (fflush(stdout) != 0 || ferror(stdout)) {
        complain(PROGRAM, "cannot write to standard output");
        return EXIT_FAILED;
    }
    return status;
}
