/* The command line. */
#ifndef TOOL_CLI_OPTIONS_H
#define TOOL_CLI_OPTIONS_H

#include "common/problem.h"

/* The values of an option that may be given several times. */
struct repeated {
    const char **all;
    size_t count;
};

struct options {
    const char *command; /* NULL if there is none */
    char **operands;     /* after the command and its file */
    size_t operand_count;
    const char *file; /* the POLICY or FILE, or that of --policy */
    const char *permf;
    const char *pconf;
    const char *password_file;
    const char *new_password_file;
    const char *revision;
    struct repeated maps;
    struct repeated host_addresses;
    const char *max_frame;
    const char *trace;
    const char *via;
    const char *via_timeout;
    bool strict;
    bool verbose;
    bool dot;
    bool exact;
    bool load;
    bool disrupt;
    bool all;
    bool save;
    bool yes;
    bool force;
    bool reset_links;
    bool json;
    bool help;
    bool version;
    char letters[32]; /* of the options that were given */
};

/* What one command accepts. */
struct syntax {
    const char *letters; /* of its options, as options.c gives them out */
    const char *file;    /* what its first operand is, if that is a file that it needs */
    size_t most_operands;
};

/* Free them whether or not this succeeds. */
bool options_read(struct options *options, int argc, char **argv, struct problem *problem);
/* Checks them against their command, and takes its file off the operands. */
bool options_check(struct options *options, const struct syntax *syntax, struct problem *problem);

void options_free(struct options *options);

#endif
