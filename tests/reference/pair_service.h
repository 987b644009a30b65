/* The steps that firmware takes of its own accord. */
#ifndef REFERENCE_PAIR_SERVICE_H
#define REFERENCE_PAIR_SERVICE_H

#include "pair.h"

bool restart_cold(struct pair *pair, const struct step *step);
bool restart_warm(struct pair *pair, const struct step *step);

/* A reload, local authority, or a change to the route table. */
bool service_step(struct pair *pair, const struct step *step);

#endif
