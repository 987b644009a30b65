/* Sets of phys on several expanders, and saying where they are as people would. */
#ifndef COMMON_PLACES_H
#define COMMON_PLACES_H

#include <smpzone/overview.h>

#include "common/phrase.h"

/* With only its heap set it has none. Release `all`. */
struct places {
    struct heap *heap;
    struct smpzone_place *all;
    size_t count;
};

void places_add(struct places *places, size_t member, uint8_t phy);
/* Adds every phy of the port that `place` is in. */
void places_add_port(struct places *places, const struct smpzone_overview *view,
                     struct smpzone_place place);

/* Like "phys 0-3 of 0x...; phy 7 of 0x...". A lone expander is not named. */
void describe_phys(struct phrase *phrase, const struct smpzone_overview *view,
                   const struct places *places);
/* Like "bays 0-16", and by phy for those that have no bay. A lone enclosure is not named. */
void describe_bays(struct phrase *phrase, const struct smpzone_overview *view,
                   const struct places *places);
/* How many they are, if the phys of one bay count once. */
size_t count_bays(const struct smpzone_overview *view, const struct places *places);

#endif
