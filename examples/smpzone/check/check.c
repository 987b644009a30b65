#include "check/check.h"

#include "check/kept.h"
#include "check/restore.h"
#include "check/rules/rule.h"

#include <stdio.h>
#include <string.h>

static const struct {
    const struct rule *rules;
    enum check_level level;
} lists[] = {
    {rules_of_frames, CHECK_READ},
    {rules_of_general, CHECK_READ},
    {rules_of_discover, CHECK_READ},
    {rules_of_phy_values, CHECK_READ},
    {rules_of_discover_list, CHECK_READ},
    {rules_of_table_values, CHECK_READ},
    {rules_of_report_password, CHECK_READ},
    {rules_of_report_table, CHECK_READ},
    {rules_of_lock, CHECK_LOAD},
    {rules_of_load_table, CHECK_LOAD},
    {rules_of_load_phys, CHECK_LOAD},
    {rules_of_load_enabled, CHECK_LOAD},
    {rules_of_unlock, CHECK_LOAD},
    {rules_of_activate, CHECK_DISRUPT},
    {rules_of_save, CHECK_DISRUPT},
    {rules_of_zoning, CHECK_DISRUPT},
    {rules_of_password, CHECK_DISRUPT},
};

struct run {
    struct probe probe;
    struct state found;
    struct spares spares;
    char unreadable[CHECK_DETAIL_SIZE]; /* why not all of it was found, or "" */
    bool has_written;
    struct check_summary *summary;
};

const char *check_level_name(enum check_level level)
{
    static const char *const names[] = {"read", "load", "disrupt"};

    return names[level];
}

const char *check_basis_name(enum check_basis basis)
{
    static const char *const names[] = {"required", "ruling", "unconfirmed", "optional"};

    return names[basis];
}

const char *check_verdict_name(enum check_verdict verdict)
{
    static const char *const names[] = {"pass", "fail", "skipped", "agrees", "differs"};

    return names[verdict];
}

static void put_back(struct run *run)
{
    struct probe *probe = &run->probe;

    if (!restore_touched(probe)) {
        snprintf(run->summary->left, sizeof run->summary->left, "%s", probe->detail);
        probe_halt(probe, "the expander could not be put back as it was");
    }
}

static void announce(const struct run *run, const char *name)
{
    const struct check_options *options = run->probe.options;

    if (options->starting != NULL) {
        options->starting(options->context, name);
    }
}

/* The line comes after the unlock, so a reader that blocks cannot keep the expander locked. */
static void run_rule(struct run *run, const struct rule *rule, enum check_level level)
{
    struct probe *probe = &run->probe;
    const struct check_options *options = probe->options;
    bool is_ruling = rule->basis == CHECK_REQUIRED && !clause_binds(rule->clause, probe->revision);
    char detail[CHECK_DETAIL_SIZE];
    struct check_line line = {.name = rule->name,
                              .rule = rule->text,
                              .clause = clause_name(rule->clause, probe->revision),
                              .level = level,
                              .basis = is_ruling ? CHECK_RULING : rule->basis,
                              .detail = detail};

    probe_begin(probe, line.basis == CHECK_REQUIRED);
    if (need_that(probe, level <= options->level, "needs --%s", check_level_name(level)) &&
        need_that(probe, probe->restoring || probe->halted[0] == '\0', "%s", probe->halted)) {
        announce(run, rule->name);
        probe->level = level;
        rule->test(probe);
    }
    line.verdict = probe->verdict;
    memcpy(detail, probe->detail, sizeof detail);
    put_back(run);
    run->summary->counts[line.verdict]++;
    if (options->finished != NULL) {
        options->finished(options->context, &line);
    }
}

static void run_list(struct run *run, const struct rule *rules, enum check_level level)
{
    const struct check_options *options = run->probe.options;

    for (const struct rule *rule = rules; rule->name != NULL; rule++) {
        if ((rule->revisions >> options->revision & 1U) != 0 &&
            (options->only == NULL || strcmp(options->only, rule->name) == 0)) {
            run_rule(run, rule, level);
        }
    }
}

/* One code means different things in two revisions, so nothing more is sent on a wrong guess. */
static void identify(struct run *run)
{
    struct probe *probe = &run->probe;
    const struct general *general = &run->found.general;

    if (probe->halted[0] != '\0') {
        return;
    }
    announce(run, "reading");
    probe_begin(probe, true);
    run->found.general = state_general(probe);
    if (probe->ended) {
        probe_halt(probe, "REPORT GENERAL failed: %.160s", probe->detail);
    } else if (general->long_response && !is_sas2(probe)) {
        probe_halt(probe, "it speaks sas2, and no draft; leave out --revision");
    } else if (!general->zoning_supported) {
        probe_halt(probe, "it is SAS-1.1, or not a zoning expander");
    } else if (!general->long_response && is_sas2(probe)) {
        probe_halt(probe, "it speaks a draft; say which with --revision");
    }
}

