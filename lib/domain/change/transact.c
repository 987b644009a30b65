#include "domain/change/transact.h"

#include "cli/progress.h"
#include "domain/plan/review.h"
#include "domain/plan/team.h"
#include "domain/survey/this_host.h"

#include <signal.h>
#include <stdlib.h>

#define PROMPT "Zone manager password: "

static volatile sig_atomic_t interrupted;

static void note_interrupt(int signal_number)
{
    (void)signal_number;
    interrupted = 1;
}

/* While a transaction runs, a signal cancels it instead of leaving its locks behind. */
static const int signals[] = {SIGINT, SIGTERM, SIGHUP, SIGQUIT};

static void catch_signals(struct sigaction *previous)
{
    const struct sigaction cancel = {.sa_handler = note_interrupt, .sa_flags = SA_RESTART};

    for (size_t i = 0; i < LENGTH_OF(signals); i++) {
        sigaction(signals[i], &cancel, &previous[i]);
    }
    signal(SIGPIPE, SIG_IGN);
}

/* A question may follow. Once a signal has come, what is left is only to report. */
static void release_signals(const struct sigaction *previous)
{
    for (size_t i = 0; !interrupted && i < LENGTH_OF(signals); i++) {
        sigaction(signals[i], &previous[i], NULL);
    }
}

struct watcher {
    const struct team *team;
    bool quiet;
    unsigned *said; /* for each member, the steps that have been announced, as bits */
};

/* Waiting for a save and undoing a change are worth a line, once. */
static bool progress(void *context, enum smpzone_step step, size_t member)
{
    static const char *const words[] = {"Locking",    "Loading",   "Verifying",
                                        "Activating", "Restoring", "Resetting links of",
                                        "Saving",     "Unlocking"};
    const struct watcher *watcher = context;

    if ((size_t)step >= LENGTH_OF(words)) {
        return !interrupted;
    }
    if ((step == SMPZONE_STEP_SAVE || step == SMPZONE_STEP_RESTORE) && !watcher->quiet &&
        (watcher->said[member] >> step & 1U) == 0) {
        watcher->said[member] |= 1U << step;
        progress_clear();
        printf("%s expander " ADDRESS_FORMAT "...\n", words[step],
               watcher->team->members[member].before->sas_address);
        fflush(stdout);
    }
    progress_say(words[step]);
    return !interrupted;
}

/* Whether a lock was refused for want of credentials, and there is another password to try there.
 */
static bool try_other_passwords(struct survey *survey, struct credentials *credentials)
{
    for (size_t i = 0; i < survey->count; i++) {
        struct smpzone_member *member = &survey->members[i];

        if (lacks_rights(member->report.status, member->report.function, member->report.result)) {
            return credentials_next(credentials, &member->password, PROMPT);
        }
    }
    return false;
}

void learn_host_addresses(struct fabric *fabric, struct credentials *credentials,
                          struct warnings *warnings)
{
    struct survey *survey = &fabric->survey;

    for (size_t i = 0; i < survey->chosen; i++) {
        struct smpzone_member *member = &survey->members[i];
        enum smpzone_status status = SMPZONE_OK;

        if (survey->expanders[i]->host_knowledge != HOST_UNKNOWN) {
            continue;
        }
        do {
            status = smpzone_manager_learn_host_address(member->client, member->password);
        } while (lacks_rights(status, member->client->function, member->client->result) &&
                 credentials_next(credentials, &member->password, PROMPT));
        if (status == SMPZONE_OK) {
            confirm_host_address(survey, i, member->client->host_address);
        } else {
            warn(warnings, "this host's SAS address could not be learnt from %s",
                 explain(fabric->connections[i], status).text);
        }
    }
}

static void correct_host_addresses(struct survey *survey, struct warnings *warnings)
{
    for (size_t i = 0; i < survey->count; i++) {
        uint64_t assumed = survey->expanders[i]->host_address;
        uint64_t seen = survey->members[i].client->host_address;

        if (survey->members[i].report.status != SMPZONE_E_HOST_ADDRESS) {
            continue;
        }
        if (survey->expanders[i]->host_knowledge != HOST_UNKNOWN) {
            warn(warnings,
                 "this host's SAS address is " ADDRESS_FORMAT ", not " ADDRESS_FORMAT
                 " as was assumed, so the plan was checked again",
                 seen, assumed);
        }
        confirm_host_address(survey, i, seen);
    }
}

enum smpzone_status transact(const struct options *options, struct fabric *fabric,
                             struct credentials *credentials, struct warnings *warnings)
{
    struct survey *survey = &fabric->survey;
    struct team team;
    struct watcher watcher = {
        .team = &team, .quiet = options->json, .said = allocate(survey->count, sizeof(unsigned))};
    struct smpzone_apply_options how = {
        .progress = progress,
        .context = &watcher,
        .reset_links = options->reset_links,
        .verify_changes_only = options->yes,
        .check_host_address = true,
    };

    for (size_t i = 0; i < survey->count; i++) {
        survey->members[i].client->host_address = survey->expanders[i]->host_address;
    }
    team_gather(&team, survey);
    struct sigaction previous[LENGTH_OF(signals)];
    catch_signals(previous);
    enum smpzone_status status = team_apply(&team, survey, &how);
    while (try_other_passwords(survey, credentials)) {
        how.verify_changes_only = false;
        status = team_apply(&team, survey, &how);
    }
    release_signals(previous);
    progress_clear();
    correct_host_addresses(survey, warnings);
    team_free(&team);
    free(watcher.said);
    return status;
}

/*
 * A host that may not read the password can lock with ZERO only if that is what it is. The
 * others have been warned of already.
 */
void warn_if_zero_worked(struct survey *survey, struct warnings *warnings)
{
    for (size_t i = 0; i < survey->chosen; i++) {
        struct expander_info *expander = survey->expanders[i];
        bool worked = expander->password == PASSWORD_UNKNOWN &&
                      survey->members[i].report.current != SMPZONE_OUTCOME_UNCHANGED &&
                      smpzone_password_is_zero(survey->members[i].password) &&
                      !expander->snapshot.general.physical_presence_asserted;

        expander->password = worked ? PASSWORD_ZERO : PASSWORD_UNKNOWN;
    }
    warn_of_zero_passwords(survey, warnings);
}
