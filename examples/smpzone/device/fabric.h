/* This host's expanders: finding, choosing, opening and reading them. */
#ifndef TOOL_DEVICE_FABRIC_H
#define TOOL_DEVICE_FABRIC_H

#include "device/connection.h"
#include "policy/policy.h"
#include "survey/warnings.h"

#define NO_EXPANDERS                                                                             \
    "no SAS expanders found; note that the megaraid_sas, aacraid and hpsa drivers offer no SMP " \
    "through bsg"

/* All zero is one in which nothing has been found yet. */
struct fabric {
    struct smpzone_bsg_node *nodes; /* one for each expander on this machine */
    size_t node_count;
    struct survey survey;
    struct connection **connections; /* in the survey's order */
};

/* How a command says which expanders it means. */
struct choice {
    char *const *devices;
    size_t device_count;
    const struct policy *policy; /* or NULL */
    bool all;                    /* every one that can zone */
    bool claim;                  /* they are to be changed */
};

enum exit_status fabric_find(struct fabric *fabric, struct problem *problem);
/* Finds, and opens those that the devices or else the policy name, or else the only one. */
enum exit_status fabric_choose(struct fabric *fabric, const struct choice *choice,
                               struct warnings *warnings, struct problem *problem);
/* Reads the chosen, with these saved settings, and then their neighbours. Seals the survey. */
enum exit_status fabric_read(struct fabric *fabric, unsigned saved, struct problem *problem);
/* Instead of that: reads only REPORT GENERAL of the chosen. */
enum exit_status fabric_probe(struct fabric *fabric, struct problem *problem);
/* Asks each of the chosen, once read, whether it has a password. */
void fabric_read_passwords(struct fabric *fabric);
void fabric_close(struct fabric *fabric);

#endif
