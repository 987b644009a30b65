/* Sets of phys on several expanders, and saying where they are as people would. */
#ifndef COMMON_PLACES_H
#define COMMON_PLACES_H

#include "common/phrase.h"
#include "domain/survey/survey.h"

/* All zero is none. Free `all`. */
struct places {
    struct smpzone_place *all;
    size_t count;
};

void places_add(struct places *places, size_t member, uint8_t phy);
/* Adds every phy of the port that `place` is in. */
void places_add_port(struct places *places, const struct survey *survey,
                     struct smpzone_place place);

/* Like "phys 0-3 of 0x...; phy 7 of 0x...". A lone expander is not named. */
void describe_phys(struct phrase *phrase, const struct survey *survey, const struct places *places);
/* Like "bays 0-16", and by phy for those that have no bay. A lone enclosure is not named. */
void describe_bays(struct phrase *phrase, const struct survey *survey, const struct places *places);
/* How many they are, if the phys of one bay count once. */
size_t count_bays(const struct survey *survey, const struct places *places);

#endif
