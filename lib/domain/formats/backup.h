/* Backups: the exact zoning of several expanders, as JSON. docs/programs.md has the format. */
#ifndef DOMAIN_FORMATS_BACKUP_H
#define DOMAIN_FORMATS_BACKUP_H

#include "common/put.h"
#include "domain/survey/address_map.h"
#include "domain/survey/survey.h"

#define BACKUP_FORMAT "smpzone-backup"
#define BACKUP_VERSION 1U
#define BACKUP_SIZE_MAX ((size_t)4 * 1024 * 1024)

struct backed_up {
    uint64_t sas_address;
    uint8_t number_of_phys;
    struct smpzone_zoning current;
    struct smpzone_zoning saved;
    uint64_t attached[SMPZONE_PHYS_MAX]; /* the host or expander that was on each phy, or 0 */
    size_t line;
};

struct backup {
    const char *file;
    struct backed_up *expanders;
    size_t count;
};

/* backup_write.c. Of the chosen expanders, whose snapshots must hold the saved values. */
void put_backup(json_object *document, const struct survey *survey);

/* backup_read.c. Free the backup whether or not this succeeds. */
bool backup_parse(struct backup *backup, struct heap *heap, const char *file, const char *text,
                  struct problem *problem);
/* False if two expanders would then have one address. */
bool backup_map_addresses(struct backup *backup, struct address_map *map, struct problem *problem);
void backup_free(struct backup *backup);

/*
 * backup_restore.c. Sets `wanted` for each chosen expander to the backup's current values, and
 * with `saved_too`, `wanted_saved` to its saved ones. Warns of cables that have moved since.
 */
bool backup_restore(const struct backup *backup, bool saved_too, struct survey *survey,
                    struct warnings *warnings, struct problem *problem);

#endif
