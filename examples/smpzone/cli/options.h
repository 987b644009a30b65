/* The command line. */
#ifndef TOOL_CLI_OPTIONS_H
#define TOOL_CLI_OPTIONS_H

#include "common/problem.h"

/* Each is a bit, so that a command can list those that it takes. */
enum option_name {
    OPTION_JSON = 1 << 0,
    OPTION_SAVE = 1 << 1,
    OPTION_YES = 1 << 2,
    OPTION_FORCE = 1 << 3,
    OPTION_RESET_LINKS = 1 << 4,
    OPTION_PERMF = 1 << 5,
    OPTION_PCONF = 1 << 6,
    OPTION_POLICY = 1 << 7,
    OPTION_PASSWORD_FILE = 1 << 8,
    OPTION_NEW_PASSWORD_FILE = 1 << 9,
    OPTION_REVISION = 1 << 10,
    OPTION_ALL = 1 << 11,
    OPTION_MAP = 1 << 12,
    OPTION_STRICT = 1 << 13,
    OPTION_ACCEPT = 1 << 14,
    OPTION_VERBOSE = 1 << 15,
    OPTION_HOST_ADDRESS = 1 << 16,
    OPTION_MAX_FRAME = 1 << 17,
    OPTION_TRACE = 1 << 18,
    OPTION_VIA = 1 << 19,
    OPTION_VIA_TIMEOUT = 1 << 20,
    OPTION_DOT = 1 << 21,
    OPTION_EXACT = 1 << 22,
    OPTION_LOAD = 1 << 23,
    OPTION_DISRUPT = 1 << 24,
    OPTION_HELP = 1 << 25,
    OPTION_VERSION = 1 << 26,
    OPTION_PORTABLE = 1 << 27,
};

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
    struct repeated accepted;
    const char *max_frame;
    const char *trace;
    const char *via;
    const char *via_timeout;
    bool strict;
    bool verbose;
    bool dot;
    bool exact;
    bool portable;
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
    unsigned given; /* as option_name bits */
};

/* What one command accepts. */
struct syntax {
    unsigned options; /* as option_name bits */
    const char *file; /* what its first operand is, if that is a file that it needs */
    size_t most_operands;
};

/* Free them whether or not this succeeds. */
bool options_read(struct options *options, int argc, char **argv, struct problem *problem);
/* Checks them against their command, and takes its file off the operands. */
bool options_check(struct options *options, const struct syntax *syntax, struct problem *problem);

void options_free(struct options *options);

#endif
