/* The manager on host a of a simulated domain, with a transport that a test can interfere with. */
#ifndef TESTS_MANAGER_BENCH_H
#define TESTS_MANAGER_BENCH_H

#include "support/check.h"

#include "smpzone-sim/engine/engine.h"
#include "smpzone-sim/fabric/links.h"
#include "smpzone-sim/fabric/route.h"
#include "smpzone-sim/firmware/firmware.h"
#include "smpzone-sim/topology/topology.h"

#define MEMBERS_MAX 3U
#define HOST_A UINT64_C(0xA0)
#define HOST_B UINT64_C(0xB0)

/* The chain is head - shelf - tail, with addresses in another order. */
enum {
    HEAD,
    SHELF,
    TAIL
};
enum {
    HOST_A_PHY = 0,
    HOST_B_PHY = 1,
    UPLINK = 2,
    DOWNLINK = 4,
    DISK_A_PHY = 6,
    DISK_B_PHY = 7
};

/* One frame on its way. A hook may change it, deliver it any number of times, or not at all. */
struct transfer {
    size_t member;
    unsigned long number; /* since the last call of watch() */
    const uint8_t *request;
    size_t length;
    uint8_t *response;
    size_t *response_length;
};
typedef enum smpzone_status hook(const struct transfer *transfer);
hook deliver;
/* Straight to the expander's SMP port, which no zoning can cut off. */
hook deliver_directly;

extern struct bench {
    struct domain domain;
    size_t count;
    struct smpzone_client clients[MEMBERS_MAX];
    struct smpzone_snapshot before[MEMBERS_MAX];
    struct smpzone_zoning wanted[MEMBERS_MAX];
    struct smpzone_zoning wanted_saved[MEMBERS_MAX];
    struct smpzone_member members[MEMBERS_MAX];
    struct smpzone_apply_options options;
    hook *hook;
    unsigned long frames;
    unsigned long sent[256]; /* by function */
} bench;

/* `keys` are more keys for each expander, each followed by a comma. */
void start_one(unsigned phys, const char *keys);
void start_chain(const char *keys);
void start_long_chain(unsigned shelf_phys, const char *keys);
/* So that its connections are routed subtractively. */
void move_host_b_to_the_tail(void);
/* Sets the hook, and starts counting frames anew. */
void watch(hook *function);

/* Reads every expander, and makes a plan that changes nothing. */
void read_all(void);
/* Host a gets `group_a` and its disks that plus 2; host b the other of 8 and 9. Links go inside. */
void plan_zoning(unsigned group_a, bool save);
/* Random values, legal but not sensible. */
void want_anything(size_t member);
enum smpzone_status apply(void);
/* Starts a chain, and zones and saves it as plan_zoning(8) has it. */
void zone_the_chain(const char *keys);
/* Reads every expander with deliver_directly(), which stays the hook. It plans no change. */
void read_directly(void);
/* In the wanted values of one member, or of all. */
void want_link(size_t member, uint8_t first_phy, uint8_t group, bool asks);
void want_pair(unsigned a, unsigned b, bool allowed);

/* A step here is an activate or a link reset. */
bool is_step(const struct transfer *transfer);
/* For a hook: ends the program that runs the manager, so that it sends nothing more. */
void kill_the_run(void);
/* Whether the run was killed. If not, it has succeeded. */
bool apply_is_killed(void);
/*
 * Kills a new run after each step in turn, lets its locks expire, and calls `judge`. The last run
 * is not killed. `plan` starts the domain too. Frames are delivered directly.
 */
void at_every_step(void (*plan)(void), void (*judge)(void));
/* Resets both lanes of a link, as a bad cable would. */
void flap(size_t member, uint8_t first_phy);

/* Sends a request as a host, behind the manager's back. Returns its result. */
unsigned send_as(size_t host, size_t member, const char *format, ...)
    __attribute__((format(printf, 3, 4)));

struct smpzone_expander_state state_of(size_t member);
/* Whether the expander really holds these values. */
bool holds(size_t member, enum smpzone_report_type type, const struct smpzone_zoning *values);
bool opens(size_t host, size_t member, uint8_t phy);
/* Whether zoning is enabled there, and the host's requests have access to group 2. */
bool manages(size_t host, size_t member);
void assert_untouched(void);
void assert_zoned(void);

#endif
