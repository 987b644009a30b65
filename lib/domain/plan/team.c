#include "domain/plan/team.h"

static bool requests(const struct survey *survey, struct smpzone_place place)
{
    const struct smpzone_zoning *wanted = &survey->wanted[place.member];

    return wanted->enabled && wanted->phys[place.phy].requested_inside_zpsds;
}

static bool is_boundary_in(const struct survey *survey, struct smpzone_place place, unsigned group)
{
    const struct smpzone_zoning *current = &survey->members[place.member].before->current;

    return current->enabled && !survey_link(survey, place)->inside_zpsds &&
           current->phys[place.phy].zone_group == group;
}

/*
 * A link that resets when a killed run has closed only one end leaves the other outside, and in
 * group 1. Whether this is such an end, and the change would open the one that holds everything
 * back.
 */
static bool would_be_left_open(const struct survey *survey, struct smpzone_place place)
{
    struct smpzone_place far;

    if (!requests(survey, place) || !is_boundary_in(survey, place, SMPZONE_GROUP_OPEN) ||
        !smpzone_manager_find_far_end(survey->members, survey->count, place, &far)) {
        return false;
    }
    const struct smpzone_zoning *wanted = &survey->wanted[far.member];
    return is_boundary_in(survey, far, SMPZONE_GROUP_ISOLATED) &&
           (!wanted->enabled || wanted->phys[far.phy].zone_group != SMPZONE_GROUP_ISOLATED);
}

/* Where both ends ask to be inside, any link reset would join them. */
static bool enlist_neighbours(struct survey *survey, size_t member)
{
    bool enlisted = false;
    struct smpzone_place far;

    for (struct smpzone_place at = {.member = member};
         at.phy < survey->members[member].before->general.number_of_phys; at.phy++) {
        if (smpzone_manager_find_far_end(survey->members, survey->count, at, &far) &&
            !survey_is_planned(survey, far.member) &&
            (survey_link(survey, at)->inside_zpsds || survey_link(survey, far)->inside_zpsds ||
             (requests(survey, at) && requests(survey, far)) || would_be_left_open(survey, far))) {
            survey->members[far.member].wanted = &survey->wanted[far.member];
            enlisted = true;
        }
    }
    return enlisted;
}

/* A neighbour's saved group 1 would open the link again when it restarts. */
static void close_saved_end(struct survey *survey, struct smpzone_place place)
{
    struct smpzone_member *member = &survey->members[place.member];

    if (survey->wanted_saved != NULL && place.member >= survey->chosen &&
        member->before->saved.phys[place.phy].zone_group == SMPZONE_GROUP_OPEN) {
        member->wanted_saved = &survey->wanted_saved[place.member];
        survey->wanted_saved[place.member].phys[place.phy].zone_group = SMPZONE_GROUP_ISOLATED;
    }
}

/* Group 1 comes with being inside. Outside, it would be open to every host. */
static void settle_link(struct survey *survey, struct smpzone_place place)
{
    struct smpzone_phy_info *info = &survey->wanted[place.member].phys[place.phy];
    const struct smpzone_snapshot *before = survey->members[place.member].before;
    bool crosses = smpzone_manager_needs_link_reset(survey->members, survey->count, place);
    bool is_ours_to_settle =
        crosses || place.member < survey->chosen || would_be_left_open(survey, place);

    if (!requests(survey, place) || !is_ours_to_settle) {
        return;
    }
    if (will_be_inside(survey, place) && before->saves_at_activate) { /* the manager's choice */
        info->zone_group =
            crosses ? SMPZONE_GROUP_ISOLATED : before->current.phys[place.phy].zone_group;
    } else if (will_be_inside(survey, place)) {
        info->zone_group = crosses ? SMPZONE_GROUP_OPEN : info->zone_group;
    } else if (info->zone_group == SMPZONE_GROUP_OPEN) {
        info->zone_group = SMPZONE_GROUP_ISOLATED;
        close_saved_end(survey, place);
    }
}

/* Whether any neighbour but `except` is in the set. If so, `found` is one. */
static bool find_neighbour(const struct survey *survey, const bool *set, size_t member,
                           size_t except, size_t *found)
{
    struct smpzone_place far;

    for (struct smpzone_place at = {.member = member};
         at.phy < survey->members[member].before->general.number_of_phys; at.phy++) {
        if (smpzone_manager_find_far_end(survey->members, survey->count, at, &far) &&
            set[far.member] && far.member != except) {
            *found = far.member;
            return true;
        }
    }
    return false;
}

