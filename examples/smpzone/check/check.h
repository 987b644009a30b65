/* Tests one expander against the rules of its revision. docs/check.md says what it may send. */
#ifndef TOOL_CHECK_CHECK_H
#define TOOL_CHECK_CHECK_H

#include <smpzone/client.h>

#define CHECK_DETAIL_SIZE 200U

/* Each includes those before it. */
enum check_level {
    CHECK_READ,
    CHECK_LOAD,
    CHECK_DISRUPT
};

/* Why a rule stands. Only the first kind is broken by doing otherwise. */
enum check_basis {
    CHECK_REQUIRED,
    CHECK_RULING,      /* the texts are silent or disagree, and this is the library's choice */
    CHECK_UNCONFIRMED, /* believed to be in the published standard */
    CHECK_OPTIONAL
};

enum check_verdict {
    CHECK_PASS,
    CHECK_FAIL,
    CHECK_SKIPPED,
    CHECK_AGREES,  /* it does as the rule says, though it need not */
    CHECK_DIFFERS, /* it does something else, and may */
    CHECK_VERDICTS
};

struct check_line {
    const char *name;
    const char *rule;
    const char *clause;
    enum check_level level;
    enum check_basis basis;
    enum check_verdict verdict;
    const char *detail; /* what it did instead, or why it was skipped; else "" */
};

struct check_options {
    enum smpzone_revision revision;
    enum check_level level;
    struct smpzone_password password;
    const char *only; /* the one rule to run, or NULL for all */

    /* Each of these may be NULL. */
    void (*starting)(void *context, const char *name);
    void (*finished)(void *context, const struct check_line *line);
    bool (*should_stop)(void *context); /* asked before each frame; putting back goes on */
    void *context;
};

struct check_summary {
    unsigned counts[CHECK_VERDICTS];
    char obstacle[CHECK_DETAIL_SIZE]; /* why the rules of the level could not all run, or "" */
    char left[CHECK_DETAIL_SIZE];     /* what is not as it was found, or "" */
};

/* Gives a line for each rule of the revision. True if it met no obstacle, and nothing failed. */
bool check_run(struct smpzone_client *client, const struct check_options *options,
               struct check_summary *summary);

/* Whether a lock is refused for want of the right password. A lock that it gets, it gives back. */
bool check_password_is_refused(struct smpzone_client *client, const struct check_options *options);

const char *check_level_name(enum check_level level);
const char *check_basis_name(enum check_basis basis);
const char *check_verdict_name(enum check_verdict verdict);

#endif
