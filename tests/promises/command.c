#include "command.h"

bool invites_refusal(const struct command *line)
{
    const struct zoning_policy *policy = &line->policy;

    return line->strict || !line->reset_links ||
           (line->verb == VERB_APPLY && !policy->manages[policy->zone_of[0][HOST_PHY]]);
}

void print_command(FILE *out, const struct command *line)
{
    static const char *const verbs[] = {"apply", "restore", "enable", "disable", "backup"};

    fputs(verbs[line->verb], out);
    for (size_t i = 0; i < EXPANDERS_MAX; i++) {
        if (is_in(line->expanders, i)) {
            fprintf(out, " e%zu", i);
        }
    }
    fprintf(out, "%s%s%s%s", line->save ? " --save" : "", line->exact ? " --exact" : "",
            line->strict ? " --strict" : "", line->reset_links ? " --reset-links" : "");
}
