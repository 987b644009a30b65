/* Steps that several calls take. */
#ifndef DOMAIN_JOBS_SHARED_H
#define DOMAIN_JOBS_SHARED_H

#include "domain/device/reading.h"
#include "domain/jobs/policies.h"

/* The expanders that the domain's settings and the policy, which may be NULL, mean. */
struct choice choice_of(struct smpzone_domain *domain, const struct smpzone_policy *policy,
                        bool claim);
/* Opens them. */
enum smpzone_status choose_expanders(struct smpzone_domain *domain,
                                     const struct smpzone_policy *policy, bool claim);

/* Reads them, with these saved settings, and works out which of their hosts this one is. */
enum smpzone_status read_expanders(struct smpzone_domain *domain, unsigned saved);

/* Then reads what only warnings need: the state of the passwords, and the other domains. */
void read_surroundings(struct smpzone_domain *domain);

/* Appends what became of an expander. */
void put_outcome(json_object *array, uint64_t address, const char *outcome);

#endif
