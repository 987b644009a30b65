#include "report/expander.h"

#include "common/phys.h"

#include <stdlib.h>
#include <string.h>

static void describe_settings(struct phrase *phrase, unsigned settings)
{
    const char *separator = "";

    for (unsigned i = 0; i < SETTING_COUNT; i++) {
        if ((settings >> i & 1) != 0) {
            phrase_add(phrase, "%s%s", separator, setting_word(i));
            separator = ", ";
        }
    }
    phrase_add(phrase, "%s", settings == 0 ? "nothing" : "");
}

static void describe_zoning(struct phrase *phrase, const struct smpzone_snapshot *snapshot)
{
    phrase_add(phrase, "%s, %u groups%s", snapshot->general.zoning_enabled ? "enabled" : "disabled",
               snapshot->current.table.groups,
               snapshot->general.physical_presence_asserted ? "; physical presence is asserted"
                                                            : "");
}

static void describe_lock(struct phrase *phrase, const struct smpzone_overview *view,
                          const struct smpzone_report_general_response *general)
{
    uint64_t holder = general->active_zone_manager_sas_address;

    if (general->zone_locked) {
        phrase_add(phrase, "locked by " ADDRESS_FORMAT "%s, with %s time limit", holder,
                   is_ours(view, holder) ? " (this host)" : "",
                   general->zone_lock_inactivity_time_limit != 0 ? "a" : "no");
    } else {
        phrase_add(phrase, "free");
    }
}

static bool doubts_password(const struct smpzone_overview_expander *expander)
{
    return (expander->maybe_unsaved & SMPZONE_SETTING_PASSWORD) != 0;
}

static void describe_unsaved(struct phrase *line, const struct smpzone_overview_expander *expander)
{
    describe_settings(line, expander->unsaved);
    phrase_add(line, "%s", doubts_password(expander) ? ", and perhaps the password" : "");
}

static void describe_saved(struct phrase *line, const struct smpzone_overview_expander *expander)
{
    const struct smpzone_snapshot *snapshot = expander->before;

    if (snapshot->saves_at_activate) {
        phrase_add(line, "at each activate; this revision cannot report what");
        return;
    }
    if (expander->unsaved != 0) {
        phrase_add(line, "no; power on would change: ");
        describe_unsaved(line, expander);
    } else {
        phrase_add(line, "power on gives the same zoning%s",
                   doubts_password(expander) ? ", but perhaps another password" : "");
    }
    phrase_add(line, "%s (can save: ", snapshot->general.saving ? "; saving now" : "");
    describe_settings(line, snapshot->general.saving_supported);
    phrase_add(line, ")");
}

static void print_state(const struct page *page, const struct smpzone_overview *view,
                        const struct smpzone_overview_expander *expander)
{
    const struct smpzone_report_general_response *general = &expander->before->general;
    struct phrase line = {0};

    describe_zoning(&line, expander->before);
    page_phrase(page, STYLE_PLAIN, "  Zoning:    ", &line);
    describe_lock(&line, view, general);
    page_phrase(page, STYLE_PLAIN, "  Lock:      ", &line);
    page_line(page, STYLE_PLAIN, "  Password:  %s",
              strcmp(expander->password, "unknown") == 0 ? "this host may not read it"
                                                         : expander->password);
    describe_saved(&line, expander);
    page_phrase(page, STYLE_PLAIN, "  Saved:     ", &line);
    if (expander->has_bays) {
        page_line(page, STYLE_PLAIN, "  Enclosure: " ADDRESS_FORMAT "%s", expander->enclosure,
                  expander->bays_from_kernel
                      ? "; its bays are the kernel's, for the disks that this host sees"
                      : "");
    }
}

