#include "via/child.h"

#include "cli/signals.h"
#include "common/memory.h"

#include <errno.h>
#include <fcntl.h>
#include <poll.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <sys/wait.h>
#include <time.h>
#include <unistd.h>

#define GRACE_MS 1000 /* to exit: after the end of its input, and again after SIGTERM */
#define STEP_MS 5
#define CANNOT_RUN 127

struct child {
    pid_t pid; /* and its process group */
    int input;
    int output;
};

static const struct child *volatile running; /* for the signal handler */

static long long now_ms(void)
{
    struct timespec now;

    clock_gettime(CLOCK_MONOTONIC, &now);
    return (long long)now.tv_sec * 1000 + now.tv_nsec / 1000000;
}

/* It is not reaped, so that the number of its process group cannot go to another. */
static bool exits_soon(const struct child *child, siginfo_t *how)
{
    for (int waited_ms = 0; waited_ms < GRACE_MS; waited_ms += STEP_MS) {
        how->si_pid = 0;
        if (waitid(P_PID, (id_t)child->pid, how, WEXITED | WNOHANG | WNOWAIT) == 0 &&
            how->si_pid != 0) {
            return true;
        }
        poll(NULL, 0, STEP_MS);
    }
    return false;
}

static void stop(const struct child *child)
{
    siginfo_t how;

    close(child->input);
    if (!exits_soon(child, &how)) {
        kill(-child->pid, SIGTERM);
        (void)exits_soon(child, &how);
    }
    kill(-child->pid, SIGKILL);
    running = NULL;
    waitpid(child->pid, NULL, 0);
    close(child->output);
}

void child_stop_any(void)
{
    if (running != NULL) {
        stop(running);
    }
}

/* Both ends are above the standard streams, even if one of those is closed. */
static bool open_pipe(int ends[2])
{
    int first[2];

    if (pipe(first) != 0) {
        return false;
    }
    for (size_t i = 0; i < 2; i++) {
        ends[i] = fcntl(first[i], F_DUPFD_CLOEXEC, STDERR_FILENO + 1);
        close(first[i]);
    }
    return ends[0] >= 0 && ends[1] >= 0;
}

struct child *child_start(const char *command)
{
    int input[2] = {-1, -1};
    int output[2] = {-1, -1};

    pid_t pid = open_pipe(input) && open_pipe(output) ? fork() : -1;
    if (pid == 0) {
        if (setsid() >= 0 && dup2(input[0], STDIN_FILENO) >= 0 &&
            dup2(output[1], STDOUT_FILENO) >= 0) {
            execl("/bin/sh", "sh", "-c", command, (char *)NULL);
        }
        _exit(CANNOT_RUN);
    }
    int error = errno;
    close(input[0]);
    close(output[1]);
    if (pid < 0) {
        close(input[1]);
        close(output[0]);
        errno = error;
        return NULL;
    }
    struct child *child = allocate(1, sizeof *child);
    *child = (struct child){.pid = pid, .input = input[1], .output = output[0]};
    fcntl(child->input, F_SETFL, O_NONBLOCK);
    running = child;
    return child;
}

/* False at the deadline. A signal does not cut it short: the answer is still to come. */
static bool await(int fd, short event, long long deadline_ms)
{
    struct pollfd watched = {.fd = fd, .events = event};
    int ready = 0;

    do {
        long long left_ms = deadline_ms - now_ms();

        ready = poll(&watched, 1, left_ms > 0 ? (int)left_ms : 0);
    } while (ready < 0 && errno == EINTR);
    return ready > 0;
}

static bool explain_closing(const struct child *child, const char *stream, struct problem *fault)
{
    siginfo_t how;

    if (!exits_soon(child, &how)) {
        return fail_with(fault, "closed its %s", stream);
    }
    return how.si_code == CLD_EXITED ? fail_with(fault, "exited with status %d", how.si_status)
                                     : fail_with(fault, "was killed by signal %d (%s)",
                                                 how.si_status, strsignal(how.si_status));
}

/* Whatever it says before it is asked would be taken for the answer. */
static bool is_silent(const struct child *child, struct problem *fault)
{
    char byte = 0;

    if (!await(child->output, POLLIN, 0)) {
        return true;
    }
    return read(child->output, &byte, 1) == 1
               ? fail_with(fault, "printed something that was not asked for")
               : explain_closing(child, "output", fault);
}

static bool send_line(const struct child *child, const char *line, long long deadline_ms,
                      struct problem *fault)
{
    bool were_deferred = signals_defer(); /* for SIGPIPE */
    bool is_open = true;

    while (is_open && *line != '\0' && await(child->input, POLLOUT, deadline_ms)) {
        ssize_t count = write(child->input, line, strlen(line));

        is_open = count >= 0 || errno == EAGAIN || errno == EINTR;
        line += count > 0 ? count : 0;
    }
    signals_resume(were_deferred);
    if (!is_open) {
        return explain_closing(child, "input", fault);
    }
    return *line == '\0' || fail_with(fault, "does not read its input");
}

long child_ask(struct child *child, const char *question, char answer[CHILD_LINE_SIZE],
               unsigned timeout_s, struct problem *fault)
{
    long long deadline_ms = now_ms() + 1000LL * timeout_s;
    const char *end = NULL;
    size_t length = 0;
    bool ok = is_silent(child, fault) && send_line(child, question, deadline_ms, fault);

    while (ok && (end = memchr(answer, '\n', length)) == NULL) {
        if (length == CHILD_LINE_SIZE) {
            ok = fail_with(fault, "printed a line of over %u characters", CHILD_LINE_SIZE - 1);
        } else if (!await(child->output, POLLIN, deadline_ms)) {
            ok = fail_with(fault, "did not %s within %u s; %s",
                           length == 0 ? "answer" : "end its line", timeout_s,
                           "it must flush each line, and --via-timeout gives it longer");
        } else {
            ssize_t count = read(child->output, &answer[length], CHILD_LINE_SIZE - length);

            ok = count > 0 || explain_closing(child, "output", fault);
            length += ok ? (size_t)count : 0;
        }
    }
    if (ok && end != &answer[length - 1]) {
        ok = fail_with(fault, "printed more than one line for a request");
    }
    return ok ? (long)length - 1 : -1;
}

void child_end(struct child *child)
{
    stop(child);
    free(child);
}
