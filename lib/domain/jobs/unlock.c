/* Releasing this host's stale locks. */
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

static enum smpzone_status unlock(struct smpzone_domain *domain, void *nothing)
{
    struct fabric *fabric = &domain->fabric;
    enum smpzone_status result = choose_expanders(domain, NULL, true);

    (void)nothing;
    if (result != SMPZONE_OK || (result = fabric_probe(fabric, &domain->problem)) != SMPZONE_OK) {
        return result;
    }
    json_object *array = put_array(results_of(domain), "outcomes");
    for (size_t i = 0; i < fabric->survey.chosen; i++) {
        struct connection *connection = fabric->connections[i];
        uint64_t address = connection->node.sas_address;
        struct smpzone_report left = {0};

        if (!fabric->survey.expanders[i]->snapshot.general.zone_locked) {
            put_outcome(array, address, "not_locked");
        } else if (release(&connection->client, &left) == SMPZONE_OK) {
            put_outcome(array, address, "unlocked");
        } else {
            put_outcome(array, address, "locked");
            result = give_up(&domain->problem, SMPZONE_E_FAILED, "%s",
                             explain_report(connection, &left).text);
        }
    }
    return result;
}

enum smpzone_status smpzone_domain_unlock(struct smpzone_domain *domain)
{
    return domain_call(domain, unlock, NULL);
}
