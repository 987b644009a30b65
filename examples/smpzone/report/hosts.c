#include "report/hosts.h"

#include "common/phys.h"
#include "report/grid.h"

#include <stdlib.h>
#include <string.h>

enum verb {
    LOSES,
    GAINS,
    REACHES,
    VERBS
};

static const char *const verbs[VERBS] = {"loses", "gains", "reaches"};

/* What there is to say of one host: lines for each verb, each ended by a newline. */
struct entry {
    struct phrase lines[VERBS];
    bool printed;
};

/* Which verbs to use, and whether each disk gets a line of its own. */
struct manner {
    bool changes;
    bool reach;
    bool each_disk;
};

static bool holds(const struct smpzone_overview_host *host, enum verb verb,
                  struct smpzone_place place)
{
    bool after = reaches(host, SMPZONE_MOMENT_AFTER, place);
    bool before = reaches(host, SMPZONE_MOMENT_BEFORE, place);

    return verb == REACHES ? after : after != before && after == (verb == GAINS);
}

/* This host's names for the device's units by way of this port, and not of another that it may
 * have. */
static void add_units(struct phrase *lines, const struct smpzone_overview *view,
                      const struct smpzone_overview_host *host, struct smpzone_place place)
{
    for (size_t i = 0; i < view->disk_count; i++) {
        const struct smpzone_overview_disk *disk = &view->disks[i];

        if (disk->sas_address == link_at(view, place)->attached_sas_address &&
            disk->host_address == host->address) {
            phrase_add(lines, ", %s", disk_title(disk->name, disk->serial).text);
        }
    }
}

static void add_device(struct phrase *lines, const struct smpzone_overview *view,
                       const struct smpzone_overview_host *host, enum verb verb,
                       struct smpzone_place place)
{
    const struct smpzone_bay *bay = &view->expanders[place.member].bays[place.phy];
    const struct smpzone_phy_link *link = link_at(view, place);

    phrase_add(lines, "%s %s " ADDRESS_FORMAT " (%s, ", verbs[verb], kind_at(view, place),
               link->attached_sas_address, zone_at(view, place));
    if (bay->has_slot) {
        phrase_add(lines, "bay %u, ", bay->slot);
    }
    phrase_add(lines, "phy %u)", place.phy);
    add_units(lines, view, host, place);
    phrase_add(lines, "\n");
}

/* Adds a line for the disks, in `zone` if that is not NULL, and empties them. */
static void add_disks(struct phrase *lines, const struct smpzone_overview *view, enum verb verb,
                      const char *zone, struct places *disks)
{
    size_t count = count_bays(view, disks);

    if (count != 0) {
        phrase_add(lines, "%s %zu disk%s%s%s%s: ", verbs[verb], count, plural(count),
                   zone != NULL ? " (" : "", zone != NULL ? zone : "", zone != NULL ? ")" : "");
        describe_bays(lines, view, disks);
        phrase_add(lines, "\n");
    }
    free(disks->all);
    *disks = (struct places){0};
}

static void add_blind_links(struct phrase *lines, const struct smpzone_overview *view,
                            const struct smpzone_overview_host *host, enum verb verb)
{
    for (size_t i = 0; i < view->unseen_count; i++) {
        struct smpzone_place place = view->unseen[i];

        if (holds(host, verb, place)) {
            phrase_add(lines, "%s %s behind ", verbs[verb],
                       verb == LOSES ? "everything" : "whatever is open");
            describe_port(lines, view, place);
            phrase_add(lines, " (%s)\n", zone_at(view, place));
        }
    }
}

static void add_changes(struct phrase *lines, const struct smpzone_overview *view,
                        const struct smpzone_overview_host *host, enum verb verb, bool each_disk)
{
    struct places disks = {0};

    for (size_t i = 0; i < view->target_count; i++) {
        struct smpzone_place place = view->targets[i];

        if (!holds(host, verb, place)) {
            continue;
        }
        if (each_disk || !is_disk_at(view, place)) {
            add_device(lines, view, host, verb, place);
        } else {
            places_add(&disks, place.member, place.phy);
        }
    }
    add_disks(lines, view, verb, NULL, &disks);
    add_blind_links(lines, view, host, verb);
}

/* Zone by zone. An enclosure that is open to all goes without saying. */
static void add_reach(struct phrase *lines, const struct smpzone_overview *view,
                      const struct smpzone_overview_host *host)
{
    bool *taken = allocate(view->target_count, sizeof *taken);

    for (size_t first = 0; first < view->target_count; first++) {
        struct smpzone_place place = view->targets[first];
        struct places disks = {0};

        if (taken[first] || !holds(host, REACHES, place)) {
            continue;
        }
        bool gathers = is_disk_at(view, place);
        for (size_t i = first; gathers && i < view->target_count; i++) {
            struct smpzone_place other = view->targets[i];

            if (zone_at(view, other) == zone_at(view, place) && holds(host, REACHES, other) &&
                is_disk_at(view, other)) {
                places_add(&disks, other.member, other.phy);
                taken[i] = true;
            }
        }
        bool is_open = !is_zoned(view, place) || group_at(view, place) == SMPZONE_GROUP_OPEN;
        if (!taken[first] && (!is_open || is_disk(link_at(view, place)))) {
            add_device(lines, view, host, REACHES, place);
        }
        add_disks(lines, view, REACHES, zone_at(view, place), &disks);
    }
    add_blind_links(lines, view, host, REACHES);
    if (lines->length == 0) {
        phrase_add(lines, "reaches no disk\n");
    }
    free(taken);
}

