#include "smpzone-sim/linux/server.h"

#include "common/memory.h"

#include <errno.h>
#include <poll.h>
#include <stdlib.h>
#include <sys/socket.h>
#include <unistd.h>

/* There are several so that a program which is stopped in mid-question holds up nobody else. */
#define THREADS 4
#define TICK_MS 20

static void serve(struct server *server, int fd)
{
    struct question question;
    struct answer answer = {.error = ENODEV};
    char *answer_data = NULL;

    if (!channel_receive(fd, &question, sizeof question) || question.length > QUESTION_DATA_MAX) {
        return;
    }
    uint8_t *data = allocate(question.length + 1U, 1);
    if (channel_receive(fd, data, question.length)) {
        g_mutex_lock(&server->mutex);
        if (!server->stopped) {
            answer = system_answer(server->system, &question, data, &answer_data);
        }
        g_mutex_unlock(&server->mutex);
        (void)(channel_send(fd, &answer, sizeof answer) &&
               channel_send(fd, answer_data, answer.length));
    }
    free(answer_data);
    free(data);
}

static gpointer accept_questions(gpointer context)
{
    struct server *server = context;

    for (;;) {
        int fd = accept(server->listener, NULL, NULL);

        if (fd >= 0) {
            serve(server, fd);
            close(fd);
        } else if (errno == EINVAL) { /* the stop */
            return NULL;
        }
    }
}

/* Devices come and go by the real clock, even while nobody asks anything. */
static gpointer tick(gpointer context)
{
    struct server *server = context;

    for (bool stopped = false; !stopped; (void)poll(NULL, 0, TICK_MS)) {
        g_mutex_lock(&server->mutex);
        stopped = server->stopped;
        if (!stopped) {
            system_catch_up(server->system);
        }
        g_mutex_unlock(&server->mutex);
    }
    return NULL;
}

bool server_start(struct server *server, struct system *system, struct problem *problem)
{
    struct sockaddr_un address;

    *server = (struct server){.system = system,
                              .listener = socket(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0)};
    g_mutex_init(&server->mutex);
    if (!channel_address(&address)) {
        return fail_with(problem, "TMPDIR is too long for the name of a socket");
    }
    if (server->listener < 0 ||
        bind(server->listener, (const struct sockaddr *)&address, sizeof address) != 0 ||
        listen(server->listener, SOMAXCONN) != 0) {
        return fail_at(problem, address.sun_path, 0, "%s", strerror(errno));
    }
    for (int i = 0; i < THREADS; i++) {
        g_thread_unref(g_thread_new("server", accept_questions, server));
    }
    if (system->clock == REAL_CLOCK && system->kernel != NULL) {
        g_thread_unref(g_thread_new("clock", tick, server));
    }
    return true;
}

void server_stop(struct server *server)
{
    g_mutex_lock(&server->mutex);
    server->stopped = true;
    server->system = NULL;
    g_mutex_unlock(&server->mutex);
    (void)shutdown(server->listener, SHUT_RDWR);
}
