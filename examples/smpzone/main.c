/* smpzone: shows and changes the zoning of SAS expanders. CMakeLists.txt lists its parts. */
#include "commands/commands.h"

#include <string.h>

static const struct command_entry {
    const char *name;
    command *run;
    struct syntax syntax;
} commands[] = {
    {"list", command_list, {"j", false, 0}},
    {"show", command_show, {"joaM", false, SIZE_MAX}},
    {"plan", command_plan, {"jsyflmcpaM", true, SIZE_MAX}},
    {"apply", command_apply, {"jsyflmcpaM", true, SIZE_MAX}},
    {"export", command_export, {"jmca", false, SIZE_MAX}},
    {"disable", command_disable, {"jsypa", false, SIZE_MAX}},
    {"password", command_password, {"jsypna", false, SIZE_MAX}},
    {"unlock", command_unlock, {"jya", false, SIZE_MAX}},
    {"decode", command_decode, {"jr", false, 1}},
};

static enum exit_status run(struct options *options, struct fabric *fabric, struct output *output)
{
    for (const struct command_entry *entry = commands; entry < commands + LENGTH_OF(commands);
         entry++) {
        if (strcmp(entry->name, options->command) == 0) {
            return options_check(options, &entry->syntax, &output->problem)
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

    fabric_close(&fabric);
    options_free(&options);
    return (int)output_finish(&output, status);
}
