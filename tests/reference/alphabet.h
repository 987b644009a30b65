/* The expander and the steps of the exhaustive comparison.
 *
 * Zoning is enabled. Manager A, on phy 0, has access to group 2. Manager B, on phy 1, has only the
 * default password. Phy 2 has a disk, in a group that does not persist.
 */
#ifndef REFERENCE_ALPHABET_H
#define REFERENCE_ALPHABET_H

#include "step.h"

#define ALPHABET_MAX 32U

struct letter {
    const char *name;
    struct step step;
};

struct alphabet {
    struct step first_link; /* Attaches the disk, before any letter. */
    struct letter letters[ALPHABET_MAX];
    unsigned size;
};

struct ref_config alphabet_config(enum ref_revision revision, unsigned savable);
void alphabet_init(struct alphabet *alphabet, enum ref_revision revision);

#endif
