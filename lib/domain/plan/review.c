#include "domain/plan/review.h"

#include "common/phys.h"
#include "domain/plan/absent.h"
#include "domain/plan/losses.h"
#include "domain/plan/modules.h"
#include "domain/plan/promises.h"
#include "domain/plan/sharing.h"

/* Like "expander A" or "all 6 expanders": the chosen with a password in this state. NULL if none.
 */
static char *name_by_password(const struct survey *survey, enum password_state state)
{
    struct phrase addresses = {.heap = survey->heap};
    struct phrase words = {.heap = survey->heap};
    size_t count = 0;

    for (size_t i = 0; i < survey->chosen; i++) {
        if (survey->expanders[i]->password == state) {
            phrase_part(&addresses, ", ");
            phrase_add(&addresses, ADDRESS_FORMAT, survey->expanders[i]->node.sas_address);
            count++;
        }
    }
    if (count > 2 && count == survey->chosen) {
        phrase_add(&words, "all %zu expanders", count);
    } else if (count != 0) {
        phrase_add(&words, "expander%s %s", plural(count), addresses.text);
    }
    heap_release(addresses.text);
    return words.text;
}

void warn_of_zero_passwords(const struct survey *survey, struct warnings *warnings)
{
    char *which = name_by_password(survey, PASSWORD_ZERO);

    if (which != NULL) {
        warn(warnings,
             "the password of %s is still ZERO, so any host can rezone; set one with \"smpzone "
             "password --save\"",
             which);
    }
    heap_release(which);
}

void warn_of_unknown_passwords(const struct survey *survey, struct warnings *warnings)
{
    char *which = name_by_password(survey, PASSWORD_UNKNOWN);

    if (which != NULL) {
        warn(warnings,
             "this host may not read the password of %s; if it is still ZERO, any host can rezone",
             which);
    }
    heap_release(which);
}

static void warn_of_unknown_host(const struct survey *survey, struct warnings *warnings)
{
    for (size_t i = 0; i < survey->chosen; i++) {
        const struct expander_info *expander = survey->expanders[i];

        if (expander->host_knowledge != HOST_UNKNOWN) {
            continue;
        }
        if (expander->node.host_address == 0) {
            warn(warnings, "this host's SAS address is unknown, since the transport gives none; "
                           "--host-address says which it is");
        } else {
            warn(warnings,
                 "this host's SAS address is unknown: its driver gives " ADDRESS_FORMAT
                 ", which is not seen attached; --host-address says which it is",
                 expander->node.host_address);
        }
    }
}

/* `what` ends the sentence. An empty list gives no warning. */
static void warn_of_list(struct warnings *warnings, const struct smpzone_snapshot *snapshot,
                         const struct phy_list *phys, enum hazard hazard, const char *what)
{
    if (phys->count != 0) {
        warn_of_hazard(warnings, hazard, "phys %s of expander " ADDRESS_FORMAT " %s",
                       format_phys(phys).text, snapshot->sas_address, what);
    }
}

static bool ends_inside(const struct survey *survey, struct smpzone_place place, bool has_plan)
{
    return has_plan ? will_be_inside(survey, place) : survey_link(survey, place)->inside_zpsds;
}

static void warn_of_ports(const struct survey *survey, size_t member, bool has_plan,
                          struct warnings *warnings)
{
    const struct smpzone_snapshot *snapshot = survey->members[member].before;
    const struct smpzone_zoning *wanted = &survey->wanted[member];
    struct phy_list split = {0};
    struct phy_list open = {0};

    for (struct smpzone_place at = {.member = member};
         wanted->enabled && at.phy < survey_phys(survey, member); at.phy++) {
        const struct smpzone_place first = {.member = member,
                                            .phy = first_of_port(snapshot, at.phy)};
        bool is_inside = ends_inside(survey, at, has_plan);

        if (!smpzone_phy_info_equal(&wanted->phys[at.phy], &wanted->phys[first.phy]) ||
            is_inside != ends_inside(survey, first, has_plan)) {
            split.phys[split.count++] = at.phy;
        }
        if (is_expander(survey_link(survey, at)) && !is_inside &&
            wanted->phys[at.phy].zone_group == SMPZONE_GROUP_OPEN) {
            open.phys[open.count++] = at.phy;
        }
    }
    warn_of_list(warnings, snapshot, &split, HAZARD_SPLIT_PORT,
                 "are zoned differently from the rest of their wide port, so access depends on "
                 "which phy a connection takes");
    warn_of_list(warnings, snapshot, &open, HAZARD_OPEN_LINK,
                 "lead to an expander, are in group 1 and are not inside the ZPSDS: every host can "
                 "reach everything through them");
}

