/* Numbered sets of saved values, which differ from each other in every savable setting. */
#ifndef TESTS_STORE_GENERATIONS_H
#define TESTS_STORE_GENERATIONS_H

#include "support/rig.h"

#define FAULT (-1)

/* Saves generation 1 to 15 as one record, as far as the device lets it. 0 is the defaults. */
void save_generation(int generation);
/* The generation that the saved values are, all of them. Anything else fails the test. */
int saved_generation(void);
/* After a power cycle: the generation loaded, or FAULT if one was reported and all is closed. */
int loaded_generation(void);

/* The device's contents, to come back to. */
struct image {
    uint8_t slots[SMPZONE_STORE_SLOTS][NOR_SLOT_MAX];
    bool torn[SMPZONE_STORE_SLOTS][NOR_SLOT_MAX / SMPZONE_STORE_BLOCK];
};
void take_image(struct image *image);
void put_image(const struct image *image);

#endif
