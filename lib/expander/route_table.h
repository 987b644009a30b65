/* The route table's state, which routes.c keeps and routes_report.c shows to hosts. */
#ifndef SMPZONE_EXPANDER_ROUTE_TABLE_H
#define SMPZONE_EXPANDER_ROUTE_TABLE_H

#include <smpzone/routes.h>

struct smpzone_routes {
    const struct smpzone_expander *expander;
    uint16_t capacity;
    uint16_t count;
    uint16_t change_count;
    uint8_t map_size;  /* the bytes of an entry's phy map */
    uint8_t entries[]; /* laid out in routes.c */
};

/* As smpzone_routes_get(), with no phy left out. False for an error. */
bool smpzone_routes_describe(const struct smpzone_routes *routes, size_t index,
                             uint8_t starting_phy, struct smpzone_route_descriptor *entry);

#endif
