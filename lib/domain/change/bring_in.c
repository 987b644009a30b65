#include "domain/change/bring_in.h"

#include "domain/change/outcomes.h"
#include "domain/change/transact.h"
#include "domain/plan/findings.h"
#include "domain/plan/guards.h"
#include "domain/plan/ways.h"

/* With a policy, --all means those in group 0 too, and those that then come into view. */
static bool is_meant(const struct bringing *bringing, const struct choice *choice,
                     const struct survey *survey, struct smpzone_place link)
{
    if (choice_names(choice, survey_link(survey, link)->attached_sas_address)) {
        return true;
    }
    if (!choice->claim || !resets_links(bringing->change)) {
        return false;
    }
    if (only_enables(bringing->change) &&
        choice_names(choice, survey->members[link.member].before->sas_address) &&
        awaits_request(survey, link)) {
        return true;
    }
    return choice->all && choice->policy != NULL &&
           (way_is_shut(survey, link) || (bringing->has_opened && way_is_open(survey, link)));
}

static bool find_link(const struct bringing *bringing, const struct choice *choice,
                      struct smpzone_place *link)
{
    const struct fabric *fabric = &bringing->change->domain->fabric;
    const struct survey *survey = &fabric->survey;

    for (*link = (struct smpzone_place){0}; link->member < survey->count; link->member++) {
        for (link->phy = 0;
             link->phy < survey->members[link->member].before->general.number_of_phys;
             link->phy++) {
            uint64_t address = survey_link(survey, *link)->attached_sas_address;

            if (survey_is_blind(survey, *link) && fabric_may_reach(fabric, address) &&
                !address_set_has(&bringing->sought, address) &&
                is_meant(bringing, choice, survey, *link)) {
                return true;
            }
        }
    }
    return false;
}

static enum smpzone_status read_chosen(struct smpzone_domain *domain, const struct choice *choice,
                                       unsigned saved)
{
    struct fabric *fabric = &domain->fabric;

    fabric_reset(fabric);
    domain->wiring.doing = "Looking for";
    enum smpzone_status status = fabric_choose(fabric, choice, &domain->warnings, &domain->problem);
    if (status != SMPZONE_OK) {
        return status;
    }
    /* What a restart would bring back matters as soon as expanders can disagree. */
    status = read_expanders(
        domain, fabric->survey.chosen > 1 || fabric->node_count > 1 ? ZONING_SETTINGS : saved);
    for (size_t i = 0; status == SMPZONE_OK && i < fabric->survey.count; i++) {
        fabric->survey.members[i].password = domain->credentials.all;
    }
    return status;
}

/* Every expander that answers. What is wrong with the others is no news. */
static bool read_all(struct smpzone_domain *domain, bool claim)
{
    const struct choice all = {.all = true, .claim = claim};
    size_t warned = domain->warnings.count;
    enum smpzone_status status = read_chosen(domain, &all, ZONING_SETTINGS);

    warnings_keep(&domain->warnings, warned);
    return status == SMPZONE_OK;
}

