/* Reading a fabric's open expanders into its survey. */
#ifndef DOMAIN_DEVICE_READING_H
#define DOMAIN_DEVICE_READING_H

#include "domain/device/fabric.h"

/* Reads the chosen, with these saved settings, and then their neighbours. Seals the survey. */
enum smpzone_status fabric_read(struct fabric *fabric, unsigned saved, struct problem *problem);
/* Instead of that: reads only REPORT GENERAL of the chosen. */
enum smpzone_status fabric_probe(struct fabric *fabric, struct problem *problem);

/* After either: sets each chosen one's `password_saving`. True if all are seen to be saved. */
bool fabric_check_passwords_saved(struct fabric *fabric);

/* After fabric_read(): */

/* Reads the rest of this host's expanders, which may have the other ports of the same disks. */
void fabric_read_elsewhere(struct fabric *fabric, struct warnings *warnings);
/* Asks each of the chosen whether it has a password. */
void fabric_read_passwords(struct fabric *fabric);
/* Once the wanted values are settled: sets the survey's `wants_what_is_saved`. */
void fabric_compare_with_saved(struct fabric *fabric);

#endif
