/* The one path of every change of zoning: read, want, plan, guard, ask, and transact. */
#include "domain/change/bring_in.h"
#include "domain/change/outcomes.h"
#include "domain/change/transact.h"
#include "domain/change/want.h"
#include "domain/device/disk_use.h"
#include "domain/json/plan.h"
#include "domain/plan/agreement.h"
#include "domain/plan/guards.h"
#include "domain/plan/losses.h"
#include "domain/plan/overview.h"
#include "domain/plan/review.h"
#include "domain/plan/ways.h"
#include "domain/policy/naming.h"
#include "domain/policy/numbering.h"

#define REREADS 3U /* after a change count has moved: at once, then after 1 and 2 seconds */
#define STILL_OPEN                                                      \
    "the way that was opened for this host could not be closed again; " \
    "apply the policy that was in force"

/* One change on its way. */
struct job {
    const struct smpzone_change *change;
    struct smpzone_domain *domain;
    bool only_plan;
    bool has_transacted;
    struct placement placement;
    struct plan *plan;
    struct bringing bringing;
    struct outcomes outcomes;
    const struct smpzone_overview *overview; /* with `only_plan` */
};

/* Disabling only closes links, which holds at whatever reset comes next. */
static struct consent consent_of(const struct job *job)
{
    return (struct consent){.force = relaxes(job->change, SMPZONE_RELAX_OWN_RIGHTS),
                            .reset_links = resets_links(job->change) || only_disables(job->change),
                            .password_given = job->domain->credentials.given};
}

static void make_plan(struct job *job)
{
    struct plan *plan = job->plan;

    plan_free(plan);
    plan_make(plan, &job->domain->fabric.survey);
    name_classes(&job->placement, &plan->names[SMPZONE_MOMENT_AFTER]);
    if (job->placement.policy != NULL) {
        name_groups_by_policy(job->placement.policy, plan->survey,
                              &plan->names[SMPZONE_MOMENT_BEFORE]);
    }
}

static void find_claims(const struct job *job)
{
    struct local_disks *disks = &job->domain->fabric.survey.disks;

    for (size_t i = 0; i < disks->count; i++) {
        if (plan_loses_disk(job->plan, &disks->all[i]) != LOSS_NONE) {
            disk_find_claim(&disks->all[i]);
        }
    }
}

static void review(const struct job *job)
{
    struct warnings *warnings = &job->domain->warnings;

    find_claims(job);
    if (job->plan->needs_resets && only_disables(job->change) && !resets_links(job->change)) {
        warn_of_hazard(
            warnings, HAZARD_LINK_NOT_RESET,
            "until its link is reset, a zoned neighbour goes on trusting an expander that "
            "is no longer zoned, which may expose disks; pass --reset-links");
    }
    if (!job->bringing.has_opened && !job->has_transacted) {
        warn_of_loans(job->plan->survey, warnings);
    }
    review_plan(job->plan, &job->placement, warnings);
}

static void record(const struct job *job)
{
    if (!job->domain->brief_json) {
        put_plan(results_of(job->domain), job->plan, &job->placement);
    }
}

static void only_present(struct job *job)
{
    const struct consent consent = consent_of(job);
    struct warnings *warnings = &job->domain->warnings;
    struct problem refusal;

    record(job);
    review(job);
    guards_foretell(job->plan, &consent, warnings);
    if (!guards_pass_hazards(warnings, &refusal)) {
        warn(warnings, "apply --strict will refuse this");
    }
    job->overview = overview_make(job->plan);
}

static void present(const struct job *job)
{
    const struct wiring *wiring = &job->domain->wiring;

    if (wiring->callbacks.planned != NULL) {
        struct smpzone_overview *overview = overview_make(job->plan);

        wiring->callbacks.planned(wiring->context, overview);
        overview_free(overview);
    }
}

/* The answer may take minutes, in which a disk may come into use. That is asked about in turn. */
static enum smpzone_status ask(const struct job *job)
{
    struct smpzone_domain *domain = job->domain;

    for (;;) {
        size_t hazards = warnings_count_hazards(&domain->warnings);
        enum smpzone_status status = confirm(domain, SMPZONE_QUESTION_CHANGE);

        if (status != SMPZONE_OK || domain->wiring.callbacks.confirm == NULL) {
            return status;
        }
        disks_find_uses(&domain->work, &domain->fabric.survey.disks);
        find_claims(job);
        review_losses(job->plan, &domain->warnings);
        if (warnings_count_hazards(&domain->warnings) == hazards) {
            return SMPZONE_OK;
        }
        present(job);
        if (!guards_pass_hazards(&domain->warnings, &domain->problem)) {
            return SMPZONE_E_UNSAFE;
        }
    }
}

