#include "commands/outcomes.h"

#include "commands/results.h"

#include <string.h>

void print_outcomes(const struct session *session, outcome_words *words, bool is_whole)
{
    const struct output *output = session->output;
    const struct page page = output_page(output, stdout);
    json_object *first = result_at(output, "outcomes", 0);
    json_object *outcome = NULL;
    bool agree = true;
    size_t count = 0;

    if (output->json != NULL) {
        return;
    }
    for (; (outcome = result_at(output, "outcomes", count)) != NULL; count++) {
        agree = agree && strcmp(words(session, outcome).text, words(session, first).text) == 0;
    }
    if (count > 1 && agree && is_whole && !page.verbose) {
        page_line(&page, STYLE_PLAIN, "Each of %zu expanders: %s.", count,
                  words(session, first).text);
        return;
    }
    for (size_t i = 0; (outcome = result_at(output, "outcomes", i)) != NULL; i++) {
        page_line(&page, STYLE_PLAIN, "Expander %s: %s.", text_in(outcome, "sas_address"),
                  words(session, outcome).text);
    }
}
