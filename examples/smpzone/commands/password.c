/* `password`. */
#include "commands/shared.h"

#include "cli/input.h"

#include <string.h>

static bool get_new_password(const char *path, struct smpzone_password *password,
                             struct problem *problem)
{
    struct smpzone_password again;

    if (path != NULL) {
        return read_password_file(path, password, problem);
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
 * expander has the new one. With physical presence, any is right.
 */
static const struct connection *find_refusal(const struct fabric *fabric,
                                             const struct smpzone_password *present,
                                             const struct smpzone_password *replacement,
                                             enum smpzone_status *status)
{
    for (size_t i = 0; i < fabric->survey.chosen; i++) {
        struct connection *connection = fabric->connections[i];

        if (fabric->survey.expanders[i]->snapshot.general.physical_presence_asserted) {
            continue;
        }
        *status = smpzone_manager_change_password(&connection->client, present, present, NULL);
        if (*status == SMPZONE_E_REFUSED &&
            !smpzone_password_is_disabled(replacement)) { /* a rerun */
            *status = smpzone_manager_change_password(&connection->client, replacement, replacement,
                                                      NULL);
        }
        if (*status != SMPZONE_OK) {
            return connection;
        }
    }
    return NULL;
}

static enum exit_status check_credentials(const struct fabric *fabric,
                                          struct credentials *credentials,
                                          const struct smpzone_password *replacement,
                                          struct problem *problem)
{
    enum smpzone_status status = SMPZONE_OK;

    for (size_t i = 0; smpzone_password_is_disabled(replacement) && i < fabric->survey.chosen;
         i++) {
        if (!fabric->survey.expanders[i]->snapshot.general.physical_presence_asserted) {
            return give_up(
                problem, EXIT_FAILED,
                "the password DISABLED needs physical presence at expander " ADDRESS_FORMAT,
                fabric->survey.expanders[i]->node.sas_address);
        }
    }
    const struct connection *refusing =
        find_refusal(fabric, &credentials->password, replacement, &status);
    while (status == SMPZONE_E_REFUSED &&
           credentials_try_another(credentials, "Present password: ")) {
        refusing = find_refusal(fabric, &credentials->password, replacement, &status);
    }
    return refusing == NULL ? EXIT_DONE
                            : give_up(problem, EXIT_FAILED, "%s", explain(refusing, status).text);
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
        !get_new_password(options->new_password_file, &replacement, problem)) {
        return EXIT_USAGE;
    }
    result = check_credentials(fabric, &credentials, &replacement, problem);
    array_if_json(output, "outcomes");
    for (size_t i = 0; result == EXIT_DONE && i < fabric->survey.chosen; i++) {
        result = change_password(fabric->connections[i], &credentials.password, &replacement,
                                 options->save, output);
    }
    if (result == EXIT_DONE && !options->save) {
        warn(&output->warnings,
             "the password is not saved, and the old one returns at power on; --save keeps it");
    }
    return result;
}