/* Warns, and then refuses or asks. A plan that was approved is asked about only for new hazards. */
static enum smpzone_status approve(const struct job *job, bool approved_before)
{
    const struct consent consent = consent_of(job);
    struct smpzone_domain *domain = job->domain;
    size_t hazards = warnings_count_hazards(&domain->warnings);

    if (!guards_pass(job->plan, &consent, &domain->problem)) {
        return SMPZONE_E_UNSAFE;
    }
    if (!approved_before) {
        record(job);
    }
    review(job);
    present(job);
    if (!guards_pass_hazards(&domain->warnings, &domain->problem)) {
        return SMPZONE_E_UNSAFE;
    }
    bool is_news = !approved_before || warnings_count_hazards(&domain->warnings) != hazards;
    return job->plan->changes && is_news ? ask(job) : SMPZONE_OK;
}

/* The neighbours that a change involves are claimed too. */
static bool claim_team(const struct job *job)
{
    const struct fabric *fabric = &job->domain->fabric;

    for (size_t i = fabric->survey.chosen; !job->only_plan && i < fabric->survey.count; i++) {
        if (survey_is_planned(&fabric->survey, i) &&
            !connection_claim(fabric->connections[i], &job->domain->problem)) {
            return false;
        }
    }
    return true;
}

/*
 * The saved phys tell where a swapped disk would go, and whether a ZPSDS is saved. They cost
 * frames, which smp_utils' files are spared where they save nothing and every hazard is accepted.
 */
static unsigned saved_needed(const struct smpzone_change *change)
{
    const struct smpzone_policy *policy = change->policy;
    bool is_from_tables = policy != NULL && policy->zones == NULL && !policy->is_backup;

    if (saves(change)) {
        return ZONING_SETTINGS;
    }
    if (only_disables(change) || (is_from_tables && relaxes(change, SMPZONE_RELAX_ALL_HAZARDS))) {
        return 0;
    }
    return SMPZONE_SETTING_PHYS;
}

/* From nothing to a plan. */
static enum smpzone_status prepare(struct job *job)
{
    const struct smpzone_change *change = job->change;
    const struct choice choice = choice_of(job->domain, change->policy, !job->only_plan);
    struct survey *survey = &job->domain->fabric.survey;

    placement_free(&job->placement);
    job->placement = (struct placement){0};
    enum smpzone_status status = choose_and_bring_in(&job->bringing, &choice, saved_needed(change));
    if (status != SMPZONE_OK) {
        return status;
    }
    want_loans_ended(survey);
    if (!want_values(change, &job->placement)) {
        return SMPZONE_E_INPUT;
    }
    team_form(survey);
    leave_rows_behind(survey);
    if (saves(change)) {
        want_saves_to_follow(survey);
    }
    plan_spare_empty_links(survey);
    if (!claim_team(job)) {
        return SMPZONE_E_FAILED;
    }
    read_surroundings(job->domain);
    bool spares_frames = saved_needed(change) == 0 && !only_disables(change);
    if (!saves(change) && !spares_frames && plan_changes_any(survey)) {
        fabric_compare_with_saved(&job->domain->fabric);
    }
    if (!job->only_plan && plan_changes_any(survey)) {
        learn_host_addresses(job->domain);
    }
    make_plan(job);
    return SMPZONE_OK;
}

/* Whether values that read as saved may not be in storage. */
static bool is_unsure_of_saved(const struct survey *survey)
{
    bool unsure = false;

    for (size_t i = 0; i < survey->chosen; i++) {
        const struct smpzone_snapshot *before = survey->members[i].before;

        unsure = unsure || before->general.saving || before->only_defaults_saved;
    }
    return unsure;
}

/* Each contradiction settles this host's address for one expander or more, which bounds the tries.
 */
static enum smpzone_status approve_and_transact(struct job *job, bool approved_before)
{
    const struct fabric *fabric = &job->domain->fabric;
    enum purpose purpose =
        resets_links(job->change) ? PURPOSE_CHANGE : PURPOSE_CHANGE_WITHOUT_RESETS;

