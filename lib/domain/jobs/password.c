/* Changing the zone manager password. */
#include "domain/jobs/shared.h"

#include "domain/device/wipe.h"

#include <string.h>

struct new_file {
    const char *path;
    struct smpzone_password *password;
};

static enum smpzone_status read_new(struct smpzone_domain *domain, void *argument)
{
    const struct new_file *file = argument;

    if (file->path == NULL) {
        return give_up(&domain->problem, SMPZONE_E_INPUT, "there is no path");
    }
    struct password_readings *readings = heap_allocate(&domain->work, 1, sizeof *readings);
    bool ok = read_password_file(&domain->work, file->path, readings, &domain->problem) &&
              password_file_check_new(readings, file->path, &domain->warnings, &domain->problem);

    if (ok) {
        *file->password = readings->all[0];
    }
    heap_release(readings);
    return ok ? SMPZONE_OK : SMPZONE_E_INPUT;
}

enum smpzone_status smpzone_domain_read_new_password(struct smpzone_domain *domain,
                                                     const char *path,
                                                     struct smpzone_password *password)
{
    return domain_call(domain, read_new, &(struct new_file){path, password});
}

static bool ask_twice(const struct wiring *wiring, struct smpzone_password typed[2],
                      struct problem *problem)
{
    if (wiring->callbacks.ask_password == NULL) {
        return fail_with(problem, "give the new password with --new-password-file, or run this "
                                  "on a terminal; --password-file is the present one");
    }
    return ask_for_password(wiring, SMPZONE_PROMPT_NEW, &typed[0], problem) &&
           ask_for_password(wiring, SMPZONE_PROMPT_NEW_AGAIN, &typed[1], problem) &&
           (memcmp(&typed[0], &typed[1], sizeof *typed) == 0 ||
            fail_with(problem, "the two passwords differ"));
}

/*
 * Setting a password to itself tests it and changes nothing, so a wrong one is found before any
 * expander has the new one. In a second run, the expander may have the new one already.
 */
static enum smpzone_status find_present(struct connection *connection,
                                        struct credentials *credentials,
                                        const struct smpzone_password *replacement,
                                        const struct smpzone_password **present)
{
    struct smpzone_client *client = &connection->client;
    enum smpzone_status status = smpzone_manager_change_password(client, *present, *present, NULL);

    if (status == SMPZONE_E_REFUSED && !smpzone_password_is_disabled(replacement)) {
        status = smpzone_manager_change_password(client, replacement, replacement, NULL);
    }
    while (status == SMPZONE_E_REFUSED &&
           credentials_next(credentials, connection->wiring, present)) {
        status = smpzone_manager_change_password(client, *present, *present, NULL);
    }
    return status;
}

/* Sets each expander's `present` password. With physical presence, any is right. */
static bool check_credentials(const struct fabric *fabric, struct credentials *credentials,
                              const struct smpzone_password *replacement,
                              const struct smpzone_password **present, struct problem *problem)
{
    for (size_t i = 0; i < fabric->survey.chosen; i++) {
        struct connection *connection = fabric->connections[i];

        present[i] = credentials->all;
        if (fabric->survey.expanders[i]->snapshot.general.physical_presence_asserted) {
            continue;
        }
        if (smpzone_password_is_disabled(replacement)) {
            return fail_with(
                problem,
                "the password DISABLED needs physical presence at expander " ADDRESS_FORMAT,
                connection->node.sas_address);
        }
        enum smpzone_status status =
            find_present(connection, credentials, replacement, &present[i]);
        if (status != SMPZONE_OK) {
            return fail_with(problem, "%s", explain(connection, status).text);
        }
    }
    return true;
}

/* The early drafts save what they can, and cannot say what that was. */
static const char *outcome_of(const struct connection *connection, enum smpzone_outcome saved,
                              struct warnings *warnings)
{
    if (saved == SMPZONE_OUTCOME_APPLIED) {
        return "saved";
    }
    if (connection->client.revision == SMPZONE_REVISION_07_305R0 ||
        connection->client.revision == SMPZONE_REVISION_2006) {
        return "save_unverified";
    }
    if (saved != SMPZONE_OUTCOME_UNKNOWN) {
        return "changed";
    }
    warn(warnings,
         "expander " ADDRESS_FORMAT
         " shows its saved password only to a host with management rights, so the save could "
         "not be checked; run this again once zoning is enabled",
         connection->node.sas_address);
    return "save_unverified";
}

