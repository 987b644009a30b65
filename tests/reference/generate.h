/* Random expanders and steps. They look at the model so that most requests get somewhere. */
#ifndef REFERENCE_GENERATE_H
#define REFERENCE_GENERATE_H

#include "step.h"

/* The config has no defaults yet. What a step points to lasts for as long as it is needed. */
struct ref_config generate_config(uint64_t *rng, enum ref_revision revision);
void generate_values(uint64_t *rng, const struct ref_config *config, struct ref_values *values);
void generate_step(uint64_t *rng, const struct ref_expander *model, struct step *step);

/* For the generator's own files. */
void generate_request(uint64_t *rng, const struct ref_expander *model, struct step *step);
void generate_service(uint64_t *rng, const struct ref_expander *model, struct step *step);
uint64_t generate_address(uint64_t *rng);
uint8_t generate_phy(uint64_t *rng, unsigned phys);
uint8_t generate_group(uint64_t *rng, unsigned groups);
void generate_password(uint64_t *rng, uint8_t *password);

/* Mostly link events, loads and activates that all concern `phy`, which the others seldom chain. */
void generate_link_step(uint64_t *rng, const struct ref_expander *model, uint8_t phy,
                        struct step *step);

/* Link steps, with so many faults, restarts and vetoes among them that those meet each other. */
void generate_fault_step(uint64_t *rng, const struct ref_expander *model, uint8_t phy,
                         struct step *step);

#endif
