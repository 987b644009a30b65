#include "cli/input.h"

#include "cli/progress.h"
#include "common/text.h"

#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>
#include <termios.h>
#include <unistd.h>

bool confirm(const char *question)
{
    char answer[16] = "";

    fflush(stdout);
    fprintf(stderr, "%s [y/N] ", question);
    if (fgets(answer, sizeof answer, stdin) == NULL || !can_prompt()) {
        fputc('\n', stderr);
    }
    answer[strcspn(answer, " \r\n")] = '\0';
    return strcasecmp(answer, "y") == 0 || strcasecmp(answer, "yes") == 0;
}

bool can_prompt(void)
{
    return isatty(STDIN_FILENO) != 0;
}

static void interrupt_the_read(int signal_number)
{
    (void)signal_number;
}

/* Ctrl-C ends the read and not the program, so that echo is turned back on. */
static bool read_unechoed(const char *prompt, char *line, int size)
{
    struct sigaction interrupting = {.sa_handler = interrupt_the_read};
    struct sigaction previous;
    struct termios usual;

    if (tcgetattr(STDIN_FILENO, &usual) != 0) {
        return false;
    }
    struct termios quiet = usual;
    quiet.c_lflag &= ~(tcflag_t)ECHO;
    sigaction(SIGINT, &interrupting, &previous);
    tcsetattr(STDIN_FILENO, TCSANOW, &quiet);
    progress_clear();
    fflush(stdout);
    fputs(prompt, stderr);
    bool ok = fgets(line, size, stdin) != NULL;
    tcsetattr(STDIN_FILENO, TCSANOW, &usual);
    sigaction(SIGINT, &previous, NULL);
    fputc('\n', stderr);
    return ok;
}

bool prompt_password(const char *prompt, struct smpzone_password *password, struct problem *problem)
{
    char line[256];

    return read_unechoed(prompt, line, sizeof line) ? password_parse(password, NULL, line, problem)
                                                    : fail_with(problem, "no password was entered");
}

bool read_password_file(const char *path, struct password_readings *readings,
                        struct problem *problem)
{
    size_t size = 0;
    uint8_t *bytes = bytes_read(path, TEXT_SIZE_MAX, &size, problem);
    bool ok = bytes != NULL && password_file_parse(readings, path, bytes, size, problem);

    free(bytes);
    return ok;
}

bool read_policy_file(const char *path, struct policy **policy, struct problem *problem)
{
    char *text = path != NULL ? text_read(path, problem) : NULL;

    *policy = text != NULL ? policy_parse(path, text, problem) : NULL;
    free(text);
    return path == NULL || *policy != NULL;
}