static bool say_the_same(const struct entry *a, const struct entry *b)
{
    bool same = true;

    for (size_t verb = 0; same && verb < VERBS; verb++) {
        same =
            a->lines[verb].length == b->lines[verb].length &&
            (a->lines[verb].length == 0 || strcmp(a->lines[verb].text, b->lines[verb].text) == 0);
    }
    return same;
}

/* The ports of one zone share a heading if there is the same to say of each. */
static struct phrase make_heading(const struct smpzone_overview *view, struct entry *entries,
                                  size_t first)
{
    const struct smpzone_overview_host *hosts = view->hosts;
    const char *zone = zone_at(view, hosts[first].place);
    bool named = is_zoned(view, hosts[first].place);
    struct phrase heading = {0};

    phrase_add(&heading, "Host %s%s", named ? zone : "", named ? " (" : "");
    for (size_t i = first; i < view->host_count; i++) {
        if (zone_at(view, hosts[i].place) == zone && say_the_same(&entries[i], &entries[first])) {
            phrase_add(&heading, "%s" ADDRESS_FORMAT "%s", i != first ? ", " : "", hosts[i].address,
                       is_ours(view, hosts[i].address) ? " [this host]" : "");
            entries[i].printed = true;
        }
    }
    phrase_add(&heading, "%s", named ? ")" : "");
    return heading;
}

static void print_entry(const struct page *page, const struct smpzone_overview *view,
                        struct manner manner, struct entry *entries, size_t index)
{
    static const enum style styles[VERBS] = {STYLE_LOSS, STYLE_GAIN, STYLE_PLAIN};
    const struct phrase *lines = entries[index].lines;
    struct phrase heading = make_heading(view, entries, index);

    if (manner.changes && lines[LOSES].length + lines[GAINS].length == 0) {
        phrase_add(&heading, " reaches the same devices as before%s",
                   view->unseen_count != 0 ? ", as far as can be seen" : "");
    }
    phrase_add(&heading, "%s",
               lines[LOSES].length + lines[GAINS].length + lines[REACHES].length != 0 ? ":" : ".");
    page_phrase(page, STYLE_HEADING, "", &heading);
    for (size_t verb = 0; verb < VERBS; verb++) {
        for (const char *line = lines[verb].text; line != NULL && *line != '\0';
             line = strchr(line, '\n') + 1) {
            page_line(page, styles[verb], "  %s%.*s",
                      verb == REACHES && lines[LOSES].length + lines[GAINS].length != 0 ? "then "
                                                                                        : "",
                      (int)strcspn(line, "\n"), line);
        }
    }
}

static void print_hosts(const struct page *page, const struct smpzone_overview *view,
                        struct manner manner)
{
    struct entry *entries = allocate(view->host_count, sizeof *entries);

    for (size_t i = 0; i < view->host_count; i++) {
        if (manner.changes) {
            add_changes(&entries[i].lines[LOSES], view, &view->hosts[i], LOSES, manner.each_disk);
            add_changes(&entries[i].lines[GAINS], view, &view->hosts[i], GAINS, manner.each_disk);
        }
        if (manner.reach) {
            add_reach(&entries[i].lines[REACHES], view, &view->hosts[i]);
        }
    }
    for (size_t i = 0; i < view->host_count; i++) {
        if (!entries[i].printed) {
            print_entry(page, view, manner, entries, i);
        }
        for (size_t verb = 0; verb < VERBS; verb++) {
            free(entries[i].lines[verb].text);
        }
    }
    if (view->host_count == 0) {
        page_line(page, STYLE_PLAIN, "No host was found.");
    }
    free(entries);
}

static void print_blind_spots(const struct page *page, const struct smpzone_overview *view)
{
    for (size_t i = 0; i < view->unseen_count; i++) {
        struct smpzone_place place = view->unseen[i];
        struct phrase line = {0};

        phrase_add(&line, "Not shown: the disks and hosts on expander " ADDRESS_FORMAT ", at ",
                   link_at(view, place)->attached_sas_address);
        describe_port(&line, view, place);
        phrase_add(&line, ", which this host cannot read.");
        page_phrase(page, STYLE_PLAIN, "", &line);
    }
}

static bool uses_grid(const struct page *page, const struct smpzone_overview *view)
{
    return view->host_count != 0 && lists_each_disk(page, view) && grid_fits(view);
}

void print_reach(const struct page *page, const struct smpzone_overview *view)
{
    if (uses_grid(page, view)) {
        page_line(page, STYLE_HEADING, "Who reaches whom:");
        print_grid(page, view);
    } else {
        print_hosts(page, view, (struct manner){.reach = true});
    }
    print_blind_spots(page, view);
}

void print_access_changes(const struct page *page, const struct smpzone_overview *view)
{
    print_hosts(page, view,
                (struct manner){.changes = true,
                                .reach = !uses_grid(page, view),
                                .each_disk = lists_each_disk(page, view)});
    if (uses_grid(page, view)) {
        page_gap(page);
        page_line(page, STYLE_HEADING, "Who reaches whom afterwards:");
        print_grid(page, view);
    }
    print_blind_spots(page, view);
}