void review_state(const struct survey *survey, bool has_plan, struct warnings *warnings)
{
    warn_of_unknown_host(survey, warnings);
    warn_of_zero_passwords(survey, warnings);
    review_tables(survey, warnings);
    for (size_t i = 0; i < survey->chosen; i++) {
        const struct expander_info *expander = survey->expanders[i];

        warn_of_ports(survey, i, has_plan, warnings);
        if (!smpzone_table_is_valid(&expander->snapshot.current.table)) {
            warn(warnings,
                 "the permission table of expander " ADDRESS_FORMAT
                 " is asymmetric, or wrong in its fixed entries",
                 expander->node.sas_address);
        }
    }
}

/* A policy's "persistent: false" means group 0. Other values may mean the group that is saved. */
static void warn_of_phys(const struct survey *survey, size_t member, bool from_policy,
                         struct warnings *warnings)
{
    const struct smpzone_snapshot *before = survey->members[member].before;
    struct phy_list falling_back = {0};
    struct phy_list cut_off = {0};

    for (uint8_t phy = 0; phy < before->general.number_of_phys; phy++) {
        const struct smpzone_phy_info *info = &survey->wanted[member].phys[phy];
        const struct smpzone_phy_link *link = &before->links[phy];
        unsigned fallback_group = before->saved.phys[phy].zone_group;

        if (survey->wanted_saved == NULL && !info->zone_group_persistent && !link->virtual_phy &&
            fallback_group != SMPZONE_GROUP_ISOLATED &&
            (from_policy || fallback_group != info->zone_group)) {
            falling_back.phys[falling_back.count++] = phy;
        }
        if (from_policy && is_expander(link) && info->zone_group == SMPZONE_GROUP_ISOLATED) {
            cut_off.phys[cut_off.count++] = phy;
        }
    }
    struct sentence fallback;
    snprintf(fallback.text, sizeof fallback.text,
             "are not persistent, and a swapped device would fall back to their saved group, "
             "which is not 0 (phy %u: group %u)",
             falling_back.phys[0], before->saved.phys[falling_back.phys[0]].zone_group);
    warn_of_list(warnings, before, &falling_back, HAZARD_STALE_SAVED_GROUP, fallback.text);
    if (cut_off.count != 0) {
        warn(warnings,
             "phys %s of expander " ADDRESS_FORMAT " lead to an expander that is not being "
             "configured, and are in no zone: it is cut off",
             format_phys(&cut_off).text, before->sas_address);
    }
}

void review_plan(const struct plan *plan, const struct placement *placement,
                 struct warnings *warnings)
{
    const struct survey *survey = plan->survey;

    review_state(survey, plan->changes, warnings);
    for (size_t i = 0; i < survey->chosen; i++) {
        if (survey->wanted[i].enabled) {
            warn_of_phys(survey, i, placement->policy != NULL, warnings);
        }
    }
    review_sharing(survey, &plan->access, &plan->names[SMPZONE_MOMENT_AFTER], placement, warnings);
    review_absent(plan, placement, warnings);
    review_modules(plan, placement, warnings);
    review_losses(plan, warnings);
    review_promises(plan, warnings);
    if (plan->changes && survey->members[0].before->saves_at_activate) {
        warn(warnings,
             "revision %s saves what it can at every activate, with or without --save, and cannot "
             "report "
             "what it saved; check with a power cycle",
             smpzone_revision_name((enum smpzone_revision)survey->members[0].before->revision));
    } else if (plan->changes && survey->wanted_saved == NULL && !survey->wants_what_is_saved) {
        warn(warnings,
             "these changes are not saved, and will be lost at power off; --save keeps them");
    }
}

void review_omissions(const struct survey *survey, const char *what, struct warnings *warnings)
{
    for (size_t i = 0; i < survey->chosen; i++) {
        const struct smpzone_snapshot *snapshot = survey->members[i].before;

        for (uint8_t phy = 0; phy < snapshot->general.number_of_phys; phy++) {
            const struct smpzone_phy_link *link = &snapshot->links[phy];

            if (is_expander(link) &&
                survey_find(survey, link->attached_sas_address) >= survey->chosen) {
                warn(warnings,
                     "this %s is of only part of a cascade: it leaves out expander " ADDRESS_FORMAT
                     ", which is cabled to " ADDRESS_FORMAT "%s",
                     what, link->attached_sas_address, snapshot->sas_address,
                     link->inside_zpsds ? " and in the same ZPSDS" : "");
            }
        }
    }
}
