/* `password` and `unlock`. */
#include "tool.h"

#include <string.h>

static enum exit_status choose_and_probe(struct tool *tool)
{
    enum exit_status chosen = expanders_choose(tool);

    for (size_t i = 0; chosen == EXIT_DONE && i < tool->chosen; i++) {
        struct expander *expander = tool->expanders[i];
        enum smpzone_status status =
            smpzone_manager_probe(&expander->client, &expander->snapshot.general);

        if (status != SMPZONE_OK) {
            return give_up(tool, EXIT_FAILED, "%s", explain(expander, status).text);
        }
    }
    return chosen;
}

static void report(const struct tool *tool, json_object *array, size_t index, const char *outcome,
                   const char *sentence)
{
    uint64_t address = tool->expanders[index]->node.sas_address;

    if (array == NULL) {
        printf("Expander " ADDRESS_FORMAT ": %s.\n", address, sentence);
        return;
    }
    json_object *object = put_object(array, NULL);
    put_address(object, "sas_address", address);
    put_text(object, "outcome", outcome);
}

static bool get_new_password(struct tool *tool, struct smpzone_password *password)
{
    struct smpzone_password again;

    if (tool->options.new_password_file != NULL) {
        return read_password_file(tool->options.new_password_file, password, &tool->problem);
    }
    if (!can_prompt()) {
        return fail_with(&tool->problem,
                         "give the new password with --new-password-file, or run this "
                         "on a terminal; --password-file is the present one");
    }
    return prompt_password("New password: ", password, &tool->problem) &&
           prompt_password("New password again: ", &again, &tool->problem) &&
           (memcmp(password, &again, sizeof again) == 0 ||
            fail_with(&tool->problem, "the two passwords differ"));
}

/*
 * Setting a password to itself tests it and changes nothing, so a wrong one is found before any
 * expander has the new one. With physical presence, any is right.
 */
static const struct expander *find_refusal(struct tool *tool,
                                           const struct smpzone_password *replacement,
                                           enum smpzone_status *status)
{
    for (size_t i = 0; i < tool->chosen; i++) {
        struct expander *expander = tool->expanders[i];

        if (expander->snapshot.general.physical_presence_asserted) {
            continue;
        }
        *status = smpzone_manager_change_password(&expander->client, &tool->password,
                                                  &tool->password, NULL);
        if (*status == SMPZONE_E_REFUSED &&
            !smpzone_password_is_disabled(replacement)) { /* a rerun */
            *status =
                smpzone_manager_change_password(&expander->client, replacement, replacement, NULL);
        }
        if (*status != SMPZONE_OK) {
            return expander;
        }
    }
    return NULL;
}

static enum exit_status check_credentials(struct tool *tool,
                                          const struct smpzone_password *replacement)
{
    enum smpzone_status status = SMPZONE_OK;

    for (size_t i = 0; smpzone_password_is_disabled(replacement) && i < tool->chosen; i++) {
        if (!tool->expanders[i]->snapshot.general.physical_presence_asserted) {
            return give_up(
                tool, EXIT_FAILED,
                "the password DISABLED needs physical presence at expander " ADDRESS_FORMAT,
                tool->expanders[i]->node.sas_address);
        }
    }
    const struct expander *refusing = find_refusal(tool, replacement, &status);
    if (status == SMPZONE_E_REFUSED && !tool->password_given && can_prompt() &&
        prompt_password("Present password: ", &tool->password, &tool->problem)) {
        refusing = find_refusal(tool, replacement, &status);
    }
    return refusing == NULL ? EXIT_DONE
                            : give_up(tool, EXIT_FAILED, "%s", explain(refusing, status).text);
}

static enum exit_status change_password(struct tool *tool, size_t index,
                                        const struct smpzone_password *replacement,
                                        json_object *array)
{
    struct expander *expander = tool->expanders[index];
    enum smpzone_outcome saved = SMPZONE_OUTCOME_UNCHANGED;
    enum smpzone_status status = smpzone_manager_change_password(
        &expander->client, &tool->password, replacement, tool->options.save ? &saved : NULL);

    if (status != SMPZONE_OK) {
        return give_up(tool, EXIT_FAILED, "%s; run this again to finish",
                       explain(expander, status).text);
    }
    if (saved == SMPZONE_OUTCOME_APPLIED) {
        report(tool, array, index, "saved", "password changed and saved");
    } else if (saved == SMPZONE_OUTCOME_UNKNOWN) {
        report(tool, array, index, "save_unverified", "password changed; its save has ended");
        warn(tool,
             "expander " ADDRESS_FORMAT
             " shows its saved password only to a host with management rights, so the save could "
             "not be checked; run this again once zoning is enabled",
             expander->node.sas_address);
    } else {
        report(tool, array, index, "changed", "password changed");
    }
    return EXIT_DONE;
}

enum exit_status command_password(struct tool *tool)
{
    bool save = tool->options.save;
    enum exit_status result = load_password(tool) ? choose_and_probe(tool) : EXIT_USAGE;
    struct smpzone_password replacement;

    if (result != EXIT_DONE) {
        return result;
    }
    if ((save && !check_savable(tool, SMPZONE_SETTING_PASSWORD)) ||
        !get_new_password(tool, &replacement)) {
        return EXIT_USAGE;
    }
    result = check_credentials(tool, &replacement);
    json_object *array = array_if_json(tool, "outcomes");
    for (size_t i = 0; result == EXIT_DONE && i < tool->chosen; i++) {
        result = change_password(tool, i, &replacement, array);
    }
    if (result == EXIT_DONE && !save) {
        warn(tool,
             "the password is not saved, and the old one returns at power on; --save keeps it");
    }
    return result;
}

/* The expander knows best whose lock it is, so ask it to unlock and then look. */
static enum smpzone_status release(struct expander *expander, struct smpzone_report *left)
{
    struct smpzone_report_general_response general;
    enum smpzone_status status = smpzone_manager_release(&expander->client);

    if (status == SMPZONE_OK &&
        (status = smpzone_manager_probe(&expander->client, &general)) == SMPZONE_OK &&
        general.zone_locked) {
        status = SMPZONE_E_LOCKED;
        left->lock_holder = general.active_zone_manager_sas_address;
    }
    left->status = (int16_t)status;
    left->function = expander->client.function;
    left->result = expander->client.result;
    return status;
}

enum exit_status command_unlock(struct tool *tool)
{
    enum exit_status result = choose_and_probe(tool);

    if (result != EXIT_DONE) {
        return result;
    }
    json_object *array = array_if_json(tool, "outcomes");
    for (size_t i = 0; i < tool->chosen; i++) {
        struct smpzone_report left = {0};

        if (!tool->expanders[i]->snapshot.general.zone_locked) {
            report(tool, array, i, "not_locked", "it was not locked");
        } else if (release(tool->expanders[i], &left) == SMPZONE_OK) {
            report(tool, array, i, "unlocked", "unlocked; whatever was staged is dropped");
        } else {
            report(tool, array, i, "locked", "still locked");
            result =
                give_up(tool, EXIT_FAILED, "%s", explain_report(tool->expanders[i], &left).text);
        }
    }
    return result;
}
