#include "domain/survey/address_set.h"

void address_set_add(struct heap *heap, struct address_set *set, uint64_t address)
{
    set->all = heap_grow(heap, set->all, set->count, sizeof *set->all);
    set->all[set->count++] = address;
}

bool address_set_has(const struct address_set *set, uint64_t address)
{
    for (size_t i = 0; i < set->count; i++) {
        if (set->all[i] == address) {
            return true;
        }
    }
    return false;
}
