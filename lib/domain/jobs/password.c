/* `password`. */
#include "domain/jobs/shared.h"

#include "cli/input.h"
#include "domain/change/credentials.h"

#include <stdlib.h>
#include <string.h>

static bool get_new_password(const char *path, struct smpzone_password *password,
                             struct output *output)
{
    struct problem *problem = &output->problem;
    struct password_readings readings;
    struct smpzone_password again;

    if (path != NULL) {
        if (!read_password_file(path, &readings, problem)) {
            return false;
        }
        *password = readings.all[0];
        return password_file_check_new(&readings, path, &output->warnings, problem);
    }
    if (!can_prompt()) {
        return fail_with(problem, "give the new password with --new-password-file, or run this "
                                  "on a terminal; --password-file is the present one");
    }
    return prompt_password("New password: ", password, problem) &&
           prompt_password("New password again: ", &again, problem) &&
           (memcmp(password, &again, sizeof again) == 0 ||
            fail_with(problem, "the two passwords differ"));
}

/*
 * Setting a password to itself tests it and changes nothing, so a wrong one is found before any
 * expander has the new one. In a second run, the expander may have the new one already.
 */
static enum smpzone_status find_present(struct smpzone_client *client,
                                        struct credentials *credentials,
                                        const struct smpzone_password *replacement,
                                        const struct smpzone_password **present)
{
    enum smpzone_status status = smpzone_manager_change_password(client, *present, *present, NULL);

    if (status == SMPZONE_E_REFUSED && !smpzone_password_is_disabled(replacement)) {
        status = smpzone_manager_change_password(client, replacement, replacement, NULL);
    }
    while (status == SMPZONE_E_REFUSED &&
           credentials_next(credentials, present, "Present password: ")) {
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

        present[i] = credentials_first(credentials);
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
            find_present(&connection->client, credentials, replacement, &present[i]);
        if (status != SMPZONE_OK) {
            return fail_with(problem, "%s", explain(connection, status).text);
        }
    }
    return true;
}

static enum exit_status change_password(struct connection *connection,
                                        const struct smpzone_password *present,
                                        const struct smpzone_password *replacement, bool save,
                                        struct output *output)
{
    json_object *array = json_object_object_get(output->json, "outcomes");
    uint64_t address = connection->node.sas_address;
    enum smpzone_outcome saved = SMPZONE_OUTCOME_UNCHANGED;
    enum smpzone_status status = smpzone_manager_change_password(&connection->client, present,
                                                                 replacement, save ? &saved : NULL);

    if (status != SMPZONE_OK) {
        return give_up(&output->problem, EXIT_FAILED, "%s; run this again to finish",
                       explain(connection, status).text);
    }
    if (saved == SMPZONE_OUTCOME_APPLIED) {
        report_outcome(array, address, "saved", "password changed and saved");
    } else if (connection->client.revision == SMPZONE_REVISION_07_305R0 ||
               connection->client.revision == SMPZONE_REVISION_2006) {
        report_outcome(array, address, "save_unverified",
                       "password changed, and saved if it can be; this revision cannot say");
    } else if (saved == SMPZONE_OUTCOME_UNKNOWN) {
        report_outcome(array, address, "save_unverified", "password changed; its save has ended");
        warn(&output->warnings,
             "expander " ADDRESS_FORMAT
             " shows its saved password only to a host with management rights, so the save could "
             "not be checked; run this again once zoning is enabled",
             address);
    } else {
        report_outcome(array, address, "changed", "password changed");
    }
    return EXIT_DONE;
}

enum exit_status command_password(const struct options *options, struct fabric *fabric,
                                  struct output *output)
{
    struct problem *problem = &output->problem;
    struct credentials credentials;
    struct smpzone_password replacement;
    enum exit_status result = credentials_load(&credentials, options->password_file, problem)
                                  ? choose_expanders(options, NULL, true, fabric, output)
                                  : EXIT_USAGE;

    if (result != EXIT_DONE || (result = fabric_probe(fabric, problem)) != EXIT_DONE) {
        return result;
    }
    if ((options->save && !survey_can_save(&fabric->survey, SMPZONE_SETTING_PASSWORD, problem)) ||
        !get_new_password(options->new_password_file, &replacement, output)) {
        return EXIT_USAGE;
    }
    const struct smpzone_password **present =
        allocate(fabric->survey.chosen, sizeof(struct smpzone_password *));
    result = check_credentials(fabric, &credentials, &replacement, present, problem) ? EXIT_DONE
                                                                                     : EXIT_FAILED;
    array_if_json(output, "outcomes");
    for (size_t i = 0; result == EXIT_DONE && i < fabric->survey.chosen; i++) {
        result = change_password(fabric->connections[i], present[i], &replacement, options->save,
                                 output);
    }
    free(present);
    if (result == EXIT_DONE && !options->save &&
        !saves_unasked(&fabric->survey.expanders[0]->snapshot.general)) {
        warn(&output->warnings,
             "the password is not saved, and the old one returns at power on; --save keeps it");
    }
    return result;
}
