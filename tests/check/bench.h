/* The check, run in this process on a simulated domain, over a transport that watches and meddles.
 */
#ifndef TESTS_CHECK_BENCH_H
#define TESTS_CHECK_BENCH_H

#include "support/check.h"

#include "check/check.h"
#include "smpzone-sim/engine/checkpoint.h"
#include "smpzone-sim/engine/engine.h"

#define RULES_MAX 200U

/* Host a, which runs the check, and host b are on `near`. `far` is behind it in a cascade. */
enum {
    NEAR,
    FAR
};
enum {
    HOST_A,
    HOST_B
};
enum {
    PHY_OF_DISK_A = 3,
    PHY_OF_DISK_B = 4,
    PHY_TO_FAR = 10
};

enum zoning {
    UNZONED,
    ZONED,         /* and saved; only the password gives rights */
    ZONED_MANAGER, /* the same, and host a reaches groups 2 and 3 */
    ZONED_UNSAVED,
    ZONED_FALLEN /* and then `far` restarted, unzoned */
};

struct setting {
    enum smpzone_revision revision;
    enum zoning zoning;
    bool cascade;
    size_t target;
    const char *keys; /* more for each expander, each followed by a comma; or NULL */
};

struct seen {
    const char *name;
    enum check_level level;
    enum check_basis basis;
    enum check_verdict verdict;
    char detail[CHECK_DETAIL_SIZE];
};

/* It may deliver the request with bench_deliver(), or not, and spoil the response. */
typedef enum smpzone_status meddler(const uint8_t *request, size_t length, struct frame *response);

struct bench {
    struct domain domain;
    struct setting setting;
    struct smpzone_client client;
    struct check_options options;
    meddler *meddle; /* or NULL */
    bool stop;       /* as if by Ctrl-C */
    bool trusting;   /* do not watch for harm */
    bool frozen;     /* no frame may change a current or saved value, at any level */

    /* Of the last run. */
    struct seen lines[RULES_MAX];
    size_t line_count;
    struct check_summary summary;
    bool in_rule; /* the frame in hand is a rule's own, and not sent to prepare or to put back */
};

extern struct bench bench;

/* Builds the domain, and takes what it holds as the state to be kept. */
void bench_start(struct setting setting);
/* Takes that anew, after a change by the test. */
void bench_remember(void);
/* Goes back to it. */
void bench_rewind(void);
/* After each frame, no host has gained or lost a disk; below CHECK_DISRUPT, no value has changed.
 */
bool bench_run(enum check_level level);
enum smpzone_status bench_deliver(const uint8_t *request, size_t length, struct frame *response);
/* Sends a request in hex, which must be accepted. */
void bench_send(size_t host, size_t expander, const char *format, ...)
    __attribute__((format(printf, 3, 4)));

const struct seen *line_of(const char *name);
/* The names of the rules with this verdict, with spaces between. */
const char *names_with(enum check_verdict verdict);
void assert_as_found(void);

/* How many revisions this build has. */
unsigned revision_count(void);

#endif