    for (size_t attempt = 0; attempt <= fabric->survey.count; attempt++) {
        enum smpzone_status verdict = approve(job, approved_before || attempt != 0);
        bool has_work = job->plan->changes || approved_before ||
                        (saves(job->change) && is_unsure_of_saved(&fabric->survey));

        if (verdict != SMPZONE_OK || !has_work) {
            return verdict;
        }
        job->has_transacted = true;
        outcomes_add(&job->outcomes, fabric, transact(job->domain, purpose));
        if (job->outcomes.status != SMPZONE_E_HOST_ADDRESS) {
            break;
        }
        make_plan(job);
    }
    return SMPZONE_OK;
}

/* The manager rides out a flap by itself, but not one that has a link down just as it looks. */
static void go_on_if_agreed(struct job *job, const struct agreement *agreement)
{
    struct smpzone_domain *domain = job->domain;

    for (unsigned reread = 0; job->outcomes.status == SMPZONE_E_CHANGED && reread < REREADS;
         reread++) {
        size_t warned = domain->warnings.count;

        fabric_wait(&domain->fabric, reread);
        if (prepare(job) == SMPZONE_OK &&
            agreement_holds(agreement, job->plan, outcomes_show_change(&job->outcomes))) {
            (void)approve_and_transact(job, true);
        } else {
            warnings_keep(&domain->warnings, warned);
        }
    }
}

static enum smpzone_status carry_out(struct job *job)
{
    enum smpzone_status status = approve_and_transact(job, false);

    if (status != SMPZONE_OK || job->outcomes.count == 0) {
        return status;
    }
    if (job->outcomes.status == SMPZONE_E_CHANGED) {
        struct agreement agreement;

        agreement_make(&agreement, job->plan);
        go_on_if_agreed(job, &agreement);
        agreement_free(&agreement);
    }
    status = outcomes_report(&job->outcomes, job->domain);
    if (status == SMPZONE_OK) {
        warn_if_zero_worked(&job->domain->fabric.survey, &job->domain->warnings);
    }
    return status;
}

static enum smpzone_status do_job(struct smpzone_domain *domain, void *argument)
{
    struct job *job = argument;

    domain->warnings.accepted =
        relaxes(job->change, SMPZONE_RELAX_ALL_HAZARDS) ? ~0U : job->change->accepted;
    job->plan = heap_allocate(&domain->work, 1, sizeof *job->plan);
    enum smpzone_status status = prepare(job);
    if (job->only_plan) {
        if (status == SMPZONE_OK) {
            only_present(job);
        }
        return status == SMPZONE_PENDING ? SMPZONE_OK : status;
    }
    status = status == SMPZONE_OK ? carry_out(job) : status;
    if (status != SMPZONE_OK && job->bringing.has_opened && !outcomes_show_change(&job->outcomes)) {
        const struct problem cause = domain->problem;

        if (!close_ways(&job->bringing)) {
            warn(&domain->warnings, STILL_OPEN);
        }
        domain->problem = cause;
    }
    return status;
}

static struct job job_for(const struct smpzone_change *change, bool only_plan)
{
    return (struct job){.change = change,
                        .domain = change->domain,
                        .only_plan = only_plan,
                        .bringing.change = change};
}

enum smpzone_status smpzone_change_plan(struct smpzone_change *change,
                                        const struct smpzone_overview **overview)
{
    struct job job = job_for(change, true);
    enum smpzone_status status = domain_call(change->domain, do_job, &job);

    if (overview != NULL) {
        *overview = job.overview;
    }
    return status;
}

static enum smpzone_status close_ways_afresh(struct smpzone_domain *domain, void *change)
{
    (void)domain;
    return close_ways(&(struct bringing){.change = change}) ? SMPZONE_OK : SMPZONE_E_FAILED;
}

/* Giving up for want of memory has freed all that the change had, which may be enough to go on. */
enum smpzone_status smpzone_change_run(struct smpzone_change *change)
{
    struct smpzone_domain *domain = change->domain;
    struct job job = job_for(change, false);
    enum smpzone_status status = domain_call(domain, do_job, &job);

    if (status != SMPZONE_E_NO_MEMORY) {
        return status;
    }
    bool is_open =
        job.bringing.has_opened && domain_call(domain, close_ways_afresh, change) != SMPZONE_OK;
    if (job.has_transacted) {
        return give_up(&domain->problem, status, "out of memory%s; run this again to finish",
                       is_open ? ", and a way for this host may still be open" : "");
    }
    return give_up(&domain->problem, status, "out of memory%s",
                   is_open ? ", and " STILL_OPEN : ", so nothing was changed");
}
