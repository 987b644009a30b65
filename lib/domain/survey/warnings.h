/* Warnings, and the hazards among them, collected for the caller to show. */
#ifndef DOMAIN_SURVEY_WARNINGS_H
#define DOMAIN_SURVEY_WARNINGS_H

#include <smpzone/domain.h>

#include "common/problem.h"

/* A disk that would be exposed, shared unsafely or lost while in use. docs/programs.md has each. */
enum hazard {
    HAZARD_LEAK,
    HAZARD_RIGHTS_GAINED,
    HAZARD_UNCHECKED,
    HAZARD_UNSAVED_ZPSDS,
    HAZARD_LINK_NOT_RESET,
    HAZARD_OPEN_LINK,
    HAZARD_SPLIT_PORT,
    HAZARD_STALE_SAVED_GROUP,
    HAZARD_MOVED_CABLE,
    HAZARD_UNSEEN_MODULE,
    HAZARD_UNSAVED_MODULE,
    HAZARD_ABSENT_SHELF,
    HAZARD_ABSENT_DEVICE,
    HAZARD_MISSING_ADDRESS,
    HAZARD_OTHER_PORT_OPEN,
    HAZARD_PORTS_DIFFER,
    HAZARD_SHARED_SATA,
    HAZARD_DISK_IN_USE,
    HAZARD_DISK_USE_UNKNOWN,
    HAZARDS
};

/* The names are released: users give them to --accept. */
const char *hazard_name(enum hazard hazard);

/* With only its heap set it has none. One that is given twice is kept once. */
struct warnings {
    struct heap *heap;
    unsigned accepted; /* a bit for each hazard */
    struct smpzone_warning *all;
    size_t count;
};

void warn(struct warnings *warnings, const char *format, ...) PRINTF_LIKE(2, 3);
void warn_of_hazard(struct warnings *warnings, enum hazard hazard, const char *format, ...)
    PRINTF_LIKE(3, 4);
/* Makes plain warnings of those that are of this hazard. */
void warnings_downgrade(struct warnings *warnings, enum hazard hazard);
size_t warnings_count_hazards(const struct warnings *warnings);
/* Takes back all but the first so many. */
void warnings_keep(struct warnings *warnings, size_t count);
void warnings_free(struct warnings *warnings);

#endif
