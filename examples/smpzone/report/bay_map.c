#include "report/bay_map.h"

#include "common/phys.h"

#include <stdlib.h>
#include <string.h>

#define PER_ROW 20U
#define PER_BLOCK 5U

struct map {
    char cells[SMPZONE_PHYS_MAX][4]; /* "" where there is no such bay */
    unsigned end;
};

/* A bay with a phy on each IO module is marked twice. */
static void mark(struct map *map, uint8_t number, const struct smpzone_overview *view,
                 struct smpzone_place place)
{
    const struct smpzone_phy_link *link = link_at(view, place);
    char *cell = map->cells[number];
    char text[sizeof map->cells[0]];

    if (link->attached_device_type == SMPZONE_DEVICE_NONE) {
        snprintf(text, sizeof text, "%s", strcmp(phy_kind(link), "disabled") == 0 ? "x" : ".");
    } else {
        snprintf(text, sizeof text, is_zoned(view, place) ? "%u" : "*", group_at(view, place));
    }
    snprintf(cell, sizeof text, "%s", cell[0] == '\0' || strcmp(cell, text) == 0 ? text : "!");
    map->end = number >= map->end ? number + 1U : map->end;
}

static void print_map(const struct page *page, const struct map *map)
{
    for (unsigned first = 0; first < map->end; first += PER_ROW) {
        unsigned end = first;
        struct phrase row = {0};

        for (unsigned i = first; i < first + PER_ROW && i < map->end; i++) {
            end = map->cells[i][0] != '\0' ? i + 1 : end;
        }
        for (unsigned i = first; i < end; i++) {
            phrase_add(&row, "%s%4s", i % PER_BLOCK == 0 ? "  " : "", map->cells[i]);
        }
        if (end != first) {
            page_line(page, STYLE_PLAIN, "  %3u-%-3u%s", first, end - 1, row.text);
        }
        free(row.text);
    }
}

/* Marks the bays of every chosen expander that is in the same enclosure as `first`. */
static void map_enclosure(struct map *map, const struct smpzone_overview *view, size_t first,
                          bool *taken)
{
    for (struct smpzone_place at = {.member = first}; at.member < view->chosen; at.member++) {
        const struct smpzone_overview_expander *expander = &view->expanders[at.member];

        if (!expander->has_bays || expander->enclosure != view->expanders[first].enclosure) {
            continue;
        }
        taken[at.member] = true;
        for (at.phy = 0; at.phy < expander->before->general.number_of_phys; at.phy++) {
            if (expander->bays[at.phy].has_slot && !is_unused_side(view, at)) {
                mark(map, expander->bays[at.phy].slot, view, at);
            }
        }
    }
}

static void map_phys(struct map *map, const struct smpzone_overview *view, size_t member)
{
    for (struct smpzone_place at = {.member = member};
         at.phy < view->expanders[member].before->general.number_of_phys; at.phy++) {
        if (is_disk(link_at(view, at))) {
            mark(map, at.phy, view, at);
        }
    }
}

void print_bay_maps(const struct page *page, const struct smpzone_overview *view)
{
    bool *taken = allocate(view->chosen, sizeof *taken);
    bool any = false;

    for (size_t i = 0; i < view->chosen; i++) {
        const struct smpzone_overview_expander *expander = &view->expanders[i];
        struct map map = {0};

        if (!expander->has_bays) {
            map_phys(&map, view, i);
        } else if (!taken[i]) {
            map_enclosure(&map, view, i, taken);
        }
        if (map.end == 0) {
            continue;
        }
        if (expander->has_bays) {
            page_line(
                page, STYLE_HEADING, "Bays of enclosure " ADDRESS_FORMAT "%s:", expander->enclosure,
                expander->bays_from_kernel ? ", as the kernel numbers those that it sees" : "");
        } else {
            page_line(page, STYLE_HEADING,
                      "Disks of expander " ADDRESS_FORMAT
                      " by phy, since it reports no slot numbers:",
                      expander->before->sas_address);
        }
        print_map(page, &map);
        any = true;
    }
    if (any) {
        page_line(page, STYLE_PLAIN,
                  "  (a number is the group; * not zoned; . empty; x disabled; ! the bay's two "
                  "ports differ)");
        page_gap(page);
    }
    free(taken);
}
