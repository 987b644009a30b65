/* What is meant to be in storage. */
#include "story.h"

#include <string.h>

static void lay_over(struct zoning *zoning, const struct record *record)
{
    zoning_take(zoning, &record->values, record->held, record->phys);
}

uint8_t story_durable_group(const struct story *story, uint8_t phy)
{
    bool is_held = (story->known.held & SMPZONE_SETTING_PHYS) != 0 && phy < story->known.phys;

    return (is_held ? &story->known.values : &running.defaults)->phys[phy].info.zone_group;
}

const struct zoning *story_saved(const struct story *story)
{
    static struct zoning saved;

    saved = running.defaults;
    lay_over(&saved, &story->known);
    for (unsigned i = 0; i < story->save_count; i++) {
        if (story->saves[i].held == 0) {
            unsigned awaits_reset = story->fault != SMPZONE_OK ? SMPZONE_SETTING_TABLE : 0;

            /* After a fault, a table that cannot be saved stays strict until the reset has ended.
             */
            zoning_take(&saved, &running.defaults, ~awaits_reset | running.config.savable,
                        INTENT_PHYS);
        }
        lay_over(&saved, &story->saves[i]);
    }
    return &saved;
}

struct zoning *story_stage(const struct story *story, struct record *record, unsigned which)
{
    if ((which & ~record->held) != 0) {
        zoning_take(&record->values, story_saved(story), which & ~record->held, INTENT_PHYS);
    }
    record->held |= which;
    record->phys = running.phys;
    return &record->values;
}

/* Every save starts with an erase, so without one it has left no trace. */
static bool storage_was_touched(void)
{
    return running.storage->erases != running.erases;
}

void story_save(struct story *story, const struct record *record)
{
    if (story->save_count == SAVES_MOST) {
        story->objection = "more saves were accepted than can be under way";
        return;
    }
    story->saves[story->save_count++] = *record;
}

static void end_save(struct story *story)
{
    story->saves[0] = story->saves[1];
    memset(&story->saves[1], 0, sizeof story->saves[1]);
    story->save_count--;
}

/* A save that had not begun may have gone together with the one behind it. */
static void allow_joined_saves(void)
{
    FOR_EACH_STORY (story) {
        if (story->save_count == SAVES_MOST && story->saves[0].held != 0) {
            struct story *joined = story_fork(story);

            lay_over(&joined->saves[1].values, &story->saves[0]);
            lay_over(&joined->saves[1].values, &story->saves[1]);
            joined->saves[1].held |= story->saves[0].held;
            end_save(joined);
        }
    }
}

/* Storage takes the first of the saves. */
static void land(struct story *story)
{
    static struct record record;
    const struct record *save = &story->saves[0];

    memset(&record, 0, sizeof record);
    if (save->held != 0) {
        struct zoning values = running.defaults;

        lay_over(&values, &story->known);
        lay_over(&values, save);
        record.held = story->known.held | save->held;
        /* Whoever saves zones means them to be enforced, whatever later firmware's default is. */
        if (values.enabled && (record.held & (SMPZONE_SETTING_TABLE | SMPZONE_SETTING_PHYS)) != 0) {
            record.held |= SMPZONE_SETTING_ENABLED;
        }
        record.held &= running.config.savable;
        record.phys = running.phys;
        record.groups = running.groups;
        zoning_take(&record.values, &values, record.held, running.phys);
    }
    if (!same_memory(&record, &story->stored, sizeof record)) {
        story->older = story->stored;
        story->stored = record;
    }
}

/* Firmware goes by `record` from now on. */
static void believe(struct story *story, const struct record *record)
{
    story->known = *record;
    story->fault = SMPZONE_OK;
    story->warm = story->unchecked = false;
    story->live.stand_ins = 0;
    story_settle_places(story);
}

/* A save that does not end well leaves all the old values or all the new. A factory reset may also
 * leave damage, or the record before. Storage that fails may not tell firmware which it was. */
static void interrupt(struct story *story, bool firmware_goes_on)
{
    bool is_reset = story->saves[0].held == 0;

    if (!storage_was_touched()) {
        end_save(story);
        return;
    }
    story->export_in_doubt = true;
    story->damaged = story->damaged || is_reset;
    struct story *landed = story_fork(story);
    struct story *outcomes[] = {story, landed, is_reset ? story_fork(story) : NULL};

    land(landed);
    landed->unconfirmed = true;
    if (is_reset) {
        outcomes[2]->stored = story->older;
    }
    for (size_t i = 0; i < (is_reset ? 3 : 2) && intent_has_track(); i++) {
        end_save(outcomes[i]);
        if (firmware_goes_on) {
            believe(story_fork(outcomes[i]), &landed->stored);
        }
    }
}

void intent_saved(enum smpzone_status status)
{
    allow_joined_saves();
    FOR_EACH_STORY (story) {
        if (story->save_count == 0) {
            story->objection = "something was saved that nobody approved";
        } else if (status != SMPZONE_OK) {
            interrupt(story, true);
        } else {
            land(story);
            end_save(story);
            believe(story, &story->stored);
            story->unconfirmed = false;
            story->export_in_doubt = story->export_in_doubt || storage_was_touched();
        }
    }
    running.erases = running.storage->erases;
}

void stories_lose_power(void)
{
    allow_joined_saves();
    FOR_EACH_STORY (story) {
        if (story->save_count != 0) {
            interrupt(story, false);
        }
    }
    running.erases = running.storage->erases;
}

void intent_storage_damaged(void)
{
    FOR_EACH_STORY (story) {
        story->damaged = true;
        if (story->unconfirmed) { /* damage can make it look like one that was cut sooner */
            story_fork(story)->stored = story->older;
        }
    }
}
