/* smpzone-sim ctl. */
#include "smpzone-sim/program/commands.h"

#include "common/complain.h"
#include "common/memory.h"
#include "smpzone-sim/channel/channel.h"
#include "smpzone-sim/model/domain.h"

#include <errno.h>
#include <glib.h>
#include <stdlib.h>

#define OUTPUT_MAX ((size_t)NODES_MAX * SMPZONE_PHYS_MAX * sizeof "0x0123456789abcdef")

enum reply {
    REPLY_DONE,
    REPLY_REFUSED,
    REPLY_NONE
};

/* Sets `output`, of OUTPUT_MAX bytes and a NUL, to what the verb printed or to why it failed. */
static enum reply ask(char *const *words, char *output)
{
    g_autoptr(GString) text = g_string_new(NULL);
    struct answer answer;

    for (; *words != NULL; words++) {
        g_string_append_len(text, *words, (gssize)strlen(*words) + 1);
    }
    if (text->len > QUESTION_DATA_MAX) {
        snprintf(output, OUTPUT_MAX, "the verb is too long");
        return REPLY_REFUSED;
    }
    const struct question question = {
        .kind = QUESTION_VERB, .length = (uint32_t)text->len, .room = OUTPUT_MAX};
    if (!channel_ask(&question, text->str, &answer, output) || answer.error == ENODEV) {
        complain(PROGRAM, "ctl works only inside a command started by \"" PROGRAM " run\"");
        return REPLY_NONE;
    }
    output[answer.length] = '\0';
    return answer.error == 0 ? REPLY_DONE : REPLY_REFUSED;
}

static int run_one(char *const *words, char *output)
{
    enum reply reply = ask(words, output);

    if (reply == REPLY_DONE) {
        fputs(output, stdout);
    } else if (reply == REPLY_REFUSED) {
        complain(PROGRAM, "%s", output);
    }
    return reply == REPLY_DONE ? EXIT_SUCCESS : EXIT_USAGE;
}

static enum reply run_line(char *line, char *output)
{
    g_autoptr(GPtrArray) words = g_ptr_array_new();
    char *rest = NULL;

    do {
        g_ptr_array_add(words, strtok_r(words->len == 0 ? line : NULL, " \t\r\n", &rest));
    } while (words->pdata[words->len - 1] != NULL);
    enum reply reply = ask((char *const *)words->pdata, output);
    if (reply == REPLY_DONE) {
        printf("%sok\n", output);
    } else if (reply == REPLY_REFUSED) {
        char *message = escape(NULL, output);

        printf("error: %s\n", message);
        free(message);
    }
    fflush(stdout);
    return reply;
}

static int run_lines(char *output)
{
    enum reply reply = REPLY_DONE;
    char *line = NULL;
    size_t size = 0;

    while (reply != REPLY_NONE && getline(&line, &size, stdin) >= 0) {
        reply = run_line(line, output);
    }
    free(line);
    return reply != REPLY_NONE ? EXIT_SUCCESS : EXIT_USAGE;
}

int ctl_main(int argc, char **argv)
{
    char *output = allocate(OUTPUT_MAX + 1, 1);
    int status =
        argc == 2 && strcmp(argv[1], "-") == 0 ? run_lines(output) : run_one(&argv[1], output);

    free(output);
    return status == EXIT_SUCCESS && (fflush(stdout) != 0 || ferror(stdout)) ? EXIT_FAILURE
                                                                             : status;
}
