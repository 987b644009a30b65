#include "commands/transact.h"

#include "plan/review.h"

#include <signal.h>

static volatile sig_atomic_t interrupted;

static void note_interrupt(int signal_number)
{
    (void)signal_number;
    interrupted = 1;
}

/* From here on, a signal cancels the transaction instead of leaving its locks behind. */
static void catch_signals(void)
{
    static const int signals[] = {SIGINT, SIGTERM, SIGHUP, SIGQUIT};
    const struct sigaction cancel = {.sa_handler = note_interrupt, .sa_flags = SA_RESTART};

    for (size_t i = 0; i < LENGTH_OF(signals); i++) {
        sigaction(signals[i], &cancel, NULL);
    }
    signal(SIGPIPE, SIG_IGN);
}

struct watcher {
    const struct survey *survey;
    bool quiet;
};

static bool progress(void *context, enum smpzone_step step, size_t member)
{
    const struct watcher *watcher = context;
    const char *doing = step == SMPZONE_STEP_SAVE      ? "Saving"
                        : step == SMPZONE_STEP_RESTORE ? "Restoring"
                                                       : NULL;

    if (doing != NULL && !watcher->quiet) {
        printf("%s expander " ADDRESS_FORMAT "...\n", doing,
               watcher->survey->members[member].before->sas_address);
        fflush(stdout);
    }
    return !interrupted;
}

/* Whether a lock was refused for want of credentials. */
static bool lacks_rights(const struct survey *survey)
{
    for (size_t i = 0; i < survey->chosen; i++) {
        const struct smpzone_report *report = &survey->members[i].report;

        if (report->status == SMPZONE_E_REFUSED &&
            report->result == SMPZONE_RESULT_NO_MANAGEMENT_ACCESS_RIGHTS) {
            return true;
        }
    }
    return false;
}

static enum smpzone_status run(const struct options *options, struct survey *survey,
                               struct credentials *credentials)
{
    struct watcher watcher = {.survey = survey, .quiet = options->json};
    struct smpzone_apply_options how = {
        .progress = progress,
        .context = &watcher,
        .reset_links = options->reset_links,
        .verify_changes_only = options->yes,
    };

    for (size_t i = 0; i < survey->chosen; i++) {
        survey->members[i].password = &credentials->password;
    }
    catch_signals();
    enum smpzone_status status = smpzone_manager_apply(survey->members, survey->chosen, &how);
    while (lacks_rights(survey) &&
           credentials_try_another(credentials, "Zone manager password: ")) {
        how.verify_changes_only = false;
        status = smpzone_manager_apply(survey->members, survey->chosen, &how);
    }
    return status;
}

static void report_outcomes(const struct fabric *fabric, struct output *output)
{
    const struct survey *survey = &fabric->survey;
    static const char *const outcomes[] = {"unchanged", "applied", "restored", "unknown"};
    json_object *array = array_if_json(output, "outcomes");

    for (size_t i = 0; i < survey->chosen; i++) {
        const struct smpzone_report *report = &survey->members[i].report;

        if (report->links_pending) {
            warn(&output->warnings,
                 "links of expander " ADDRESS_FORMAT
                 " may not have been reset, and until they are every host can reach everything "
                 "through them; run apply --reset-links again",
                 survey->members[i].before->sas_address);
        }
        if (array == NULL) {
            printf("Expander " ADDRESS_FORMAT ": current values %s, saved values %s, %s.\n",
                   survey->members[i].before->sas_address, outcomes[report->current],
                   outcomes[report->saved],
                   report->maybe_locked ? "perhaps still locked until its time limit"
                                        : "not locked by this run");
            continue;
        }
        json_object *object = put_object(array, NULL);
        put_address(object, "sas_address", survey->members[i].before->sas_address);
        put_text(object, "current", outcomes[report->current]);
        put_text(object, "saved", outcomes[report->saved]);
        put_flag(object, "maybe_locked", report->maybe_locked);
        put_flag(object, "links_pending", report->links_pending);
        if (report->status != SMPZONE_OK) {
            put_text(object, "error", explain_report(fabric->connections[i], report).text);
        }
    }
}

static enum exit_status report_failures(const struct fabric *fabric, enum smpzone_status status,
                                        struct output *output)
{
    const struct survey *survey = &fabric->survey;
    bool first = true;

    for (size_t i = 0; i < survey->chosen; i++) {
        const struct smpzone_report *report = &survey->members[i].report;

        if (first && report->status == status) {
            problem_set(&output->problem, NULL, 0, "%s",
                        explain_report(fabric->connections[i], report).text);
            first = false;
        } else if (report->status != SMPZONE_OK) {
            warn(&output->warnings, "%s", explain_report(fabric->connections[i], report).text);
        }
    }
    return EXIT_FAILED;
}

/* A host that may not read the password can lock with ZERO only if that is what it is. */
static void warn_that_zero_worked(const struct survey *survey, struct warnings *warnings)
{
    for (size_t i = 0; i < survey->chosen; i++) {
        if (survey->expanders[i]->password == PASSWORD_UNKNOWN &&
            !survey->members[i].before->general.physical_presence_asserted) {
            warn_of_zero_password(survey->expanders[i], warnings);
        }
    }
}

enum exit_status transact(const struct options *options, struct fabric *fabric,
                          struct credentials *credentials, struct output *output)
{
    enum smpzone_status status = run(options, &fabric->survey, credentials);

    report_outcomes(fabric, output);
    if (status != SMPZONE_OK) {
        return report_failures(fabric, status, output);
    }
    if (smpzone_password_is_zero(&credentials->password)) {
        warn_that_zero_worked(&fabric->survey, &output->warnings);
    }
    return EXIT_DONE;
}
