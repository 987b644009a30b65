#include "runner.h"

#include "smpzone-sim/engine/engine.h"
#undef PROGRAM

#include "plan/promises.h"
#include "plan/team.h"
#include "plan/ways.h"
#include "policy/compile.h"
#include "survey/this_host.h"

#include <stdlib.h>
#include <string.h>

struct way {
    const struct run *run;
    size_t expander;
    struct smpzone_client client;
};

static enum smpzone_status exchange(void *context, const uint8_t *request, size_t length,
                                    uint8_t *response, size_t *response_length)
{
    const struct way *way = context;
    struct frame frame;

    if (domain_exchange(way->run->domain, 0, way->expander, request, length, &frame) != 0) {
        return SMPZONE_E_TRANSPORT;
    }
    memcpy(response, frame.bytes, frame.length);
    *response_length = frame.length;
    if (request[1] >= 0x80 && way->run->changed != NULL) {
        way->run->changed(way->run->context);
    }
    return SMPZONE_OK;
}

static void wait_ms(void *context, uint32_t ms)
{
    domain_advance(((const struct way *)context)->run->domain, ms);
}

static void way_init(struct way *way, const struct run *run, size_t expander)
{
    static const struct smpzone_transport transport = {.exchange = exchange, .wait = wait_ms};

    way->run = run;
    way->expander = expander;
    smpzone_client_init(&way->client, &transport, way, run->domain->expanders[expander].address,
                        run->domain->hosts[0].address);
}

/* Those that the policy names come first. With `all`, every one that answers is chosen. */
static void read_survey(const struct run *run, struct way *ways, bool all, struct survey *survey)
{
    struct smpzone_client *clients[NODES_MAX] = {NULL};

    for (int named = 1; named >= 0; named--) {
        for (size_t i = 0; i < run->domain->expander_count; i++) {
            if (run->covers[i] != named) {
                continue;
            }
            struct expander_info *expander = survey_add(survey);
            clients[survey->count - 1] = &ways[i].client;
            expander->node.sas_address = ways[i].client.expander_address;
            expander->host_address = ways[i].client.host_address;
            expander->host_knowledge = HOST_CONFIRMED;
            if (smpzone_manager_read(&ways[i].client, ZONING_SETTINGS, &expander->snapshot) !=
                SMPZONE_OK) {
                survey_drop_last(survey);
            }
        }
        survey->chosen = named || all ? survey->count : survey->chosen;
    }
    survey_seal(survey);
    for (size_t i = 0; i < survey->count; i++) {
        survey->members[i].client = clients[i];
    }
}

static bool find_hidden(const struct run *run, const struct survey *survey,
                        struct smpzone_place *link)
{
    for (*link = (struct smpzone_place){0}; link->member < survey->count; link->member++) {
        for (link->phy = 0;
             link->phy < survey->members[link->member].before->general.number_of_phys;
             link->phy++) {
            for (size_t i = 0; survey_is_blind(survey, *link) && i < run->domain->expander_count;
                 i++) {
                if (run->covers[i] && run->domain->expanders[i].address ==
                                          survey_link(survey, *link)->attached_sas_address) {
                    return true;
                }
            }
        }
    }
    return false;
}

static enum smpzone_status transact(struct run *run, struct survey *survey, bool reset_links)
{
    const struct smpzone_apply_options options = {.reset_links = reset_links,
                                                  .verify_changes_only = true};
    struct team team;

    team_gather(&team, survey);
    enum smpzone_status status = team_apply(&team, survey, &options);
    for (size_t i = 0; i < team.count; i++) {
        run->risks |= team.members[i].report.risks;
    }
    team_free(&team);
    return status;
}

static enum smpzone_status open_ways(struct run *run, struct way *ways, struct originals *originals)
{
    enum smpzone_status status = SMPZONE_OK;
    bool is_hidden = true;

    for (size_t tries = 0; status == SMPZONE_OK && is_hidden; tries++) {
        struct survey survey = {0};
        struct smpzone_place link;

        read_survey(run, ways, true, &survey);
        is_hidden = find_hidden(run, &survey, &link);
        if (is_hidden) {
            status = tries < run->domain->expander_count
                         ? want_way_open(&survey, link, run->save, originals)
                         : SMPZONE_E_TRANSPORT;
        }
        if (is_hidden && status == SMPZONE_OK) {
            status = transact(run, &survey, false);
        }
        survey_free(&survey);
    }
    return status;
}

static void review(struct run *run, const struct survey *survey)
{
    static struct plan plan; /* large */
    struct warnings warnings = {0};

    plan_make(&plan, survey);
    review_promises(&plan, &warnings);
    run->had_changes = plan.changes;
    run->warned_exposed = warnings_count_hazards(&warnings) != 0;
    warnings_free(&warnings);
    plan_free(&plan);
}

static enum smpzone_status apply_policy(struct run *run, struct way *ways,
                                        const struct originals *originals)
{
    struct problem problem;
    struct policy *policy = policy_parse("policy", run->policy, &problem);
    struct survey survey = {0};
    struct placement placement = {0};
    struct warnings warnings = {0};
    enum smpzone_status status = SMPZONE_E_ARGUMENT;

    read_survey(run, ways, false, &survey);
    originals_start_from(originals, &survey);
    if (policy != NULL &&
        policy_compile(policy, &survey, run->save, &placement, &warnings, &problem)) {
        if (run->save) {
            survey_save_wanted(&survey);
        }
        team_form(&survey);
        originals_settle(originals, &survey);
        review(run, &survey);
        status = transact(run, &survey, true);
    } else {
        fprintf(stderr, "%s\n", problem.text);
    }
    warnings_free(&warnings);
    placement_free(&placement);
    survey_free(&survey);
    policy_free(policy);
    return status;
}

enum smpzone_status run_apply(struct run *run)
{
    struct way *ways = allocate(run->domain->expander_count, sizeof *ways);
    struct originals originals = {0};

    for (size_t i = 0; i < run->domain->expander_count; i++) {
        way_init(&ways[i], run, i);
    }
    enum smpzone_status status = open_ways(run, ways, &originals);
    if (status == SMPZONE_OK) {
        status = apply_policy(run, ways, &originals);
    }
    free(originals.all);
    free(ways);
    return status;
}

enum smpzone_status disable_password(struct domain *domain, size_t expander)
{
    const struct run run = {.domain = domain};
    const struct smpzone_password zero = {{0}};
    struct smpzone_password disabled;
    enum smpzone_outcome saved = SMPZONE_OUTCOME_UNKNOWN;
    struct way way;

    memset(&disabled, 0xFF, sizeof disabled);
    way_init(&way, &run, expander);
    (void)smpzone_expander_set_presence(domain->expanders[expander].zoning, true);
    enum smpzone_status status =
        smpzone_manager_change_password(&way.client, &zero, &disabled, &saved);
    (void)smpzone_expander_set_presence(domain->expanders[expander].zoning, false);
    return status;
}
