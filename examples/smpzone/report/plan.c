#include "report/plan.h"

#include "common/difference.h"
#include "report/hosts.h"

#include <stdlib.h>
#include <string.h>

#define PAIRS_SHOWN_MAX 64U /* for each table, without --verbose */

/* How to print one expander's current or saved difference. */
struct section {
    const struct page *page;
    const char *const *const *names; /* by moment */
    const char *indent;
    bool brief;
};

static bool is_link(const struct smpzone_phy_info *info)
{
    return info->requested_inside_zpsds && info->inside_zpsds_persistent &&
           !info->zone_group_persistent && info->zone_group == SMPZONE_GROUP_OPEN;
}

/* The zone's name is enough where the flags are those that a policy usually gives. */
static void describe_side(struct phrase *phrase, const char *const *names,
                          const struct smpzone_phy_info *info, bool brief)
{
    bool usual = !info->requested_inside_zpsds && !info->inside_zpsds_persistent &&
                 info->zone_group_persistent == (info->zone_group >= SMPZONE_GROUP_FIRST_USER);

    if (brief && is_link(info)) {
        phrase_add(phrase, "inside the ZPSDS");
    } else {
        phrase_add(phrase, "%s",
                   brief && usual ? names[info->zone_group] : describe_info(names, info).text);
    }
}

/* The phys from `first` on that change as it does. What they were in does not count if it was off.
 */
static struct phy_list take_alike(const struct difference *difference, uint8_t first, bool *taken)
{
    const struct smpzone_zoning *from = difference->from;
    const struct smpzone_zoning *to = difference->to;
    struct phy_list alike = {0};

    for (uint8_t phy = first; phy < difference->snapshot->general.number_of_phys; phy++) {
        if (phy_changes(difference, phy) &&
            (!from->enabled || smpzone_phy_info_equal(&from->phys[phy], &from->phys[first])) &&
            smpzone_phy_info_equal(&to->phys[phy], &to->phys[first])) {
            alike.phys[alike.count++] = phy;
            taken[phy] = true;
        }
    }
    return alike;
}

static void print_phys(const struct section *section, const struct difference *difference)
{
    bool taken[SMPZONE_PHYS_MAX] = {false};
    struct phrase line = {0};

    for (uint8_t phy = 0; phy < difference->snapshot->general.number_of_phys; phy++) {
        if (taken[phy] || !phy_changes(difference, phy)) {
            continue;
        }
        struct phy_list alike = take_alike(difference, phy, taken);
        phrase_part(&line, "; ");
        phrase_add(&line, "phy%s %s", plural(alike.count), format_phys(&alike).text);
        if (difference->from->enabled) {
            phrase_add(&line, ": ");
            describe_side(&line, section->names[SMPZONE_MOMENT_BEFORE],
                          &difference->from->phys[phy], section->brief);
        }
        phrase_add(&line, " -> ");
        describe_side(&line, section->names[SMPZONE_MOMENT_AFTER], &difference->to->phys[phy],
                      section->brief);
        if (!section->brief) {
            page_phrase(section->page, STYLE_PLAIN, section->indent, &line);
        }
    }
    page_phrase(section->page, STYLE_PLAIN, section->indent, &line);
}

/* Like "allow db <-> disks, logs; deny ...". What is denied has the names that it had. */
static struct phrase describe_pairs(const struct section *section,
                                    const struct difference *difference)
{
    struct phrase text = {0};
    size_t pairs = 0;

    for (int allowed = 1; allowed >= 0; allowed--) {
        const char *const *names =
            section->names[allowed ? SMPZONE_MOMENT_AFTER : SMPZONE_MOMENT_BEFORE];
        unsigned last = SMPZONE_GROUPS_MAX;

        for (struct pair pair = {0, 0}; find_changed_pair(difference, &pair); pair.b++) {
            if (pair_becomes_allowed(difference, pair) != (allowed != 0) ||
                (++pairs > PAIRS_SHOWN_MAX && !section->page->verbose)) {
                continue;
            }
            phrase_part(&text, pair.a == last ? ", " : section->brief ? "; " : "\n");
            if (pair.a != last) {
                phrase_add(&text, "%s %s <-> ", allowed ? "allow" : "deny", names[pair.a]);
            }
            phrase_add(&text, "%s", names[pair.b]);
            last = pair.a;
        }
    }
    if (pairs > PAIRS_SHOWN_MAX && !section->page->verbose) {
        phrase_add(&text, "\nand %zu more pairs, which --verbose and --json list",
                   pairs - PAIRS_SHOWN_MAX);
    }
    return text;
}

/* `previous` is the last that was said of any table, so that it need not be said again. */
static void print_pairs(const struct section *section, const struct difference *difference,
                        struct phrase *previous)
{
    struct phrase text = describe_pairs(section, difference);