static void read_part(struct run *run, void (*read)(struct probe *probe, struct state *state))
{
    struct probe *probe = &run->probe;

    probe_begin(probe, true);
    if (probe->halted[0] == '\0') {
        read(probe, &run->found);
    }
    if (probe->ended) {
        memcpy(run->unreadable, probe->detail, sizeof run->unreadable);
    }
}

/* A default table that cannot be read is no obstacle: only a blank one then counts as factory. */
static void look_for_kept_zoning(struct run *run)
{
    struct probe *probe = &run->probe;
    bool may_write = probe->halted[0] == '\0' && probe->options->level != CHECK_READ;

    probe_begin(probe, true);
    if (may_write && !run->found.general.enabled && has_save_field(probe)) {
        state_table(probe, SMPZONE_REPORT_DEFAULT, &run->found.defaults);
    }
    probe->keeps_zoning = kept_zoning_in(&run->found);
}

/* Nothing is written to an expander that could not be put back, or that is in use by a manager. */
static void prepare_to_write(struct run *run)
{
    struct probe *probe = &run->probe;

    probe_begin(probe, true);
    if (probe->halted[0] != '\0' || probe->options->level == CHECK_READ) {
        return;
    }
    announce(run, "locking");
    if (run->unreadable[0] != '\0') {
        probe_halt(probe, "its values could not be read: %.160s", run->unreadable);
    } else if (run->found.general.locked) {
        probe_halt(probe, "a zone manager holds the lock, and may have changes staged");
    }
    probe->level = CHECK_LOAD;
    state_wait_for_save(probe);
    step_lock(probe);
    if (probe->ended) {
        probe_halt(probe, "it could not be locked: %.160s", probe->detail);
    }
    run->has_written = probe->touched.lock;
    put_back(run);
}

static void left_as_found(struct probe *probe)
{
    if (!state_expect_as_found(probe) && probe->verdict == CHECK_SKIPPED) {
        probe_halt(probe, "its values could not be read back: %.160s", probe->detail);
    }
}

/* The proof is attempted whatever halted the check, and is the last word on what is left. */
static void prove(struct run *run)
{
    static const struct rule proof[] = {
        {"left-as-found", left_as_found, CHECK_REQUIRED, OF_ACTIVATE_STEP, IN_ALL,
         "After the check, the current and saved values that can be read are as they were"},
        {0}};

    run->probe.restoring = run->has_written;
    run_list(run, proof, CHECK_LOAD);
}

static struct probe new_probe(struct smpzone_client *client, const struct check_options *options)
{
    return (struct probe){.client = client, .options = options, .revision = options->revision};
}

bool check_run(struct smpzone_client *client, const struct check_options *options,
               struct check_summary *summary)
{
    struct run run = {.probe = new_probe(client, options), .summary = summary};

    *summary = (struct check_summary){0};
    run.probe.found = &run.found;
    run.probe.spares = &run.spares;
    run_list(&run, rules_of_identity, CHECK_READ);
    identify(&run);
    read_part(&run, state_read_phys);
    read_part(&run, state_read_tables);
    look_for_kept_zoning(&run);
    run.spares = spares_choose(&run.found, run.probe.keeps_zoning);
    for (size_t i = 0; i < sizeof lists / sizeof lists[0]; i++) {
        if (lists[i].level == CHECK_LOAD && lists[i - 1].level == CHECK_READ) {
            prepare_to_write(&run);
        }
        run_list(&run, lists[i].rules, lists[i].level);
    }
    prove(&run);
    snprintf(summary->obstacle, sizeof summary->obstacle, "%s",
             run.probe.halted[0] != '\0' ? run.probe.halted : run.unreadable);
    return summary->counts[CHECK_FAIL] == 0 && summary->obstacle[0] == '\0';
}

bool check_password_is_refused(struct smpzone_client *client, const struct check_options *options)
{
    struct probe probe = new_probe(client, options);
    const struct request request = request_lock(&probe, LOCK_LIMIT_USUAL);

    probe.level = options->level;
    probe_begin(&probe, true);
    const struct general general = state_general(&probe);
    need_that(&probe, general.zoning_supported && !general.locked, "it cannot be locked");
    const struct reply reply = probe_send(&probe, &request);
    restore_touched(&probe);
    return reply.result == probe_code(&probe, SMPZONE_RESULT_NO_MANAGEMENT_ACCESS_RIGHTS);
}
