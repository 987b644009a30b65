#include "report/zones.h"

#include "common/phys.h"
#include "report/expander.h"

#include <stdlib.h>
#include <string.h>

#define NOT_ZONED                                                                   \
    SMPZONE_GROUPS_MAX /* stands for a group, on expanders whose zoning is disabled \
                        */

/* Links inside the ZPSDS, and any where zoning is disabled, are shown with their expanders. */
static struct places find_members(const struct smpzone_overview *view, unsigned group)
{
    struct places members = {0};

    for (struct smpzone_place at = {0}; at.member < view->chosen; at.member++) {
        for (at.phy = 0; at.phy < view->expanders[at.member].before->general.number_of_phys;
             at.phy++) {
            const struct smpzone_phy_link *link = link_at(view, at);
            bool is_in = is_zoned(view, at) ? group_at(view, at) == group && !link->inside_zpsds
                                            : group == NOT_ZONED && !is_expander(link);

            if (is_in && !link->vacant && !is_unused_side(view, at)) {
                places_add(&members, at.member, at.phy);
            }
        }
    }
    return members;
}

/* What the group reaches on the first expander that has it, and whether the others agree. */
static void print_heading(const struct page *page, const struct smpzone_overview *view,
                          unsigned group, const struct places *members)
{
    const struct smpzone_table *table = &view->expanders[members->all[0].member].wanted->table;
    bool differs = false;

    if (group == NOT_ZONED) {
        page_line(page, STYLE_HEADING, "Not zoned");
        return;
    }
    for (size_t i = 0; i < members->count; i++) {
        for (unsigned other = SMPZONE_GROUP_MANAGEMENT;
             group != SMPZONE_GROUP_OPEN && other < SMPZONE_GROUPS_MAX; other++) {
            differs |= smpzone_table_allows(table, group, other) !=
                       smpzone_table_allows(&view->expanders[members->all[i].member].wanted->table,
                                            group, other);
        }
    }
    struct phrase row = describe_row(table, group, view->group_names[SMPZONE_MOMENT_AFTER]);
    page_line(page, STYLE_HEADING, "%s (group %u)%s%s%s",
              view->group_names[SMPZONE_MOMENT_AFTER][group], group,
              row.length != 0 ? " reaches " : "", row.length != 0 ? row.text : "",
              differs ? "; its permissions differ between expanders, as --verbose shows" : "");
    free(row.text);
}

static bool stands_alone(const struct smpzone_phy_link *link)
{
    return is_host(link) || is_expander(link);
}

/* Each host and expander has a line. Other phys have one for each kind. */
static bool share_a_line(const struct smpzone_overview *view, struct smpzone_place one,
                         struct smpzone_place other)
{
    const struct smpzone_phy_link *a = link_at(view, one);
    const struct smpzone_phy_link *b = link_at(view, other);

    return strcmp(kind_at(view, one), kind_at(view, other)) == 0 &&
           stands_alone(a) == stands_alone(b) &&
           (!stands_alone(a) || a->attached_sas_address == b->attached_sas_address);
}

static void print_alike(const struct page *page, const struct smpzone_overview *view,
                        const struct places *alike)
{
    const struct smpzone_phy_link *link = link_at(view, alike->all[0]);
    size_t count = count_bays(view, alike);
    struct phrase line = {0};

    if (stands_alone(link)) {
        phrase_add(&line, "%s " ADDRESS_FORMAT "%s: ", phy_kind(link), link->attached_sas_address,
                   is_ours(view, link->attached_sas_address) ? " [this host]" : "");
    } else if (is_disk(link)) {
        phrase_add(&line, "%zu %s%s: ", count, kind_at(view, alike->all[0]), plural(count));
    } else {
        phrase_add(&line, "%s: ", phy_kind(link));
    }
    describe_bays(&line, view, alike);
    page_phrase(page, STYLE_PLAIN, "  ", &line);
}

static void print_members(const struct page *page, const struct smpzone_overview *view,
                          const struct places *members)
{
    bool *taken = allocate(members->count, sizeof *taken);

    for (size_t first = 0; first < members->count; first++) {
        struct places alike = {0};

        for (size_t i = first; !taken[first] && i < members->count; i++) {
            if (share_a_line(view, members->all[i], members->all[first])) {
                places_add(&alike, members->all[i].member, members->all[i].phy);
                taken[i] = i != first;
            }
        }
        if (alike.count != 0) {
            print_alike(page, view, &alike);
        }
        free(alike.all);
    }
    free(taken);
}

static void print_impersistent(const struct page *page, const struct smpzone_overview *view,
                               const struct places *members)
{
    struct places loose = {0};
    struct phrase line = {0};

    for (size_t i = 0; i < members->count; i++) {
        if (!view->expanders[members->all[i].member]
                 .wanted->phys[members->all[i].phy]
                 .zone_group_persistent) {
            places_add(&loose, members->all[i].member, members->all[i].phy);
        }
    }
    if (loose.count == members->count) {
        phrase_add(&line, "all");
    } else {
        describe_bays(&line, view, &loose);
    }
    page_phrase(page, STYLE_PLAIN, "  not persistent: ", &line);
    free(loose.all);
}

/* The zones proper come first, and then the fixed groups. */
void print_zones(const struct page *page, const struct smpzone_overview *view)
{
    for (unsigned i = 0; i <= NOT_ZONED; i++) {
        unsigned group = (i + SMPZONE_GROUP_FIRST_USER) % (NOT_ZONED + 1);
        struct places members = find_members(view, group);

        if (members.count != 0) {
            print_heading(page, view, group, &members);
            print_members(page, view, &members);
        }
        if (members.count != 0 && group >= SMPZONE_GROUP_FIRST_USER && group != NOT_ZONED) {
            print_impersistent(page, view, &members);
        }
        free(members.all);
    }
}
