/* What is meant to be in force after each kind of start. */
#include "story.h"

#include <string.h>

/* All that was unsaved is gone, and no link is trusted until it is reset. */
static void start_over(struct story *story, const struct zoning *zoning)
{
    struct live *live = &story->live;

    live->approved = *zoning;
    live_propose_nothing(live);
    for (unsigned phy = 0; phy < INTENT_PHYS; phy++) {
        live->links[phy].trusted = false;
    }
    story->warm = story->unchecked = false;
}

static const struct zoning *nothing(void)
{
    static struct zoning zoning;

    if (!zoning.enabled) {
        zoning_shut(&zoning);
    }
    return &zoning;
}

static void shut(struct story *story)
{
    start_over(story, nothing());
    story->live.stand_ins = SMPZONE_SETTING_ALL;
}

void intent_started(const struct smpzone_expander_config *config, unsigned phys)
{
    struct zoning *defaults = &running.defaults;

    stories_lose_power();
    running.config = *config;
    running.phys = phys;
    running.groups = config->zone_groups != 0 ? config->zone_groups : 128;
    running.presence = false;
    defaults->enabled = config->default_zoning_enabled;
    zoning_set_table(defaults, config->default_table, running.groups);
    zoning_set_phys(defaults, config->default_phys, phys);
    defaults->password = config->default_password != NULL ? *config->default_password
                                                          : (struct smpzone_password){{0}};
    FOR_EACH_STORY (story) {
        shut(story);
        memset(story->live.links, 0, sizeof story->live.links);
        memset(&story->known, 0, sizeof story->known);
        memset(story->saves, 0, sizeof story->saves);
        story->live.phys = phys;
        story->save_count = 0;
        story->loading = true;
        story->fault = SMPZONE_OK;
    }
}

/* Whether a load that ended so has seen what storage holds. */
static bool saw_storage(enum smpzone_status status)
{
    return running.config.savable != 0 && status != SMPZONE_E_STORAGE;
}

static bool is_mistaken(const struct story *story)
{
    return !same_memory(&story->known, &story->stored, sizeof story->stored);
}

void intent_exported(void)
{
    FOR_EACH_STORY (story) {
        story->exported = story->live;
        if (story->unchecked) {
            continue; /* it still goes with the record that the import went with */
        }
        story->exported_beside = story->stored;
        story->export_is_blind = !saw_storage(story->fault);
        story->export_in_doubt = story->fault != SMPZONE_OK ? story->damaged : is_mistaken(story);
    }
}

void intent_imported(void)
{
    FOR_EACH_STORY (story) {
        struct live *live = &story->live;

        *live = story->exported;
        for (; live->phys < running.phys; live->phys++) {
            const struct place *place = &running.defaults.phys[live->phys];

            live->approved.phys[live->phys] = live->proposed.phys[live->phys] = *place;
            if ((live->to_save.held & SMPZONE_SETTING_PHYS) != 0) {
                live->to_save.values.phys[live->phys] = *place;
                live->to_save.phys = running.phys;
            }
        }
        zoning_take(&live->approved, nothing(), live->stand_ins, INTENT_PHYS);
        story->warm = story->unchecked = true;
    }
}

void intent_reloading(void)
{
    FOR_EACH_STORY (story) {
        if (!story->warm) {
            shut(story);
        }
        story->loading = true;
    }
}

void intent_reduced_functionality(void)
{
    FOR_EACH_STORY (story) {
        start_over(story, story_saved(story));
        story->live.stand_ins = story->fault != SMPZONE_OK ? SMPZONE_SETTING_ALL : 0;
    }
}

void intent_factory_reset(void)
{
    static const struct record no_setting;

    FOR_EACH_STORY (story) {
        start_over(story, &running.defaults);
        story->live.stand_ins = 0;
        if (running.config.savable != 0) {
            story_save(story, &no_setting);
        }
    }
}

static bool import_is_stale(const struct story *story)
{
    return !same_memory(&story->stored, &story->exported_beside, sizeof story->stored);
}