/* Phys share a line if they are one port, or are alike and have neither device nor bay. */
static bool share_a_line(const struct smpzone_overview_expander *expander, size_t a, size_t b)
{
    const struct smpzone_snapshot *snapshot = expander->before;

    return snapshot->links[a].attached_sas_address == snapshot->links[b].attached_sas_address &&
           strcmp(phy_kind(&snapshot->links[a]), phy_kind(&snapshot->links[b])) == 0 &&
           snapshot->links[a].inside_zpsds == snapshot->links[b].inside_zpsds &&
           expander->bays[a].has_slot == expander->bays[b].has_slot &&
           expander->bays[a].slot == expander->bays[b].slot &&
           smpzone_phy_info_equal(&snapshot->current.phys[a], &snapshot->current.phys[b]);
}

static void describe_zone(struct phrase *row, const struct smpzone_overview *view,
                          struct smpzone_place place)
{
    const struct smpzone_phy_link *link = link_at(view, place);
    const struct smpzone_phy_info *info = &view->expanders[place.member].wanted->phys[place.phy];

    if (link->vacant) {
        phrase_add(row, "-");
    } else if (!is_zoned(view, place)) {
        phrase_add(row,
                   info->zone_group != SMPZONE_GROUP_ISOLATED ? "not zoned (group %u once enabled)"
                                                              : "not zoned",
                   info->zone_group);
    } else if (link->inside_zpsds && info->requested_inside_zpsds) {
        phrase_add(row, "inside the ZPSDS (group %u%s)", info->zone_group,
                   info->inside_zpsds_persistent ? ", inside persistent" : "");
    } else {
        phrase_add(row, "%s%s", describe_info(view->group_names[SMPZONE_MOMENT_AFTER], info).text,
                   link->inside_zpsds ? ", inside the ZPSDS" : "");
    }
}

static void print_port(const struct page *page, const struct smpzone_overview *view, size_t member,
                       const struct phy_list *phys)
{
    const struct smpzone_place place = {.member = member, .phy = phys->phys[0]};
    const struct smpzone_overview_expander *expander = &view->expanders[member];
    const struct smpzone_phy_link *link = link_at(view, place);
    const struct smpzone_overview_disk *disk = disk_at(view, place);
    struct phrase row = {0};

    phrase_add(&row, "%-7s ", format_phys(phys).text);
    if (expander->has_bays) {
        phrase_add(&row, expander->bays[place.phy].has_slot ? "%-3u " : "    ",
                   expander->bays[place.phy].slot);
    }
    phrase_add(&row, "%-10s %-18s  ", kind_at(view, place),
               link->attached_device_type != SMPZONE_DEVICE_NONE
                   ? format_address(link->attached_sas_address).text
                   : "");
    describe_zone(&row, view, place);
    if (is_host(link) && is_ours(view, link->attached_sas_address)) {
        phrase_add(&row, ", this host");
    }
    for (size_t i = 0; disk != NULL && i < view->disk_count; i++) {
        const struct smpzone_overview_disk *unit = &view->disks[i];

        if (are_siblings(unit, disk)) {
            phrase_add(&row, ", /dev/%s%s%s%s%s", unit->name, unit->serial[0] != '\0' ? " " : "",
                       unit->serial, unit->use[0] != '\0' ? ", " : "", unit->use);
        }
    }
    if (page->verbose) { /* unfolded, so that grep finds a disk's whole line */
        fprintf(page->out, "  %s\n", row.text);
    } else {
        page_line(page, STYLE_PLAIN, "  %s", row.text);
    }
    free(row.text);
}

static void print_phys(const struct page *page, const struct smpzone_overview *view, size_t member)
{
    const struct smpzone_overview_expander *expander = &view->expanders[member];
    uint8_t count = expander->before->general.number_of_phys;

    page_gap(page);
    page_line(page, STYLE_HEADING, "  %-7s %s%-10s %-18s  %s", "Phys",
              expander->has_bays ? "Bay " : "", "Device", "Address", "Zone");
    for (uint8_t phy = 0; phy < count;) {
        struct phy_list phys = {0};

        do {
            phys.phys[phys.count++] = phy++;
        } while (phy < count && share_a_line(expander, phys.phys[0], phy));
        print_port(page, view, member, &phys);
    }
}

