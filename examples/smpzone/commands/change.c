#include "commands/change.h"

#include "cli/input.h"
#include "commands/transact.h"
#include "device/disk_use.h"
#include "plan/guards.h"
#include "plan/losses.h"
#include "plan/review.h"
#include "policy/naming.h"
#include "policy/numbering.h"
#include "report/plan.h"
#include "json/plan.h"

/* One change on its way. */
struct job {
    const struct options *options;
    struct fabric *fabric;
    struct output *output;
    struct credentials credentials;
    struct placement placement;
    struct plan plan;
};

static struct consent consent_of(const struct job *job)
{
    return (struct consent){.force = job->options->force,
                            .reset_links = job->options->reset_links,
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

static void point_to_rescan(const struct job *job)
{
    if (job->output->json == NULL && access_changes(&job->plan.access)) {
        puts("Run \"" PROGRAM
             " rescan\" on each host that gained or lost a disk, so that its kernel sees that.");
    }
}

/* Each contradiction settles the address for at least one expander, which bounds the attempts. */
static enum exit_status carry_out(struct job *job)
{
    const struct survey *survey = &job->fabric->survey;
    struct warnings *warnings = &job->output->warnings;
    enum smpzone_status status = SMPZONE_E_HOST_ADDRESS;

    if (job->plan.changes) {
        learn_host_addresses(job->fabric, &job->credentials, warnings);
    }
    for (size_t attempt = 0; status == SMPZONE_E_HOST_ADDRESS && attempt <= survey->chosen;
         attempt++) {
        make_plan(job);
        enum exit_status verdict = approve(job, attempt != 0);
        if (verdict != EXIT_DONE ||
            (!job->plan.changes && !(job->options->save && is_saving(survey)))) {
            return verdict;
        }
        status = transact(job->options, job->fabric, &job->credentials, warnings);
    }
    enum exit_status result = report_transaction(job->fabric, status, job->output);
    if (result == EXIT_DONE) {
        point_to_rescan(job);
    }
    return result;
}

/* From open expanders to a plan. */
static enum exit_status prepare(struct job *job, const struct change *change)
{
    struct survey *survey = &job->fabric->survey;
    bool save = job->options->save;
    enum exit_status status = read_expanders(job->options, save ? ZONING_SETTINGS : change->saved,
                                             job->fabric, job->output);

    if (status != EXIT_DONE) {
        return status;
    }
    if (!change->want(change->source, save, survey, &job->placement, job->output)) {
        return EXIT_USAGE;
    }
    for (size_t i = 0; i < survey->count; i++) {
        survey->members[i].password = credentials_first(&job->credentials);
    }
    read_surroundings(job->fabric, job->output);
    make_plan(job);
    return EXIT_DONE;
}

enum exit_status change_zoning(const struct change *change, const struct options *options,
                               struct fabric *fabric, struct output *output)
{
    struct job job = {.options = options, .fabric = fabric, .output = output};
    enum exit_status status =
        credentials_load(&job.credentials, options->password_file, &output->problem)
            ? choose_expanders(options, change->policy, !change->only_plan, fabric, output)
            : EXIT_USAGE;

    if (status == EXIT_DONE) {
        status = prepare(&job, change);
    }
    if (status == EXIT_DONE) {
        status = change->only_plan ? only_present(&job) : carry_out(&job);
    }
    plan_free(&job.plan);
    placement_free(&job.placement);
    return status;
}
