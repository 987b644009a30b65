/* Steps that several commands take. */
#ifndef DOMAIN_JOBS_SHARED_H
#define DOMAIN_JOBS_SHARED_H

#include "commands/commands.h"
#include "domain/device/reading.h"

/* Reads the options' --map. Free it in any case. */
bool load_address_map(const struct options *options, struct address_map *map,
                      struct problem *problem);
/* Reads the options' policy, if they name one, maps its addresses and looks its paths up. */
bool load_policy(const struct options *options, struct policy **policy, struct output *output);

/* The expanders that the command line and the policy, which may be NULL, mean. */
struct choice choice_of(const struct options *options, const struct policy *policy, bool claim);
/* Opens them. */
enum exit_status choose_expanders(const struct options *options, const struct policy *policy,
                                  bool claim, struct fabric *fabric, struct output *output);

/* Reads them, with these saved settings, and works out which of their hosts this one is. */
enum exit_status read_expanders(const struct options *options, unsigned saved,
                                struct fabric *fabric, struct output *output);

/* Then reads what only warnings need: the state of the passwords, and the other domains. */
void read_surroundings(struct fabric *fabric, struct output *output);

/* Says what became of an expander: `outcome` into the array under --json, and else `sentence`. */
void report_outcome(json_object *array, uint64_t address, const char *outcome,
                    const char *sentence);

#endif
