/* For a caller that sends frames of its own. */
#include "domain/jobs/shared.h"

static enum smpzone_status open_chosen(struct smpzone_domain *domain, void *claim)
{
    enum smpzone_status status = choose_expanders(domain, NULL, *(bool *)claim);

    domain->stays_open = status == SMPZONE_OK;
    domain->wiring.doing = "Talking to";
    return status;
}

enum smpzone_status smpzone_domain_open(struct smpzone_domain *domain, bool claim)
{
    return domain_call(domain, open_chosen, &claim);
}

struct smpzone_client *smpzone_domain_client(struct smpzone_domain *domain, size_t index,
                                             const struct smpzone_bsg_node **node)
{
    if (!domain->stays_open || index >= domain->fabric.survey.chosen) {
        return NULL;
    }
    if (node != NULL) {
        *node = &domain->fabric.connections[index]->node;
    }
    return &domain->fabric.connections[index]->client;
}

const struct smpzone_password *smpzone_domain_password(struct smpzone_domain *domain,
                                                       size_t attempt)
{
    const struct smpzone_password *password = domain->credentials.all;

    for (size_t i = 0; i < attempt; i++) {
        if (!credentials_next(&domain->credentials, &domain->wiring, &password)) {
            return NULL;
        }
    }
    return password;
}
