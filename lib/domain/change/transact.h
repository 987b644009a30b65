/* Locking: the manager's transaction. */
#ifndef DOMAIN_CHANGE_TRANSACT_H
#define DOMAIN_CHANGE_TRANSACT_H

#include "domain/change/credentials.h"
#include "domain/jobs/shared.h"

/* Where this host's address is unknown, asks the expander, by a lock that changes nothing. */
void learn_host_addresses(struct fabric *fabric, struct credentials *credentials,
                          struct warnings *warnings);

/*
 * Takes the planned expanders to their wanted values. With SMPZONE_E_HOST_ADDRESS nothing has
 * changed, and the survey has been given the true address.
 */
enum smpzone_status transact(const struct options *options, struct fabric *fabric,
                             struct credentials *credentials, struct warnings *warnings);

/* After a success, where a lock has shown what the host may not read. */
void warn_if_zero_worked(struct survey *survey, struct warnings *warnings);

#endif
