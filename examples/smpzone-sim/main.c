/* smpzone-sim: runs a command in a simulated SAS domain. */
#include "smpzone-sim/control/control.h"
#include "smpzone-sim/engine/engine.h"
#include "smpzone-sim/linux/control_message.h"
#include "smpzone-sim/linux/server.h"
#include "smpzone-sim/topology/topology.h"

#include "common/text.h"

#include <dlfcn.h>
#include <errno.h>
#include <fcntl.h>
#include <getopt.h>
#include <signal.h>
#include <spawn.h>
#include <stdlib.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

#define PRELOAD "libumockdev-preload.so.0"

enum {
    EXIT_USAGE = 2,
    EXIT_CANNOT_RUN = 126,
    EXIT_NOT_FOUND = 127,
    EXIT_SIGNAL = 128
};

struct options {
    const char *state;
    const char *trace;
    const char *topology;
    char **command;
    bool manual_clock;
};

static void print_usage(FILE *out)
{
    fputs("Usage: " PROGRAM " run [OPTION...] TOPOLOGY -- COMMAND [ARG...]\n"
          "       " PROGRAM " ctl VERB ...    (from inside COMMAND)\n\n"
          "Runs COMMAND in a simulated SAS domain, where host H sees expander N as\n"
          "/dev/bsg/expander-H:N, and exits with its status.\n\n"
          "Options:\n"
          "  --state DIR                      keep saved values in DIR between runs\n"
          "  --clock real|manual              a manual clock moves only by \"ctl advance\"\n"
          "  --trace FILE                     write every frame to FILE, without passwords\n\n"
          "Verbs:\n",
          out);
    control_print_usage(out);
}

static bool parse_options(int argc, char **argv, struct options *options, struct problem *problem)
{
    static const struct option known[] = {{"state", required_argument, NULL, 's'},
                                          {"clock", required_argument, NULL, 'c'},
                                          {"trace", required_argument, NULL, 't'},
                                          {NULL, 0, NULL, 0}};
    int own = 0;

    while (own < argc && strcmp(argv[own], "--") != 0) {
        own++;
    }
    for (int option; (option = getopt_long(own, argv, ":", known, NULL)) != -1;) {
        if (option == 's') {
            options->state = optarg;
        } else if (option == 't') {
            options->trace = optarg;
        } else if (option != 'c') {
            return fail_with(problem, "%s: %s", argv[optind - 1],
                             option == ':' ? "needs a value" : "unknown option");
        } else if (strcmp(optarg, "manual") == 0 || strcmp(optarg, "real") == 0) {
            options->manual_clock = strcmp(optarg, "manual") == 0;
        } else {
            return fail_with(problem, "--clock is real or manual, not \"%.60s\"", optarg);
        }
    }
    if (optind + 1 != own || own + 1 >= argc) {
        return fail_with(problem,
                         "usage: " PROGRAM " run [OPTION...] TOPOLOGY -- COMMAND [ARG...]");
    }
    options->topology = argv[optind];
    options->command = &argv[own + 1];
    return true;
}

static volatile pid_t child;

static void pass_on(int signal_number)
{
    if (child > 0) {
        kill(child, signal_number);
    }
}

/* Ctrl-C reaches the command by itself; the domain stays up while the command cleans up. */
static void outlast(int signal_number)
{
    (void)signal_number;
}

static void catch_signal(int signal_number, void (*handler)(int))
{
    struct sigaction action = {.sa_handler = handler};
    struct sigaction inherited;

    if (sigaction(signal_number, NULL, &inherited) == 0 && inherited.sa_handler != SIG_IGN) {
        sigaction(signal_number, &action, NULL);
    }
}

/* The command gets the preload, and finds this program on its PATH for `ctl`. */
static char **command_environment(void)
{
    char **environment = g_get_environ();
    char *self = g_file_read_link("/proc/self/exe", NULL);
    char *directory = g_path_get_dirname(self != NULL ? self : "");
    const char *path = g_getenv("PATH");
    char *paths = g_strjoin(":", path != NULL ? path : "/usr/bin:/bin",
                            self != NULL ? directory : NULL, NULL);
    char *preloads = g_strjoin(":", PRELOAD, g_getenv("LD_PRELOAD"), NULL);

    environment = g_environ_setenv(environment, "PATH", paths, TRUE);
    environment = g_environ_setenv(environment, "LD_PRELOAD", preloads, TRUE);
    g_setenv("PATH", paths, TRUE); /* where posix_spawnp() looks */
    g_free(preloads);
    g_free(paths);
    g_free(directory);
    g_free(self);
    return environment;
}

