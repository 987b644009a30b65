#include "report/expander.h"

#include "common/phys.h"
#include "domain/survey/bays.h"
#include "domain/survey/state.h"
#include "domain/survey/this_host.h"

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

static void describe_lock(struct phrase *phrase, const struct survey *survey,
                          const struct smpzone_report_general_response *general)
{
    uint64_t holder = general->active_zone_manager_sas_address;

    if (general->zone_locked) {
        phrase_add(phrase, "locked by " ADDRESS_FORMAT "%s, with %s time limit", holder,
                   is_this_host(survey, holder) ? " (this host)" : "",
                   general->zone_lock_inactivity_time_limit != 0 ? "a" : "no");
    } else {
        phrase_add(phrase, "free");
    }
}

static void describe_saved(struct phrase *line, const struct smpzone_snapshot *snapshot)
{
    unsigned unsaved = unsaved_settings(snapshot);

    if (snapshot->saves_at_activate) {
        phrase_add(line, "at each activate; this revision cannot report what");
        return;
    }
    phrase_add(line, "%s",
               unsaved != 0 ? "no; power on would change: " : "power on gives the same zoning");
    if (unsaved != 0) {
        describe_settings(line, unsaved);
    }
    phrase_add(line, "%s (can save: ", snapshot->general.saving ? "; saving now" : "");
    describe_settings(line, snapshot->general.saving_supported);
    phrase_add(line, ")");
}

static void print_state(const struct page *page, const struct survey *survey,
                        const struct expander_info *expander)
{
    const struct smpzone_report_general_response *general = &expander->snapshot.general;
    struct phrase line = {0};

    describe_zoning(&line, &expander->snapshot);
    page_phrase(page, STYLE_PLAIN, "  Zoning:    ", &line);
    describe_lock(&line, survey, general);
    page_phrase(page, STYLE_PLAIN, "  Lock:      ", &line);
    page_line(page, STYLE_PLAIN, "  Password:  %s",
              expander->password == PASSWORD_UNKNOWN ? "this host may not read it"
                                                     : password_word(expander->password));
    describe_saved(&line, &expander->snapshot);
    page_phrase(page, STYLE_PLAIN, "  Saved:     ", &line);
    if (has_bays(expander)) {
        page_line(page, STYLE_PLAIN, "  Enclosure: " ADDRESS_FORMAT "%s", enclosure_of(expander),
                  expander->bays_from_kernel
                      ? "; its bays are the kernel's, for the disks that this host sees"
                      : "");
    }
}

/* Phys share a line if they are one port, or are alike and have neither device nor bay. */
static bool share_a_line(const struct expander_info *expander, size_t a, size_t b)
{
    const struct smpzone_snapshot *snapshot = &expander->snapshot;

    return snapshot->links[a].attached_sas_address == snapshot->links[b].attached_sas_address &&
           strcmp(phy_kind(&snapshot->links[a]), phy_kind(&snapshot->links[b])) == 0 &&
           snapshot->links[a].inside_zpsds == snapshot->links[b].inside_zpsds &&
           expander->bays[a].has_slot == expander->bays[b].has_slot &&
           expander->bays[a].slot == expander->bays[b].slot &&
           smpzone_phy_info_equal(&snapshot->current.phys[a], &snapshot->current.phys[b]);
}

static void describe_zone(struct phrase *row, const struct view *view, struct smpzone_place place)
{
    const struct smpzone_phy_link *link = survey_link(view->survey, place);
    const struct smpzone_phy_info *info = &view->survey->wanted[place.member].phys[place.phy];

    if (link->vacant) {
        phrase_add(row, "-");
    } else if (!is_zoned(view->survey, place)) {
        phrase_add(row,
                   info->zone_group != SMPZONE_GROUP_ISOLATED ? "not zoned (group %u once enabled)"
                                                              : "not zoned",
                   info->zone_group);
    } else if (link->inside_zpsds && info->requested_inside_zpsds) {
        phrase_add(row, "inside the ZPSDS (group %u%s)", info->zone_group,
                   info->inside_zpsds_persistent ? ", inside persistent" : "");
    } else {
        phrase_add(row, "%s%s", describe_info(view->names, info).text,
                   link->inside_zpsds ? ", inside the ZPSDS" : "");
    }
}