struct phrase describe_row(const struct smpzone_table *table, unsigned source,
                           const char *const *names)
{
    struct phrase row = {0};

    for (unsigned group = 0; group < table->groups; group++) {
        if (is_granted(table, source, group)) {
            phrase_part(&row, ", ");
            phrase_add(&row, "%s%s", names[group],
                       smpzone_table_allows(table, group, source) ? "" : " (one way)");
        }
    }
    return row;
}

static void print_permissions(const struct page *page, const struct smpzone_zoning *zoning,
                              const char *const *names)
{
    bool first = true;

    for (unsigned source = 0; source < zoning->table.groups; source++) {
        struct phrase row = describe_row(&zoning->table, source, names);

        if (row.length == 0) {
            continue;
        }
        if (first) {
            page_gap(page);
            page_line(page, STYLE_HEADING,
                      "  Permissions%s:", zoning->enabled ? "" : ", once zoning is enabled");
            first = false;
        }
        page_line(page, STYLE_PLAIN, "    %s reaches %s", names[source], row.text);
        free(row.text);
    }
}

void print_expander(const struct page *page, const struct smpzone_overview *view, size_t member)
{
    const struct smpzone_overview_expander *expander = &view->expanders[member];

    page_line(page, STYLE_HEADING, "Expander %s", describe_node(expander->node).text);
    print_state(page, view, expander);
    print_phys(page, view, member);
    print_permissions(page, &expander->before->current, view->group_names[SMPZONE_MOMENT_AFTER]);
}

static void print_links(const struct page *page, const struct smpzone_overview *view, size_t member)
{
    const struct smpzone_snapshot *snapshot = view->expanders[member].before;
    struct phrase line = {0};
    struct phy_list port;

    for (uint8_t phy = 0; phy < snapshot->general.number_of_phys; phy++) {
        const struct smpzone_phy_link *link = &snapshot->links[phy];

        find_port(snapshot, phy, &port);
        if (is_expander(link) && port.phys[0] == phy) {
            phrase_part(&line, "; ");
            phrase_add(&line, "%s to " ADDRESS_FORMAT " (%s)", format_phys(&port).text,
                       link->attached_sas_address,
                       link->inside_zpsds && snapshot->current.enabled
                           ? "inside"
                           : zone_at(view, (struct smpzone_place){.member = member, .phy = phy}));
        }
    }
    page_phrase(page, STYLE_PLAIN, "  links: phys ", &line);
}

static void describe_saved_briefly(struct phrase *line,
                                   const struct smpzone_overview_expander *expander)
{
    if (expander->before->saves_at_activate) {
        phrase_add(line, "saved values unknown");
    } else if (expander->unsaved != 0) {
        phrase_add(line, "not saved: ");
        describe_unsaved(line, expander);
    } else {
        phrase_add(line, "%s",
                   doubts_password(expander) ? "zoning saved, but perhaps not the password"
                                             : "saved");
    }
}

void print_expander_briefly(const struct page *page, const struct smpzone_overview *view,
                            size_t member)
{
    const struct smpzone_overview_expander *expander = &view->expanders[member];
    const struct smpzone_report_general_response *general = &expander->before->general;
    struct phrase line = {0};

    page_line(page, STYLE_HEADING, "Expander %s", describe_node(expander->node).text);
    describe_zoning(&line, expander->before);
    phrase_add(&line, "; %s", general->zone_locked ? "" : "lock ");
    describe_lock(&line, view, general);
    phrase_add(&line, "; password %s; ", expander->password);
    describe_saved_briefly(&line, expander);
    phrase_add(&line, "%s", general->saving ? "; saving now" : "");
    page_phrase(page, STYLE_PLAIN, "  zoning ", &line);
    print_links(page, view, member);
}
