/* What hosts and local authority ask for. */
#include "story.h"

#include <string.h>

void live_save_nothing(struct live *live)
{
    memset(&live->to_save, 0, sizeof live->to_save);
    live->was_refused = false;
}

void live_propose_nothing(struct live *live)
{
    live->proposed = live->approved;
    live_save_nothing(live);
}

/* A link that left the ZPSDS while zoning was disabled may take its saved group as late as now. */
static void allow_saved_groups(struct story *story)
{
    for (unsigned phy = 0; phy < running.phys; phy++) {
        struct place *place = &story->live.proposed.phys[phy];

        if (place->left_while_unzoned) {
            place_allow(place, story_saved(story)->phys[phy].info.zone_group);
        }
    }
}

static void approve(struct story *story)
{
    struct live *live = &story->live;

    allow_saved_groups(story);
    if (live->to_save.held != 0) {
        story_save(story, &live->to_save);
        allow_saved_groups(story);
    }
    for (unsigned phy = 0; live->proposed.enabled && phy < running.phys; phy++) {
        live->proposed.phys[phy].left_while_unzoned = false;
    }
    zoning_take(&live->approved, &live->proposed, ZONING_SETTINGS, INTENT_PHYS);
    live->stand_ins &= SMPZONE_SETTING_PASSWORD;
    live_propose_nothing(live);
}

void intent_event(const struct smpzone_event *event)
{
    FOR_EACH_STORY (story) {
        if (event->type == SMPZONE_EVENT_LOCK_GRANTED) {
            live_propose_nothing(&story->live);
        } else if (event->type == SMPZONE_EVENT_IMPORT_DROPPED) {
            story_drop_import(story);
        }
    }
}

void intent_approval(const struct smpzone_expander *expander, const struct smpzone_event *event,
                     bool approved)
{
    if (!event->by_host) {
        return; /* intent_profile() follows */
    }
    FOR_EACH_STORY (story) {
        if (!story_is_shown(story, expander)) {
            story->objection = "`approve` is not shown what would be saved";
        }
        if (approved) {
            approve(story);
        } else {
            story->live.was_refused = story->live.to_save.held != 0;
        }
    }
}

void intent_profile(const struct smpzone_profile *profile)
{
    static struct zoning values;

    values.enabled = profile->zoning_enabled;
    if ((profile->settings & SMPZONE_SETTING_TABLE) != 0) {
        zoning_set_table(&values, profile->table, running.groups);
        for (size_t i = 0; i < profile->pair_count; i++) {
            (void)smpzone_table_set_pair(&values.table, profile->pairs[i].a, profile->pairs[i].b,
                                         true);
        }
    }
    if ((profile->settings & SMPZONE_SETTING_PHYS) != 0) {
        zoning_set_phys(&values, profile->phys, running.phys);
    }
    FOR_EACH_STORY (story) {
        struct live *live = &story->live;

        live_propose_nothing(live);
        zoning_take(&live->proposed, &values, profile->settings, running.phys);
        zoning_take(story_stage(story, &live->to_save, profile->save), &values, profile->save,
                    running.phys);
        approve(story);
    }
}

static void set_password(const struct smpzone_password *password, bool now, bool save)
{
    static struct record record = {.held = SMPZONE_SETTING_PASSWORD};

    record.values.password = *password;
    FOR_EACH_STORY (story) {
        if (now) {
            story->live.approved.password = *password;
            story->live.stand_ins &= ZONING_SETTINGS;
        }
        if (save) {
            story_save(story, &record);
        }
    }
}

void intent_password(const struct smpzone_password *password, bool save)
{
    set_password(password, true, save);
}

void intent_presence(bool asserted)
{
    running.presence = asserted;
}

static bool is_for_now(uint8_t save)
{
    return save != SMPZONE_SAVE_SAVED;
}

static bool is_for_good(uint8_t save, unsigned which)
{
    return save != SMPZONE_SAVE_SHADOW && (running.config.savable & which) != 0;
}

