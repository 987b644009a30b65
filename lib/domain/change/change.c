#include "domain/change/change.h"

#include "cli/input.h"
#include "domain/change/bring_in.h"
#include "domain/change/outcomes.h"
#include "domain/change/transact.h"
#include "domain/device/disk_use.h"
#include "domain/json/plan.h"
#include "domain/plan/agreement.h"
#include "domain/plan/guards.h"
#include "domain/plan/losses.h"
#include "domain/plan/review.h"
#include "domain/plan/team.h"
#include "domain/policy/naming.h"
#include "domain/policy/numbering.h"
#include "report/plan.h"

#include <stdlib.h>
#include <unistd.h>

#define REREADS 3U /* after a change count has moved: at once, then after 1 and 2 seconds */

/* One change on its way. */
struct job {
    const struct change *change;
    const struct options *options;
    struct fabric *fabric;
    struct output *output;
    struct credentials credentials;
    struct placement placement;
    struct plan plan;
    struct bringing bringing;
    struct outcomes outcomes;
};

static struct consent consent_of(const struct job *job)
{
    return (struct consent){.force = job->options->force,
                            .reset_links =
                                job->options->reset_links || job->change->resets_can_wait,
                            .password_given = job->credentials.given};
}

static void make_plan(struct job *job)
{
    plan_free(&job->plan);
    plan_make(&job->plan, &job->fabric->survey);
    name_classes(&job->placement, &job->plan.names[SMPZONE_MOMENT_AFTER]);
    if (job->placement.policy != NULL) {
        name_groups_by_policy(job->placement.policy, job->plan.survey,
                              &job->plan.names[SMPZONE_MOMENT_BEFORE]);
    }
}

static void review(const struct job *job)
{
    struct local_disks *disks = &job->fabric->survey.disks;

    for (size_t i = 0; i < disks->count; i++) {
        if (plan_loses_disk(&job->plan, &disks->all[i]) != LOSS_NONE) {
            disk_find_claim(&disks->all[i]);
        }
    }
    if (job->plan.needs_resets && job->change->resets_can_wait && !job->options->reset_links) {
        warn_of_hazard(
            &job->output->warnings,
            "until its link is reset, a zoned neighbour goes on trusting an expander that "
            "is no longer zoned, which may expose disks; pass --reset-links");
    }
    review_plan(&job->plan, job->placement.policy != NULL, &job->output->warnings);
}

/* Under --json, a plan that must be confirmed is also printed, to stderr. */
static void present(const struct job *job, bool will_ask)
{
    struct output *output = job->output;

    if (output->json != NULL) {
        put_plan(output->json, &job->plan, &job->placement);
    }
    if (output->json == NULL || will_ask) {
        const struct page page = output_page(output, output->json == NULL ? stdout : stderr);

        plan_print(&page, &job->plan);
    }
}

static enum exit_status only_present(const struct job *job)
{
    const struct consent consent = consent_of(job);
    struct problem refusal;

    present(job, false);
    review(job);
    guards_foretell(&job->plan, &consent, &job->output->warnings);
    if (job->options->strict && !guards_pass_strictly(&job->output->warnings, &refusal)) {
        warn(&job->output->warnings, "apply --strict will refuse this");
    }
    return job->plan.changes ? EXIT_CHANGES : EXIT_DONE;
}

static bool is_saving(const struct survey *survey)
{
    bool saving = false;

    for (size_t i = 0; i < survey->chosen; i++) {
        saving = saving || survey->members[i].before->general.saving;
    }
    return saving;
}

/* Warns, and then refuses or asks. A plan that was approved before is asked about only for new
 * hazards. */
static enum exit_status approve(const struct job *job, bool approved_before)
{
    const struct options *options = job->options;
    const struct consent consent = consent_of(job);
    struct output *output = job->output;
    size_t hazards = warnings_count_hazards(&output->warnings);

    if (!guards_pass(&job->plan, &consent, &output->problem)) {
        return EXIT_USAGE;
    }
    if (!approved_before) {
        present(job, !options->yes);
    }
    review(job);
    output_show_warnings(output);
    if (options->strict && !guards_pass_strictly(&output->warnings, &output->problem)) {
        return EXIT_USAGE;
    }
    bool is_news = !approved_before || warnings_count_hazards(&output->warnings) != hazards;
    if (job->plan.changes && is_news && !options->yes && !confirm("Apply these changes?")) {
        return give_up(&output->problem, EXIT_FAILED,
                       "not confirmed, so nothing was changed; --yes skips the question");
    }
    return EXIT_DONE;
}

