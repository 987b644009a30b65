/*
 * Short answers to common porting problems. docs/firmware.md describes them, and the tests run
 * them.
 */
#ifndef RECIPES_H
#define RECIPES_H

#include <smpzone/expander.h>

/* drivers.c: three kinds of chip, each behind these three functions, which the board supplies. */

#define CHIP_SLOT_SIZE 32768U /* the room that each slot has on the chip */
#define CHIP_PAGE 64U         /* a program wraps at the end of its page */
#define CHIP_UNIT 256U        /* this much is programmed at once, and only once */

void chip_read(size_t address, uint8_t *data, size_t length);
void chip_program(size_t address, const uint8_t *data, size_t length);
void chip_erase(size_t address, size_t length);

extern const struct smpzone_storage paged_driver;
extern const struct smpzone_storage inverting_driver;
extern const struct smpzone_storage large_unit_driver;

/* interrupt.c */

#define INTERRUPT_GROUPS 128U
#define INTERRUPT_PHYS 8U

/* For the `activate`, `phy_changed` and `event` callbacks. */
void publish_zoning(const struct smpzone_expander *expander);
/* For an interrupt on the same core. Both phys must exist. */
enum smpzone_verdict interrupt_verdict(uint8_t source_phy, uint8_t source_zone_group,
                                       uint8_t destination_phy);
bool interrupt_allows(uint8_t source_phy, uint8_t source_zone_group, uint8_t destination_phy);

#endif
