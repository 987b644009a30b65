/*
 * What a phy's flags mean when its cable moves. A group that is not persistent was given to the
 * device, so another device gets the saved one. Group 1 is only lent to a link while it is inside.
 */
#include "story.h"

static bool saved_is_known(const struct story *story)
{
    return !story->loading && story->fault == SMPZONE_OK;
}

static uint8_t saved_group(const struct story *story, uint8_t phy)
{
    return story->loading ? SMPZONE_GROUP_ISOLATED : story_durable_group(story, phy);
}

/* While a save is under way, the old saved group and the new are both right. */
static void allow_saved_group(const struct story *story, struct place *place, uint8_t phy)
{
    place_allow(place, saved_group(story, phy));
    if (story->save_count != 0) {
        place_allow(place, story_saved(story)->phys[phy].info.zone_group);
    }
    place->awaits_saved_group = !saved_is_known(story);
}

/* A moved cable may turn a refused proposal into one that passes. It must not get the refused
 * values saved, so the expander may drop them. */
static void allow_dropping_what_was_refused(void)
{
    FOR_EACH_STORY (story) {
        if (story->live.was_refused) {
            live_save_nothing(&story_fork(story)->live);
        }
    }
}

static void replace_device(const struct story *story, struct place *place, uint8_t phy)
{
    if (!place->info.zone_group_persistent) {
        place_move(place, saved_group(story, phy));
        place->group_stands_in = !saved_is_known(story);
        allow_saved_group(story, place, phy);
    }
}

static void enter(struct place *place)
{
    /* T10 lets no link reset take a persistent group away, even this one. */
    bool for_good = place->info.zone_group_persistent || running.config.literal_link_rules;

    if (for_good) {
        place_move(place, SMPZONE_GROUP_OPEN);
    } else {
        place_allow(place, SMPZONE_GROUP_OPEN);
    }
}

/* Either the group that it was given or its saved one is right, but not group 1 for its own sake.
 */
static void leave(const struct story *story, struct place *place, uint8_t phy)
{
    if (place->info.zone_group_persistent || running.config.literal_link_rules) {
        return;
    }
    place->or_groups[0] &= ~(UINT32_C(1) << SMPZONE_GROUP_OPEN);
    if (place->info.zone_group == SMPZONE_GROUP_OPEN) {
        place->info.zone_group = saved_group(story, phy);
        place->group_stands_in = !saved_is_known(story);
    }
    allow_saved_group(story, place, phy);
    place->left_while_unzoned = !story->live.approved.enabled;
}

static bool is_another_device(const struct link *link, const struct smpzone_attached *attached)
{
    if (link->found == FOUND_SATA) {
        return !attached->sata || attached->sata_maybe_replaced;
    }
    return link->found == FOUND_SAS && (attached->sata || attached->sas_address != link->address);
}

static void reset_link(struct story *story, uint8_t phy, const struct smpzone_attached *attached)
{
    struct live *live = &story->live;
    struct link *link = &live->links[phy];
    struct place *places[] = {&live->approved.phys[phy], &live->proposed.phys[phy]};
    const struct smpzone_phy_info *ours = &places[0]->info;
    bool both_ask = live->approved.enabled && ours->requested_inside_zpsds && !attached->sata &&
                    attached->identify.requested_inside_zpsds;
    bool anyone_will_do =
        ours->inside_zpsds_persistent && attached->identify.inside_zpsds_persistent;
    bool same_neighbour = link->found == FOUND_SAS && link->address == attached->sas_address;
    bool trusted = both_ask && (anyone_will_do || same_neighbour);

    for (size_t i = 0; i < 2; i++) {
        bool asks = places[i]->info.requested_inside_zpsds;

        if (trusted && asks) {
            enter(places[i]);
        } else if (link->was_trusted && !trusted && asks) {
            leave(story, places[i], phy);
        }
        if (!trusted && live->approved.enabled && is_another_device(link, attached)) {
            replace_device(story, places[i], phy);
        }
        if (both_ask && !trusted) { /* the request was for another neighbour */
            places[i]->info.requested_inside_zpsds = false;
        }
    }
    link->found = attached->sata ? FOUND_SATA : FOUND_SAS;
    link->address = attached->sata ? 0 : attached->sas_address;
    link->trusted = link->was_trusted = trusted;
}

void intent_link_reset(uint8_t phy, const struct smpzone_attached *attached)
{
    allow_dropping_what_was_refused();
    FOR_EACH_STORY (story) {
        reset_link(story, phy, attached);
    }
}

void intent_link_lost(uint8_t phy, bool disabled)
{
    allow_dropping_what_was_refused();
    FOR_EACH_STORY (story) {
        struct live *live = &story->live;

        live->links[phy].trusted = false;
        /* A SATA disk has no address by which to know it again. */
        if (disabled && live->links[phy].found == FOUND_SATA && live->approved.enabled) {
            replace_device(story, &live->approved.phys[phy], phy);
            replace_device(story, &live->proposed.phys[phy], phy);
        }
    }
}

void intent_links_are_as_zoned(void)
{
    FOR_EACH_STORY (story) {
        for (unsigned phy = 0; phy < running.phys; phy++) {
            if (!story->live.approved.phys[phy].info.requested_inside_zpsds) {
                story->live.links[phy].trusted = false;
            }
        }
    }
}

static void settle(const struct story *story, struct place *place, uint8_t phy)
{
    if (!place->awaits_saved_group) {
        return;
    }
    place->left_while_unzoned = !story->live.approved.enabled;
    place->or_groups[0] &= ~(UINT32_C(1) << SMPZONE_GROUP_ISOLATED);
    if (place->group_stands_in) {
        place->group_stands_in = false;
        place->info.zone_group = saved_group(story, phy);
    }
    allow_saved_group(story, place, phy);
}

void story_settle_places(struct story *story)
{
    for (uint8_t phy = 0; phy < (uint8_t)running.phys; phy++) {
        settle(story, &story->live.approved.phys[phy], phy);
        settle(story, &story->live.proposed.phys[phy], phy);
    }
}
