/* Each expander's flash, and the file that keeps it between runs. */
#ifndef SIM_FIRMWARE_FLASH_H
#define SIM_FIRMWARE_FLASH_H

#include "smpzone-sim/model/domain.h"

extern const struct smpzone_storage flash_storage;

/* With a NULL `directory`, the flash starts blank and has no file. */
bool flash_open(struct expander *expander, const char *directory, struct problem *problem);

#endif
