#include "domain/change/bring_in.h"

#include "cli/input.h"
#include "cli/progress.h"
#include "domain/change/outcomes.h"
#include "domain/change/transact.h"

#include <stdlib.h>

static bool was_sought(const struct bringing *bringing, uint64_t address)
{
    for (size_t i = 0; i < bringing->sought_count; i++) {
        if (bringing->sought[i] == address) {
            return true;
        }
    }
    return false;
}

/* With a policy, --all means those in group 0 too, and those that then come into view. */
static bool is_meant(const struct bringing *bringing, const struct choice *choice,
                     const struct survey *survey, struct smpzone_place link)
{
    if (choice_names(choice, survey_link(survey, link)->attached_sas_address)) {
        return true;
    }
    if (!choice->claim || !bringing->options->reset_links) {
        return false;
    }
    if (bringing->rejoins &&
        choice_names(choice, survey->members[link.member].before->sas_address) &&
        awaits_request(survey, link)) {
        return true;
    }
    return choice->all && choice->policy != NULL &&
           (way_is_shut(survey, link) || (bringing->has_opened && way_is_open(survey, link)));
}

static bool find_link(const struct bringing *bringing, const struct choice *choice,
                      const struct survey *survey, struct smpzone_place *link)
{
    for (*link = (struct smpzone_place){0}; link->member < survey->count; link->member++) {
        for (link->phy = 0;
             link->phy < survey->members[link->member].before->general.number_of_phys;
             link->phy++) {
            if (survey_is_blind(survey, *link) &&
                !was_sought(bringing, survey_link(survey, *link)->attached_sas_address) &&
                is_meant(bringing, choice, survey, *link)) {
                return true;
            }
        }
    }
    return false;
}

static enum exit_status read_chosen(const struct bringing *bringing, const struct choice *choice,
                                    unsigned saved, struct fabric *fabric)
{
    struct output *output = bringing->output;

    fabric_reset(fabric);
    progress_say("Looking for");
    enum exit_status status = fabric_choose(fabric, choice, &output->warnings, &output->problem);
    if (status != EXIT_DONE) {
        return status;
    }
    /* What a restart would bring back matters as soon as expanders can disagree. */
    status = read_expanders(bringing->options,
                            fabric->survey.chosen > 1 || fabric->node_count > 1 ? ZONING_SETTINGS
                                                                                : saved,
                            fabric, output);
    for (size_t i = 0; status == EXIT_DONE && i < fabric->survey.count; i++) {
        fabric->survey.members[i].password = credentials_first(bringing->credentials);
    }
    return status;
}

/* Every expander that answers. What is wrong with the others is no news. */
static bool read_all(const struct bringing *bringing, bool claim, struct fabric *fabric)
{
    const struct choice all = {.all = true, .claim = claim};
    size_t warned = bringing->output->warnings.count;
    enum exit_status status = read_chosen(bringing, &all, ZONING_SETTINGS, fabric);

    warnings_keep(&bringing->output->warnings, warned);
    return status == EXIT_DONE;
}

/* Links that await a reset are for the change itself. */
static enum smpzone_status transact_without_resets(const struct bringing *bringing,
                                                   struct fabric *fabric)
{
    struct options options = *bringing->options;

    options.reset_links = false;
    return transact(&options, fabric, bringing->credentials, &bringing->output->warnings);
}

static enum exit_status ask(struct bringing *bringing, const struct choice *choice,
                            const char *hidden)
{
    struct output *output = bringing->output;

    if (!choice->claim) {
        warn(&output->warnings,
             "%s, so this cannot be planned further; apply --reset-links brings it in", hidden);
        if (output->json != NULL) {
            put_flag(output->json, "changes", true);
        }
        return EXIT_CHANGES;
    }
    if (!bringing->options->reset_links) {
        return give_up(&output->problem, EXIT_USAGE,
                       "%s; bringing it in resets that link, so pass --reset-links", hidden);
    }
    const struct page page = output_page(output, output->json == NULL ? stdout : stderr);
    progress_clear();
    page_line(&page, STYLE_PLAIN,
              "To be brought in: %s. The way is opened for this host alone, which may reach its "
              "disks until it is zoned.",
              hidden);
    bringing->was_confirmed =
        bringing->was_confirmed || bringing->options->yes || confirm("Open the way?");
    return bringing->was_confirmed
               ? EXIT_DONE
               : give_up(&output->problem, EXIT_FAILED,
                         "not confirmed, so nothing was changed; --yes skips the question");
}

static struct sentence why_no_way(const struct survey *survey, struct smpzone_place link,
                                  enum smpzone_status status)
{
    struct name other = {"other hosts or disks may"};
    struct sentence why;

    if (status != SMPZONE_E_UNSAFE) {
        return (struct sentence){"this host's port is not seen; see --host-address"};
    }
    if (survey->members[link.member].report.findings[SMPZONE_TRIGGER_NONE] == 0) {
        return (struct sentence){"that borrows groups from 64 up, and too few are free"};
    }
    uint64_t address = way_admits_host(survey, link);
    if (address != 0) {
        snprintf(other.text, sizeof other.text, "host " ADDRESS_FORMAT " would", address);
    }
    snprintf(why.text, sizeof why.text,
             "%s share it, since this host enters the ZPSDS by a link; "
             "zone the expanders on the way there first",
             other.text);
    return why;
}

static enum exit_status open_way(struct bringing *bringing, const struct choice *choice,
                                 struct fabric *fabric, struct smpzone_place link)
{
    struct survey *survey = &fabric->survey;
    struct sentence hidden;

