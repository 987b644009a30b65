/* smpzone: shows and changes the zoning of SAS expanders. CMakeLists.txt lists its parts. */
#include "commands/commands.h"

#include "cli/signals.h"
#include "cli/usage.h"
#include "via/child.h"

#include <string.h>

/* The options of any command that sends frames, and then of those that do more. */
#define SENDING_LOCALLY                                                                   \
    (OPTION_JSON | OPTION_VERBOSE | OPTION_ALL | OPTION_HOST_ADDRESS | OPTION_MAX_FRAME | \
     OPTION_TRACE | OPTION_REVISION)
#define SENDING (SENDING_LOCALLY | OPTION_VIA | OPTION_VIA_TIMEOUT)
#define LOCKING (SENDING | OPTION_YES | OPTION_PASSWORD_FILE)
#define CHANGING \
    (LOCKING | OPTION_SAVE | OPTION_STRICT | OPTION_ACCEPT | OPTION_FORCE | OPTION_RESET_LINKS)
#define TABLE_FILES (OPTION_PERMF | OPTION_PCONF)

#define POLICY "a POLICY, or --permf or --pconf"

static const struct command_entry {
    const char *name;
    command *run;
    struct syntax syntax;
} commands[] = {
    {"list", command_list, {SENDING & ~OPTION_ALL, NULL, 0}},
    {"show", command_show, {SENDING | OPTION_POLICY | OPTION_MAP | OPTION_DOT, NULL, SIZE_MAX}},
    {"plan", command_plan, {CHANGING | TABLE_FILES | OPTION_MAP, POLICY, SIZE_MAX}},
    {"apply", command_apply, {CHANGING | TABLE_FILES | OPTION_MAP, POLICY, SIZE_MAX}},
    {"export", command_export, {SENDING | TABLE_FILES | OPTION_PORTABLE, NULL, SIZE_MAX}},
    {"disable", command_disable, {CHANGING, NULL, SIZE_MAX}},
    {"enable", command_enable, {CHANGING, NULL, SIZE_MAX}},
    {"backup", command_backup, {SENDING, NULL, SIZE_MAX}},
    {"restore",
     command_restore,
     {CHANGING | OPTION_MAP | OPTION_EXACT, "a FILE from backup", SIZE_MAX}},
    {"rescan", command_rescan, {SENDING_LOCALLY | OPTION_YES, NULL, 0}},
    {"password",
     command_password,
     {LOCKING | OPTION_SAVE | OPTION_NEW_PASSWORD_FILE, NULL, SIZE_MAX}},
    {"unlock", command_unlock, {SENDING | OPTION_YES, NULL, SIZE_MAX}},
    {"check", command_check, {LOCKING | OPTION_LOAD | OPTION_DISRUPT, NULL, SIZE_MAX}},
    {"decode", command_decode, {OPTION_JSON | OPTION_REVISION, NULL, 1}},
};

static enum exit_status run_in_session(command *run, const struct options *options,
                                       struct output *output)
{
    struct session session = {.options = options, .output = output};
    enum exit_status status = session_open(&session);

    return session_close(&session, status == EXIT_DONE ? run(&session) : status);
}

static enum exit_status run(struct options *options, struct output *output)
{
    for (const struct command_entry *entry = commands; entry < commands + LENGTH_OF(commands);
         entry++) {
        if (strcmp(entry->name, options->command) == 0) {
            return options_check(options, &entry->syntax, &output->problem)
                       ? run_in_session(entry->run, options, output)
                       : EXIT_USAGE;
        }
    }
    return give_up(&output->problem, EXIT_USAGE,
                   "unknown command \"%.60s\"; see " PROGRAM " --help", options->command);
}

static enum exit_status dispatch(struct options *options, struct output *output)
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
    return run(options, output);
}

int main(int argc, char **argv)
{
    struct options options;
    struct output output = {0};

    signals_catch(child_stop_any);
    enum exit_status status = options_read(&options, argc, argv, &output.problem)
                                  ? dispatch(&options, &output)
                                  : EXIT_USAGE;
    options_free(&options);
    return (int)output_finish(&output, status);
}
