/* The pair's storage and power, for the files that take steps. */
#ifndef REFERENCE_PAIR_STORAGE_H
#define REFERENCE_PAIR_STORAGE_H

#include "pair.h"

/* Polls the library until it has nothing to do. */
bool settle(struct pair *pair);

/* Ends up to `operations` of the load or save under way. */
bool run_storage(struct pair *pair, unsigned operations);
bool storage_step(struct pair *pair, const struct step *step);

/* `damage` is what becomes of the operation under way. Powering on does not poll. */
bool power_off(struct pair *pair, enum damage damage);
bool power_on(struct pair *pair);

#endif
