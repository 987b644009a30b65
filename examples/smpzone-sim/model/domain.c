#include "smpzone-sim/model/domain.h"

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

void domain_free(struct domain *domain)
{
    for (size_t i = 0; i < domain->expander_count; i++) {
        struct expander *expander = &domain->expanders[i];

        if (expander->flash.file != NULL) {
            fclose(expander->flash.file);
        }
        free(expander->phys);
        free(expander->memory);
        free(expander->row_tables);
    }
    free(domain->expanders);
    free(domain->hosts);
    free(domain->deliveries);
}
