#include "domain/survey/address_map.h"

bool address_map_add(struct address_map *map, uint64_t from, uint64_t to, struct problem *problem)
{
    for (size_t i = 0; i < map->count; i++) {
        if (map->all[i].from == from) {
            return fail_with(problem, "--map is given twice for " ADDRESS_FORMAT, from);
        }
    }
    map->all = heap_grow(map->heap, map->all, map->count, sizeof *map->all);
    map->all[map->count++] = (struct mapping){.from = from, .to = to};
    return true;
}

uint64_t address_map_apply(struct address_map *map, uint64_t address)
{
    for (size_t i = 0; i < map->count; i++) {
        if (map->all[i].from == address) {
            map->all[i].used = true;
            return map->all[i].to;
        }
    }
    return address;
}

void address_map_warn_of_unused(struct address_map *map, const char *file,
                                struct warnings *warnings)
{
    for (size_t i = 0; i < map->count; i++) {
        if (!map->all[i].used) {
            warn(warnings, "--map: %s does not have the address " ADDRESS_FORMAT, file,
                 map->all[i].from);
        }
        map->all[i].used = false;
    }
}
