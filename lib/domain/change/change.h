/* The one path of every change of zoning: read, want, plan, guard, ask, and transact. */
#ifndef DOMAIN_CHANGE_CHANGE_H
#define DOMAIN_CHANGE_CHANGE_H

#include "domain/jobs/shared.h"
#include "domain/policy/placement.h"

/* What a command adds to that path. */
struct change {
    const struct policy *policy; /* that the values come from, or NULL */
    unsigned saved;              /* the saved settings that `want` looks at, even without --save */
    const struct roster *roster; /* the expanders that it means if none is given, or NULL */
    bool only_plan;
    bool rejoins; /* it means the expanders behind links that a stopped run has taken out, too */
    bool resets_can_wait; /* it only closes links, which holds at whatever reset comes next */
    /*
     * Sets the survey's wanted values, and under --save the saved ones. With a policy, it makes
     * the placement. False refuses the change.
     */
    bool (*want)(const void *source, bool save, struct survey *survey, struct placement *placement,
                 struct output *output);
    const void *source;
};

enum exit_status change_zoning(const struct change *change, const struct options *options,
                               struct fabric *fabric, struct output *output);

#endif