/* They are what is left of all, once every branch with nothing planned has been cut off. */
static void enlist_those_between(struct survey *survey)
{
    bool *is_left = heap_allocate(survey->heap, survey->count, sizeof *is_left);
    size_t one = 0;

    for (size_t i = 0; i < survey->count; i++) {
        is_left[i] = true;
    }
    for (bool cutting = true; cutting;) {
        cutting = false;
        for (size_t i = 0; i < survey->count; i++) {
            if (is_left[i] && !survey_is_planned(survey, i) &&
                !(find_neighbour(survey, is_left, i, i, &one) &&
                  find_neighbour(survey, is_left, i, one, &one))) {
                is_left[i] = false;
                cutting = true;
            }
        }
    }
    for (size_t i = 0; i < survey->count; i++) {
        survey->members[i].wanted = is_left[i] ? &survey->wanted[i] : NULL;
    }
    heap_release(is_left);
}

void team_form(struct survey *survey)
{
    enlist_those_between(survey);
    for (bool growing = true; growing;) {
        growing = false;
        for (size_t i = 0; i < survey->count; i++) {
            growing |= survey_is_planned(survey, i) && enlist_neighbours(survey, i);
        }
    }
    for (size_t i = 0; i < survey->count; i++) {
        for (struct smpzone_place at = {.member = i};
             survey_is_planned(survey, i) &&
             at.phy < survey->members[i].before->general.number_of_phys;
             at.phy++) {
            settle_link(survey, at);
        }
    }
}

void team_gather(struct team *team, const struct survey *survey)
{
    *team =
        (struct team){.members = heap_allocate(survey->heap, survey->count, sizeof *team->members),
                      .indexes = heap_allocate(survey->heap, survey->count, sizeof *team->indexes)};
    for (size_t i = 0; i < survey->count; i++) {
        if (survey_is_planned(survey, i)) {
            team->members[team->count] = survey->members[i];
            team->indexes[team->count++] = i;
        }
    }
}

void team_free(struct team *team)
{
    heap_release(team->members);
    heap_release(team->indexes);
}

enum smpzone_status team_apply(const struct team *team, struct survey *survey,
                               const struct smpzone_apply_options *options)
{
    for (size_t i = 0; i < team->count; i++) {
        team->members[i].password = survey->members[team->indexes[i]].password;
    }
    enum smpzone_status status = smpzone_manager_apply(team->members, team->count, options);
    for (size_t i = 0; i < team->count; i++) {
        survey->members[team->indexes[i]].report = team->members[i].report;
    }
    return status;
}

static void add_step(void *context, const struct smpzone_plan_step *step)
{
    struct assessment *assessment = context;

    assessment->steps =
        heap_grow(assessment->heap, assessment->steps, assessment->step_count, sizeof *step);
    assessment->steps[assessment->step_count++] = *step;
}

static void add_finding(void *context, const struct smpzone_finding *finding)
{
    struct assessment *assessment = context;

    assessment->findings = heap_grow(assessment->heap, assessment->findings,
                                     assessment->finding_count, sizeof *finding);
    assessment->findings[assessment->finding_count++] = *finding;
}

static void name_as_in_survey(const struct team *team, struct assessment *assessment)
{
    for (size_t i = 0; i < team->count; i++) {
        assessment->reports[team->indexes[i]] = team->members[i].report;
    }
    for (size_t i = 0; i < assessment->step_count; i++) {
        assessment->steps[i].place.member = team->indexes[assessment->steps[i].place.member];
    }
    for (size_t i = 0; i < assessment->finding_count; i++) {
        struct smpzone_finding *finding = &assessment->findings[i];

        finding->host.member = team->indexes[finding->host.member];
        finding->target.member = team->indexes[finding->target.member];
    }
}

void team_assess(const struct survey *survey, bool reset_links, struct assessment *assessment)
{
    const struct smpzone_apply_options options = {.context = assessment,
                                                  .reset_links = reset_links,
                                                  .step = add_step,
                                                  .finding = add_finding};
    struct smpzone_client *clients = heap_allocate(survey->heap, survey->count, sizeof *clients);
    struct team team;

    team_gather(&team, survey);
    for (size_t i = 0; i < team.count; i++) {
        const struct expander_info *expander = survey->expanders[team.indexes[i]];

        smpzone_client_init(&clients[i], NULL, NULL, expander->snapshot.sas_address,
                            expander->host_address);
        clients[i].revision = expander->snapshot.revision;
        team.members[i].client = &clients[i];
    }
    *assessment = (struct assessment){
        .heap = survey->heap,
        .reports = heap_allocate(survey->heap, survey->count, sizeof *assessment->reports)};
    (void)smpzone_manager_assess(team.members, team.count, &options);
    name_as_in_survey(&team, assessment);
    team_free(&team);
    heap_release(clients);
}

void assessment_free(struct assessment *assessment)
{
    heap_release(assessment->reports);
    heap_release(assessment->steps);
    heap_release(assessment->findings);
    *assessment = (struct assessment){0};
}
