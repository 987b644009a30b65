#include "smpzone-sim/channel/channel.h"

#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/socket.h>
#include <unistd.h>

bool channel_address(struct sockaddr_un *address)
{
    const char *testbed = getenv(TESTBED_VARIABLE);

    *address = (struct sockaddr_un){.sun_family = AF_UNIX};
    return testbed != NULL && (size_t)snprintf(address->sun_path, sizeof address->sun_path,
                                               "%s/socket", testbed) < sizeof address->sun_path;
}

bool channel_send(int fd, const void *bytes, size_t length)
{
    for (size_t done = 0; done < length;) {
        ssize_t sent = send(fd, (const char *)bytes + done, length - done, MSG_NOSIGNAL);

        if (sent < 0 && errno != EINTR) {
            return false;
        }
        done += sent > 0 ? (size_t)sent : 0;
    }
    return true;
}

bool channel_receive(int fd, void *bytes, size_t length)
{
    for (size_t done = 0; done < length;) {
        ssize_t received = recv(fd, (char *)bytes + done, length - done, 0);

        if (received == 0) {
            errno = ECONNRESET;
        }
        if (received <= 0 && errno != EINTR) {
            return false;
        }
        done += received > 0 ? (size_t)received : 0;
    }
    return true;
}

static bool reach(int fd)
{
    struct sockaddr_un address;

    if (!channel_address(&address)) {
        errno = ENOENT;
        return false;
    }
    while (connect(fd, (const struct sockaddr *)&address, sizeof address) != 0) {
        if (errno != EINTR) {
            return false;
        }
    }
    return true;
}

bool channel_ask(const struct question *question, const void *data, struct answer *answer,
                 void *answer_data)
{
    int fd = socket(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0);

    if (fd < 0) {
        return false;
    }
    bool ok = reach(fd) && channel_send(fd, question, sizeof *question) &&
              channel_send(fd, data, question->length) &&
              channel_receive(fd, answer, sizeof *answer) &&
              channel_receive(fd, answer_data, answer->length);
    int error = errno;
    close(fd);
    errno = error;
    return ok;
}
