/* smpzone: shows and changes the zoning of SAS expanders. CMakeLists.txt lists its parts. */
#include "commands/commands.h"

#include "cli/progress.h"
#include "cli/usage.h"

#include <errno.h>
#include <string.h>

/* Options, by the letters of cli/options.c: of any command that sends frames, and of any change. */
#define SENDING_LOCALLY "jvaHxtr"
#define VIA "iT"
#define SENDING SENDING_LOCALLY VIA
#define CHANGING SENDING "sypSfl"

#define POLICY "a POLICY, or --permf or --pconf"

static const struct command_entry {
    const char *name;
    command *run;
    struct syntax syntax;
} commands[] = {
    {"list", command_list, {"jvHxtr" VIA, NULL, 0}},
    {"show", command_show, {SENDING "oMd", NULL, SIZE_MAX}},
    {"plan", command_plan, {CHANGING "mcM", POLICY, SIZE_MAX}},
    {"apply", command_apply, {CHANGING "mcM", POLICY, SIZE_MAX}},
    {"export", command_export, {SENDING "mc", NULL, SIZE_MAX}},
    {"disable", command_disable, {CHANGING, NULL, SIZE_MAX}},
    {"enable", command_enable, {CHANGING, NULL, SIZE_MAX}},
    {"backup", command_backup, {SENDING, NULL, SIZE_MAX}},
    {"restore", command_restore, {CHANGING "Me", "a FILE from backup", SIZE_MAX}},
    {"rescan", command_rescan, {SENDING_LOCALLY "y", NULL, 0}},
    {"password", command_password, {SENDING "sypn", NULL, SIZE_MAX}},
    {"unlock", command_unlock, {SENDING "y", NULL, SIZE_MAX}},
    {"check", command_check, {SENDING "LDyp", NULL, SIZE_MAX}},
    {"decode", command_decode, {"jr", NULL, 1}},
};

static bool set_up_via(const struct options *options, struct wiring *wiring,
                       struct problem *problem)
{
    uint64_t timeout_s = VIA_TIMEOUT_S;
    uint64_t address = 0;

    if (options->via == NULL) {
        return options->via_timeout == NULL || fail_with(problem, "--via-timeout needs --via");
    }
    if (options->via[strspn(options->via, " \t")] == '\0') {
        return fail_with(problem, "--via needs a command");
    }
    if (options->via_timeout != NULL &&
        (!parse_number(options->via_timeout, VIA_TIMEOUT_MAX_S, &timeout_s) || timeout_s == 0)) {
        return fail_with(problem,
                         "--via-timeout is a number of seconds from 1 to %u, not \"%.60s\"",
                         VIA_TIMEOUT_MAX_S, options->via_timeout);
    }
    for (size_t i = 0; i < options->operand_count; i++) {
        if (!parse_address(options->operands[i], &address)) {
            return fail_with(problem, "with --via, a DEVICE can only be a SAS address; quote a "
                                      "command that has arguments");
        }
    }
    wiring->via = via_new(options->via, (unsigned)timeout_s);
    return true;
}

/* A command that was given up is a failure, and the cause of whatever else went wrong after it. */
static enum exit_status close_via(struct via *via, enum exit_status status, struct problem *problem)
{
    const char *fault = via_fault(via);
    const struct problem effect = *problem;

    if (fault != NULL && status != EXIT_FAILED && status != EXIT_USAGE) {
        status = give_up(problem, EXIT_FAILED, "%s", fault);
    } else if (fault != NULL && strstr(effect.text, fault) == NULL) {
        status = give_up(problem, EXIT_FAILED, "%s; after that, %s", fault, effect.text);
    }
    via_free(via);
    return status;
}

static bool set_up_wiring(const struct options *options, struct wiring *wiring,
                          struct problem *problem)
{
    uint64_t limit = 0;

    if (options->max_frame != NULL && (!parse_number(options->max_frame, UINT16_MAX, &limit) ||
                                       limit < SMPZONE_CLIENT_FRAME_MIN)) {
        return fail_with(problem, "--max-frame is a number of bytes from %u to %u, not \"%.60s\"",
                         SMPZONE_CLIENT_FRAME_MIN, SMPZONE_FRAME_MAX, options->max_frame);
    }
    wiring->max_frame = (uint16_t)(limit < SMPZONE_FRAME_MAX ? limit : SMPZONE_FRAME_MAX);
    if (options->revision != NULL && !parse_revision(options->revision, &wiring->revision)) {
        return fail_with(problem, "--revision is " REVISION_HINT ", not \"%.60s\"",
                         options->revision);
    }
    if (!smpzone_revision_is_supported(wiring->revision)) {
        return fail_with(problem, "this build leaves the draft revisions out");
    }
    wiring->heartbeat = progress_beat;
    if (options->trace == NULL) {
        return true;
    }
    wiring->trace = strcmp(options->trace, "-") == 0 ? stderr : fopen(options->trace, "w");
    return wiring->trace != NULL || fail_at(problem, options->trace, 0, "%s", strerror(errno));
}

/* A trace that could not be written does not undo what the command did. */
static void close_trace(FILE *trace, const char *path, struct warnings *warnings)
{
    if (trace != NULL && trace != stderr && (ferror(trace) | fclose(trace)) != 0) {
        warn(warnings, "%s: the trace could not be written whole", path);
    }
}

static enum exit_status run(struct options *options, struct fabric *fabric, struct output *output)
{
    for (const struct command_entry *entry = commands; entry < commands + LENGTH_OF(commands);
         entry++) {
        if (strcmp(entry->name, options->command) == 0) {
            return options_check(options, &entry->syntax, &output->problem) &&
                           set_up_via(options, &fabric->wiring, &output->problem) &&
                           set_up_wiring(options, &fabric->wiring, &output->problem)
                       ? entry->run(options, fabric, output)
                       : EXIT_USAGE;
        }
    }
    return give_up(&output->problem, EXIT_USAGE,
                   "unknown command \"%.60s\"; see " PROGRAM " --help", options->command);
}

static enum exit_status dispatch(struct options *options, struct fabric *fabric,
                                 struct output *output)
{
    if (options->help) {
        fputs(usage, stdout);
        return EXIT_DONE;
    }
    if (options->version) {
        printf(PROGRAM " %s\n", smpzone_version());
        return EXIT_DONE;
    }
    if (options->command == NULL) {
        fputs(usage, stderr);
        return give_up(&output->problem, EXIT_USAGE, "no command given");
    }
    output->verbose = options->verbose;
    if (options->json) {
        output_use_json(output);
    }
    return run(options, fabric, output);
}

int main(int argc, char **argv)
{
    struct options options;
    struct fabric fabric = {0};
    struct output output = {0};
    enum exit_status status = options_read(&options, argc, argv, &output.problem)
                                  ? dispatch(&options, &fabric, &output)
                                  : EXIT_USAGE;

    close_trace(fabric.wiring.trace, options.trace, &output.warnings);
    fabric_reset(&fabric);
    status = close_via(fabric.wiring.via, status, &output.problem);
    options_free(&options);
    return (int)output_finish(&output, status);
}
