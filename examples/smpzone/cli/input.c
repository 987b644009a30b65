#include "cli/input.h"

#include "cli/progress.h"
#include "cli/signals.h"

#include <stdio.h>
#include <string.h>
#include <strings.h>
#include <termios.h>
#include <unistd.h>

bool can_prompt(void)
{
    return isatty(STDIN_FILENO) != 0;
}

/* Not through stdio, whose buffer would keep a password. What does not fit is dropped. */
static bool read_line(const char *prompt, char *line, size_t size)
{
    size_t length = 0;
    char byte = '\0';

    progress_clear();
    fflush(stdout);
    fputs(prompt, stderr);
    while (byte != '\n' && await_input() && read(STDIN_FILENO, &byte, 1) == 1) {
        if (length + 1 < size) {
            line[length++] = byte;
        }
    }
    line[length] = '\0';
    return length != 0 && !signal_has_come();
}

bool confirm(const char *question)
{
    char prompt[80];
    char answer[16];

    snprintf(prompt, sizeof prompt, "%s [y/N] ", question);
    bool is_answered = read_line(prompt, answer, sizeof answer);
    if (!is_answered || !can_prompt()) {
        fputc('\n', stderr);
    }
    answer[strcspn(answer, " \r\n")] = '\0';
    return is_answered && (strcasecmp(answer, "y") == 0 || strcasecmp(answer, "yes") == 0);
}

/* A signal takes its course only once echo is back on. */
bool read_unechoed(const char *prompt, char *line, size_t size)
{
    struct termios usual;

    if (tcgetattr(STDIN_FILENO, &usual) != 0) {
        return false;
    }
    bool were_deferred = signals_defer();
    struct termios quiet = usual;
    quiet.c_lflag &= ~(tcflag_t)ECHO;
    tcsetattr(STDIN_FILENO, TCSANOW, &quiet);
    bool ok = read_line(prompt, line, size);
    tcsetattr(STDIN_FILENO, TCSANOW, &usual);
    fputc('\n', stderr);
    signals_resume(were_deferred);
    return ok;
}
