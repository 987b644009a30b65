#include "commands/change.h"

#include "cli/input.h"
#include "commands/transact.h"
#include "plan/guards.h"
#include "plan/review.h"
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

/* Under --json, a plan that must be confirmed is also printed, to stderr. */
static void present(const struct job *job, bool will_ask)
{
    struct output *output = job->output;

    if (output->json != NULL) {
        put_plan(output->json, &job->plan, &job->placement);
    }
    if (output->json == NULL || will_ask) {
        plan_print(output->json == NULL ? stdout : stderr, &job->plan);
    }
    review_plan(&job->plan, job->placement.policy != NULL, &output->warnings);
}

static enum exit_status only_present(const struct job *job)
{
    const struct consent consent = consent_of(job);

    present(job, false);
    guards_foretell(&job->plan, &consent, &job->output->warnings);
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

static enum exit_status carry_out(struct job *job)
{
    const struct options *options = job->options;
    const struct plan *plan = &job->plan;
    const struct consent consent = consent_of(job);

    if (!guards_pass(plan, &consent, &job->output->problem)) {
        return EXIT_USAGE;
    }
    present(job, !options->yes);
    output_show_warnings(job->output);
    if (!plan->changes && !(options->save && is_saving(plan->survey))) {
        return EXIT_DONE;
    }
    if (plan->changes && !options->yes && !confirm("Apply these changes?")) {
        return give_up(&job->output->problem, EXIT_FAILED,
                       "not confirmed, so nothing was changed; --yes skips the question");
    }
    return transact(options, job->fabric, &job->credentials, job->output);
}

/* From open expanders to a plan. */
static enum exit_status prepare(struct job *job, const struct change *change)
{
    struct survey *survey = &job->fabric->survey;
    bool save = job->options->save;
    enum exit_status status =
        fabric_read(job->fabric, save ? ZONING_SETTINGS : change->saved, &job->output->problem);

    if (status != EXIT_DONE) {
        return status;
    }
    if (!change->want(change->source, save, survey, &job->placement, job->output)) {
        return EXIT_USAGE;
    }
    fabric_read_passwords(job->fabric);
    plan_make(&job->plan, survey);
    name_classes(&job->placement, &job->plan.names[SMPZONE_MOMENT_AFTER]);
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
