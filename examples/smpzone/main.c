/* smpzone: shows and changes the zoning of SAS expanders. This file is its command line. */
#include "tool.h"

#include <getopt.h>
#include <stdarg.h>
#include <string.h>

/* Each option has a letter, by which the commands below list theirs. */
static const struct option known_options[] = {
    {"json", no_argument, NULL, 'j'},
    {"save", no_argument, NULL, 's'},
    {"yes", no_argument, NULL, 'y'},
    {"force", no_argument, NULL, 'f'},
    {"reset-links", no_argument, NULL, 'l'},
    {"permf", required_argument, NULL, 'm'},
    {"pconf", required_argument, NULL, 'c'},
    {"policy", required_argument, NULL, 'o'},
    {"password-file", required_argument, NULL, 'p'},
    {"new-password-file", required_argument, NULL, 'n'},
    {"revision", required_argument, NULL, 'r'},
    {"help", no_argument, NULL, 'h'},
    {"version", no_argument, NULL, 'V'},
    {NULL, 0, NULL, 0},
};

static const struct command_entry {
    const char *name;
    command *run;
    const char *letters;
    bool takes_policy;
    bool changes;
    size_t most_operands;
} commands[] = {
    {"list", command_list, "j", false, false, 0},
    {"show", command_show, "jo", false, false, SIZE_MAX},
    {"plan", command_plan, "jsyflmcp", true, false, SIZE_MAX},
    {"apply", command_apply, "jsyflmcp", true, true, SIZE_MAX},
    {"export", command_export, "jmc", false, false, SIZE_MAX},
    {"disable", command_disable, "jsyp", false, true, SIZE_MAX},
    {"password", command_password, "jsypn", false, true, SIZE_MAX},
    {"unlock", command_unlock, "jy", false, true, SIZE_MAX},
    {"decode", command_decode, "jr", false, false, 1},
};

static const char usage[] =
    "Usage: " PROGRAM " COMMAND [OPTION...] [ARGUMENT...]\n"
    "\n"
    "Commands:\n"
    "  list                       the expanders on this host\n"
    "  show [DEVICE...]           phys, devices, zones, who reaches whom, lock and save state\n"
    "  plan POLICY [DEVICE...]    what apply would change; changes nothing\n"
    "  apply POLICY [DEVICE...]   rezone, as one transaction\n"
    "  export [DEVICE...]         the present zoning as a policy, on standard output\n"
    "  disable [DEVICE...]        turn zoning off\n"
    "  password [DEVICE...]       set the zone manager password\n"
    "  unlock [DEVICE...]         release this host's stale lock\n"
    "  decode [FILE]              hex frames or a trace, field by field\n"
    "\n"
    "A DEVICE is /dev/bsg/expander-H:N or a SAS address. With none, the command takes the\n"
    "expanders that the policy names, or the only one.\n"
    "\n"
    "Options:\n"
    "  --save                     plan, apply, disable, password: outlast a power cycle\n"
    "  --yes, -y                  apply, disable: do not ask\n"
    "  --force                    apply: even if this host loses its management rights\n"
    "  --reset-links              apply: reset links between expanders where needed\n"
    "  --permf FILE               plan, apply, export: smp_utils' permission rows, for POLICY\n"
    "  --pconf FILE               plan, apply, export: smp_utils' phy descriptors, for POLICY\n"
    "  --policy FILE              show: take the names of zones from this policy\n"
    "  --password-file FILE       the present password; else ZERO, and then a prompt\n"
    "  --new-password-file FILE   password: the new one; else a prompt\n"
    "  --revision R               decode: sas2 (default), 07-305r2, 07-305r0 or 2006\n"
    "  --json                     write one JSON document to standard output\n"
    "  --help, -h, --version\n"
    "\n"
    "Exit status: 0 done or nothing to change, 1 failed, 2 bad usage or input,\n"
    "3 plan found changes.\n";

void warn(struct tool *tool, const char *format, ...)
{
    struct problem warning;
    va_list arguments;

    va_start(arguments, format);
    vsnprintf(warning.text, sizeof warning.text, format, arguments);
    va_end(arguments);
    complain(PROGRAM, "warning: %s", warning.text);
    if (tool->json != NULL) {
        put_text(json_object_object_get(tool->json, "warnings"), NULL, warning.text);
    }
}

/* What the command line said: for each of known_options, its value, "" or NULL. */
struct given {
    const char *values[LENGTH_OF(known_options)];
};

static size_t index_of(int letter)
{
    size_t index = 0;

    while (known_options[index].name != NULL && known_options[index].val != letter) {
        index++;
    }
    return index;
}

static const char *value_of(const struct given *given, int letter)
{
    return given->values[index_of(letter)];
}

/*
 * Abbreviations are refused: --password=SECRET would be taken for --password-file, and a later
 * option could make one ambiguous. No message repeats a value, for the same reason.
 */
