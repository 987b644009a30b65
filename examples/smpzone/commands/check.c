/* `check`. The rules are in check/. */
#include "commands/commands.h"

#include "check/check.h"
#include "cli/input.h"
#include "cli/progress.h"
#include "cli/signals.h"
#include "common/notation.h"

#include <string.h>

/* Where one expander's lines go. */
struct listener {
    struct page page;
    json_object *rules; /* NULL without --json */
    FILE *trace;        /* or NULL */
};

static bool should_stop(void *context)
{
    (void)context;
    return signal_has_come();
}

static void starting(void *context, const char *name)
{
    const struct listener *listener = context;

    if (listener->trace != NULL) {
        fprintf(listener->trace, "# check: %s\n", name);
    }
}

static void print_line(const struct page *page, const struct check_line *line)
{
    enum style style = line->verdict == CHECK_FAIL      ? STYLE_LOSS
                       : line->verdict == CHECK_DIFFERS ? STYLE_WARNING
                                                        : STYLE_PLAIN;
    bool is_required = line->basis == CHECK_REQUIRED;
    const char *on = !page->colour || style == STYLE_PLAIN ? ""
                     : style == STYLE_LOSS                 ? "\033[31m"
                                                           : "\033[33m";

    progress_clear();
    fprintf(page->out, "%s%-7s%s %-23s %s [%s%s%s]%s%s\n", on, check_verdict_name(line->verdict),
            on[0] != '\0' ? "\033[0m" : "", line->name, line->rule, line->clause,
            is_required ? "" : "; ", is_required ? "" : check_basis_name(line->basis),
            line->detail[0] != '\0' ? ": " : "", line->detail);
}

static void finished(void *context, const struct check_line *line)
{
    const struct listener *listener = context;

    if (listener->rules == NULL) {
        print_line(&listener->page, line);
        return;
    }
    json_object *object = put_object(listener->rules, NULL);
    put_text(object, "name", line->name);
    put_text(object, "rule", line->rule);
    put_text(object, "clause", line->clause);
    put_text(object, "basis", check_basis_name(line->basis));
    put_text(object, "level", check_level_name(line->level));
    put_text(object, "verdict", check_verdict_name(line->verdict));
    put_text(object, "detail", line->detail);
}

static void report_summary(const struct check_summary *summary, json_object *object)
{
    const unsigned *counts = summary->counts;

    if (object == NULL) {
        printf("%u passed, %u failed, %u skipped. Where it is free to choose, it agrees with "
               "libsmpzone on %u and differs on %u.\n",
               counts[CHECK_PASS], counts[CHECK_FAIL], counts[CHECK_SKIPPED], counts[CHECK_AGREES],
               counts[CHECK_DIFFERS]);
        return;
    }
    json_object *numbers = put_object(object, "counts");
    for (unsigned verdict = 0; verdict < CHECK_VERDICTS; verdict++) {
        put_number(numbers, check_verdict_name((enum check_verdict)verdict), counts[verdict]);
    }
    put_text(object, "obstacle", summary->obstacle);
    put_text(object, "left", summary->left);
}

/* Leaves the last one if all are refused. */
static void find_password(struct smpzone_domain *domain, struct smpzone_client *client,
                          struct check_options *check)
{
    const struct smpzone_password *password = NULL;

    for (size_t i = 0; (password = smpzone_domain_password(domain, i)) != NULL; i++) {
        check->password = *password;
        if (check->level == CHECK_READ || !check_password_is_refused(client, check)) {
            return;
        }
    }
}