static int run_command(char **command)
{
    char **environment = command_environment();
    pid_t pid = 0;
    int status = 0;

    catch_signal(SIGINT, outlast);
    catch_signal(SIGQUIT, outlast);
    catch_signal(SIGTERM, pass_on);
    catch_signal(SIGHUP, pass_on);
    int error = posix_spawnp(&pid, command[0], NULL, NULL, command, environment);
    g_strfreev(environment);
    if (error != 0) {
        complain(PROGRAM, "%s: %s", command[0], strerror(error));
        return error == ENOENT ? EXIT_NOT_FOUND : EXIT_CANNOT_RUN;
    }
    child = pid;
    while (waitpid(pid, &status, 0) < 0 && errno == EINTR) {
    }
    child = 0;
    return WIFSIGNALED(status) ? EXIT_SIGNAL + WTERMSIG(status) : WEXITSTATUS(status);
}

/* Without the preload, the command would talk to this machine's real expanders. */
static bool check_preload(struct problem *problem)
{
    void *library = dlopen(PRELOAD, RTLD_LAZY | RTLD_LOCAL);

    if (library == NULL) {
        return fail_with(problem, "cannot load " PRELOAD "; install the Debian package umockdev");
    }
    dlclose(library);
    return true;
}

/* Each node takes a socket, and a large domain has many. */
static void raise_file_limit(void)
{
    struct rlimit limit;

    if (getrlimit(RLIMIT_NOFILE, &limit) == 0) {
        limit.rlim_cur = limit.rlim_max;
        setrlimit(RLIMIT_NOFILE, &limit);
    }
}

static bool prepare(const struct options *options, struct server *server, struct problem *problem)
{
    char *text = text_read(options->topology, problem);
    bool ok = text != NULL && topology_parse(server->domain, options->topology, text, problem) &&
              check_preload(problem) && domain_start(server->domain, options->state, problem);

    free(text);
    server->domain->manual_clock = options->manual_clock;
    if (ok && options->trace != NULL && (server->trace = fopen(options->trace, "we")) == NULL) {
        return fail_at(problem, options->trace, 0, "%s", strerror(errno));
    }
    return ok;
}

static int run(int argc, char **argv)
{
    static struct domain domain; /* these outlive libumockdev's thread */
    static struct server server = {.domain = &domain};
    struct options options = {0};
    struct problem problem;
    int status = EXIT_USAGE;

    raise_file_limit();
    bool ok = parse_options(argc, argv, &options, &problem) && prepare(&options, &server, &problem);
    if (ok) {
        ok = server_start(&server, &problem);
        status = ok ? run_command(options.command) : EXIT_FAILURE;
        server_stop(&server);
        domain_finish_saves(&domain);
    }
    if (!ok) {
        complain(PROGRAM, "%s", problem.text);
    }
    if (server.trace != NULL && (ferror(server.trace) | fclose(server.trace)) != 0) {
        complain(PROGRAM, "%s: the trace could not be written in full", options.trace);
        status = status != 0 ? status : EXIT_FAILURE;
    }
    domain_free(&domain);
    return status;
}

static int control(int argc, char **argv)
{
    struct control_message message = {.word_count = MIN((uint32_t)argc, CONTROL_WORDS_MAX)};
    int fd = open(CONTROL_NODE, O_RDWR);

    if (fd < 0) {
        complain(PROGRAM, "ctl works only inside a command started by \"" PROGRAM " run\"");
        return EXIT_USAGE;
    }
    for (size_t i = 0; i < message.word_count; i++) {
        snprintf(message.words[i], sizeof message.words[i], "%s", argv[i]);
    }
    message.output = allocate(CONTROL_OUTPUT_MAX + 1, 1);
    bool ok = ioctl(fd, CONTROL_IOCTL, &message) == 0;
    if (ok) {
        fputs(message.output, stdout);
    } else {
        complain(PROGRAM, "%s", message.output_length != 0 ? message.output : strerror(errno));
    }
    free(message.output);
    close(fd);
    return !ok ? EXIT_USAGE : fflush(stdout) == 0 ? EXIT_SUCCESS : EXIT_FAILURE;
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
        return run(argc - 1, argv + 1);
    }
    if (strcmp(first, "ctl") == 0) {
        return control(argc - 2, argv + 2);
    }
    if (argc > 1) {
        complain(PROGRAM, "unknown command \"%s\"", first);
    }
    print_usage(stderr);
    return EXIT_USAGE;
}
