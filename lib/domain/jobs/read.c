/* Listing the expanders, and reading them as they are. */
#include "domain/jobs/shared.h"

#include "domain/device/sysfs.h"
#include "domain/json/state.h"
#include "domain/plan/deviations.h"
#include "domain/plan/overview.h"
#include "domain/plan/review.h"
#include "domain/plan/sharing.h"
#include "domain/plan/ways.h"
#include "domain/policy/naming.h"

static enum smpzone_status list(struct smpzone_domain *domain, void *nothing)
{
    struct fabric *fabric = &domain->fabric;
    enum smpzone_status status = fabric_find(fabric, &domain->problem);
    json_object *array = put_array(results_of(domain), "expanders");

    (void)nothing;
    for (size_t i = 0; i < fabric->node_count; i++) {
        json_object *object = put_expander(array, &fabric->nodes[i]);
        uint64_t parent = domain->wiring.own_count != 0 ? 0 : sysfs_parent_of(&fabric->nodes[i]);

        if (parent != 0) {
            put_address(object, "behind", parent);
        }
    }
    if (status == SMPZONE_OK && fabric->node_count == 0) {
        warn(&domain->warnings, NO_EXPANDERS);
    }
    return status;
}

enum smpzone_status smpzone_domain_list(struct smpzone_domain *domain)
{
    return domain_call(domain, list, NULL);
}

struct showing {
    const struct smpzone_policy *policy;
    const struct smpzone_overview *overview;
};

static void put_states(json_object *document, const struct plan *plan)
{
    const struct survey *survey = plan->survey;
    json_object *array = put_array(document, "expanders");

    for (size_t i = 0; i < survey->chosen; i++) {
        put_state(array, survey->expanders[i], &survey->disks, &plan->names[SMPZONE_MOMENT_BEFORE]);
    }
    put_hosts(document, survey, &plan->access);
}

static void describe(struct smpzone_domain *domain, struct showing *showing)
{
    const struct survey *survey = &domain->fabric.survey;
    struct plan *plan = heap_allocate(&domain->work, 1, sizeof *plan);
    struct group_names *names = &plan->names[SMPZONE_MOMENT_BEFORE];
    struct placement placement = {0};

    plan_nothing(plan, survey);
    if (showing->policy != NULL && showing->policy->zones != NULL) {
        name_groups_by_policy(showing->policy->zones, survey, names);
        review_deviations(showing->policy->zones, survey, &placement, &domain->warnings);
    }
    if (!domain->brief_json) {
        put_states(results_of(domain), plan);
    }
    review_state(survey, false, &domain->warnings);
    review_sharing(survey, &plan->access, names, &placement, &domain->warnings);
    warn_of_loans(survey, &domain->warnings);
    showing->overview = overview_make(plan);
}

static enum smpzone_status show(struct smpzone_domain *domain, void *argument)
{
    struct showing *showing = argument;
    enum smpzone_status status = choose_expanders(domain, showing->policy, false);

    if (status == SMPZONE_OK &&
        (status = read_expanders(domain, SMPZONE_SETTING_ALL)) == SMPZONE_OK) {
        read_surroundings(domain);
        (void)fabric_check_passwords_saved(&domain->fabric);
        describe(domain, showing);
    }
    return status;
}

enum smpzone_status smpzone_domain_read(struct smpzone_domain *domain,
                                        const struct smpzone_policy *policy,
                                        const struct smpzone_overview **overview)
{
    struct showing showing = {.policy = policy};
    enum smpzone_status status = domain_call(domain, show, &showing);

    if (overview != NULL) {
        *overview = showing.overview;
    }
    return status;
}