static void load(struct zoning *zoning, const struct smpzone_request *request)
{
    const union smpzone_request_body *body = &request->body;
    struct smpzone_phy_descriptor descriptor;

    if (request->function == SMPZONE_FN_ENABLE_DISABLE) {
        zoning->enabled = body->enable_disable.enable_disable_zoning == SMPZONE_ZONING_ENABLE;
    } else if (request->function == SMPZONE_FN_CONFIGURE_PHYS) {
        for (size_t i = 0; i < body->configure_phys.descriptors.count; i++) {
            (void)smpzone_phy_descriptor_decode(SMPZONE_REVISION_SAS2,
                                                &body->configure_phys.descriptors, i, &descriptor);
            memset(&zoning->phys[descriptor.phy_identifier], 0, sizeof zoning->phys[0]);
            zoning->phys[descriptor.phy_identifier].info = descriptor.info;
        }
    } else {
        const struct smpzone_configure_table_request *table = &body->configure_table;
        size_t size = table->number_of_zone_groups == SMPZONE_GROUPS_CODE_256 ? 32 : 16;
        size_t stride = table->rows.stride != 0 ? table->rows.stride : size;

        for (unsigned i = 0; i < table->rows.count; i++) {
            zoning_load_row(zoning, table->starting_source_zone_group + i,
                            &table->rows.data[i * stride], size);
        }
    }
}

static void propose(const struct smpzone_request *request, unsigned which, uint8_t save)
{
    FOR_EACH_STORY (story) {
        if (is_for_now(save)) {
            load(&story->live.proposed, request);
        }
        if (is_for_good(save, which)) {
            load(story_stage(story, &story->live.to_save, which), request);
        } else if (story->live.was_refused && save == SMPZONE_SAVE_SHADOW) {
            live_save_nothing(&story->live); /* or the correction gets the refused values saved */
        }
    }
}

static void judge_password(const struct smpzone_password *offered, bool worked)
{
    FOR_EACH_STORY (story) {
        if (worked != smpzone_password_matches(&story->live.approved.password, offered)) {
            story->objection = worked ? "a wrong password works" : "the right password is refused";
        }
    }
}

void intent_request(const struct smpzone_request *request, unsigned result)
{
    const union smpzone_request_body *body = &request->body;
    const struct smpzone_configure_password_request *password = &body->configure_password;
    bool accepted = result == SMPZONE_RESULT_ACCEPTED;
    bool had_rights = accepted || result == SMPZONE_RESULT_NO_PHYSICAL_PRESENCE;
    bool had_none = result == SMPZONE_RESULT_NO_MANAGEMENT_ACCESS_RIGHTS;

    if (request->function == SMPZONE_FN_CONFIGURE_PASSWORD) {
        if (!running.presence && (had_rights || had_none)) {
            judge_password(&password->zone_manager_password, had_rights);
        }
        if (accepted) {
            set_password(&password->new_zone_manager_password, is_for_now(password->save),
                         is_for_good(password->save, SMPZONE_SETTING_PASSWORD));
        }
    } else if (request->function == SMPZONE_FN_ZONE_LOCK && had_none) {
        judge_password(&body->zone_lock.zone_manager_password, false);
    } else if (request->function == SMPZONE_FN_CONFIGURE_TABLE && accepted &&
               body->configure_table.rows.count != 0) {
        propose(request, SMPZONE_SETTING_TABLE, body->configure_table.save);
    } else if (request->function == SMPZONE_FN_CONFIGURE_PHYS && accepted &&
               body->configure_phys.descriptors.count != 0) {
        propose(request, SMPZONE_SETTING_PHYS, body->configure_phys.save);
    } else if (request->function == SMPZONE_FN_ENABLE_DISABLE && accepted &&
               body->enable_disable.enable_disable_zoning != SMPZONE_ZONING_NO_CHANGE) {
        propose(request, SMPZONE_SETTING_ENABLED, body->enable_disable.save);
    }
}