static bool read_options(int argc, char **argv, struct given *given, struct problem *problem)
{
    for (int letter, index = -1;
         (letter = getopt_long(argc, argv, ":hy", known_options, &index)) != -1; index = -1) {
        const char *word = argv[optind - (index >= 0 && optarg == argv[optind - 1] ? 2 : 1)];
        int length = (int)strcspn(word, "=");

        if (letter == ':') {
            return fail_with(problem, "%s needs a value", word);
        }
        if (letter == '?' && optopt != 0 && word[1] != '-') {
            return fail_with(problem, "unknown option -%c; see " PROGRAM " --help", optopt);
        }
        if (letter == '?' ||
            (index >= 0 && (size_t)length != 2 + strlen(known_options[index].name))) {
            return fail_with(problem, "unknown option %.*s; see " PROGRAM " --help",
                             length < 60 ? length : 60, word);
        }
        if (optarg != NULL && value_of(given, letter) != NULL) {
            return fail_with(problem, "%.*s is given twice", length, word);
        }
        given->values[index_of(letter)] = optarg != NULL ? optarg : "";
    }
    return true;
}

static struct options options_from(const struct given *given)
{
    return (struct options){
        .policy = value_of(given, 'o'),
        .permf = value_of(given, 'm'),
        .pconf = value_of(given, 'c'),
        .password_file = value_of(given, 'p'),
        .new_password_file = value_of(given, 'n'),
        .revision = value_of(given, 'r'),
        .save = value_of(given, 's') != NULL,
        .yes = value_of(given, 'y') != NULL,
        .force = value_of(given, 'f') != NULL,
        .reset_links = value_of(given, 'l') != NULL,
    };
}

static enum exit_status run(struct tool *tool, const struct given *given, char **words,
                            size_t count)
{
    const struct command_entry *entry = commands;
    struct options *options = &tool->options;

    while (strcmp(entry->name, words[0]) != 0) {
        if (++entry == commands + LENGTH_OF(commands)) {
            return give_up(tool, EXIT_USAGE, "unknown command \"%.60s\"; see " PROGRAM " --help",
                           words[0]);
        }
    }
    for (size_t i = 0; known_options[i].name != NULL; i++) {
        if (given->values[i] != NULL && strchr(entry->letters, known_options[i].val) == NULL) {
            return give_up(tool, EXIT_USAGE, "%s does not take --%s", entry->name,
                           known_options[i].name);
        }
    }
    *options = options_from(given);
    options->changes = entry->changes;
    options->operands = words + 1;
    options->operand_count = count - 1;
    if (entry->takes_policy && options->permf == NULL && options->pconf == NULL) {
        if (options->operand_count-- == 0) {
            return give_up(tool, EXIT_USAGE, "%s needs a POLICY, or --permf or --pconf",
                           entry->name);
        }
        options->policy = *options->operands++;
    }
    if (options->operand_count > entry->most_operands) {
        return give_up(tool, EXIT_USAGE, "too many arguments for %s; see " PROGRAM " --help",
                       entry->name);
    }
    return entry->run(tool);
}

static enum exit_status dispatch(struct tool *tool, int argc, char **argv)
{
    struct given given = {0};

    if (!read_options(argc, argv, &given, &tool->problem)) {
        return EXIT_USAGE;
    }
    if (value_of(&given, 'h') != NULL || (optind < argc && strcmp(argv[optind], "help") == 0)) {
        fputs(usage, stdout);
        return EXIT_DONE;
    }
    if (value_of(&given, 'V') != NULL) {
        printf(PROGRAM " %s\n", smpzone_version());
        return EXIT_DONE;
    }
    if (optind == argc) {
        fputs(usage, stderr);
        return give_up(tool, EXIT_USAGE, "no command given");
    }
    if (value_of(&given, 'j') != NULL) {
        tool->json = json_object_new_object();
        put_array(tool->json, "warnings");
    }
    return run(tool, &given, &argv[optind], (size_t)(argc - optind));
}

int main(int argc, char **argv)
{
    struct tool tool = {0};
    enum exit_status status = dispatch(&tool, argc, argv);
    bool failed = status == EXIT_FAILED || status == EXIT_USAGE;

    if (tool.json != NULL) {
        if (failed) {
            put_text(tool.json, "error", tool.problem.text);
        }
        puts(json_object_to_json_string_ext(tool.json, JSON_C_TO_STRING_PRETTY |
                                                           JSON_C_TO_STRING_SPACED |
                                                           JSON_C_TO_STRING_NOSLASHESCAPE));
        json_object_put(tool.json);
    }
    if (failed) {
        complain(PROGRAM, "%s", tool.problem.text);
    }
    expanders_close(&tool);
    policy_free(tool.policy);
    if (fflush(stdout) != 0 || ferror(stdout)) {
        complain(PROGRAM, "cannot write to standard output");
        return EXIT_FAILED;
    }
    return (int)status;
}
