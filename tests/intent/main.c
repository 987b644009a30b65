/*
 * intent [COUNT [SEED]]: takes an expander through COUNT random histories, from that seed on, and
 * holds it to what its operator means. The first that fails is shortened and printed.
 */
#include "history.h"

#include <errno.h>
#include <stdio.h>
#include <stdlib.h>

#define USUAL_COUNT 3000UL
#define COUNT_TO_COVER_ALL 500UL

static bool read_number(const char *text, unsigned long *number)
{
    char *end = NULL;

    errno = 0;
    *number = strtoul(text, &end, 10);
    return text[0] >= '0' && text[0] <= '9' && *end == '\0' && errno == 0;
}

static void explain(struct history *history, unsigned long seed, unsigned long steps)
{
    printf("`intent 1 %lu` fails, %lu steps into this run. Shortened, from blank storage:\n\n",
           seed, steps);
    history_shorten(history);
    printf("\nWRONG: %s\n", history_run(history, true));
}

int main(int argc, char **argv)
{
    unsigned long count = USUAL_COUNT;
    unsigned long first = 1;
    unsigned long steps = 0;
    unsigned long unjudged = 0;
    struct history history;

    if (argc > 3 || (argc > 1 && (!read_number(argv[1], &count) || count == 0)) ||
        (argc > 2 && !read_number(argv[2], &first))) {
        fprintf(stderr, "usage: intent [COUNT [SEED]]\n");
        return 2;
    }
    for (unsigned long seed = first; seed - first < count; seed++) {
        history_make(&history, seed);
        bool fails = history_run(&history, false) != NULL;
        steps += history.length;
        if (fails) {
            explain(&history, seed, steps);
            return 1;
        }
        unjudged += !intent_has_track();
    }
    bool took_all = history_report();
    bool saw_all = tally_report();
    printf("%lu histories, %lu steps; %lu forked too often to be judged to their end\n", count,
           steps, unjudged);
    if (count >= COUNT_TO_COVER_ALL && !(took_all && saw_all && unjudged <= count / 100)) {
        printf("WRONG: something above never happened, or too much went unjudged\n");
        return 1;
    }
    return 0;
}