    snprintf(hidden.text, sizeof hidden.text,
             "zoning hides expander " ADDRESS_FORMAT
             " from this host, behind phy %u of " ADDRESS_FORMAT,
             survey_link(survey, link)->attached_sas_address, link.phy,
             survey->members[link.member].before->sas_address);
    enum exit_status status = ask(bringing, choice, hidden.text);
    if (status != EXIT_DONE) {
        return status;
    }
    learn_host_addresses(fabric, bringing->credentials, &bringing->output->warnings);
    struct outcomes outcomes = {.status = SMPZONE_E_HOST_ADDRESS};
    /* A lock that contradicts this host's address also corrects it. */
    for (unsigned tries = 0; outcomes.status == SMPZONE_E_HOST_ADDRESS && tries < 2; tries++) {
        enum smpzone_status planned = want_way_open(survey, link, bringing->options->save);

        if (planned != SMPZONE_OK) {
            free(outcomes.all);
            return give_up(&bringing->output->problem, EXIT_USAGE,
                           "%s, and the way cannot be opened: %s", hidden.text,
                           why_no_way(survey, link, planned).text);
        }
        bringing->has_opened = true;
        outcomes_add(&outcomes, fabric, transact_without_resets(bringing, fabric));
    }
    status =
        outcomes.status == SMPZONE_OK ? EXIT_DONE : outcomes_report(&outcomes, bringing->output);
    free(outcomes.all);
    return status;
}

/* EXIT_DONE if it is worth choosing again. */
static enum exit_status seek(struct bringing *bringing, const struct choice *choice,
                             struct fabric *fabric, struct smpzone_place link)
{
    uint64_t address = survey_link(&fabric->survey, link)->attached_sas_address;
    bool is_open =
        survey_link(&fabric->survey, link)->inside_zpsds || way_is_open(&fabric->survey, link);
    enum exit_status status = is_open ? EXIT_DONE : open_way(bringing, choice, fabric, link);

    bringing->sought = grow(bringing->sought, bringing->sought_count, sizeof *bringing->sought);
    bringing->sought[bringing->sought_count++] = address;
    if (status == EXIT_DONE) {
        progress_say("Waiting for");
        if (!connection_await(fabric->connections[link.member], address) &&
            choice_names(choice, address)) {
            return give_up(
                &bringing->output->problem, EXIT_FAILED,
                "expander " ADDRESS_FORMAT " is attached to phy %u of " ADDRESS_FORMAT
                ", but does not answer or has no node. "
                "libsas makes none for an expander whose own zoning closes its link: power-cycle "
                "it if "
                "that zoning is not saved, or else cable this host to it and run \"" PROGRAM
                " disable\"",
                address, link.phy, fabric->survey.members[link.member].before->sas_address);
        }
    }
    return status;
}

static void warn_of_shut_ways(const struct survey *survey, struct warnings *warnings)
{
    for (struct smpzone_place at = {0}; at.member < survey->chosen; at.member++) {
        for (at.phy = 0; at.phy < survey->members[at.member].before->general.number_of_phys;
             at.phy++) {
            if (way_is_shut(survey, at)) {
                warn(warnings,
                     "zoning hides expander " ADDRESS_FORMAT
                     " from this host; apply --all --reset-links brings it in",
                     survey_link(survey, at)->attached_sas_address);
            }
        }
    }
}

enum exit_status choose_and_bring_in(struct bringing *bringing, const struct choice *choice,
                                     unsigned saved, struct fabric *fabric)
{
    struct output *output = bringing->output;
    size_t warned = output->warnings.count;
    struct smpzone_place link;

    for (;;) {
        enum exit_status status = read_chosen(bringing, choice, saved, fabric);
        struct problem cause = output->problem;

        if (fabric->wiring.via != NULL) {
            return status; /* it leads to no other expander */
        }
        if (status == EXIT_DONE ? !find_link(bringing, choice, &fabric->survey, &link)
                                : !fabric->misses_one) {
            if (status == EXIT_DONE && choice->all && choice->policy != NULL) {
                warn_of_shut_ways(&fabric->survey, &output->warnings);
            }
            return status;
        }
        if (!read_all(bringing, choice->claim, fabric) ||
            !find_link(bringing, choice, &fabric->survey, &link)) {
            output->problem = status != EXIT_DONE ? cause : output->problem;
            return status != EXIT_DONE ? status
                                       : give_up(&output->problem, EXIT_FAILED,
                                                 "the expanders changed while they were read");
        }
        warnings_keep(&output->warnings, warned);
        if ((status = seek(bringing, choice, fabric, link)) != EXIT_DONE) {
            return status;
        }
    }
}

void close_ways(struct bringing *bringing, struct fabric *fabric)
{
    struct output *output = bringing->output;
    struct problem cause = output->problem;

    if (!bringing->has_opened) {
        return;
    }
    bool is_closed = read_all(bringing, true, fabric);
    if (is_closed) {
        learn_host_addresses(fabric, bringing->credentials, &output->warnings);
        want_loans_ended(&fabric->survey);
        if (bringing->options->save) {
            want_saves_to_follow(&fabric->survey);
        }
        is_closed = transact_without_resets(bringing, fabric) == SMPZONE_OK;
    }
    if (!is_closed) {
        warn(&output->warnings, "the way that was opened for this host could not be closed again; "
                                "apply the policy that was in force");
    }
    output->problem = cause;
}

void bringing_free(struct bringing *bringing)
{
    free(bringing->sought);
}