static enum smpzone_status ask(const struct smpzone_change *change, const struct choice *choice,
                               const char *hidden)
{
    struct smpzone_domain *domain = change->domain;

    if (!choice->claim) {
        warn(&domain->warnings,
             "%s, so this cannot be planned further; apply --reset-links brings it in", hidden);
        put_flag(results_of(domain), "changes", true);
        return SMPZONE_PENDING;
    }
    if (!resets_links(change)) {
        return give_up(&domain->problem, SMPZONE_E_UNSAFE,
                       "%s; bringing it in resets that link, so pass --reset-links", hidden);
    }
    if (domain->wiring.callbacks.opening != NULL) {
        domain->wiring.callbacks.opening(domain->wiring.context, hidden);
    }
    return confirm(domain, SMPZONE_QUESTION_WAY);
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
        return (struct sentence){"too few groups from 64 up are free to borrow, or this host or "
                                 "the link is in a group from 1 to 7"};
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

/* Opening a way is a change too, and is held to the same hazards. */
static enum smpzone_status plan_way(const struct smpzone_change *change, struct smpzone_place link,
                                    const char *hidden)
{
    struct smpzone_domain *domain = change->domain;
    struct survey *survey = &domain->fabric.survey;
    enum smpzone_status status = want_way_open(survey, link, saves(change));
    struct assessment assessment;

    if (status != SMPZONE_OK) {
        return give_up(&domain->problem, SMPZONE_E_UNSAFE, "%s, and the way cannot be opened: %s",
                       hidden, why_no_way(survey, link, status).text);
    }
    team_assess(survey, false, &assessment);
    review_findings(survey, &assessment, &domain->warnings);
    assessment_free(&assessment);
    if (saves(change)) {
        warn_of_unsaved_way(survey, &domain->warnings);
    }
    if (guards_pass_hazards(&domain->warnings, &domain->problem)) {
        return SMPZONE_OK;
    }
    if (saves(change) && survey->wanted_saved == NULL) {
        warn(&domain->warnings, "a way is saved only where all the rest is saved already; "
                                "save the zoning that is in force first");
    }
    return SMPZONE_E_UNSAFE;
}

/* NULL if it has not been noted. */
static const struct smpzone_zoning *values_as_found(const struct bringing *bringing,
                                                    const struct smpzone_snapshot *snapshot)
{
    for (size_t i = 0; i < bringing->found_count; i++) {
        if (bringing->found[i].address == snapshot->sas_address) {
            return &bringing->found[i].values;
        }
    }
    return NULL;
}

static void note_as_found(struct bringing *bringing)
{
    struct smpzone_domain *domain = bringing->change->domain;

    for (size_t i = 0; i < domain->fabric.survey.count; i++) {
        const struct smpzone_snapshot *snapshot = domain->fabric.survey.members[i].before;

        if (values_as_found(bringing, snapshot) == NULL) {
            bringing->found = heap_grow(&domain->work, bringing->found, bringing->found_count,
                                        sizeof *bringing->found);
            bringing->found[bringing->found_count++] =
                (struct as_found){snapshot->sas_address, snapshot->current};
        }
    }
}

static enum smpzone_status open_way(struct bringing *bringing, const struct choice *choice,
                                    struct smpzone_place link)
{
    struct smpzone_domain *domain = bringing->change->domain;
    const struct survey *survey = &domain->fabric.survey;
    struct sentence hidden;

    snprintf(hidden.text, sizeof hidden.text,
             "zoning hides expander " ADDRESS_FORMAT
             " from this host, behind phy %u of " ADDRESS_FORMAT,
             survey_link(survey, link)->attached_sas_address, link.phy,
             survey->members[link.member].before->sas_address);
    enum smpzone_status status = ask(bringing->change, choice, hidden.text);
    if (status != SMPZONE_OK) {
        return status;
    }
    learn_host_addresses(domain);
    note_as_found(bringing);
    struct outcomes outcomes = {.status = SMPZONE_E_HOST_ADDRESS};
    /* A lock that contradicts this host's address also corrects it. */
    for (unsigned tries = 0; outcomes.status == SMPZONE_E_HOST_ADDRESS && tries < 2; tries++) {
        if ((status = plan_way(bringing->change, link, hidden.text)) != SMPZONE_OK) {
            return status;
        }
        bringing->has_opened = true;
        outcomes_add(&outcomes, &domain->fabric, transact(domain, PURPOSE_OPENING));
    }
    return outcomes.status == SMPZONE_OK ? SMPZONE_OK : outcomes_report(&outcomes, domain);
}

/* SMPZONE_OK if it is worth choosing again. */
static enum smpzone_status seek(struct bringing *bringing, const struct choice *choice,
                                struct smpzone_place link)
{
    struct smpzone_domain *domain = bringing->change->domain;
    struct fabric *fabric = &domain->fabric;
    uint64_t address = survey_link(&fabric->survey, link)->attached_sas_address;
    bool is_open =
        survey_link(&fabric->survey, link)->inside_zpsds || way_is_open(&fabric->survey, link);
    enum smpzone_status status = is_open ? SMPZONE_OK : open_way(bringing, choice, link);

    address_set_add(&domain->work, &bringing->sought, address);
    if (status == SMPZONE_OK && domain->wiring.own_count == 0) {
        if (!connection_await(&domain->work, fabric->connections[link.member], address) &&
            choice_names(choice, address)) {
            return give_up(
                &domain->problem, SMPZONE_E_FAILED,
                "expander " ADDRESS_FORMAT " is attached to phy %u of " ADDRESS_FORMAT
                ", but does not answer or has no node. "
                "libsas makes none for an expander whose own zoning closes its link: power-cycle "
                "it if "
                "that zoning is not saved, or else cable this host to it and run \"smpzone "
                "disable\"",
                address, link.phy, fabric->survey.members[link.member].before->sas_address);
        }
    }
    return status;
}

static void warn_of_shut_ways(const struct fabric *fabric, struct warnings *warnings)
{
    const struct survey *survey = &fabric->survey;

    for (struct smpzone_place at = {0}; at.member < survey->chosen; at.member++) {
        for (at.phy = 0; at.phy < survey->members[at.member].before->general.number_of_phys;
             at.phy++) {
            if (way_is_shut(survey, at) &&
                fabric_may_reach(fabric, survey_link(survey, at)->attached_sas_address)) {
                warn(warnings,
                     "zoning hides expander " ADDRESS_FORMAT
                     " from this host; apply --all --reset-links brings it in",
                     survey_link(survey, at)->attached_sas_address);
            }
        }
    }
}

enum smpzone_status choose_and_bring_in(struct bringing *bringing, const struct choice *choice,
                                        unsigned saved)
{
    struct smpzone_domain *domain = bringing->change->domain;
    struct smpzone_place link;

    for (;;) {
        size_t warned = domain->warnings.count;
        enum smpzone_status status = read_chosen(domain, choice, saved);
        struct problem cause = domain->problem;

        if (status == SMPZONE_OK ? !find_link(bringing, choice, &link)
                                 : !domain->fabric.misses_one) {
            if (status == SMPZONE_OK && choice->all && choice->policy != NULL) {
                warn_of_shut_ways(&domain->fabric, &domain->warnings);
            }
            return status;
        }
        if (!read_all(domain, choice->claim) || !find_link(bringing, choice, &link)) {
            domain->problem = status != SMPZONE_OK ? cause : domain->problem;
            return status != SMPZONE_OK ? status
                                        : give_up(&domain->problem, SMPZONE_E_FAILED,
                                                  "the expanders changed while they were read");
        }
        warnings_keep(&domain->warnings, warned);
        domain->problem.text[0] = '\0';
        if ((status = seek(bringing, choice, link)) != SMPZONE_OK) {
            return status;
        }
    }
}

bool close_ways(const struct bringing *bringing)
{
    struct smpzone_domain *domain = bringing->change->domain;
    struct survey *survey = &domain->fabric.survey;

    if (!read_all(domain, true)) {
        return false;
    }
    learn_host_addresses(domain);
    want_loans_ended(survey);
    for (size_t i = 0; bringing->found_count != 0 && i < survey->count; i++) {
        const struct smpzone_snapshot *snapshot = survey->members[i].before;
        const struct smpzone_zoning *found = values_as_found(bringing, snapshot);

        want_loans_as_in(survey, i, found != NULL ? found : &snapshot->current);
    }
    if (saves(bringing->change)) {
        want_saves_to_follow(survey);
    }
    return transact(domain, PURPOSE_CLOSING) == SMPZONE_OK;
}