    if (text.length == 0) {
        return;
    }
    if (section->brief && previous->length != 0 && strcmp(text.text, previous->text) == 0) {
        page_line(section->page, STYLE_PLAIN, "%sthe same permissions as above", section->indent);
    } else {
        for (const char *line = text.text; *line != '\0'; line += *line == '\n') {
            page_line(section->page, STYLE_PLAIN, "%s%.*s", section->indent,
                      (int)strcspn(line, "\n"), line);
            line += strcspn(line, "\n");
        }
    }
    free(previous->text);
    *previous = text;
}

/* A link's group is not saved, but comes from its reset. */
static bool saves_the_new_values(const struct smpzone_overview_expander *member)
{
    struct smpzone_zoning saved = *member->wanted_saved;

    for (size_t phy = 0; phy < SMPZONE_PHYS_MAX; phy++) {
        if (saved.phys[phy].requested_inside_zpsds) {
            saved.phys[phy].zone_group = member->wanted->phys[phy].zone_group;
        }
    }
    return smpzone_manager_compare(member->before, &saved, member->wanted) == 0;
}

static void print_difference(const struct section *section, const struct difference *difference,
                             struct phrase *previous)
{
    if (difference->from->enabled != difference->to->enabled) {
        page_line(section->page, STYLE_PLAIN, "%s%s zoning", section->indent,
                  difference->to->enabled ? "enable" : "disable");
    }
    print_phys(section, difference);
    print_pairs(section, difference, previous);
}

static void print_member(struct section section, const struct smpzone_overview *view, size_t index,
                         struct phrase *previous)
{
    const struct smpzone_overview_expander *member = &view->expanders[index];
    const struct smpzone_snapshot *before = member->before;
    const struct difference current = {before, &before->current, member->wanted};
    const struct difference saved = {before, &before->saved, member->wanted_saved};
    struct phrase rest = {0};
    struct phy_list resets = {0};

    for (uint8_t phy = 0; phy < before->general.number_of_phys; phy++) {
        if (member->resets[phy]) {
            resets.phys[resets.count++] = phy;
        }
    }
    bool saves = saved.to != NULL && smpzone_manager_compare(before, saved.from, saved.to) != 0;
    page_line(section.page, STYLE_HEADING, "Expander " ADDRESS_FORMAT " (%s):%s",
              before->sas_address, view->expanders[index].node->path,
              member->changes ? "" : " no change");
    print_difference(&section, &current, previous);
    if (resets.count != 0) {
        phrase_add(&rest, "reset the links of phys %s", format_phys(&resets).text);
    }
    if (saves && !section.page->verbose && saves_the_new_values(member)) {
        phrase_part(&rest, "; ");
        phrase_add(&rest, "save the zoning as it then is");
    } else if (saves) {
        section.indent = "  saved: ";
        print_difference(&section, &saved, previous);
    }
    page_phrase(section.page, STYLE_PLAIN, "  ", &rest);
}

static void print_steps(const struct page *page, const struct smpzone_overview *view)
{
    page_gap(page);
    page_line(page, STYLE_HEADING, "Steps:");
    for (size_t i = 0; i < view->step_count; i++) {
        const struct smpzone_plan_step *step = &view->steps[i];
        struct name action = {"activate"};

        if (step->action == SMPZONE_STEP_RESET_LINK) {
            snprintf(action.text, sizeof action.text, "reset phy %u of", step->place.phy);
        } else if (step->action != SMPZONE_STEP_ACTIVATE) {
            snprintf(action.text, sizeof action.text,
                     step->action == SMPZONE_STEP_UNLOCK ? "unlock" : "read");
        }
        page_line(page, STYLE_PLAIN, "  %zu. %s " ADDRESS_FORMAT ": %s", step->number, action.text,
                  view->expanders[step->place.member].before->sas_address, step->purpose);
    }
    page_line(page, STYLE_PLAIN, "Who reaches what was checked after each step, %s.",
              view->finding_count == 0 ? "with no finding" : "with findings; see the warnings");
}

void plan_print(const struct page *page, const struct smpzone_overview *view)
{
    const struct section section = {page, view->group_names, "  ", !lists_each_disk(page, view)};
    struct phrase previous = {0};

    if (!view->changes) {
        page_line(page, STYLE_PLAIN, "Nothing to change.");
        return;
    }
    for (size_t i = 0; i < view->count; i++) {
        if (i < view->chosen || view->expanders[i].changes) {
            if (i != 0 && !section.brief) {
                page_gap(page);
            }
            print_member(section, view, i, &previous);
        }
    }
    if (page->verbose && view->step_count != 0) {
        print_steps(page, view);
    }
    page_gap(page);
    print_access_changes(page, view);
    free(previous.text);
}
