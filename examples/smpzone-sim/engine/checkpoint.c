#include "smpzone-sim/engine/checkpoint.h"

#include "common/memory.h"
#include "smpzone-sim/engine/engine.h"

#include <stdlib.h>
#include <string.h>

struct checkpoint {
    struct domain *domain;
    uint64_t now_ms;
    uint8_t bytes[]; /* the domain's regions, one after another */
};

struct checkpoint *checkpoint_take(struct domain *domain)
{
    size_t size = sizeof(struct checkpoint);

    for (size_t i = 0; i < domain->region_count; i++) {
        size += domain->regions[i].size;
    }
    struct checkpoint *checkpoint = allocate(1, size);
    checkpoint->domain = domain;
    checkpoint_retake(checkpoint);
    return checkpoint;
}

void checkpoint_retake(struct checkpoint *checkpoint)
{
    struct domain *domain = checkpoint->domain;
    uint8_t *copy = checkpoint->bytes;

    domain_settle(domain);
    checkpoint->now_ms = domain->now_ms;
    for (size_t i = 0; i < domain->region_count; i++) {
        memcpy(copy, domain->regions[i].memory, domain->regions[i].size);
        copy += domain->regions[i].size;
    }
}

void checkpoint_restore(const struct checkpoint *checkpoint)
{
    struct domain *domain = checkpoint->domain;
    const uint8_t *copy = checkpoint->bytes;

    domain->now_ms = checkpoint->now_ms;
    domain->delivery_count = 0;
    for (size_t i = 0; i < domain->region_count; i++) {
        memcpy(domain->regions[i].memory, copy, domain->regions[i].size);
        copy += domain->regions[i].size;
    }
}

void checkpoint_free(struct checkpoint *checkpoint)
{
    free(checkpoint);
}