static enum exit_status check_one(struct session *session, struct smpzone_client *client,
                                  const struct smpzone_bsg_node *node, struct check_options check,
                                  json_object *array)
{
    struct output *output = session->output;
    uint64_t address = node->sas_address;
    json_object *object = array != NULL ? put_expander(array, node) : NULL;
    struct listener listener = {output_page(output, stdout), NULL, session->trace};
    struct check_summary summary;

    check.context = &listener;
    find_password(session->domain, client, &check);
    progress_clear();
    if (object != NULL) {
        put_text(object, "revision", smpzone_revision_name(check.revision));
        put_text(object, "level", check_level_name(check.level));
        listener.rules = put_array(object, "rules");
    } else {
        page_line(&listener.page, STYLE_HEADING, "Expander " ADDRESS_FORMAT ", by the rules of %s",
                  address, smpzone_revision_name(check.revision));
    }
    bool ok = check_run(client, &check, &summary);
    explicit_bzero(&check.password, sizeof check.password);
    progress_clear();
    report_summary(&summary, object);
    if (summary.left[0] != '\0') {
        output_warn(output, "expander " ADDRESS_FORMAT " is not as it was found: %s", address,
                    summary.left);
    }
    if (summary.obstacle[0] != '\0') {
        return give_up(&output->problem, EXIT_FAILED,
                       "expander " ADDRESS_FORMAT ": the check is incomplete: %s", address,
                       summary.obstacle);
    }
    return ok ? EXIT_DONE
              : give_up(&output->problem, EXIT_FAILED,
                        "expander " ADDRESS_FORMAT " fails %u rule%s", address,
                        summary.counts[CHECK_FAIL], summary.counts[CHECK_FAIL] == 1 ? "" : "s");
}

static bool may_disrupt(const struct session *session)
{
    struct output *output = session->output;
    enum smpzone_revision revision = session->revision;
    const struct smpzone_bsg_node *node = NULL;
    const struct page page = output_page(output, stderr);

    if (revision == SMPZONE_REVISION_2006 || revision == SMPZONE_REVISION_07_305R0) {
        output_warn(
            output,
            "in revision %s an activate may save the current values, and the saved ones cannot "
            "all be read back",
            smpzone_revision_name(revision));
    }
    output_show_warnings(output);
    if (session->options->yes) {
        return true;
    }
    for (size_t i = 0; smpzone_domain_client(session->domain, i, &node) != NULL; i++) {
        page_line(&page, STYLE_PLAIN,
                  "On expander " ADDRESS_FORMAT " this activates and saves values of spare groups "
                  "and an empty phy, enables zoning for moments if it is disabled, and resets one "
                  "disk's link three times. It then puts everything back. It does none of that "
                  "to a disabled expander that keeps zoning. An expander with faults "
                  "may do worse, so stop I/O first.",
                  node->sas_address);
    }
    return confirm("Go on?");
}

enum exit_status command_check(struct session *session)
{
    const struct options *options = session->options;
    struct output *output = session->output;
    struct check_options check = {
        .level = options->disrupt ? CHECK_DISRUPT
                 : options->load  ? CHECK_LOAD
                                  : CHECK_READ,
        .revision = session->revision,
        .starting = starting,
        .finished = finished,
        .should_stop = should_stop,
    };
    const struct smpzone_bsg_node *node = NULL;
    struct smpzone_client *client = NULL;
    enum exit_status result = output_take_results(
        output, session->domain, smpzone_domain_open(session->domain, check.level != CHECK_READ));

    if (result != EXIT_DONE) {
        return result;
    }
    if (options->disrupt && !may_disrupt(session)) {
        return give_up(&output->problem, EXIT_FAILED,
                       "not confirmed, so nothing was changed; --yes skips the question");
    }
    if (check.level != CHECK_READ) {
        (void)signals_defer(); /* one then ends the check, which puts the expander back */
    }
    json_object *array = array_if_json(output, "expanders");
    for (size_t i = 0;
         !signal_has_come() && (client = smpzone_domain_client(session->domain, i, &node)) != NULL;
         i++) {
        if (check_one(session, client, node, check, array) != EXIT_DONE) {
            result = EXIT_FAILED;
        }
    }
    return signal_has_come() ? give_up(&output->problem, EXIT_FAILED, "interrupted") : result;
}
