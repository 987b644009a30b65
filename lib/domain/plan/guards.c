#include "domain/plan/guards.h"

#include "domain/plan/findings.h"
#include "domain/plan/review.h"

static bool is_unsure(const struct expander_info *expander)
{
    return expander != NULL && expander->host_knowledge == HOST_UNKNOWN;
}

static bool refuse_as_unsafe(const struct plan *plan, size_t member, struct problem *problem)
{
    char *leak = describe_findings(plan->survey, &plan->assessment, SMPZONE_FINDING_LEAK);
    const char *no_plan =
        (plan->assessment.reports[member].risks & SMPZONE_RISK_NO_FREE_GROUP) != 0
            ? "bringing a link into the ZPSDS borrows groups, and too few are free"
            : "take the link before it out of the ZPSDS first, in a run of its own";

    (void)fail_with(problem, "there is no safe way to do this on expander " ADDRESS_FORMAT ": %s",
                    plan->survey->members[member].before->sas_address,
                    leak != NULL ? leak : no_plan);
    heap_release(leak);
    return false;
}

static bool has_safe_order(const struct plan *plan, struct problem *problem)
{
    for (size_t i = 0; i < plan->survey->count; i++) {
        if (plan->assessment.reports[i].status == SMPZONE_E_UNSAFE) {
            return refuse_as_unsafe(plan, i, problem);
        }
    }
    return true;
}

bool guards_pass(const struct plan *plan, const struct consent *consent, struct problem *problem)
{
    if (is_unsure(plan->cut_off) ||
        (plan->cut_off == NULL && is_unsure(plan->loses_rights) && !consent->force)) {
        return fail_with(
            problem,
            "this host's SAS address is unknown, and one of the hosts that it may be would %s "
            "expander " ADDRESS_FORMAT "; say which it is with --host-address",
            plan->cut_off != NULL ? "no longer reach" : "lose its management rights on",
            (plan->cut_off != NULL ? plan->cut_off : plan->loses_rights)->node.sas_address);
    }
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
    return has_safe_order(plan, problem);
}

void guards_foretell(const struct plan *plan, const struct consent *consent,
                     struct warnings *warnings)
{
    const struct survey *survey = plan->survey;
    struct problem refusal;

    if (!has_safe_order(plan, &refusal)) {
        warn(warnings, "%s; apply will refuse", refusal.text);
    }
    for (size_t i = 0; i < survey->count; i++) {
        const struct expander_info *expander = survey->expanders[i];

        if (survey_is_planned(survey, i) && expander->snapshot.general.zone_locked) {
            warn(warnings, "expander " ADDRESS_FORMAT " is locked by " ADDRESS_FORMAT,
                 expander->node.sas_address,
                 expander->snapshot.general.active_zone_manager_sas_address);
        }
    }
    if (!consent->password_given) {
        warn_of_unknown_passwords(survey, warnings);
    }
    if (is_unsure(plan->cut_off != NULL ? plan->cut_off : plan->loses_rights)) {
        warn(warnings, "without this host's address, plan cannot tell whether it would keep its "
                       "management rights; apply asks the expander first");
    } else if (plan->cut_off != NULL) {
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

bool guards_pass_hazards(const struct warnings *warnings, struct problem *problem)
{
    const struct smpzone_warning *first = NULL;
    size_t count = 0;

    for (size_t i = 0; i < warnings->count; i++) {
        if (warnings->all[i].hazard != NULL && !warnings->all[i].accepted && count++ == 0) {
            first = &warnings->all[i];
        }
    }
    return first == NULL ||
           fail_with(problem,
                     "--strict refuses this, so nothing was changed: %.800s%s; --accept %s lets "
                     "that hazard through",
                     first->message, count > 1 ? " (and more; see the warnings)" : "",
                     first->hazard);
}
