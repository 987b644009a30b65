#include "cli/options.h"

#include "common/memory.h"
#include "program.h"

#include <getopt.h>
#include <stdlib.h>
#include <string.h>

static const struct option known_options[] = {
    {"json", no_argument, NULL, OPTION_JSON},
    {"save", no_argument, NULL, OPTION_SAVE},
    {"yes", no_argument, NULL, OPTION_YES},
    {"force", no_argument, NULL, OPTION_FORCE},
    {"reset-links", no_argument, NULL, OPTION_RESET_LINKS},
    {"permf", required_argument, NULL, OPTION_PERMF},
    {"pconf", required_argument, NULL, OPTION_PCONF},
    {"policy", required_argument, NULL, OPTION_POLICY},
    {"password-file", required_argument, NULL, OPTION_PASSWORD_FILE},
    {"new-password-file", required_argument, NULL, OPTION_NEW_PASSWORD_FILE},
    {"revision", required_argument, NULL, OPTION_REVISION},
    {"all", no_argument, NULL, OPTION_ALL},
    {"map", required_argument, NULL, OPTION_MAP},
    {"strict", no_argument, NULL, OPTION_STRICT},
    {"accept", required_argument, NULL, OPTION_ACCEPT},
    {"verbose", no_argument, NULL, OPTION_VERBOSE},
    {"host-address", required_argument, NULL, OPTION_HOST_ADDRESS},
    {"max-frame", required_argument, NULL, OPTION_MAX_FRAME},
    {"trace", required_argument, NULL, OPTION_TRACE},
    {"via", required_argument, NULL, OPTION_VIA},
    {"via-timeout", required_argument, NULL, OPTION_VIA_TIMEOUT},
    {"dot", no_argument, NULL, OPTION_DOT},
    {"exact", no_argument, NULL, OPTION_EXACT},
    {"portable", no_argument, NULL, OPTION_PORTABLE},
    {"load", no_argument, NULL, OPTION_LOAD},
    {"disrupt", no_argument, NULL, OPTION_DISRUPT},
    {"help", no_argument, NULL, OPTION_HELP},
    {"version", no_argument, NULL, OPTION_VERSION},
    {NULL, 0, NULL, 0},
};

/* What the command line said: for each of known_options, its value, "" or NULL. */
struct given {
    const char *values[LENGTH_OF(known_options)];
    struct repeated maps;
    struct repeated host_addresses;
    struct repeated accepted;
};

static size_t index_of(int name)
{
    size_t index = 0;

    while (known_options[index].name != NULL && known_options[index].val != name) {
        index++;
    }
    return index;
}

static const char *value_of(const struct given *given, int name)
{
    return given->values[index_of(name)];
}

/* NULL for an option that may be given only once. */
static struct repeated *repeats_of(struct given *given, int name)
{
    switch (name) {
    case OPTION_MAP:
        return &given->maps;
    case OPTION_HOST_ADDRESS:
        return &given->host_addresses;
    case OPTION_ACCEPT:
        return &given->accepted;
    default:
        return NULL;
    }
}

/*
 * Abbreviations are refused: --password=SECRET would be taken for --password-file, and a later
 * option could make one ambiguous. No message repeats a value, for the same reason.
 */
static bool read_options(int argc, char **argv, struct given *given, struct problem *problem)
{
    for (int code, index = -1; (code = getopt_long(argc, argv, ":hy", known_options, &index)) != -1;
         index = -1) {
        const char *word = argv[optind - (index >= 0 && optarg == argv[optind - 1] ? 2 : 1)];
        int length = (int)strcspn(word, "=");

        if (code == ':') {
            return fail_with(problem, "%s needs a value", word);
        }
        if (code == '?' && optopt != 0 && word[1] != '-') {
            return fail_with(problem, "unknown option -%c; see " PROGRAM " --help", optopt);
        }
        if (code == '?' ||
            (index >= 0 && (size_t)length != 2 + strlen(known_options[index].name))) {
            return fail_with(problem, "unknown option %.*s; see " PROGRAM " --help",
                             length < 60 ? length : 60, word);
        }
        int name = code == 'y' ? OPTION_YES : code == 'h' ? OPTION_HELP : code;
        struct repeated *repeated = repeats_of(given, name);
        if (repeated != NULL) {
            repeated->all = grow(repeated->all, repeated->count, sizeof *repeated->all);
            repeated->all[repeated->count++] = optarg;
        } else if (optarg != NULL && value_of(given, name) != NULL) {
            return fail_with(problem, "%.*s is given twice", length, word);
        }
        given->values[index_of(name)] = optarg != NULL ? optarg : "";
    }
    return true;
}

