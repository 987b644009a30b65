/* --map: reading one SAS address in a file as another. */
#ifndef DOMAIN_SURVEY_ADDRESS_MAP_H
#define DOMAIN_SURVEY_ADDRESS_MAP_H

#include "common/notation.h"
#include "domain/survey/warnings.h"

/* With only its heap set it maps nothing. */
struct address_map {
    struct heap *heap;
    struct mapping {
        uint64_t from;
        uint64_t to;
        bool used;
    } * all;
    size_t count;
};

bool address_map_add(struct address_map *map, uint64_t from, uint64_t to, struct problem *problem);
/* Each address is mapped once, so two mappings can swap a pair. */
uint64_t address_map_apply(struct address_map *map, uint64_t address);
/* After each file. */
void address_map_warn_of_unused(struct address_map *map, const char *file,
                                struct warnings *warnings);

#endif
