#include "smpzone-sim/program/command.h"

#include "common/complain.h"
#include "smpzone-sim/channel/channel.h"
#include "smpzone-sim/model/domain.h"

#include <dlfcn.h>
#include <errno.h>
#include <glib.h>
#include <signal.h>
#include <spawn.h>
#include <sys/wait.h>
#include <unistd.h>

#define UMOCKDEV_PRELOAD "libumockdev-preload.so.0"

enum {
    EXIT_CANNOT_RUN = 126,
    EXIT_NOT_FOUND = 127,
    EXIT_SIGNAL = 128
};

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

static char *own_directory(void)
{
    g_autofree char *self = g_file_read_link("/proc/self/exe", NULL);

    return g_path_get_dirname(self != NULL ? self : INSTALLED_PROGRAM);
}

char *command_find_preload(struct problem *problem)
{
    g_autofree char *directory = own_directory();
    g_autofree char *built = g_build_filename(directory, PRELOAD_NAME, NULL);
    g_autofree char *installed =
        g_canonicalize_filename(PRELOAD_DIRECTORY "/" PRELOAD_NAME, directory);
    const char *path = access(built, R_OK) == 0 ? built : installed;
    void *library = dlopen(UMOCKDEV_PRELOAD, RTLD_LAZY | RTLD_LOCAL);

    if (library == NULL) {
        problem_set(problem, NULL, 0,
                    "cannot load " UMOCKDEV_PRELOAD "; install the Debian package umockdev");
        return NULL;
    }
    dlclose(library);
    if (access(path, R_OK) != 0) {
        problem_set(problem, path, 0, "%s", strerror(errno));
        return NULL;
    }
    return g_strdup(path);
}

/* LD_PRELOAD cannot hold a path with a blank or a colon, so it names a link in the testbed. */
static char *link_preload(const char *preload)
{
    char *link = g_build_filename(g_getenv(TESTBED_VARIABLE), PRELOAD_NAME, NULL);

    if (strpbrk(preload, " :") == NULL || symlink(preload, link) != 0) {
        g_free(link);
        return g_strdup(preload);
    }
    return link;
}

/* The command gets the preloads, and finds this program on its PATH for `ctl`. */
static char **command_environment(const char *preload, bool virtual_clock)
{
    char **environment = g_get_environ();
    const char *path = g_getenv("PATH");
    g_autofree char *directory = own_directory();
    g_autofree char *paths = g_strjoin(":", path != NULL ? path : "/usr/bin:/bin", directory, NULL);
    g_autofree char *ours = link_preload(preload);
    g_autofree char *preloads =
        g_strjoin(":", ours, UMOCKDEV_PRELOAD, g_getenv("LD_PRELOAD"), NULL);

    g_setenv("PATH", paths, TRUE); /* where posix_spawnp() looks */
    environment = g_environ_setenv(environment, "PATH", paths, TRUE);
    environment = g_environ_setenv(environment, "LD_PRELOAD", preloads, TRUE);
    return virtual_clock ? g_environ_setenv(environment, VIRTUAL_CLOCK_VARIABLE, "1", TRUE)
                         : g_environ_unsetenv(environment, VIRTUAL_CLOCK_VARIABLE);
}

int command_run(char **command, const char *preload, bool virtual_clock)
{
    char **environment = command_environment(preload, virtual_clock);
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
