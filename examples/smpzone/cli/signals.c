#include "cli/signals.h"

#include "common/problem.h"

#include <errno.h>
#include <signal.h>
#include <sys/select.h>
#include <unistd.h>

static void (*volatile before_dying)(void);
static volatile sig_atomic_t is_deferring;
static volatile sig_atomic_t noted;

static void die(int number)
{
    if (before_dying != NULL) {
        before_dying();
    }
    signal(number, SIG_DFL);
    raise(number);
}

static void handle(int number)
{
    if (!is_deferring) {
        die(number);
    } else if (number != SIGPIPE) {
        noted = number;
    }
}

void signals_catch(void (*last_wish)(void))
{
    static const int signals[] = {SIGINT, SIGTERM, SIGHUP, SIGQUIT, SIGPIPE};
    struct sigaction action = {.sa_handler = handle, .sa_flags = SA_RESTART};
    struct sigaction previous;

    before_dying = last_wish;
    sigfillset(&action.sa_mask);
    for (size_t i = 0; i < LENGTH_OF(signals); i++) {
        if (sigaction(signals[i], NULL, &previous) == 0 && previous.sa_handler != SIG_IGN) {
            sigaction(signals[i], &action, NULL);
        }
    }
    signal(SIGCHLD, SIG_DFL); /* if it were ignored, the exit status of --via would be lost */
}

bool signals_defer(void)
{
    bool were_deferred = is_deferring != 0;

    is_deferring = true;
    return were_deferred;
}

void signals_resume(bool were_deferred)
{
    is_deferring = were_deferred;
    if (!were_deferred && noted != 0) {
        die(noted);
    }
}

bool signal_has_come(void)
{
    return noted != 0;
}

/* Signals are blocked but while it waits, or one could come between the test and the wait. */
bool await_input(void)
{
    sigset_t all;
    sigset_t usual;
    fd_set input;

    sigfillset(&all);
    sigprocmask(SIG_BLOCK, &all, &usual);
    do {
        FD_ZERO(&input);
        FD_SET(STDIN_FILENO, &input);
    } while (noted == 0 && pselect(STDIN_FILENO + 1, &input, NULL, NULL, NULL, &usual) < 0 &&
             errno == EINTR);
    sigprocmask(SIG_SETMASK, &usual, NULL);
    return noted == 0;
}
