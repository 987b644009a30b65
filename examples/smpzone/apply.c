/* `apply` and `disable`: showing the plan, asking, and running the transaction. */
#include "tool.h"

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

static bool progress(void *context, enum smpzone_step step, size_t member)
{
    const struct tool *tool = context;
    const char *doing = step == SMPZONE_STEP_SAVE      ? "Saving"
                        : step == SMPZONE_STEP_RESTORE ? "Restoring"
                                                       : NULL;

    if (doing != NULL && tool->json == NULL) {
        printf("%s expander " ADDRESS_FORMAT "...\n", doing,
               tool->members[member].before->sas_address);
        fflush(stdout);
    }
    return !interrupted;
}

/* The member whose lock was refused for want of credentials, or NULL. */
static const struct smpzone_member *refused_member(const struct tool *tool)
{
    for (const struct smpzone_member *member = tool->members; member < tool->members + tool->chosen;
         member++) {
        if (member->report.status == SMPZONE_E_REFUSED &&
            member->report.result == SMPZONE_RESULT_NO_MANAGEMENT_ACCESS_RIGHTS) {
            return member;
        }
    }
    return NULL;
}

static enum smpzone_status transact(struct tool *tool)
{
    struct smpzone_apply_options options = {
        .progress = progress,
        .context = tool,
        .reset_links = tool->options.reset_links,
        .verify_changes_only = tool->options.yes,
    };

    catch_signals();
    enum smpzone_status status = smpzone_manager_apply(tool->members, tool->chosen, &options);
    if (refused_member(tool) != NULL && !tool->password_given && can_prompt() &&
        prompt_password("Zone manager password: ", &tool->password, &tool->problem)) {
        tool->password_given = true;
        options.verify_changes_only = false;
        status = smpzone_manager_apply(tool->members, tool->chosen, &options);
    }
    return status;
}

static void report_outcomes(struct tool *tool)
{
    static const char *const outcomes[] = {"unchanged", "applied", "restored", "unknown"};
    json_object *array = array_if_json(tool, "outcomes");

    for (size_t i = 0; i < tool->chosen; i++) {
        const struct smpzone_report *report = &tool->members[i].report;

        if (report->links_pending) {
            warn(tool,
                 "links of expander " ADDRESS_FORMAT
                 " may not have been reset, and until they are every host can reach everything "
                 "through them; run apply --reset-links again",
                 tool->members[i].before->sas_address);
        }
        if (array == NULL) {
            printf("Expander " ADDRESS_FORMAT ": current values %s, saved values %s, %s.\n",
                   tool->members[i].before->sas_address, outcomes[report->current],
                   outcomes[report->saved],
                   report->maybe_locked ? "perhaps still locked until its time limit"
                                        : "not locked by this run");
            continue;
        }
        json_object *object = put_object(array, NULL);
        put_address(object, "sas_address", tool->members[i].before->sas_address);
        put_text(object, "current", outcomes[report->current]);
        put_text(object, "saved", outcomes[report->saved]);
        put_flag(object, "maybe_locked", report->maybe_locked);
        put_flag(object, "links_pending", report->links_pending);
        if (report->status != SMPZONE_OK) {
            put_text(object, "error", explain_report(tool->expanders[i], report).text);
        }
    }
}

static enum exit_status report_failures(struct tool *tool, enum smpzone_status status)
{
    bool first = true;

    for (size_t i = 0; i < tool->chosen; i++) {
        const struct smpzone_report *report = &tool->members[i].report;

        if (first && report->status == status) {
            problem_set(&tool->problem, NULL, 0, "%s",
                        explain_report(tool->expanders[i], report).text);
            first = false;
        } else if (report->status != SMPZONE_OK) {
            warn(tool, "%s", explain_report(tool->expanders[i], report).text);
        }
    }
    return EXIT_FAILED;
}

