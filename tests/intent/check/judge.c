/* Asks the expander who reaches what, and holds that against a story. */
#include "story.h"

#include <stdio.h>

static char objection[160];

/* The group that a phy is meant to be in. Only where several are right has the expander a say. */
static uint8_t group_of(const struct story *story, const struct smpzone_expander *expander,
                        uint8_t phy)
{
    const struct place *place = &story->live.approved.phys[phy];
    struct smpzone_phy_state state;

    if (story->live.links[phy].trusted) {
        return SMPZONE_GROUP_OPEN;
    }
    (void)smpzone_expander_get_phy(expander, SMPZONE_REPORT_CURRENT, phy, &state);
    return place_allows(place, state.info.zone_group) ? state.info.zone_group
                                                      : place->info.zone_group;
}

static const char *judge_host(const struct story *story, const struct smpzone_expander *expander,
                              const uint8_t *groups, uint8_t host)
{
    const struct zoning *zoning = &story->live.approved;
    bool trusted = story->live.links[host].trusted;
    /* A neighbour passes on an ordinary host's request. Anyone else claims all that can be had. */
    const struct smpzone_requester requester = {
        .phy = host, .source_zone_group = trusted ? SMPZONE_GROUP_FIRST_USER : SMPZONE_GROUP_OPEN};
    unsigned group = trusted ? requester.source_zone_group : groups[host];

    for (uint8_t disk = 0; disk < (uint8_t)running.phys; disk++) {
        bool reaches = smpzone_expander_connect(expander, host, requester.source_zone_group,
                                                disk) == SMPZONE_OPEN_ACCEPT;

        if (disk != host && reaches != zoning_allows(zoning, group, groups[disk])) {
            snprintf(
                objection, sizeof objection,
                "%s: phy %u %s phy %u; they are meant to be in groups %u and %u, with zoning %s",
                reaches ? "a leak" : "a loss", host, reaches ? "reaches" : "does not reach", disk,
                group, groups[disk], zoning->enabled ? "on" : "off");
            return objection;
        }
    }
    if (smpzone_expander_may_configure(expander, &requester) &&
        !zoning_allows(zoning, group, SMPZONE_GROUP_MANAGEMENT)) {
        snprintf(objection, sizeof objection, "a leak: phy %u has management rights", host);
        return objection;
    }
    return NULL;
}

const char *story_judge(const struct story *story, const struct smpzone_expander *expander)
{
    struct smpzone_expander_state state;
    uint8_t groups[INTENT_PHYS] = {0};
    const char *wrong = NULL;

    for (uint8_t phy = 0; phy < (uint8_t)running.phys; phy++) {
        groups[phy] = group_of(story, expander, phy);
    }
    for (uint8_t host = 0; wrong == NULL && host < (uint8_t)running.phys; host++) {
        wrong = judge_host(story, expander, groups, host);
    }
    if (wrong != NULL) {
        return wrong;
    }
    smpzone_expander_get_state(expander, &state);
    if (!story->loading && state.failed_closed != (story->fault != SMPZONE_OK)) {
        return state.failed_closed ? "failed_closed is true, with no fault"
                                   : "failed_closed is false after a fault";
    }
    return state.saving == (story->save_count != 0) ? NULL
           : state.saving ? "something is being saved that nobody approved"
                          : "a save that was approved is not under way";
}

static bool table_is_shown(const struct smpzone_table *table,
                           const struct smpzone_expander *expander)
{
    uint8_t shown[32 * SMPZONE_ROW_SIZE(SMPZONE_GROUPS_MAX)];
    uint8_t meant[SMPZONE_ROW_SIZE(SMPZONE_GROUPS_MAX)];
    size_t size = SMPZONE_ROW_SIZE(running.groups);

    for (unsigned group = 0; group < running.groups; group++) {
        if (group % 32 == 0) {
            (void)smpzone_expander_get_staged_rows(expander, group, 32, shown, sizeof shown);
        }
        (void)smpzone_table_get_row(table, group, meant, sizeof meant);
        if (!same_memory(&shown[group % 32 * size], &meant[sizeof meant - size], size)) {
            return false;
        }
    }
    return true;
}

static bool phys_are_shown(const struct place *places, const struct smpzone_expander *expander)
{
    struct smpzone_phy_info shown;

    for (uint8_t phy = 0; phy < (uint8_t)running.phys; phy++) {
        (void)smpzone_expander_get_staged_phy(expander, phy, &shown);
        if (!smpzone_phy_info_equal(&shown, &places[phy].info)) {
            return false;
        }
    }
    return true;
}

bool story_is_shown(const struct story *story, const struct smpzone_expander *expander)
{
    unsigned held = story->live.to_save.held;
    const struct zoning *values = &story->live.to_save.values;

    return ((held & SMPZONE_SETTING_ENABLED) == 0 ||
            smpzone_expander_get_staged_enabled(expander) == values->enabled) &&
           ((held & SMPZONE_SETTING_TABLE) == 0 || table_is_shown(&values->table, expander)) &&
           ((held & SMPZONE_SETTING_PHYS) == 0 || phys_are_shown(values->phys, expander));
}
