#include "failures.h"

#include <stdarg.h>
#include <string.h>

void fail(struct failures *failures, const char *name, struct moment moment, const char *format,
          ...)
{
    struct failure *failure = failures->all;
    va_list arguments;

    for (; failure < failures->all + failures->count; failure++) {
        if (strcmp(failure->name, name) == 0 && failure->moment.trigger <= moment.trigger) {
            return;
        }
    }
    if (failures->count < LENGTH_OF(failures->all)) {
        failures->count++;
        *failure = (struct failure){.name = name, .moment = moment};
        va_start(arguments, format);
        vsnprintf(failure->what, sizeof failure->what, format, arguments);
        va_end(arguments);
    }
}

void fail_by_breach(struct failures *failures, const char *name, struct moment moment,
                    const struct tree *tree, enum kind kind, struct breach breach)
{
    const char *verb = (GAINS >> kind & 1U) != 0 ? "has" : "lacks";
    struct spot host = host_at(tree, breach.host);

    if (breach.target.phy == RIGHTS) {
        fail(failures, name, moment, "h%zu_%u %s rights at e%zu", host.expander, host.phy, verb,
             breach.target.expander);
    } else {
        fail(failures, name, moment, "h%zu_%u %s disk %u of e%zu", host.expander, host.phy, verb,
             breach.target.phy, breach.target.expander);
    }
}

static void print_failure(const struct failure *failure, const struct history *history)
{
    const struct command *line = &history->entries[history->count - 1].line;

    printf("%s trigger=%s seed=%lu command %zu (", failure->name,
           trigger_name(failure->moment.trigger), history->seed, history->count);
    print_command(stdout, line);
    if (history->count > 1 && history->entries[history->count - 2].ending.killed_at != 0) {
        fputs(line->is_again ? ", again after a kill" : ", after another was killed", stdout);
    }
    if (failure->moment.stop != 0) {
        printf("), after changing frame %u", failure->moment.stop);
    } else {
        fputs("), after its end", stdout);
    }
    print_disturbance(stdout, failure->moment.disturbance);
    printf(": %s\n", failure->what);
}

void print_failures(const struct failures *failures, const struct history *history)
{
    for (size_t i = 0; i < failures->count; i++) {
        print_failure(&failures->all[i], history);
    }
    fflush(stdout);
}

void print_reproduction(const struct history *history, const struct run *run)
{
    printf("# \"promises --verbose 1 %lu\" runs this seed alone.\n", history->seed);
    print_history(stdout, history);
    printf("# The tool said:\n%s%s\n", run->out, run->err);
}