/* A host that may not read the password can lock with ZERO only if that is what it is. */
static void warn_if_zero_worked(struct tool *tool)
{
    for (size_t i = 0; smpzone_password_is_zero(&tool->password) && i < tool->chosen; i++) {
        if (tool->expanders[i]->password == PASSWORD_UNKNOWN &&
            !tool->members[i].before->general.physical_presence_asserted) {
            warn_of_zero_password(tool, tool->expanders[i]);
        }
    }
}

static bool is_saving(const struct tool *tool)
{
    bool saving = false;

    for (size_t i = 0; i < tool->chosen; i++) {
        saving = saving || tool->members[i].before->general.saving;
    }
    return saving;
}

static enum exit_status carry_out(struct tool *tool, const struct plan *plan)
{
    const struct options *options = &tool->options;

    if (plan->cut_off != NULL) {
        return give_up(tool, EXIT_USAGE,
                       "this host could no longer reach expander " ADDRESS_FORMAT
                       ", not even to unlock it; configure every expander on the way to it too, "
                       "and leave their links open",
                       plan->cut_off->node.sas_address);
    }
    if (plan->loses_rights != NULL && !options->force) {
        return give_up(tool, EXIT_USAGE,
                       "this host would lose its management rights on expander " ADDRESS_FORMAT
                       "; give its zone \"manage: true\" (access to group 2), or pass --force",
                       plan->loses_rights->node.sas_address);
    }
    if (plan->needs_resets && !options->reset_links) {
        return give_up(tool, EXIT_USAGE,
                       "this cannot hold until links between expanders are reset, which interrupts "
                       "I/O on them; pass --reset-links");
    }
    if (tool->json != NULL) {
        plan_to_json(tool, plan);
    }
    if (tool->json == NULL || !options->yes) {
        plan_print(tool->json == NULL ? stdout : stderr, tool, plan);
    }
    plan_warn(tool, plan);
    if (!plan->changes && !(options->save && is_saving(tool))) {
        return EXIT_DONE;
    }
    if (plan->changes && !options->yes && !confirm("Apply these changes?")) {
        return give_up(tool, EXIT_FAILED,
                       "not confirmed, so nothing was changed; --yes skips the question");
    }
    enum smpzone_status status = transact(tool);
    report_outcomes(tool);
    if (status != SMPZONE_OK) {
        return report_failures(tool, status);
    }
    warn_if_zero_worked(tool);
    return EXIT_DONE;
}

static enum exit_status assess_and_carry_out(struct tool *tool)
{
    struct plan plan;

    plan_assess(tool, &plan);
    enum exit_status status = carry_out(tool, &plan);
    access_free(&plan.access);
    return status;
}

enum exit_status command_apply(struct tool *tool)
{
    enum exit_status status = plan_prepare(tool);

    return status == EXIT_DONE ? assess_and_carry_out(tool) : status;
}

/* The table and the phys keep their values, for when zoning is enabled again. */
enum exit_status command_disable(struct tool *tool)
{
    bool save = tool->options.save;
    enum exit_status status = load_password(tool) ? expanders_choose(tool) : EXIT_USAGE;

    if (status != EXIT_DONE ||
        (status = expanders_read(tool, save ? ZONING_SETTINGS : 0)) != EXIT_DONE) {
        return status;
    }
    if (save && !check_savable(tool, SMPZONE_SETTING_ENABLED)) {
        return EXIT_USAGE;
    }
    tool->wanted_saved = allocate(tool->chosen, sizeof *tool->wanted_saved);
    for (size_t i = 0; i < tool->chosen; i++) {
        tool->wanted_saved[i] = tool->members[i].before->saved;
        tool->wanted[i].enabled = tool->wanted_saved[i].enabled = false;
        tool->members[i].wanted_saved = save ? &tool->wanted_saved[i] : NULL;
        tool->expanders[i]->password = read_password_state(tool->expanders[i]);
    }
    return assess_and_carry_out(tool);
}
