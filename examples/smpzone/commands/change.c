/* `plan`, `apply`, `restore`, `enable` and `disable`. */
#include "commands/commands.h"

#include "commands/outcomes.h"
#include "commands/results.h"
#include "report/plan.h"

/* The library's way is the safe one, and the tool's options each ask for a part of that. */
static enum smpzone_status set_up(struct smpzone_change *change, const struct options *options)
{
    enum smpzone_status status =
        smpzone_change_relax(change, (options->save ? 0U : SMPZONE_RELAX_UNSAVED) |
                                         (options->reset_links ? 0U : SMPZONE_RELAX_NO_RESETS) |
                                         (options->strict ? 0U : SMPZONE_RELAX_ALL_HAZARDS) |
                                         (options->force ? SMPZONE_RELAX_OWN_RIGHTS : 0U) |
                                         (options->exact ? SMPZONE_RELAX_EXACT : 0U));

    for (size_t i = 0; status == SMPZONE_OK && i < options->accepted.count; i++) {
        status = smpzone_change_accept(change, options->accepted.all[i]);
    }
    return status;
}

/* What to do with a change that is set up. */
typedef enum exit_status action(struct session *session, struct smpzone_change *change);

static enum exit_status plan(struct session *session, struct smpzone_change *change)
{
    struct output *output = session->output;
    const struct page page = output_page(output, stdout);
    const struct smpzone_overview *overview = NULL;
    enum exit_status status =
        output_take_results(output, session->domain, smpzone_change_plan(change, &overview));

    if (status != EXIT_DONE) {
        return status;
    }
    if (overview != NULL && output->json == NULL) {
        plan_print(&page, overview);
    }
    return overview == NULL || overview->changes ? EXIT_CHANGES : EXIT_DONE;
}

static struct sentence explain_outcome(const struct session *session, json_object *outcome)
{
    bool maybe_locked = json_object_get_boolean(json_object_object_get(outcome, "maybe_locked"));
    struct sentence words;

    (void)session;
    snprintf(words.text, sizeof words.text, "current values %s, saved values %s, %s",
             text_in(outcome, "current"), text_in(outcome, "saved"),
             maybe_locked ? "perhaps still locked until its time limit" : "not locked by this run");
    return words;
}

static enum exit_status run(struct session *session, struct smpzone_change *change)
{
    struct output *output = session->output;
    enum exit_status status =
        output_take_results(output, session->domain, smpzone_change_run(change));

    print_outcomes(session, explain_outcome, true);
    if (output->json == NULL && status == EXIT_DONE && session->changes_access) {
        puts("Run \"" PROGRAM
             " rescan\" on each host that gained or lost a disk, so that its kernel sees that.");
    }
    return status;
}

/* It takes the change, which was made with this status. */
static enum exit_status act_on(struct session *session, enum smpzone_status made,
                               struct smpzone_change *change, action *act)
{
    enum exit_status status =
        output_take(session->output, session->domain,
                    made == SMPZONE_OK ? set_up(change, session->options) : made);

    if (status == EXIT_DONE) {
        status = act(session, change);
    }
    smpzone_change_free(change);
    return status;
}

/* It takes the policy, which was read with this status. */
static enum exit_status change_to(struct session *session, enum smpzone_status read,
                                  struct smpzone_policy *policy, action *act)
{
    enum exit_status status = output_take(session->output, session->domain, read);
    struct smpzone_change *change = NULL;

    if (status == EXIT_DONE) {
        enum smpzone_status made = smpzone_change_new(session->domain, policy, &change);

        status = act_on(session, made, change, act);
    }
    smpzone_policy_free(policy);
    return status;
}

static enum exit_status change_to_policy(struct session *session, action *act)
{
    const struct options *options = session->options;
    struct smpzone_policy *policy = NULL;
    enum smpzone_status read =
        options->file != NULL
            ? smpzone_policy_read(session->domain, options->file, NULL, 0, &policy)
            : smpzone_policy_read_tables(session->domain, options->permf, options->pconf, &policy);

    return change_to(session, read, policy, act);
}

enum exit_status command_plan(struct session *session)
{
    return change_to_policy(session, plan);
}

enum exit_status command_apply(struct session *session)
{
    return change_to_policy(session, run);
}

enum exit_status command_restore(struct session *session)
{
    struct smpzone_policy *backup = NULL;
    enum smpzone_status read =
        smpzone_policy_read_backup(session->domain, session->options->file, NULL, 0, &backup);

    return change_to(session, read, backup, run);
}

static enum exit_status switch_zoning(struct session *session, bool enabled)
{
    struct smpzone_change *change = NULL;
    enum smpzone_status made = smpzone_change_new_switch(session->domain, enabled, &change);

    return act_on(session, made, change, run);
}

enum exit_status command_enable(struct session *session)
{
    return switch_zoning(session, true);
}

enum exit_status command_disable(struct session *session)
{
    return switch_zoning(session, false);
}
