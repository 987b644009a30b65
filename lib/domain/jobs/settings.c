/* Setting a domain up. */
#include "domain/handle.h"

#include <string.h>

struct offer {
    const struct smpzone_client *client;
    const char *name;
};

static bool check_offer(const struct offer *offer, enum smpzone_revision revision,
                        struct problem *problem)
{
    const struct smpzone_client *client = offer->client;

    if (offer->name == NULL) {
        return fail_with(problem, "a client needs a name");
    }
    if (client == NULL || client->transport == NULL || client->transport->exchange == NULL ||
        client->transport->wait == NULL) {
        return fail_at(problem, offer->name, 0,
                       "a client needs a transport that can exchange and wait");
    }
    return client->revision == SMPZONE_REVISION_SAS2 || client->revision == revision ||
           fail_at(problem, offer->name, 0, "the client's revision is not the domain's");
}

static enum smpzone_status add_client(struct smpzone_domain *domain, void *argument)
{
    const struct offer *offer = argument;
    struct wiring *wiring = &domain->wiring;

    if (!check_offer(offer, wiring->revision, &domain->problem)) {
        return SMPZONE_E_INPUT;
    }
    struct own_client own = {.client = offer->client,
                             .node = {.sas_address = offer->client->expander_address,
                                      .host_address = offer->client->host_address,
                                      .number = (uint32_t)wiring->own_count}};
    snprintf(own.node.path, sizeof own.node.path, "%s", offer->name);
    wiring->own = heap_grow(&domain->kept, wiring->own, wiring->own_count, sizeof own);
    wiring->own[wiring->own_count++] = own;
    return SMPZONE_OK;
}

enum smpzone_status smpzone_domain_add_client(struct smpzone_domain *domain,
                                              const struct smpzone_client *client, const char *name)
{
    return domain_call(domain, add_client, &(struct offer){client, name});
}

static enum smpzone_status add_device(struct smpzone_domain *domain, void *device)
{
    if (*(const char **)device == NULL) {
        return give_up(&domain->problem, SMPZONE_E_INPUT, "there is no device");
    }
    char *copy = heap_copy(&domain->kept, *(const char **)device);
    domain->devices = heap_grow(&domain->kept, domain->devices, domain->device_count, sizeof copy);
    domain->devices[domain->device_count++] = copy;
    return SMPZONE_OK;
}

enum smpzone_status smpzone_domain_choose(struct smpzone_domain *domain, const char *device)
{
    return domain_call(domain, add_device, &device);
}

static enum smpzone_status add_host_address(struct smpzone_domain *domain, void *address)
{
    domain->host_addresses = heap_grow(&domain->kept, domain->host_addresses,
                                       domain->host_address_count, sizeof(uint64_t));
    domain->host_addresses[domain->host_address_count++] = *(uint64_t *)address;
    return SMPZONE_OK;
}

enum smpzone_status smpzone_domain_add_host_address(struct smpzone_domain *domain, uint64_t address)
{
    return domain_call(domain, add_host_address, &address);
}

static enum smpzone_status add_mapping(struct smpzone_domain *domain, void *argument)
{
    const struct mapping *mapping = argument;

    return address_map_add(&domain->map, mapping->from, mapping->to, &domain->problem)
               ? SMPZONE_OK
               : SMPZONE_E_INPUT;
}

enum smpzone_status smpzone_domain_map_address(struct smpzone_domain *domain, uint64_t from,
                                               uint64_t to)
{
    return domain_call(domain, add_mapping, &(struct mapping){.from = from, .to = to});
}

void smpzone_domain_set_password(struct smpzone_domain *domain,
                                 const struct smpzone_password *password)
{
    credentials_set(&domain->credentials, password, password != NULL);
}

static enum smpzone_status read_password(struct smpzone_domain *domain, void *path)
{
    if (*(const char **)path == NULL) {
        return give_up(&domain->problem, SMPZONE_E_INPUT, "there is no path");
    }
    struct password_readings *readings = heap_allocate(&domain->work, 1, sizeof *readings);
    bool ok = read_password_file(&domain->work, *(const char **)path, readings, &domain->problem);

    if (ok) {
        credentials_set(&domain->credentials, readings->all, readings->count);
    }
    heap_release(readings);
    return ok ? SMPZONE_OK : SMPZONE_E_INPUT;
}

enum smpzone_status smpzone_domain_read_password(struct smpzone_domain *domain, const char *path)
{
    return domain_call(domain, read_password, &path);
}
