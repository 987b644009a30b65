#include "report/grid.h"

#include <stdlib.h>

#define NARROWEST 3U

/* A host's zone, or its address where that would not tell it from the others. */
static struct name host_name(const struct smpzone_overview *view,
                             const struct smpzone_overview_host *host)
{
    uint8_t group = group_at(view, host->place);
    struct name name;
    bool unique = group >= SMPZONE_GROUP_FIRST_USER && is_zoned(view, host->place);

    for (size_t i = 0; i < view->host_count; i++) {
        unique =
            unique && (&view->hosts[i] == host || group_at(view, view->hosts[i].place) != group);
    }
    snprintf(name.text, sizeof name.text, "%s",
             unique ? view->group_names[SMPZONE_MOMENT_AFTER][group]
                    : format_address(host->address).text);
    return name;
}

static size_t column_width(const struct smpzone_overview *view, size_t host)
{
    size_t width = text_width(host_name(view, &view->hosts[host]).text);

    return width < NARROWEST ? NARROWEST : width;
}

bool grid_fits(const struct smpzone_overview *view)
{
    size_t width = 0;

    for (size_t i = 0; i < view->host_count; i++) {
        width += 2 + column_width(view, i);
    }
    return width <= PAGE_COLUMNS / 2 - 5;
}

static bool is_reached(const struct smpzone_overview *view, size_t host, struct smpzone_place place)
{
    return reaches(&view->hosts[host], SMPZONE_MOMENT_AFTER, place);
}

static bool share_a_row(const struct smpzone_overview *view, struct smpzone_place a,
                        struct smpzone_place b)
{
    bool alike = a.member == b.member && zone_at(view, a) == zone_at(view, b);

    for (size_t i = 0; alike && i < view->host_count; i++) {
        alike = is_reached(view, i, a) == is_reached(view, i, b);
    }
    return alike;
}

static struct phrase start_row(const struct smpzone_overview *view, struct smpzone_place place)
{
    struct phrase row = {0};

    for (size_t i = 0; i < view->host_count; i++) {
        phrase_add(&row, "%-*s  ", (int)column_width(view, i),
                   is_reached(view, i, place) ? "yes" : "-");
    }
    phrase_add(&row, "%s: ", zone_at(view, place));
    return row;
}

/* One row: the targets from `first` on that share its expander, group and hosts. */
static void print_row(const struct page *page, const struct smpzone_overview *view, size_t first,
                      bool *printed)
{
    struct phrase row = start_row(view, view->targets[first]);
    struct places places = {0};

    for (size_t i = first; i < view->target_count; i++) {
        if (share_a_row(view, view->targets[i], view->targets[first])) {
            places_add(&places, view->targets[i].member, view->targets[i].phy);
            printed[i] = true;
        }
    }
    describe_phys(&row, view, &places);
    page_phrase(page, STYLE_PLAIN, "  ", &row);
    free(places.all);
}

void print_grid(const struct page *page, const struct smpzone_overview *view)
{
    bool *printed = allocate(view->target_count, sizeof *printed);
    struct phrase row = {0};

    for (size_t i = 0; i < view->host_count; i++) {
        phrase_add(&row, i + 1 < view->host_count ? "%-3s  " : "%s",
                   host_name(view, &view->hosts[i]).text);
    }
    page_phrase(page, STYLE_PLAIN, "  ", &row);
    for (size_t i = 0; i < view->target_count; i++) {
        if (!printed[i]) {
            print_row(page, view, i, printed);
        }
    }
    for (size_t i = 0; i < view->unseen_count; i++) {
        row = start_row(view, view->unseen[i]);
        phrase_add(&row, "whatever is behind ");
        describe_port(&row, view, view->unseen[i]);
        page_phrase(page, STYLE_PLAIN, "  ", &row);
    }
    free(printed);
}
