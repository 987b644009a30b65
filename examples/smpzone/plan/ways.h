/* Expanders that zoning hides from this host, and the ways that are opened to bring them in. */
#ifndef TOOL_PLAN_WAYS_H
#define TOOL_PLAN_WAYS_H

#include "survey/survey.h"

/* Whether zoning lets this host through a link to an expander that could not be read. */
bool way_is_open(const struct survey *survey, struct smpzone_place link);
/* Whether the link is to such an expander, and in group 0. */
bool way_is_shut(const struct survey *survey, struct smpzone_place link);

/* An expander's values from before a way was opened through it. */
struct original {
    uint64_t address;
    struct smpzone_zoning current;
    bool was_saved; /* they were its saved values too, and so is the way */
};

/* All zero is none. Free `all`. */
struct originals {
    struct original *all;
    size_t count;
};

/*
 * Sets the wanted values that open the way, in a survey whose expanders are all chosen, and adds to
 * the originals. Returns as smpzone_manager_open_way().
 */
enum smpzone_status want_way_open(struct survey *survey, struct smpzone_place link, bool save,
                                  struct originals *originals);

/* Before a command sets its wanted values: makes the originals the ones that it starts from. */
void originals_start_from(const struct originals *originals, struct survey *survey);
/* After that and team_form(): saves again wherever a way was saved. */
void originals_settle(const struct originals *originals, struct survey *survey);

#endif
