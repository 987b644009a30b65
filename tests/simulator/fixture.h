/* A simulated domain in this process, driven by frames written out in hex. */
#ifndef TESTS_SIMULATOR_FIXTURE_H
#define TESTS_SIMULATOR_FIXTURE_H

#include "support/check.h"

#include "smpzone-sim/engine/engine.h"

/* Host a is on phy 0 of near, and host b on phy 0 of far. Each expander has a disk on phy 1, and
 * phys 2 and 3 join them. */
enum {
    NEAR,
    FAR
};
enum {
    HOST_A,
    HOST_B
};

#define LOCK "40 86 03 09 @40"
#define ACTIVATE "40 87 00 01 @8"
#define UNLOCK "40 88 00 01 @8"
#define NO_RESPONSE 0x100U

extern struct domain domain;
extern struct frame response; /* the last */

void start(const char *topology);
/* `keys` are more keys for both expanders, each followed by a comma. */
void start_pair(const char *keys);

/* Sends a request from host a. Returns its result, or NO_RESPONSE. */
unsigned ask(size_t expander, const char *format, ...) __attribute__((format(printf, 2, 3)));
#define must(...) assert_int_equal(ask(__VA_ARGS__), SMPZONE_RESULT_ACCEPTED)

/* These three load a locked expander. A row is of 128 groups, and reaches one below 16. */
void load_enabled(size_t expander, unsigned save);
void load_phy(size_t expander, unsigned save, unsigned phy, unsigned flags, unsigned group);
void load_row(size_t expander, unsigned save, unsigned source, unsigned destination);

unsigned group_of(size_t expander, enum smpzone_report_type type, uint8_t phy);
/* By REPORT ZONE PERMISSION TABLE, so that quirks show. */
bool allows(size_t expander, enum smpzone_report_type type, unsigned source, unsigned destination);
void power_cycle(size_t expander);
/* Zones both, with host a in group 1 and the link inside, and leaves them locked. Far saves
 * nothing. */
void join(void);

#endif
