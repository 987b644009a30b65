/*
 * Reaching expanders that zoning hides from this host, such as a new shelf on a link in group 0.
 * The way is opened for this host's port alone, by a transaction of its own.
 */
#ifndef DOMAIN_CHANGE_BRING_IN_H
#define DOMAIN_CHANGE_BRING_IN_H

#include "domain/change/credentials.h"
#include "domain/jobs/shared.h"
#include "domain/plan/ways.h"

struct bringing {
    const struct options *options;
    struct credentials *credentials;
    struct output *output;
    bool rejoins;     /* see struct change */
    uint64_t *sought; /* each is looked for once */
    size_t sought_count;
    bool was_confirmed;
    bool has_opened;
};

/*
 * Chooses and reads the expanders, and first opens the ways to any that are hidden. `plan` opens
 * none, and gets EXIT_CHANGES for one that it names.
 */
enum exit_status choose_and_bring_in(struct bringing *bringing, const struct choice *choice,
                                     unsigned saved, struct fabric *fabric);
/* For a change that is not made after all. */
void close_ways(struct bringing *bringing, struct fabric *fabric);
void bringing_free(struct bringing *bringing);

#endif
