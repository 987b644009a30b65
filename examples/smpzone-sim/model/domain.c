#include "smpzone-sim/model/domain.h"

#include "common/memory.h"

#include <stdlib.h>
#include <string.h>

struct host *domain_find_host(const struct domain *domain, const char *name)
{
    for (size_t i = 0; i < domain->host_count; i++) {
        if (strcmp(domain->hosts[i].name, name) == 0) {
            return &domain->hosts[i];
        }
    }
    return NULL;
}

struct expander *domain_find_expander(const struct domain *domain, const char *name)
{
    for (size_t i = 0; i < domain->expander_count; i++) {
        if (strcmp(domain->expanders[i].name, name) == 0) {
            return &domain->expanders[i];
        }
    }
    return NULL;
}

struct luns domain_find_luns(const struct domain *domain, uint64_t address)
{
    for (size_t i = 0; i < domain->expander_count; i++) {
        for (size_t phy = 0; phy < domain->expanders[i].phy_count; phy++) {
            if (domain->expanders[i].phys[phy].built.address == address) {
                return domain->expanders[i].phys[phy].luns;
            }
        }
    }
    return (struct luns){0};
}

const struct phy *domain_find_host_link(const struct domain *domain, size_t host, unsigned phy,
                                        const struct expander **expander)
{
    for (size_t i = 0; i < domain->expander_count; i++) {
        *expander = &domain->expanders[i];
        for (size_t number = 0; number < (*expander)->phy_count; number++) {
            const struct phy *at = &(*expander)->phys[number];

            if (at->peer.kind == PEER_HOST && at->peer.index == host && at->peer.phy == phy) {
                return at;
            }
        }
    }
    return NULL;
}

void *domain_allocate(struct domain *domain, size_t count, size_t size)
{
    void *memory = allocate(count, size);

    domain->regions = grow(domain->regions, domain->region_count, sizeof *domain->regions);
    domain->regions[domain->region_count++] = (struct region){memory, count * size};
    return memory;
}

void domain_free(struct domain *domain)
{
    for (size_t i = 0; i < domain->expander_count; i++) {
        if (domain->expanders[i].flash.file != NULL) {
            fclose(domain->expanders[i].flash.file);
        }
    }
    for (size_t i = 0; i < domain->region_count; i++) {
        free(domain->regions[i].memory);
    }
    free(domain->regions);
    free(domain->deliveries);
}
