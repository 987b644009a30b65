/*
 * promises [--first] [--verbose] [STATES [FIRST_SEED]]
 *
 * Takes random domains through random histories of the tool's commands, stops after every changing
 * frame, disturbs the domain, and checks the three promises of smpzone_manager_apply(). The oracle
 * knows only the commands, and what the simulator lets through.
 *
 * --first ends at the first command that fails. --verbose prints the history of each that does, and
 * not only of the first. Each failure is a line that starts with its name:
 *
 *   LEAK, RIGHTS-GAINED  a host has what neither zoning gives it, and that was not announced
 *   LOSS, RIGHTS-LOST    a host lacks what both give it, likewise
 *   WRONG-END            a command succeeded, and the hosts do not have what it asked for
 *   DEAD-END             an ordinary policy, a repeat, or `enable` after `disable` was refused
 *   BROKE-DOWN           a plan failed under way, though nothing disturbed it
 *   REFUSED-BUT-CHANGED  a command was refused, and left other values than it found
 *   BORROWED             a policy, repeated if it was killed, left a borrowed number in use
 *   UNSETTLED            a policy that has been applied still has something to do
 *   ANNOUNCED            an ordinary policy announced that it may break a promise
 *   UNTESTED             a route or a kind was never judged; only without FIRST_SEED
 *   SET-UP               a domain could not be made ready
 */
#include "life.h"

#include "common/problem.h"

#include <stdlib.h>
#include <string.h>

struct arguments {
    struct reporting reporting;
    unsigned long numbers[2]; /* STATES and FIRST_SEED */
    size_t number_count;
};

static bool read_argument(struct arguments *arguments, const char *word)
{
    char *end = NULL;

    if (strcmp(word, "--first") == 0) {
        arguments->reporting.stops_at_first = true;
    } else if (strcmp(word, "--verbose") == 0) {
        arguments->reporting.is_verbose = true;
    } else if (arguments->number_count < LENGTH_OF(arguments->numbers)) {
        arguments->numbers[arguments->number_count++] = strtoul(word, &end, 10);
        return end != word && *end == '\0';
    } else {
        return false;
    }
    return true;
}

int main(int argc, char **argv)
{
    struct arguments arguments = {.numbers = {80000, 1}};
    struct tally tally = {0};

    for (int i = 1; i < argc; i++) {
        if (!read_argument(&arguments, argv[i])) {
            fputs("usage: promises [--first] [--verbose] [STATES [FIRST_SEED]]\n", stderr);
            return 2;
        }
    }
    /* At a terminal, the tool would ask for a password. */
    if (freopen("/dev/null", "r", stdin) == NULL) {
        return EXIT_FAILURE;
    }
    for (unsigned long seed = arguments.numbers[1]; tally.states < arguments.numbers[0]; seed++) {
        live(seed, &arguments.reporting, &tally);
        if (tally.failed != 0 && arguments.reporting.stops_at_first) {
            return EXIT_FAILURE;
        }
        if (tally.histories >= arguments.numbers[0]) {
            break; /* a tool that does nothing at all makes no states */
        }
    }
    bool is_covered = arguments.number_count > 1 || check_coverage(&tally);
    print_tally(&tally);
    return tally.failed == 0 && is_covered ? EXIT_SUCCESS : EXIT_FAILURE;
}
