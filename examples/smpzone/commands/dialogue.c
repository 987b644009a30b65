#include "commands/dialogue.h"

#include "cli/input.h"
#include "cli/progress.h"
#include "cli/signals.h"
#include "report/plan.h"

#include <string.h>

/* Waiting for a save and undoing a change are worth a line, once. */
static void announce(struct session *session, const struct smpzone_progress *progress)
{
    if (session->options->json ||
        (progress->step != SMPZONE_STEP_SAVE && progress->step != SMPZONE_STEP_RESTORE)) {
        return;
    }
    for (size_t i = 0; i < session->announcement_count; i++) {
        if (session->announcements[i].expander == progress->expander &&
            session->announcements[i].step == progress->step) {
            return;
        }
    }
    session->announcements =
        grow(session->announcements, session->announcement_count, sizeof *session->announcements);
    session->announcements[session->announcement_count++] =
        (struct announcement){progress->expander, progress->step};
    progress_clear();
    printf("%s expander " ADDRESS_FORMAT "...\n", progress->doing, progress->expander);
    fflush(stdout);
}

/* Once a transaction has begun, a signal cancels it instead of leaving its locks behind. */
static bool show_progress(void *context, const struct smpzone_progress *progress)
{
    if (progress->begins_step) {
        (void)signals_defer();
        announce(context, progress);
    }
    progress_say(progress->doing);
    progress_beat(progress->expander);
    return !signal_has_come();
}

static void show_way(void *context, const char *hidden)
{
    const struct output *output = ((const struct session *)context)->output;
    const struct page page = output_page(output, output->json == NULL ? stdout : stderr);

    progress_clear();
    page_line(&page, STYLE_PLAIN,
              "To be brought in: %s. The way is opened for this host alone, which may reach its "
              "disks until it is zoned.",
              hidden);
}

/* Under --json, a plan that must be confirmed is printed too, to stderr. */
static void show_plan(void *context, const struct smpzone_overview *overview)
{
    struct session *session = context;
    struct output *output = session->output;
    const struct page page = output_page(output, output->json == NULL ? stdout : stderr);

    progress_clear();
    if (!session->has_shown_plan && (output->json == NULL || !session->options->yes)) {
        plan_print(&page, overview);
    }
    session->has_shown_plan = true;
    session->changes_access |= overview->changes_access;
    output_take_warnings(output, session->domain);
    output_show_warnings(output);
}

/* One yes is for all the ways. */
static bool ask(void *context, enum smpzone_question question)
{
    struct session *session = context;

    if (question != SMPZONE_QUESTION_WAY) {
        return confirm("Apply these changes?");
    }
    session->may_open_ways = session->may_open_ways || confirm("Open the way?");
    return session->may_open_ways;
}

static bool ask_password(void *context, enum smpzone_prompt prompt, char *line, size_t size)
{
    const struct options *options = ((const struct session *)context)->options;
    const char *words = strcmp(options->command, "password") == 0 ? "Present password: "
                                                                  : "Zone manager password: ";

    if (prompt != SMPZONE_PROMPT_PRESENT) {
        words = prompt == SMPZONE_PROMPT_NEW ? "New password: " : "New password again: ";
    }
    return read_unechoed(words, line, size);
}

/* Each line is flushed, since the frame that matters may be the last before a hang. */
static void write_trace(void *context, const char *line)
{
    FILE *trace = ((const struct session *)context)->trace;

    fprintf(trace, "%s\n", line);
    fflush(trace);
}

static const char *explain_loss(void *context, const struct smpzone_client *client)
{
    const char *fault = via_fault(((const struct session *)context)->via);

    (void)client;
    return fault != NULL ? fault : "the --via command gave an empty line";
}

struct smpzone_domain_callbacks dialogue_for(const struct options *options)
{
    return (struct smpzone_domain_callbacks){.progress = show_progress,
                                             .opening = show_way,
                                             .planned = show_plan,
                                             .confirm = options->yes ? NULL : ask,
                                             .ask_password = can_prompt() ? ask_password : NULL,
                                             .trace = options->trace != NULL ? write_trace : NULL,
                                             .explain_loss = explain_loss};
}
