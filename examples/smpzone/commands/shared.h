/* Steps that several commands take. */
#ifndef TOOL_COMMANDS_SHARED_H
#define TOOL_COMMANDS_SHARED_H

#include "commands/commands.h"

/* The present password: ZERO until one is given. */
struct credentials {
    struct smpzone_password password;
    bool given;
};

/* From --password-file, if that was given. */
bool credentials_load(struct credentials *credentials, const char *path, struct problem *problem);
/* After a refusal: whether there is another password to try. A terminal is asked once. */
bool credentials_try_another(struct credentials *credentials, const char *prompt);

/* Reads the options' --map. Free it in any case. */
bool load_address_map(const struct options *options, struct address_map *map,
                      struct problem *problem);
/* Reads the options' policy, if they name one, maps its addresses and looks its paths up. */
bool load_policy(const struct options *options, struct policy **policy, struct output *output);

/* Opens the expanders that the command line and the policy, which may be NULL, mean. */
enum exit_status choose_expanders(const struct options *options, const struct policy *policy,
                                  bool claim, struct fabric *fabric, struct output *output);

/* Says what became of an expander: `outcome` into the array under --json, and else `sentence`. */
void report_outcome(json_object *array, uint64_t address, const char *outcome,
                    const char *sentence);

#endif
