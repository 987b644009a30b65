#include "cli/options.h"

#include "program.h"

#include <getopt.h>
#include <stdlib.h>
#include <string.h>

/* Each option has a letter, by which the commands list theirs. */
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
    {"all", no_argument, NULL, 'a'},
    {"map", required_argument, NULL, 'M'},
    {"strict", no_argument, NULL, 'S'},
    {"verbose", no_argument, NULL, 'v'},
    {"host-address", required_argument, NULL, 'H'},
    {"max-frame", required_argument, NULL, 'x'},
    {"trace", required_argument, NULL, 't'},
    {"via", required_argument, NULL, 'i'},
    {"via-timeout", required_argument, NULL, 'T'},
    {"dot", no_argument, NULL, 'd'},
    {"exact", no_argument, NULL, 'e'},
    {"load", no_argument, NULL, 'L'},
    {"disrupt", no_argument, NULL, 'D'},
    {"help", no_argument, NULL, 'h'},
    {"version", no_argument, NULL, 'V'},
    {NULL, 0, NULL, 0},
};

/* What the command line said: for each of known_options, its value, "" or NULL. */
struct given {
    const char *values[LENGTH_OF(known_options)];
    struct repeated maps;
    struct repeated host_addresses;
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
        struct repeated *repeated = letter == 'M'   ? &given->maps
                                    : letter == 'H' ? &given->host_addresses
                                                    : NULL;
        if (repeated != NULL) {
            repeated->all = grow(repeated->all, repeated->count, sizeof *repeated->all);
            repeated->all[repeated->count++] = optarg;
        } else if (optarg != NULL && value_of(given, letter) != NULL) {
            return fail_with(problem, "%.*s is given twice", length, word);
        }
        given->values[index_of(letter)] = optarg != NULL ? optarg : "";
    }
    return true;
}

static struct options options_from(const struct given *given)
{
    return (struct options){
        .file = value_of(given, 'o'),
        .permf = value_of(given, 'm'),
        .pconf = value_of(given, 'c'),
        .password_file = value_of(given, 'p'),
        .new_password_file = value_of(given, 'n'),
        .revision = value_of(given, 'r'),
        .save = value_of(given, 's') != NULL || value_of(given, 'e') != NULL,
        .yes = value_of(given, 'y') != NULL,
        .force = value_of(given, 'f') != NULL,
        .all = value_of(given, 'a') != NULL,
        .maps = given->maps,
        .host_addresses = given->host_addresses,
        .max_frame = value_of(given, 'x'),
        .trace = value_of(given, 't'),
        .via = value_of(given, 'i'),
        .via_timeout = value_of(given, 'T'),
        .strict = value_of(given, 'S') != NULL,
        .verbose = value_of(given, 'v') != NULL,
        .dot = value_of(given, 'd') != NULL,
        .exact = value_of(given, 'e') != NULL,
        .load = value_of(given, 'L') != NULL,
        .disrupt = value_of(given, 'D') != NULL,
        .json = value_of(given, 'j') != NULL,
        .help = value_of(given, 'h') != NULL,
        .version = value_of(given, 'V') != NULL,
        .reset_links = value_of(given, 'l') != NULL,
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
            options->letters[strlen(options->letters)] = (char)known_options[i].val;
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
    const char *stray = options->letters + strspn(options->letters, syntax->letters);

    if (*stray != '\0') {
        return fail_with(problem, "%s does not take --%s", options->command,
                         known_options[index_of(*stray)].name);
    }
    if (syntax->file != NULL && options->permf == NULL && options->pconf == NULL) {
        if (options->operand_count-- == 0) {
            return fail_with(problem, "%s needs %s", options->command, syntax->file);
        }
        options->file = *options->operands++;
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
    free(options->host_addresses.all);
}
