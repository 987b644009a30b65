#include "report/show.h"

#include "report/bay_map.h"
#include "report/expander.h"
#include "report/hosts.h"
#include "report/zones.h"

#include <stdlib.h>

static void print_local_disks(const struct page *page, const struct smpzone_overview *view)
{
    const struct smpzone_overview_disk *first = NULL;
    const struct smpzone_overview_disk *last = NULL;
    size_t count = 0;

    for (size_t i = 0; i < view->target_count; i++) {
        const struct smpzone_overview_disk *disk = disk_at(view, view->targets[i]);
        bool has_block_device = false;

        for (size_t at = 0; disk != NULL && at < view->disk_count; at++) {
            const struct smpzone_overview_disk *unit = &view->disks[at];

            if (unit->is_block && are_siblings(unit, disk)) {
                first = first == NULL || unit < first ? unit : first;
                last = last == NULL || unit > last ? unit : last;
                has_block_device = true;
            }
        }
        count += has_block_device;
    }
    if (count != 0) {
        page_line(page, STYLE_PLAIN,
                  "This host has %zu of these as block devices, from /dev/%s to /dev/%s.", count,
                  first->name, last->name);
    }
    page_line(
        page, STYLE_PLAIN,
        "--verbose gives a line for each disk, with its address, its /dev name and its serial.");
}

void print_survey(const struct page *page, const struct smpzone_overview *view)
{
    bool in_full = lists_each_disk(page, view);

    for (size_t i = 0; i < view->chosen; i++) {
        (in_full ? print_expander : print_expander_briefly)(page, view, i);
        if (in_full || i + 1 == view->chosen) {
            page_gap(page);
        }
    }
    if (!in_full) {
        print_zones(page, view);
        page_gap(page);
    }
    if (!in_full || page->verbose) {
        print_bay_maps(page, view);
    }
    print_reach(page, view);
    if (!in_full) {
        print_local_disks(page, view);
    }
}

static size_t index_of(const struct branch *branches, size_t count, uint64_t address)
{
    size_t index = 0;

    while (index < count && branches[index].address != address) {
        index++;
    }
    return index;
}

/* The first that has not been printed and is behind `parent`; `count` stands for the host. */
static size_t next_child(const struct branch *branches, size_t count, const bool *printed,
                         size_t parent)
{
    size_t child = 0;

    while (child < count &&
           (printed[child] || index_of(branches, count, branches[child].parent) != parent)) {
        child++;
    }
    return child;
}

/* Depth first. Two hosts may see two expanders each behind the other, and then one is the root. */
void print_tree(const struct page *page, const struct branch *branches, size_t count)
{
    bool *printed = allocate(count, sizeof *printed);
    size_t *path = allocate(count, sizeof *path);
    size_t depth = 0;

    for (size_t left = count; left != 0;) {
        size_t next = next_child(branches, count, printed, depth != 0 ? path[depth - 1] : count);

        if (next == count && depth != 0) {
            depth--;
            continue;
        }
        for (next %= count; printed[next];) {
            next++;
        }
        fprintf(page->out, "%*s%s\n", 2 * (int)depth, "", branches[next].line.text);
        printed[next] = true;
        path[depth++] = next;
        left--;
    }
    free(path);
    free(printed);
}
