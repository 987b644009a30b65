#include "runner.h"

#include "machine.h"

#include "commands/commands.h"
#include "common/notation.h"

#include <stdlib.h>

#define WORD_SIZE 32

/* What main() would have, and the storage behind its options. */
struct process {
    struct run *run;
    struct options options;
    struct output output;
    struct session session;
    unsigned stops_before_plan;
    FILE *file; /* the policy or the backup */
    char path[WORD_SIZE];
    char addresses[EXPANDERS_MAX][WORD_SIZE];
    char *operands[EXPANDERS_MAX];
};

static void before_plan(void *context, const struct smpzone_member *members, size_t count)
{
    struct process *process = context;

    process->stops_before_plan = process->run->stops;
    for (size_t i = 0; i < count; i++) {
        note_announcements(&process->run->announced, &members[i].report, process->session.domain);
    }
}

static void after_plan(void *context, enum smpzone_status status)
{
    struct process *process = context;

    process->run->broke_down |=
        status != SMPZONE_OK && process->run->stops != process->stops_before_plan;
}

static void after_change(void *context, uint8_t function)
{
    struct run *run = ((struct process *)context)->run;

    run->stops++;
    if (run->stopped != NULL) {
        run->stopped(run->context, function);
    }
}

static void give_file(struct process *process, const char *text)
{
    process->file = tmpfile();
    if (process->file == NULL || fputs(text, process->file) < 0 || fflush(process->file) != 0) {
        abort();
    }
    snprintf(process->path, sizeof process->path, "/proc/self/fd/%d", fileno(process->file));
    process->options.file = process->path;
}

static void give_expanders(struct process *process, unsigned expanders)
{
    for (size_t i = 0; i < EXPANDERS_MAX; i++) {
        if (is_in(expanders, i)) {
            snprintf(process->addresses[i], WORD_SIZE, ADDRESS_FORMAT, expander_address(i));
            process->operands[process->options.operand_count++] = process->addresses[i];
        }
    }
    process->options.operands = process->operands;
}

static void give_arguments(struct process *process, const struct run *run)
{
    const struct command *line = run->line;

    process->options = (struct options){.yes = true,
                                        .save = line->save,
                                        .exact = line->exact,
                                        .strict = line->strict,
                                        .reset_links = line->reset_links};
    if (line->verb == VERB_APPLY) {
        char *text = policy_text(&line->policy, run->tree);

        give_file(process, text);
        free(text);
    } else if (line->verb == VERB_RESTORE) {
        give_file(process, run->backup);
    } else {
        give_expanders(process, line->expanders);
    }
}

static enum exit_status call_command(struct process *process, enum verb verb)
{
    static command *const commands[] = {[VERB_APPLY] = command_apply,
                                        [VERB_RESTORE] = command_restore,
                                        [VERB_ENABLE] = command_enable,
                                        [VERB_DISABLE] = command_disable,
                                        [VERB_BACKUP] = command_backup};
    struct session *session = &process->session;

    *session = (struct session){.options = &process->options, .output = &process->output};
    enum exit_status status = session_open(session);
    status = session_close(session, status == EXIT_DONE ? commands[verb](session) : status);
    return output_finish(&process->output, status);
}

/* In glibc the standard streams are variables. The descriptors stay, for a sanitizer's report. */
static void call_with_streams_caught(struct process *process, struct run *run)
{
    FILE *real_out = stdout;
    FILE *real_err = stderr;
    size_t sizes[2];

    stdout = open_text(&run->out, &sizes[0]);
    stderr = open_text(&run->err, &sizes[1]);
    run->succeeded = call_command(process, run->line->verb) == EXIT_DONE;
    fclose(stdout);
    fclose(stderr);
    stdout = real_out;
    stderr = real_err;
}

void run_command(struct run *run)
{
    struct process process = {.run = run};

    give_arguments(&process, run);
    machine_use(&(struct machine){run->domain, before_plan, after_plan, after_change, &process});
    call_with_streams_caught(&process, run);
    machine_use(&(struct machine){0});
    if (process.file != NULL) {
        fclose(process.file);
    }
}

void run_free(struct run *run)
{
    free(run->out);
    free(run->err);
}
