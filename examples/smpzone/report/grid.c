#include "report/grid.h"

#include <stdlib.h>

#define NARROWEST 3U

/* A host's zone, or its address where that would not tell it from the others. */
static struct name host_name(const struct view *view, const struct host_access *host)
{
    const struct access *access = view->access;
    uint8_t group = group_at(view->survey, host->place);
    struct name name = view->names->of[group];
    bool unique = group >= SMPZONE_GROUP_FIRST_USER && is_zoned(view->survey, host->place);

    for (size_t i = 0; i < access->count; i++) {
        unique = unique && (&access->hosts[i] == host ||
                            group_at(view->survey, access->hosts[i].place) != group);
    }
    if (!unique) {
        snprintf(name.text, sizeof name.text, ADDRESS_FORMAT, host->address);
    }
    return name;
}

static size_t column_width(const struct view *view, size_t host)
{
    size_t width = text_width(host_name(view, &view->access->hosts[host]).text);

    return width < NARROWEST ? NARROWEST : width;
}

bool grid_fits(const struct view *view)
{
    size_t width = 0;

    for (size_t i = 0; i < view->access->count; i++) {
        width += 2 + column_width(view, i);
    }
    return width <= PAGE_COLUMNS / 2 - 5;
}

static bool is_reached(const struct view *view, size_t host, struct smpzone_place place)
{
    return access_reaches(&view->access->hosts[host], view->access->shown, place);
}

static bool share_a_row(const struct view *view, struct smpzone_place a, struct smpzone_place b)
{
    bool alike = a.member == b.member && zone_at(view, a) == zone_at(view, b);

    for (size_t i = 0; alike && i < view->access->count; i++) {
        alike = is_reached(view, i, a) == is_reached(view, i, b);
    }
    return alike;
}

static struct phrase start_row(const struct view *view, struct smpzone_place place)
{
    struct phrase row = {0};

    for (size_t i = 0; i < view->access->count; i++) {
        phrase_add(&row, "%-*s  ", (int)column_width(view, i),
                   is_reached(view, i, place) ? "yes" : "-");
    }
    phrase_add(&row, "%s: ", zone_at(view, place));
    return row;
}

/* One row: the targets from `first` on that share its expander, group and hosts. */
static void print_row(const struct page *page, const struct view *view, size_t first, bool *printed)
{
    const struct access *access = view->access;
    struct phrase row = start_row(view, access->targets[first]);
    struct places places = {0};

    for (size_t i = first; i < access->target_count; i++) {
        if (share_a_row(view, access->targets[i], access->targets[first])) {
            places_add(&places, access->targets[i].member, access->targets[i].phy);
            printed[i] = true;
        }
    }
    describe_phys(&row, view->survey, &places);
    page_phrase(page, STYLE_PLAIN, "  ", &row);
    free(places.all);
}

void print_grid(const struct page *page, const struct view *view)
{
    const struct access *access = view->access;
    bool *printed = allocate(access->target_count, sizeof *printed);
    struct phrase row = {0};

    for (size_t i = 0; i < access->count; i++) {
        phrase_add(&row, i + 1 < access->count ? "%-3s  " : "%s",
                   host_name(view, &access->hosts[i]).text);
    }
    page_phrase(page, STYLE_PLAIN, "  ", &row);
    for (size_t i = 0; i < access->target_count; i++) {
        if (!printed[i]) {
            print_row(page, view, i, printed);
        }
    }
    for (size_t i = 0; i < access->blind.count; i++) {
        row = start_row(view, access->blind.all[i]);
        phrase_add(&row, "whatever is behind ");
        describe_port(&row, view->survey, access->blind.all[i]);
        page_phrase(page, STYLE_PLAIN, "  ", &row);
    }
    free(printed);
}
