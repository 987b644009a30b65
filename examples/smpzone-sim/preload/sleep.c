/* Under the virtual clock, a sleep moves the domain's time and takes none. */
#include "smpzone-sim/channel/channel.h"
#include "smpzone-sim/preload/wrap.h"

#include <errno.h>
#include <stdlib.h>
#include <time.h>
#include <unistd.h>

#define NS_PER_S 1000000000L
#define SECONDS_MAX 1000000000L /* a longer sleep is meant to last until a signal comes */

int wrap_nanosleep(const struct timespec *duration, struct timespec *left) WRAPS(nanosleep);
int wrap_clock_nanosleep(clockid_t clock, int flags, const struct timespec *time,
                         struct timespec *left) WRAPS(clock_nanosleep);
int wrap_usleep(useconds_t microseconds) WRAPS(usleep);
unsigned wrap_sleep(unsigned seconds) WRAPS(sleep);

static bool sleep_virtually(const struct timespec *duration)
{
    struct answer answer;
    int error = errno;

    if (getenv(VIRTUAL_CLOCK_VARIABLE) == NULL || duration == NULL || duration->tv_sec < 0 ||
        duration->tv_sec > SECONDS_MAX || duration->tv_nsec < 0 || duration->tv_nsec >= NS_PER_S) {
        return false;
    }
    const struct question question = {.kind = QUESTION_SLEEP,
                                      .sleep_ns = (uint64_t)duration->tv_sec * NS_PER_S +
                                                  (uint64_t)duration->tv_nsec};
    bool slept = channel_ask(&question, NULL, &answer, NULL) && answer.error == 0;
    errno = error;
    return slept;
}

int wrap_nanosleep(const struct timespec *duration, struct timespec *left)
{
    int (*next)(const struct timespec *, struct timespec *) = NULL;

    FIND_NEXT(next, "nanosleep");
    return sleep_virtually(duration) ? 0 : next(duration, left);
}

/* Programs' clocks stay real, so a sleep until a given time does too. */
int wrap_clock_nanosleep(clockid_t clock, int flags, const struct timespec *time,
                         struct timespec *left)
{
    int (*next)(clockid_t, int, const struct timespec *, struct timespec *) = NULL;

    FIND_NEXT(next, "clock_nanosleep");
    return flags == 0 && sleep_virtually(time) ? 0 : next(clock, flags, time, left);
}

int wrap_usleep(useconds_t microseconds)
{
    const struct timespec duration = {microseconds / 1000000,
                                      (long)(microseconds % 1000000) * 1000};

    return wrap_nanosleep(&duration, NULL);
}

unsigned wrap_sleep(unsigned seconds)
{
    unsigned (*next)(unsigned) = NULL;

    FIND_NEXT(next, "sleep");
    return sleep_virtually(&(struct timespec){.tv_sec = (time_t)seconds}) ? 0 : next(seconds);
}
