/* `list` and `show`. */
#include "domain/jobs/shared.h"

#include "domain/plan/review.h"
#include "domain/plan/sharing.h"
#include "domain/policy/naming.h"
#include "report/dot.h"
#include "report/show.h"

#include "domain/device/sysfs.h"
#include "domain/json/state.h"
#include <stdlib.h>

enum exit_status command_list(const struct options *options, struct fabric *fabric,
                              struct output *output)
{
    enum exit_status status = fabric_find(fabric, &output->problem);
    json_object *array = array_if_json(output, "expanders");
    const struct page page = output_page(output, stdout);
    uint64_t *parents = allocate(fabric->node_count, sizeof *parents);

    (void)options;
    for (size_t i = 0; i < fabric->node_count; i++) {
        json_object *object = array != NULL ? put_expander(array, &fabric->nodes[i]) : NULL;

        parents[i] = fabric->wiring.via != NULL ? 0 : sysfs_parent_of(&fabric->nodes[i]);
        if (object != NULL && parents[i] != 0) {
            put_address(object, "behind", parents[i]);
        }
    }
    if (array == NULL) {
        print_tree(&page, fabric->nodes, parents, fabric->node_count);
    }
    if (status == EXIT_DONE && fabric->node_count == 0) {
        warn(&output->warnings, NO_EXPANDERS);
    }
    free(parents);
    return status;
}

static void show(const struct survey *survey, const struct policy *policy, bool as_dot,
                 struct output *output)
{
    json_object *array = array_if_json(output, "expanders");
    const struct page page = output_page(output, stdout);
    struct group_names names;
    struct access access;
    const struct view view = {survey, &access, &names};

    name_groups(survey, SMPZONE_MOMENT_BEFORE, &names);
    if (policy != NULL) {
        name_groups_by_policy(policy, survey, &names);
    }
    access_compute(survey, SMPZONE_MOMENT_BEFORE, &access);
    if (array != NULL) {
        for (size_t i = 0; i < survey->chosen; i++) {
            put_state(array, survey->expanders[i], &survey->disks, &names);
        }
        put_hosts(output->json, survey, &access);
    } else if (as_dot) {
        print_dot(stdout, &view);
    } else {
        print_survey(&page, &view);
    }
    review_state(survey, true, &output->warnings);
    review_sharing(survey, &access, &names, &output->warnings);
    access_free(&access);
}

enum exit_status command_show(const struct options *options, struct fabric *fabric,
                              struct output *output)
{
    struct policy *policy = NULL;
    enum exit_status status = load_policy(options, &policy, output)
                                  ? choose_expanders(options, policy, false, fabric, output)
                                  : EXIT_USAGE;

    if (status == EXIT_DONE) {
        status = read_expanders(options, SMPZONE_SETTING_ALL, fabric, output);
    }
    if (status == EXIT_DONE) {
        read_surroundings(fabric, output);
        show(&fabric->survey, policy, options->dot, output);
    }
    policy_free(policy);
    return status;
}
