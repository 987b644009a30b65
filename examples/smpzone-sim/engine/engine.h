/* Running a domain: power, time and frames. */
#ifndef SIM_ENGINE_ENGINE_H
#define SIM_ENGINE_ENGINE_H

#include "smpzone-sim/model/domain.h"

/* Powers everything on and resets every link. `state_directory` may be NULL. */
bool domain_start(struct domain *domain, const char *state_directory, struct problem *problem);
/* Delivers Broadcasts and does the work that is due. */
void domain_settle(struct domain *domain);
/* When something will next happen by itself, or NEVER. */
uint64_t domain_next_event_ms(const struct domain *domain);
void domain_advance(struct domain *domain, uint64_t ms);
void domain_finish_saves(struct domain *domain);
/* Follow it with domain_settle(). */
void domain_power_cycle(struct expander *expander);
/* Returns 0, ECOMM for a refused connection, or ETIMEDOUT if nothing answers. */
int domain_exchange(struct domain *domain, size_t host, size_t expander, const uint8_t *request,
                    size_t length, struct frame *response);

#endif
