/* `list` and `show`. */
#include "commands/shared.h"

#include "plan/review.h"
#include "plan/sharing.h"
#include "policy/numbering.h"
#include "report/access.h"
#include "report/expander.h"
#include "json/state.h"

enum exit_status command_list(const struct options *options, struct fabric *fabric,
                              struct output *output)
{
    enum exit_status status = fabric_find(fabric, &output->problem);
    json_object *array = array_if_json(output, "expanders");

    (void)options;
    for (size_t i = 0; i < fabric->node_count; i++) {
        if (array != NULL) {
            put_expander(array, &fabric->nodes[i]);
        } else {
            print_identity(stdout, &fabric->nodes[i]);
        }
    }
    if (status == EXIT_DONE && fabric->node_count == 0) {
        warn(&output->warnings, NO_EXPANDERS);
    }
    return status;
}

/* The policy need not fit these expanders: its zones are numbered as if none were chosen. */
static void name_from_policy(const struct policy *policy, struct group_names *names)
{
    const struct survey none = {0};
    struct placement placement;
    struct problem ignored;

    placement_start(&placement, policy, 0);
    if (number_classes(&placement, &none, &ignored)) {
        name_classes(&placement, names);
    }
    placement_free(&placement);
}

static void show(const struct survey *survey, const struct policy *policy, struct output *output)
{
    json_object *array = array_if_json(output, "expanders");
    struct group_names names;
    struct access access;

    name_groups(survey, SMPZONE_MOMENT_BEFORE, &names);
    if (policy != NULL) {
        name_from_policy(policy, &names);
    }
    for (size_t i = 0; i < survey->chosen; i++) {
        if (array != NULL) {
            put_state(array, survey->expanders[i], &names);
        } else {
            print_expander(stdout, survey->expanders[i], &names);
        }
    }
    access_compute(survey, SMPZONE_MOMENT_BEFORE, &access);
    if (array != NULL) {
        put_hosts(output->json, survey, &access, false);
    } else {
        access_print_grid(stdout, survey, &access, &names, "Who reaches whom");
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
        show(&fabric->survey, policy, output);
    }
    policy_free(policy);
    return status;
}
