/* `list` and `show`. */
#include "commands/commands.h"

#include "commands/results.h"
#include "report/dot.h"
#include "report/show.h"

#include <stdlib.h>

static struct branch branch_of(json_object *expander)
{
    struct branch branch = {
        .line = describe_expander(text_in(expander, "sas_address"), text_in(expander, "device"),
                                  text_in(expander, "vendor"), text_in(expander, "product"),
                                  text_in(expander, "revision"))};

    (void)parse_address(text_in(expander, "sas_address"), &branch.address);
    (void)parse_address(text_in(expander, "behind"), &branch.parent);
    return branch;
}

enum exit_status command_list(struct session *session)
{
    struct output *output = session->output;
    const struct page page = output_page(output, stdout);
    enum exit_status status =
        output_take_results(output, session->domain, smpzone_domain_list(session->domain));
    struct branch *branches = NULL;
    size_t count = 0;

    for (; output->json == NULL && result_at(output, "expanders", count) != NULL; count++) {
        branches = grow(branches, count, sizeof *branches);
        branches[count] = branch_of(result_at(output, "expanders", count));
    }
    print_tree(&page, branches, count);
    free(branches);
    return status;
}

enum exit_status command_show(struct session *session)
{
    struct output *output = session->output;
    const struct page page = output_page(output, stdout);
    const struct smpzone_overview *overview = NULL;
    struct smpzone_policy *policy = NULL;
    enum exit_status status = session_read_policy(session, &policy);

    if (status == EXIT_DONE) {
        status = output_take_results(output, session->domain,
                                     smpzone_domain_read(session->domain, policy, &overview));
    }
    if (status == EXIT_DONE && session->options->dot) {
        print_dot(stdout, overview);
    } else if (status == EXIT_DONE && output->json == NULL) {
        print_survey(&page, overview);
    }
    smpzone_policy_free(policy);
    return status;
}
