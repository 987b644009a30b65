/* A few SAS addresses. */
#ifndef DOMAIN_SURVEY_ADDRESS_SET_H
#define DOMAIN_SURVEY_ADDRESS_SET_H

#include "common/heap.h"

#include <stdbool.h>
#include <stdint.h>

/* All zero is empty. Release `all`. */
struct address_set {
    uint64_t *all;
    size_t count;
};

void address_set_add(struct heap *heap, struct address_set *set, uint64_t address);
bool address_set_has(const struct address_set *set, uint64_t address);

#endif
