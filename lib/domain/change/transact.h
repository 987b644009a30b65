/* Locking: the manager's transaction. */
#ifndef DOMAIN_CHANGE_TRANSACT_H
#define DOMAIN_CHANGE_TRANSACT_H

#include "domain/handle.h"

enum purpose {
    PURPOSE_CHANGE,
    PURPOSE_CHANGE_WITHOUT_RESETS,
    PURPOSE_OPENING, /* a way; links that await a reset are for the change itself */
    PURPOSE_CLOSING  /* the same, and it goes on though the change is cancelled */
};

/* Where this host's address is unknown, asks the expander, by a lock that changes nothing. */
void learn_host_addresses(struct smpzone_domain *domain);

/*
 * Takes the planned expanders to their wanted values. With SMPZONE_E_HOST_ADDRESS nothing has
 * changed, and the survey has been given the true address.
 */
enum smpzone_status transact(struct smpzone_domain *domain, enum purpose purpose);

/* After a success, where a lock has shown what the host may not read. */
void warn_if_zero_worked(struct survey *survey, struct warnings *warnings);

#endif
