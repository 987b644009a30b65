/* smpzone-sim: runs a command in a simulated SAS domain. */
#include "common/complain.h"
#include "smpzone-sim/control/control.h"
#include "smpzone-sim/linux/driver.h"
#include "smpzone-sim/program/commands.h"

#include <stdlib.h>
#include <string.h>

static void print_usage(FILE *out)
{
    fputs("Usage: " PROGRAM " run [OPTION...] TOPOLOGY -- COMMAND [ARG...]\n"
          "       " PROGRAM " ctl VERB ...    (from inside COMMAND)\n"
          "       " PROGRAM " ctl -           (the same, for each line of input)\n\n"
          "Runs COMMAND in a simulated SAS domain, where host H sees expander N as\n"
          "/dev/bsg/expander-H:N, and exits with its status.\n\n"
          "Options:\n"
          "  --state DIR                        keep saved values in DIR between runs\n"
          "  --clock real|manual|virtual        manual moves by \"ctl advance\" and timeouts;\n"
          "                                     virtual also by sleeps, which take no time\n"
          "  --trace FILE                       write all frames to FILE, less passwords\n"
          "  --driver NAME                      a driver's sysfs tree, disks and timeouts\n"
          "  --hotplug                          nodes come and go as the kernel's do\n"
          "  --link-reset-ms MS                 a link is down for MS while it resets\n\n"
          "A driver is " DRIVER_NAMES ".\n\n"
          "Verbs:\n",
          out);
    control_print_usage(out);
}

static bool asks_for_help(const char *word)
{
    return word != NULL && (strcmp(word, "--help") == 0 || strcmp(word, "-h") == 0);
}

int main(int argc, char **argv)
{
    const char *first = argc > 1 ? argv[1] : "";

    if (asks_for_help(first) || (argc > 1 && asks_for_help(argv[2]))) {
        print_usage(stdout);
        return EXIT_SUCCESS;
    }
    if (strcmp(first, "--version") == 0) {
        printf(PROGRAM " %s\n", smpzone_version());
        return EXIT_SUCCESS;
    }
    if (strcmp(first, "run") == 0) {
        return run_main(argc - 1, argv + 1);
    }
    if (strcmp(first, "ctl") == 0) {
        return ctl_main(argc - 1, argv + 1);
    }
    if (argc > 1) {
        complain(PROGRAM, "unknown command \"%s\"", first);
    }
    print_usage(stderr);
    return EXIT_USAGE;
}
