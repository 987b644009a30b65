#include "cli/progress.h"

#include "common/notation.h"
#include "program.h"

#include <time.h>
#include <unistd.h>

/* A terminal has one line, which is redrawn. A log gets a new one, and so seldom. */
#define TERMINAL_DELAY_MS 1000
#define TERMINAL_PERIOD_MS 200
#define LOG_PERIOD_MS 5000

static struct {
    const char *doing;
    long long started_ms; /* 0 while nothing is being done */
    long long due_ms;
    bool on_screen;
} state;

static long long now_ms(void)
{
    struct timespec now;

    clock_gettime(CLOCK_MONOTONIC, &now);
    return (long long)now.tv_sec * 1000 + now.tv_nsec / 1000000 + 1;
}

void progress_say(const char *doing)
{
    state.doing = doing;
    if (state.started_ms == 0) {
        state.started_ms = now_ms();
        state.due_ms =
            state.started_ms + (isatty(STDERR_FILENO) ? TERMINAL_DELAY_MS : LOG_PERIOD_MS);
    }
}

void progress_beat(uint64_t expander)
{
    long long now = now_ms();

    if (state.started_ms == 0 || now < state.due_ms) {
        return;
    }
    state.on_screen = isatty(STDERR_FILENO) != 0;
    state.due_ms = now + (state.on_screen ? TERMINAL_PERIOD_MS : LOG_PERIOD_MS);
    fprintf(stderr,
            state.on_screen ? "\r%s expander " ADDRESS_FORMAT ", %lld s            "
                            : PROGRAM ": %s expander " ADDRESS_FORMAT ", %lld s\n",
            state.doing, expander, (now - state.started_ms) / 1000);
}

void progress_clear(void)
{
    if (state.on_screen) {
        fprintf(stderr, "\r%78s\r", "");
    }
    state.on_screen = false;
    state.started_ms = 0;
}