static enum smpzone_status change_each(struct smpzone_domain *domain,
                                       const struct smpzone_password *replacement, bool save)
{
    const struct fabric *fabric = &domain->fabric;
    json_object *array = put_array(results_of(domain), "outcomes");
    const struct smpzone_password **present =
        heap_allocate(&domain->work, fabric->survey.chosen, sizeof(struct smpzone_password *));

    if (!check_credentials(fabric, &domain->credentials, replacement, present, &domain->problem)) {
        return SMPZONE_E_FAILED;
    }
    for (size_t i = 0; i < fabric->survey.chosen; i++) {
        struct connection *connection = fabric->connections[i];
        enum smpzone_outcome saved = SMPZONE_OUTCOME_UNCHANGED;
        enum smpzone_status status = smpzone_manager_change_password(
            &connection->client, present[i], replacement, save ? &saved : NULL);

        if (status != SMPZONE_OK) {
            return give_up(&domain->problem, SMPZONE_E_FAILED, "%s; run this again to finish",
                           explain(connection, status).text);
        }
        put_outcome(array, connection->node.sas_address,
                    outcome_of(connection, saved, &domain->warnings));
    }
    if (save || saves_unasked(&fabric->survey.expanders[0]->snapshot.general)) {
        return SMPZONE_OK;
    }
    if (!fabric_check_passwords_saved(
            &domain->fabric)) { /* it may have gone back to the saved one */
        warn(&domain->warnings,
             "the password is not saved, and the old one returns at power on; --save keeps it");
    }
    return SMPZONE_OK;
}

/* One that has a node and does not answer has been named already, when it was skipped. */
static void warn_of_unreached(const struct fabric *fabric, struct warnings *warnings)
{
    const struct survey *survey = &fabric->survey;

    for (struct smpzone_place at = {0}; at.member < survey->count; at.member++) {
        for (at.phy = 0; at.phy < survey->members[at.member].before->general.number_of_phys;
             at.phy++) {
            uint64_t address = survey_link(survey, at)->attached_sas_address;

            if (survey_is_blind(survey, at) && fabric_node(fabric, address) == NULL) {
                warn(warnings,
                     "expander " ADDRESS_FORMAT ", which is cabled to " ADDRESS_FORMAT
                     ", could not be reached, and keeps its password; run this again once apply "
                     "has brought it in",
                     address, survey->members[at.member].before->sas_address);
            }
        }
    }
}

/* Where all are meant, their links tell of those that cannot be reached. */
static enum smpzone_status find_expanders(struct smpzone_domain *domain)
{
    enum smpzone_status status = choose_expanders(domain, NULL, true);

    if (status != SMPZONE_OK || !choice_of(domain, NULL, true).all) {
        return status != SMPZONE_OK ? status : fabric_probe(&domain->fabric, &domain->problem);
    }
    status = read_expanders(domain, 0);
    if (status == SMPZONE_OK) {
        warn_of_unreached(&domain->fabric, &domain->warnings);
    }
    return status;
}

struct order {
    const struct smpzone_password *replacement;
    unsigned relaxations;
};

static enum smpzone_status change_password(struct smpzone_domain *domain, void *argument)
{
    const struct order *order = argument;
    const struct survey *survey = &domain->fabric.survey;
    bool save = order->relaxations == 0;

    if (!save && order->relaxations != SMPZONE_RELAX_UNSAVED) {
        return give_up(&domain->problem, SMPZONE_E_INPUT, "only saving can be relaxed here");
    }
    enum smpzone_status status = find_expanders(domain);
    if (status != SMPZONE_OK) {
        return status;
    }
    struct smpzone_password *typed = heap_allocate(&domain->work, 2, sizeof *typed);
    if ((save && !survey_can_save(survey, SMPZONE_SETTING_PASSWORD, &domain->problem)) ||
        (order->replacement == NULL && !ask_twice(&domain->wiring, typed, &domain->problem))) {
        status = SMPZONE_E_INPUT;
    } else {
        status = change_each(domain, order->replacement != NULL ? order->replacement : typed, save);
    }
    heap_release(typed);
    for (size_t i = 0; i < survey->chosen; i++) {
        wipe_frames(&domain->fabric.connections[i]->client);
    }
    return status;
}

enum smpzone_status smpzone_domain_change_password(struct smpzone_domain *domain,
                                                   const struct smpzone_password *replacement,
                                                   unsigned relaxations)
{
    return domain_call(domain, change_password, &(struct order){replacement, relaxations});
}
