#include "domain/survey/address_map.h"

#include <stdlib.h>
#include <string.h>

bool address_map_add(struct address_map *map, const char *text, struct problem *problem)
{
    struct mapping mapping = {0};
    char *old = copy_text(text);
    size_t length = strcspn(old, "=");

    old[length] = '\0';
    bool ok = text[length] == '=' && parse_address(old, &mapping.from) &&
              parse_address(&text[length + 1], &mapping.to);
    free(old);
    if (!ok) {
        return fail_with(problem, "--map takes OLD=NEW, two SAS addresses, not \"%.80s\"", text);
    }
    for (size_t i = 0; i < map->count; i++) {
        if (map->all[i].from == mapping.from) {
            return fail_with(problem, "--map is given twice for " ADDRESS_FORMAT, mapping.from);
        }
    }
    map->all = grow(map->all, map->count, sizeof *map->all);
    map->all[map->count++] = mapping;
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

void address_map_warn_of_unused(const struct address_map *map, const char *file,
                                struct warnings *warnings)
{
    for (size_t i = 0; i < map->count; i++) {
        if (!map->all[i].used) {
            warn(warnings, "--map: %s does not have the address " ADDRESS_FORMAT, file,
                 map->all[i].from);
        }
    }
}

void address_map_free(struct address_map *map)
{
    free(map->all);
    *map = (struct address_map){0};
}
