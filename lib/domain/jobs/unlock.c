/* `unlock`. */
#include "domain/jobs/shared.h"

/* The expander knows best whose lock it is, so ask it to unlock and then look. */
static enum smpzone_status release(struct smpzone_client *client, struct smpzone_report *left)
{
    struct smpzone_report_general_response general;
    enum smpzone_status status = smpzone_manager_release(client);

    if (status == SMPZONE_OK && (status = smpzone_manager_probe(client, &general)) == SMPZONE_OK &&
        general.zone_locked) {
        status = SMPZONE_E_LOCKED;
        left->lock_holder = general.active_zone_manager_sas_address;
    }
    left->status = (int16_t)status;
    left->function = client->function;
    left->result = client->result;
    return status;
}

enum exit_status command_unlock(const struct options *options, struct fabric *fabric,
                                struct output *output)
{
    enum exit_status result = choose_expanders(options, NULL, true, fabric, output);

    if (result != EXIT_DONE || (result = fabric_probe(fabric, &output->problem)) != EXIT_DONE) {
        return result;
    }
    json_object *array = array_if_json(output, "outcomes");
    for (size_t i = 0; i < fabric->survey.chosen; i++) {
        struct connection *connection = fabric->connections[i];
        uint64_t address = connection->node.sas_address;
        struct smpzone_report left = {0};

        if (!fabric->survey.expanders[i]->snapshot.general.zone_locked) {
            report_outcome(array, address, "not_locked", "it was not locked");
        } else if (release(&connection->client, &left) == SMPZONE_OK) {
            report_outcome(array, address, "unlocked", "unlocked; whatever was staged is dropped");
        } else {
            report_outcome(array, address, "locked", "still locked");
            result = give_up(&output->problem, EXIT_FAILED, "%s",
                             explain_report(connection, &left).text);
        }
    }
    return result;
}
