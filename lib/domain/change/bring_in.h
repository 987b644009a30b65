/*
 * Reaching expanders that zoning hides from this host, such as a new shelf on a link in group 0.
 * The way is opened for this host's port alone, by a transaction of its own.
 */
#ifndef DOMAIN_CHANGE_BRING_IN_H
#define DOMAIN_CHANGE_BRING_IN_H

#include "domain/change/change.h"

/* An expander's current values, before this change had opened any way through it. */
struct as_found {
    uint64_t address;
    struct smpzone_zoning values;
};

/* With only its change set, none has been looked for. */
struct bringing {
    const struct smpzone_change *change;
    struct address_set sought; /* each is looked for once */
    bool has_opened;
    struct as_found *found;
    size_t found_count;
};

/*
 * Chooses and reads the expanders, and first opens the ways to any that are hidden. A choice that
 * claims nothing opens none, and gets SMPZONE_PENDING for one that it names.
 */
enum smpzone_status choose_and_bring_in(struct bringing *bringing, const struct choice *choice,
                                        unsigned saved);
/*
 * For a change that is not made after all. It takes back what was borrowed for its ways. The loans
 * of a killed run stay, since hosts may be reaching their disks by them; but if nothing is
 * remembered of how the expanders were found, those end too.
 */
bool close_ways(const struct bringing *bringing);

#endif
