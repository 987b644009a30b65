/* The behaviour that differs between revisions. Without the drafts it folds to constants. */
#ifndef SMPZONE_EXPANDER_RULES_H
#define SMPZONE_EXPANDER_RULES_H

#include <stdbool.h>
#include <stdint.h>

enum save_moment {
    SAVE_STAGED_AT_ACTIVATE, /* what SAVE asked for, when it is activated */
    SAVE_AT_REQUEST,         /* what SAVE asked for, when the request is accepted */
    SAVE_ALL_AT_ACTIVATE /* there is no SAVE field: whatever can be saved, when it takes effect */
};

/* All zero is `sas2`. */
struct smpzone_rules {
    uint8_t save_moment;
    bool resets_to_default; /* table 34 ignores the saved group */
    bool lacks_zoned_broadcast;
    bool lacks_256_groups;
    bool has_2006_functions; /* see draft_2006.c */
};

#ifdef SMPZONE_NO_DRAFTS
#define smpzone_rules(revision) ((void)(revision), &(const struct smpzone_rules){0})
#else
const struct smpzone_rules *smpzone_rules(unsigned revision);
#endif

static inline bool smpzone_saves_all(unsigned revision)
{
    return smpzone_rules(revision)->save_moment == SAVE_ALL_AT_ACTIVATE;
}

#endif