static void print_port(const struct page *page, const struct view *view, size_t member,
                       const struct phy_list *phys)
{
    const struct smpzone_place place = {.member = member, .phy = phys->phys[0]};
    const struct expander_info *expander = view->survey->expanders[member];
    const struct smpzone_phy_link *link = survey_link(view->survey, place);
    const struct local_disk *disk = disk_at(view->survey, place);
    struct phrase row = {0};

    phrase_add(&row, "%-7s ", format_phys(phys).text);
    if (has_bays(expander)) {
        phrase_add(&row, expander->bays[place.phy].has_slot ? "%-3u " : "    ",
                   expander->bays[place.phy].slot);
    }
    phrase_add(&row, "%-10s %-18s  ", phy_kind(link),
               link->attached_device_type != SMPZONE_DEVICE_NONE
                   ? format_address(link->attached_sas_address).text
                   : "");
    describe_zone(&row, view, place);
    if (is_host(link) && is_this_host(view->survey, link->attached_sas_address)) {
        phrase_add(&row, ", this host");
    }
    if (disk != NULL) {
        phrase_add(&row, ", /dev/%s%s%s%s%s", disk->name, disk->serial[0] != '\0' ? " " : "",
                   disk->serial, disk->use[0] != '\0' ? ", " : "", disk->use);
    }
    if (page->verbose) { /* unfolded, so that grep finds a disk's whole line */
        fprintf(page->out, "  %s\n", row.text);
    } else {
        page_line(page, STYLE_PLAIN, "  %s", row.text);
    }
    free(row.text);
}

static void print_phys(const struct page *page, const struct view *view, size_t member)
{
    const struct expander_info *expander = view->survey->expanders[member];
    uint8_t count = expander->snapshot.general.number_of_phys;

    page_gap(page);
    page_line(page, STYLE_HEADING, "  %-7s %s%-10s %-18s  %s", "Phys",
              has_bays(expander) ? "Bay " : "", "Device", "Address", "Zone");
    for (uint8_t phy = 0; phy < count;) {
        struct phy_list phys = {0};

        do {
            phys.phys[phys.count++] = phy++;
        } while (phy < count && share_a_line(expander, phys.phys[0], phy));
        print_port(page, view, member, &phys);
    }
}

struct phrase describe_row(const struct smpzone_table *table, unsigned source,
                           const struct group_names *names)
{
    struct phrase row = {0};

    for (unsigned group = 0; group < table->groups; group++) {
        if (is_granted(table, source, group)) {
            phrase_part(&row, ", ");
            phrase_add(&row, "%s%s", names->of[group].text,
                       smpzone_table_allows(table, group, source) ? "" : " (one way)");
        }
    }
    return row;
}

static void print_permissions(const struct page *page, const struct smpzone_zoning *zoning,
                              const struct group_names *names)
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
        page_line(page, STYLE_PLAIN, "    %s reaches %s", names->of[source].text, row.text);
        free(row.text);
    }
}

void print_expander(const struct page *page, const struct view *view, size_t member)
{
    const struct expander_info *expander = view->survey->expanders[member];

    page_line(page, STYLE_HEADING, "Expander %s", describe_node(&expander->node).text);
    print_state(page, view->survey, expander);
    print_phys(page, view, member);
    print_permissions(page, &expander->snapshot.current, view->names);
}

static void print_links(const struct page *page, const struct view *view, size_t member)
{
    const struct smpzone_snapshot *snapshot = view->survey->members[member].before;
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

void print_expander_briefly(const struct page *page, const struct view *view, size_t member)
{
    const struct expander_info *expander = view->survey->expanders[member];
    const struct smpzone_report_general_response *general = &expander->snapshot.general;
    unsigned unsaved = unsaved_settings(&expander->snapshot);
    struct phrase line = {0};

    page_line(page, STYLE_HEADING, "Expander %s", describe_node(&expander->node).text);
    describe_zoning(&line, &expander->snapshot);
    phrase_add(&line, "; %s", general->zone_locked ? "" : "lock ");
    describe_lock(&line, view->survey, general);
    phrase_add(&line, "; password %s; %s", password_word(expander->password),
               unsaved != 0                           ? "not saved: "
               : expander->snapshot.saves_at_activate ? "saved values unknown"
                                                      : "saved");
    if (unsaved != 0) {
        describe_settings(&line, unsaved);
    }
    phrase_add(&line, "%s", general->saving ? "; saving now" : "");
    page_phrase(page, STYLE_PLAIN, "  zoning ", &line);
    print_links(page, view, member);
}