/* Only firmware that has seen both records can be expected to tell them apart. */
static bool import_must_go(const struct story *story, enum smpzone_status status)
{
    return import_is_stale(story) && !story->export_is_blind && saw_storage(status);
}

void story_drop_import(struct story *story)
{
    bool held_a_choice = story->live.stand_ins != SMPZONE_SETTING_ALL;

    story->dropped_a_good_import =
        held_a_choice && !import_is_stale(story) && !story->export_in_doubt;
    shut(story);
}

/* What the load gives takes the place of whatever nobody has chosen. */
static void replace_stand_ins(struct story *story)
{
    struct live *live = &story->live;
    const struct smpzone_password chosen = live->approved.password;

    if ((live->stand_ins & ZONING_SETTINGS) != 0) {
        start_over(story, story_saved(story));
    }
    live->approved.password =
        (live->stand_ins & SMPZONE_SETTING_PASSWORD) != 0 ? story_saved(story)->password : chosen;
}

static void load_well(struct story *story)
{
    if (running.config.savable != 0) { /* firmware that can save nothing reads nothing */
        story->known = story->stored;
    }
    replace_stand_ins(story);
    story->warm = false;
    story->live.stand_ins = 0;
    story_settle_places(story);
}

static bool record_fits(const struct record *record)
{
    bool is_same = record->phys == running.phys && record->groups == running.groups;
    bool is_no_larger = record->phys <= running.phys && record->groups <= running.groups;

    return record->held == 0 ||
           ((record->held & ~(unsigned)running.config.savable) == 0 &&
            (is_same || (is_no_larger && running.config.accept_smaller_record)));
}

/* A password that is built in, and is a secret, is the way out unless another was saved. */
static void allow_fixed_password(struct story *story)
{
    const struct smpzone_password *fixed = &running.defaults.password;
    bool is_fixed = (running.config.savable & SMPZONE_SETTING_PASSWORD) == 0;
    bool one_is_saved = (story->stored.held & SMPZONE_SETTING_PASSWORD) != 0;
    bool one_may_seem_saved = /* if only the older record could be read */
        story->fault != SMPZONE_E_RECORD_GEOMETRY &&
        (story->older.held & SMPZONE_SETTING_PASSWORD) != 0;
    bool another_is_known = one_is_saved && story->fault == SMPZONE_E_RECORD_GEOMETRY &&
                            !same_memory(&story->stored.values.password, fixed, sizeof *fixed);

    if (!is_fixed || smpzone_password_is_zero(fixed) || another_is_known) {
        return;
    }
    if (one_is_saved || one_may_seem_saved) {
        story = story_fork(story);
    }
    story->known.values.password = *fixed;
    replace_stand_ins(story);
}

static void load_badly(struct story *story)
{
    bool has_cause = story->fault == SMPZONE_E_STORAGE ||
                     (story->fault == SMPZONE_E_RECORD_DAMAGED && story->damaged) ||
                     (story->fault == SMPZONE_E_RECORD_GEOMETRY && !record_fits(&story->stored));

    if (!has_cause) {
        story->objection = "the load ended in a fault, though the record is good";
    }
    story->known.values = *nothing();
    story->known.held = SMPZONE_SETTING_ALL;
    story->known.phys = running.phys;
    replace_stand_ins(story);
    allow_fixed_password(story);
}

void intent_loaded(enum smpzone_status status)
{
    FOR_EACH_STORY (story) {
        bool record_is_usable =
            status == SMPZONE_OK || (status == SMPZONE_E_STORAGE && !story->damaged);

        if (story->dropped_a_good_import && record_is_usable) {
            story->objection = "the imported zoning was dropped, though nothing was saved since";
        }
        if (story->warm && import_must_go(story, status)) {
            shut(story);
        }
        story->loading = story->dropped_a_good_import = false;
        story->fault = status;
        story->unchecked = story->unchecked && !saw_storage(status);
        if (status == SMPZONE_OK) {
            load_well(story);
        } else {
            load_badly(story);
        }
    }
}
