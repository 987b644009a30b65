#include "domain/change/outcomes.h"

static struct outcome *find(const struct outcomes *outcomes, uint64_t address)
{
    for (size_t i = 0; i < outcomes->count; i++) {
        if (outcomes->all[i].address == address) {
            return &outcomes->all[i];
        }
    }
    return NULL;
}

static bool is_change(unsigned outcome)
{
    return outcome == SMPZONE_OUTCOME_APPLIED || outcome == SMPZONE_OUTCOME_UNKNOWN;
}

/* A later transaction's "unchanged" means "as the earlier one left it". */
static uint8_t follow(uint8_t earlier, uint8_t later, bool succeeded)
{
    if (!is_change(earlier) || is_change(later)) {
        return later;
    }
    return succeeded ? SMPZONE_OUTCOME_APPLIED : earlier;
}

void outcomes_add(struct outcomes *outcomes, const struct fabric *fabric,
                  enum smpzone_status status)
{
    const struct survey *survey = &fabric->survey;

    outcomes->status = status;
    for (size_t i = 0; i < survey->count; i++) {
        struct smpzone_report report = survey->members[i].report;
        struct outcome *outcome = find(outcomes, survey->members[i].before->sas_address);

        if (outcome == NULL && i >= survey->chosen && report.status == SMPZONE_OK &&
            report.current == SMPZONE_OUTCOME_UNCHANGED &&
            report.saved == SMPZONE_OUTCOME_UNCHANGED) {
            continue;
        }
        if (outcome == NULL) {
            outcomes->all =
                heap_grow(survey->heap, outcomes->all, outcomes->count, sizeof *outcomes->all);
            outcome = &outcomes->all[outcomes->count++];
            *outcome = (struct outcome){.address = survey->members[i].before->sas_address};
        }
        report.current = follow(outcome->report.current, report.current, status == SMPZONE_OK);
        report.saved = follow(outcome->report.saved, report.saved, status == SMPZONE_OK);
        outcome->report = report;
        outcome->error = explain_report(fabric->connections[i], &report);
    }
}

bool outcomes_show_change(const struct outcomes *outcomes)
{
    for (size_t i = 0; i < outcomes->count; i++) {
        if (is_change(outcomes->all[i].report.current) ||
            is_change(outcomes->all[i].report.saved)) {
            return true;
        }
    }
    return false;
}

static void warn_of_links(const struct outcome *outcome, struct warnings *warnings)
{
    if (outcome->report.links_pending) {
        warn(warnings,
             "links of expander " ADDRESS_FORMAT
             " may not have been reset, and the new zoning does "
             "not hold across them until they are; run this again with --reset-links",
             outcome->address);
    }
    if (outcome->report.saved_open_link) {
        warn(warnings,
             "expander " ADDRESS_FORMAT " saved group 1 for its links, not 0: after a restart, "
             "whatever else is plugged in there will reach every disk",
             outcome->address);
    }
}

static void report_one(const struct outcome *outcome, json_object *array)
{
    static const char *const words[] = {"unchanged", "applied", "restored", "unknown"};
    const struct smpzone_report *report = &outcome->report;
    json_object *object = put_object(array, NULL);

    put_address(object, "sas_address", outcome->address);
    put_text(object, "current", words[report->current]);
    put_text(object, "saved", words[report->saved]);
    put_flag(object, "maybe_locked", report->maybe_locked);
    put_flag(object, "links_pending", report->links_pending);
    if (report->status != SMPZONE_OK) {
        put_text(object, "error", outcome->error.text);
    }
}

enum smpzone_status outcomes_report(const struct outcomes *outcomes, struct smpzone_domain *domain)
{
    json_object *array = put_array(results_of(domain), "outcomes");
    bool has_cause = false;

    for (const struct outcome *at = outcomes->all; at < outcomes->all + outcomes->count; at++) {
        report_one(at, array);
        warn_of_links(at, &domain->warnings);
        if (at->report.status == SMPZONE_OK) {
            continue;
        }
        if (!has_cause && at->report.status == outcomes->status) {
            problem_set(&domain->problem, NULL, 0, "%s%s", at->error.text,
                        outcomes_show_change(outcomes) ? "; run this again to finish" : "");
            has_cause = true;
        } else {
            warn(&domain->warnings, "%s", at->error.text);
        }
    }
    return outcomes->status == SMPZONE_OK || outcomes->status == SMPZONE_E_CANCELLED
               ? outcomes->status
               : SMPZONE_E_FAILED;
}
