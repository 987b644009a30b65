#include "plan/guards.h"

bool guards_pass(const struct plan *plan, const struct consent *consent, struct problem *problem)
{
    if (plan->cut_off != NULL) {
        return fail_with(problem,
                         "this host could no longer reach expander " ADDRESS_FORMAT
                         ", not even to unlock it; configure every expander on the way to it too, "
                         "and leave their links open",
                         plan->cut_off->node.sas_address);
    }
    if (plan->loses_rights != NULL && !consent->force) {
        return fail_with(problem,
                         "this host would lose its management rights on expander " ADDRESS_FORMAT
                         "; give its zone \"manage: true\" (access to group 2), or pass --force",
                         plan->loses_rights->node.sas_address);
    }
    if (plan->needs_resets && !consent->reset_links) {
        return fail_with(
            problem, "this cannot hold until links between expanders are reset, which interrupts "
                     "I/O on them; pass --reset-links");
    }
    return true;
}

void guards_foretell(const struct plan *plan, const struct consent *consent,
                     struct warnings *warnings)
{
    const struct survey *survey = plan->survey;

    for (size_t i = 0; i < survey->chosen; i++) {
        const struct expander_info *expander = survey->expanders[i];

        if (expander->snapshot.general.zone_locked) {
            warn(warnings, "expander " ADDRESS_FORMAT " is locked by " ADDRESS_FORMAT,
                 expander->node.sas_address,
                 expander->snapshot.general.active_zone_manager_sas_address);
        }
        if (expander->password == PASSWORD_UNKNOWN && !consent->password_given) {
            warn(warnings,
                 "this host may not read the password of expander " ADDRESS_FORMAT
                 "; if it is still ZERO, any host can rezone",
                 expander->node.sas_address);
        }
    }
    if (plan->cut_off != NULL) {
        warn(warnings,
             "this host could no longer reach expander " ADDRESS_FORMAT "; apply will refuse",
             plan->cut_off->node.sas_address);
    } else if (plan->loses_rights != NULL) {
        warn(warnings,
             "this host would lose its management rights on expander " ADDRESS_FORMAT
             "; apply needs --force",
             plan->loses_rights->node.sas_address);
    }
    if (plan->needs_resets && !consent->reset_links) {
        warn(warnings,
             "this cannot hold until links between expanders are reset; apply needs --reset-links");
    }
}