static struct options options_from(const struct given *given)
{
    return (struct options){
        .file = value_of(given, OPTION_POLICY),
        .permf = value_of(given, OPTION_PERMF),
        .pconf = value_of(given, OPTION_PCONF),
        .password_file = value_of(given, OPTION_PASSWORD_FILE),
        .new_password_file = value_of(given, OPTION_NEW_PASSWORD_FILE),
        .revision = value_of(given, OPTION_REVISION),
        .save = value_of(given, OPTION_SAVE) != NULL || value_of(given, OPTION_EXACT) != NULL,
        .yes = value_of(given, OPTION_YES) != NULL,
        .force = value_of(given, OPTION_FORCE) != NULL,
        .all = value_of(given, OPTION_ALL) != NULL,
        .maps = given->maps,
        .accepted = given->accepted,
        .host_addresses = given->host_addresses,
        .max_frame = value_of(given, OPTION_MAX_FRAME),
        .trace = value_of(given, OPTION_TRACE),
        .via = value_of(given, OPTION_VIA),
        .via_timeout = value_of(given, OPTION_VIA_TIMEOUT),
        .strict = value_of(given, OPTION_STRICT) != NULL,
        .verbose = value_of(given, OPTION_VERBOSE) != NULL,
        .dot = value_of(given, OPTION_DOT) != NULL,
        .exact = value_of(given, OPTION_EXACT) != NULL,
        .portable = value_of(given, OPTION_PORTABLE) != NULL,
        .load = value_of(given, OPTION_LOAD) != NULL,
        .disrupt = value_of(given, OPTION_DISRUPT) != NULL,
        .json = value_of(given, OPTION_JSON) != NULL,
        .help = value_of(given, OPTION_HELP) != NULL,
        .version = value_of(given, OPTION_VERSION) != NULL,
        .reset_links = value_of(given, OPTION_RESET_LINKS) != NULL,
    };
}

bool options_read(struct options *options, int argc, char **argv, struct problem *problem)
{
    struct given given = {0};
    bool ok = read_options(argc, argv, &given, problem);

    *options = options_from(&given);
    if (!ok) {
        return false;
    }
    for (size_t i = 0; known_options[i].name != NULL; i++) {
        if (given.values[i] != NULL) {
            options->given |= (unsigned)known_options[i].val;
        }
    }
    if (optind < argc) {
        options->command = argv[optind];
        options->operands = &argv[optind + 1];
        options->operand_count = (size_t)(argc - optind - 1);
        options->help |= strcmp(options->command, "help") == 0;
    }
    return true;
}

bool options_check(struct options *options, const struct syntax *syntax, struct problem *problem)
{
    for (const struct option *option = known_options; option->name != NULL; option++) {
        if ((options->given & ~syntax->options & (unsigned)option->val) != 0) {
            return fail_with(problem, "%s does not take --%s", options->command, option->name);
        }
    }
    if (syntax->file != NULL && options->permf == NULL && options->pconf == NULL) {
        if (options->operand_count-- == 0) {
            return fail_with(problem, "%s needs %s", options->command, syntax->file);
        }
        options->file = *options->operands++;
    }
    if (options->accepted.count != 0 && !options->strict) {
        return fail_with(problem,
                         "--accept needs --strict, without which every hazard is accepted");
    }
    if (options->dot && options->json) {
        return fail_with(problem, "give either --dot or --json, not both");
    }
    if (options->all && options->operand_count > 0) {
        return fail_with(problem, "give either --all or DEVICE, not both");
    }
    return options->operand_count <= syntax->most_operands ||
           fail_with(problem, "too many arguments for %s; see " PROGRAM " --help",
                     options->command);
}

void options_free(struct options *options)
{
    free(options->maps.all);
    free(options->accepted.all);
    free(options->host_addresses.all);
}
