/* smpzone-sim run. */
#include "smpzone-sim/program/commands.h"

#include "smpzone-sim/engine/engine.h"
#include "smpzone-sim/linux/server.h"
#include "smpzone-sim/program/command.h"
#include "smpzone-sim/topology/topology.h"

#include "common/complain.h"
#include "common/text.h"

#include <errno.h>
#include <getopt.h>
#include <stdlib.h>

#define HOTPLUG_LINK_RESET_MS 100U
#define LINK_RESET_MS_MAX 3600000U

struct options {
    const char *state;
    const char *trace;
    const char *topology;
    char **command;
    enum clock_kind clock;
    const struct driver *driver;
    bool hotplug;
    uint64_t link_reset_ms; /* 0 unless given */
};

static bool parse_clock(const char *text, enum clock_kind *clock)
{
    static const char *const names[] = {
        [REAL_CLOCK] = "real", [MANUAL_CLOCK] = "manual", [VIRTUAL_CLOCK] = "virtual"};

    for (size_t i = 0; i < LENGTH_OF(names); i++) {
        if (strcmp(text, names[i]) == 0) {
            *clock = (enum clock_kind)i;
            return true;
        }
    }
    return false;
}

/* `word` is the last one that getopt_long() took. */
static bool take_option(int option, const char *word, struct options *options,
                        struct problem *problem)
{
    switch (option) {
    case 's':
        options->state = optarg;
        return true;
    case 't':
        options->trace = optarg;
        return true;
    case 'p':
        options->hotplug = true;
        return true;
    case 'c':
        return parse_clock(optarg, &options->clock) ||
               fail_with(problem, "--clock is real, manual or virtual, not \"%.60s\"", optarg);
    case 'd':
        options->driver = driver_find(optarg);
        return options->driver != NULL ||
               fail_with(problem, "--driver is " DRIVER_NAMES ", not \"%.60s\"", optarg);
    case 'l':
        return (parse_number(optarg, LINK_RESET_MS_MAX, &options->link_reset_ms) &&
                options->link_reset_ms != 0) ||
               fail_with(problem, "--link-reset-ms is a number from 1 to %u, not \"%.60s\"",
                         LINK_RESET_MS_MAX, optarg);
    default:
        return fail_with(problem, "%s: %s", word,
                         option == ':' ? "needs a value" : "unknown option");
    }
}

static bool parse_options(int argc, char **argv, struct options *options, struct problem *problem)
{
    static const struct option known[] = {{"state", required_argument, NULL, 's'},
                                          {"clock", required_argument, NULL, 'c'},
                                          {"trace", required_argument, NULL, 't'},
                                          {"driver", required_argument, NULL, 'd'},
                                          {"hotplug", no_argument, NULL, 'p'},
                                          {"link-reset-ms", required_argument, NULL, 'l'},
                                          {NULL, 0, NULL, 0}};
    int own = 0;

    while (own < argc && strcmp(argv[own], "--") != 0) {
        own++;
    }
    for (int option; (option = getopt_long(own, argv, ":", known, NULL)) != -1;) {
        if (!take_option(option, argv[optind - 1], options, problem)) {
            return false;
        }
    }
    if (optind + 1 != own || own + 1 >= argc) {
        return fail_with(problem,
                         "usage: " PROGRAM " run [OPTION...] TOPOLOGY -- COMMAND [ARG...]");
    }
    options->topology = argv[optind];
    options->command = &argv[own + 1];
    if (options->driver == NULL) {
        options->driver = options->hotplug ? driver_find("libsas") : &plain_driver;
    }
    if (options->hotplug && options->link_reset_ms == 0) {
        options->link_reset_ms = HOTPLUG_LINK_RESET_MS;
    }
    return true;
}

static bool read_topology(const char *path, struct domain *domain, struct problem *problem)
{
    char *text = text_read(NULL, path, TEXT_SIZE_MAX, problem);
    bool ok = text != NULL && topology_parse(domain, path, text, problem);

    free(text);
    return ok;
}

static bool open_trace(const char *path, FILE **trace, struct problem *problem)
{
    *trace = path != NULL ? fopen(path, "we") : NULL;
    return path == NULL || *trace != NULL || fail_at(problem, path, 0, "%s", strerror(errno));
}

/* Sets `status` to the command's, if it gets to run. */
static bool serve(const struct options *options, struct hba hba, const char *preload, int *status,
                  struct problem *problem)
{
    static struct server server; /* it outlives this call, as its threads may */
    struct system system = {.hba = hba, .clock = options->clock, .hotplug = options->hotplug};
    bool ok = system_start(&system, problem);

    if (ok) {
        ok = server_start(&server, &system, problem);
        if (ok) {
            *status = command_run(options->command, preload, options->clock == VIRTUAL_CLOCK);
        }
        server_stop(&server);
    }
    return system_stop(&system, problem) && ok;
}

static int run_domain(const struct options *options, struct hba hba, const char *preload)
{
    struct problem problem;
    int status = EXIT_SUCCESS;
    bool ok = serve(options, hba, preload, &status, &problem);

    domain_finish_saves(hba.domain);
    if (!ok) {
        complain(PROGRAM, "%s", problem.text);
    }
    if (hba.trace != NULL && (ferror(hba.trace) | fclose(hba.trace)) != 0) {
        complain(PROGRAM, "%s: the trace could not be written in full", options->trace);
        ok = false;
    }
    return ok || status != EXIT_SUCCESS ? status : EXIT_FAILURE;
}

int run_main(int argc, char **argv)
{
    struct domain domain = {0};
    struct options options = {0};
    struct problem problem;
    FILE *trace = NULL;
    int status = EXIT_USAGE;
    bool ok = parse_options(argc, argv, &options, &problem) &&
              read_topology(options.topology, &domain, &problem);
    g_autofree char *preload = ok ? command_find_preload(&problem) : NULL;

    domain.link_reset_ms = (unsigned)options.link_reset_ms;
    if (preload != NULL && domain_start(&domain, options.state, &problem) &&
        open_trace(options.trace, &trace, &problem)) {
        status = run_domain(&options, (struct hba){&domain, options.driver, trace}, preload);
    } else {
        complain(PROGRAM, "%s", problem.text);
    }
    domain_free(&domain);
    return status;
}
