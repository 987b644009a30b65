/*
 * A story is one way in which things may rightly have gone. Mostly there is just one. Where intent
 * allows two outcomes, as when a save is cut, the story forks, and each that the expander then
 * contradicts is dropped. The expander is wrong when none is left.
 */
#ifndef INTENT_STORY_H
#define INTENT_STORY_H

#include "zoning.h"

#define SAVES_MOST 2U /* one under way, and one behind it */

struct link {
    enum {
        FOUND_NOTHING,
        FOUND_SAS,
        FOUND_SATA
    } found; /* at the last reset */
    uint64_t address;
    bool trusted;     /* both ends asked to be inside, so what comes by it names its own group */
    bool was_trusted; /* at the last reset */
};

/* What a warm restart is to keep. */
struct live {
    struct zoning approved;
    struct zoning proposed; /* by the holder of the lock */
    struct record to_save;  /* if that is approved */
    bool was_refused;       /* and `to_save` with it */
    struct link links[INTENT_PHYS];
    unsigned stand_ins; /* the settings in `approved` that nobody chose: a fault shut them */
    unsigned phys;
};

struct story {
    const char *objection; /* why it is to be dropped */
    struct live live;
    enum smpzone_status fault;

    struct record stored;
    struct record older;             /* what `stored` replaced */
    struct record known;             /* what the running firmware takes to be stored */
    struct record saves[SAVES_MOST]; /* one that holds nothing is a factory reset */
    unsigned save_count;

    struct live exported;
    struct record exported_beside;
    bool export_is_blind; /* its firmware had not seen the record, so cannot have named it */
    bool export_in_doubt; /* even with the same values, storage may hold another record by now */
    bool dropped_a_good_import;

    bool loading;
    bool warm;        /* `live` was imported, and no load or save has ended well since */
    bool unchecked;   /* `live` was imported, and storage has not been seen since */
    bool unconfirmed; /* `stored` is from a save that nobody was told had ended well */
    bool damaged;     /* storage may be */
};

/* The firmware that is running, and its storage: the same in every story. */
extern struct running {
    struct smpzone_expander_config config;
    unsigned phys;
    unsigned groups;
    struct zoning defaults;
    bool presence;
    const struct nor *storage;
    unsigned long erases; /* as the last save ended */
} running;

/* stories.c */

/* Visits no story that is forked meanwhile. */
#define FOR_EACH_STORY(story)                                                              \
    for (struct story * (story) = stories_begin(), *end_ = stories_end(); (story) != end_; \
         (story)++)
struct story *stories_begin(void);
struct story *stories_end(void);
struct story *story_fork(const struct story *story);

/* changes.c */

/* Drops what is proposed, and what it would save. */
void live_propose_nothing(struct live *live);
void live_save_nothing(struct live *live);

/* saves.c */

/* What a cold start is meant to give once the saves under way have ended. Valid until the next. */
const struct zoning *story_saved(const struct story *story);
/* The saved group of `phy`, should those saves fail. */
uint8_t story_durable_group(const struct story *story, uint8_t phy);
/* Adds a setting to what `record` is to save, starting from its saved value. */
struct zoning *story_stage(const struct story *story, struct record *record, unsigned which);
void story_save(struct story *story, const struct record *record);
/* Power is lost, perhaps during a save. */
void stories_lose_power(void);

/* cables.c */

/* Gives the saved group to each phy that was waiting to learn it. */
void story_settle_places(struct story *story);

/* restarts.c */

void story_drop_import(struct story *story);

/* judge.c */

/* NULL if the expander fits the story, or else how it does not. Valid until the next call. */
const char *story_judge(const struct story *story, const struct smpzone_expander *expander);
/* Whether `approve` can read all that the story is about to save. */
bool story_is_shown(const struct story *story, const struct smpzone_expander *expander);

#endif
