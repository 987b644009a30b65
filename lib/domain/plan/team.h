/*
 * The expanders that a change involves: the chosen, any between them, and all that share a ZPSDS
 * with those before or after it. The others keep their zoning, but close their end of a link that
 * leaves.
 */
#ifndef DOMAIN_PLAN_TEAM_H
#define DOMAIN_PLAN_TEAM_H

#include "domain/survey/survey.h"

/* Once the chosen have their wanted values: enlists the others, and settles the links' groups. */
void team_form(struct survey *survey);

/* Whether the phy is inside the ZPSDS once the wanted values hold. */
static inline bool will_be_inside(const struct survey *survey, struct smpzone_place place)
{
    return smpzone_manager_will_be_inside(survey->members, survey->count, place);
}

/* The survey's planned members, side by side as the manager takes them. */
struct team {
    struct smpzone_member *members;
    size_t *indexes; /* of each, in the survey */
    size_t count;
};

void team_gather(struct team *team, const struct survey *survey);
void team_free(struct team *team);
/* smpzone_manager_apply(). The survey's members get the reports. */
enum smpzone_status team_apply(const struct team *team, struct survey *survey,
                               const struct smpzone_apply_options *options);

/* What the manager makes of a survey's wanted values. Members are named as in the survey. */
struct assessment {
    struct heap *heap;
    struct smpzone_report *reports; /* one for each of the survey's */
    struct smpzone_plan_step *steps;
    size_t step_count;
    struct smpzone_finding *findings;
    size_t finding_count;
};

/* smpzone_manager_assess(), which needs no device. */
void team_assess(const struct survey *survey, bool reset_links, struct assessment *assessment);
void assessment_free(struct assessment *assessment);

#endif