/* The neighbours that a change involves are claimed too. */
static bool claim_team(const struct job *job)
{
    const struct survey *survey = &job->fabric->survey;

    for (size_t i = survey->chosen; !job->change->only_plan && i < survey->count; i++) {
        if (survey_is_planned(survey, i) &&
            !connection_claim(job->fabric->connections[i], &job->output->problem)) {
            return false;
        }
    }
    return true;
}

/* From nothing to a plan. */
static enum exit_status prepare(struct job *job)
{
    const struct change *change = job->change;
    struct choice choice = choice_of(job->options, change->policy, !change->only_plan);
    struct survey *survey = &job->fabric->survey;
    bool save = job->options->save;

    choice.roster = change->roster;
    placement_free(&job->placement);
    job->placement = (struct placement){0};
    enum exit_status status = choose_and_bring_in(
        &job->bringing, &choice, save ? ZONING_SETTINGS : change->saved, job->fabric);
    if (status != EXIT_DONE) {
        return status;
    }
    want_loans_ended(survey);
    if (!change->want(change->source, save, survey, &job->placement, job->output)) {
        return EXIT_USAGE;
    }
    team_form(survey);
    leave_rows_behind(survey);
    if (save) {
        want_saves_to_follow(survey);
    }
    if (!claim_team(job)) {
        return EXIT_FAILED;
    }
    read_surroundings(job->fabric, job->output);
    if (!change->only_plan && plan_changes_any(survey)) {
        learn_host_addresses(job->fabric, &job->credentials, &job->output->warnings);
    }
    make_plan(job);
    return EXIT_DONE;
}

/* Each contradiction settles this host's address for at least one expander, which bounds the tries.
 */
static enum exit_status approve_and_transact(struct job *job, bool approved_before)
{
    const struct survey *survey = &job->fabric->survey;

    for (size_t attempt = 0; attempt <= survey->count; attempt++) {
        enum exit_status verdict = approve(job, approved_before || attempt != 0);

        if (verdict != EXIT_DONE || (!job->plan.changes && !approved_before &&
                                     !(job->options->save && is_saving(survey)))) {
            return verdict;
        }
        outcomes_add(
            &job->outcomes, job->fabric,
            transact(job->options, job->fabric, &job->credentials, &job->output->warnings));
        if (job->outcomes.status != SMPZONE_E_HOST_ADDRESS) {
            break;
        }
        make_plan(job);
    }
    return EXIT_DONE;
}

/* The manager rides out a flap by itself, but not one that has a link down just as it looks. */
static void go_on_if_agreed(struct job *job, const struct agreement *agreement)
{
    for (unsigned reread = 0; job->outcomes.status == SMPZONE_E_CHANGED && reread < REREADS;
         reread++) {
        size_t warned = job->output->warnings.count;

        sleep(reread);
        if (prepare(job) == EXIT_DONE &&
            agreement_holds(agreement, &job->plan, outcomes_show_change(&job->outcomes))) {
            (void)approve_and_transact(job, true);
        } else {
            warnings_keep(&job->output->warnings, warned);
        }
    }
}

static enum exit_status carry_out(struct job *job)
{
    bool changes_access = access_changes(&job->plan.access);
    enum exit_status status = approve_and_transact(job, false);
    struct agreement agreement;

    if (status != EXIT_DONE || job->outcomes.count == 0) {
        return status;
    }
    agreement_make(&agreement, &job->plan);
    go_on_if_agreed(job, &agreement);
    agreement_free(&agreement);
    status = outcomes_report(&job->outcomes, job->output);
    if (status == EXIT_DONE) {
        warn_if_zero_worked(&job->fabric->survey, &job->output->warnings);
    }
    if (status == EXIT_DONE && changes_access && job->output->json == NULL) {
        puts("Run \"" PROGRAM
             " rescan\" on each host that gained or lost a disk, so that its kernel sees that.");
    }
    return status;
}

enum exit_status change_zoning(const struct change *change, const struct options *options,
                               struct fabric *fabric, struct output *output)
{
    struct job job = {.change = change, .options = options, .fabric = fabric, .output = output};
    enum exit_status status = EXIT_USAGE;

    job.bringing = (struct bringing){.options = options,
                                     .credentials = &job.credentials,
                                     .output = output,
                                     .rejoins = change->rejoins};
    if (credentials_load(&job.credentials, options->password_file, &output->problem) &&
        (status = prepare(&job)) == EXIT_DONE) {
        status = change->only_plan ? only_present(&job) : carry_out(&job);
    }
    if (status != EXIT_DONE && !outcomes_show_change(&job.outcomes)) {
        close_ways(&job.bringing, fabric);
    }
    free(job.outcomes.all);
    bringing_free(&job.bringing);
    plan_free(&job.plan);
    placement_free(&job.placement);
    return status;
}
