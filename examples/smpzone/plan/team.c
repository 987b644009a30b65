#include "plan/team.h"

#include <stdlib.h>

static bool requests(const struct survey *survey, struct smpzone_place place)
{
    const struct smpzone_zoning *wanted = &survey->wanted[place.member];

    return wanted->enabled && wanted->phys[place.phy].requested_inside_zpsds;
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
             (requests(survey, at) && requests(survey, far)))) {
            survey->members[far.member].wanted = &survey->wanted[far.member];
            enlisted = true;
        }
    }
    return enlisted;
}

bool will_be_inside(const struct survey *survey, struct smpzone_place place)
{
    if (smpzone_manager_needs_link_reset(survey->members, survey->count, place)) {
        struct smpzone_place far;

        return smpzone_manager_find_far_end(survey->members, survey->count, place, &far) &&
               requests(survey, place) && requests(survey, far);
    }
    return survey_link(survey, place)->inside_zpsds;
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

    if (!requests(survey, place) || (!crosses && place.member >= survey->chosen)) {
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

void team_form(struct survey *survey)
{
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
    *team = (struct team){.members = allocate(survey->count, sizeof *team->members),
                          .indexes = allocate(survey->count, sizeof *team->indexes)};
    for (size_t i = 0; i < survey->count; i++) {
        if (survey_is_planned(survey, i)) {
            team->members[team->count] = survey->members[i];
            team->indexes[team->count++] = i;
        }
    }
}

void team_free(struct team *team)
{
    free(team->members);
    free(team->indexes);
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

void team_assess(const struct survey *survey, struct smpzone_report *reports)
{
    const struct smpzone_apply_options options = {.reset_links = true};
    struct smpzone_client *clients = allocate(survey->count, sizeof *clients);
    struct team team;

    team_gather(&team, survey);
    for (size_t i = 0; i < team.count; i++) {
        const struct expander_info *expander = survey->expanders[team.indexes[i]];

        smpzone_client_init(&clients[i], NULL, NULL, expander->snapshot.sas_address,
                            expander->host_address);
        clients[i].revision = expander->snapshot.revision;
        team.members[i].client = &clients[i];
    }
    (void)smpzone_manager_assess(team.members, team.count, &options);
    for (size_t i = 0; i < team.count; i++) {
        reports[team.indexes[i]] = team.members[i].report;
    }
    team_free(&team);
    free(clients);
}
