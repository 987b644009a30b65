/* The expander and the steps of the exhaustive comparison.
 *
 * Zoning is enabled. Manager A, on phy 0, has access to group 2. Manager B, on phy 1, has only the
 * default password. Phy 2 is in a group that does not persist.
 */
#ifndef REFERENCE_ALPHABET_H
#define REFERENCE_ALPHABET_H

#include "step.h"

#define ALPHABET_MAX 32U
#define PRELUDE_MAX 4U

struct letter {
    const char *name;
    struct step step;
};

struct alphabet {
    const char *name;
    struct ref_config config;
    struct step prelude[PRELUDE_MAX]; /* Taken once, before any letter. */
    unsigned prelude_size;
    struct letter letters[ALPHABET_MAX];
    unsigned size;
};

/* Two managers lock, load, save and activate, with slow storage. Phy 2 has a disk. */
void alphabet_of_transactions(struct alphabet *alphabet, enum ref_revision revision,
                              unsigned savable);

/* A holds the lock and changes phy 2's flags, while devices come and go there. At first the phy is
 * inside the ZPSDS.
 */
void alphabet_of_links(struct alphabet *alphabet, enum ref_revision revision,
                       bool literal_link_rules);

/* Faults, restarts and a console, beside one manager. At first, storage holds zone phy information
 * and a route leads through phy 2.
 */
void alphabet_of_service(struct alphabet *alphabet, enum ref_revision revision);

#endif
