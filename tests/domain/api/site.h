/* Hosts a and b on a simulated head, with a shelf behind it. The library runs on a. */
#ifndef TESTS_DOMAIN_SITE_H
#define TESTS_DOMAIN_SITE_H

#include "sweep.h"

#include "smpzone-sim/model/domain.h"

enum {
    HEAD,
    SHELF,
    EXPANDERS
};
#define HOST_A 0xA0U
#define HOST_B 0xB0U
#define FIRST_DISK_PHY 4U

/* Policies. Each expander has two disks. */
#define HOST_ZONES "zones:\n  a: {devices: [0xa0], manage: true}\n  b: {devices: [0xb0]}\n"
#define ALLOW "allow: [[a, a-disks], [b, b-disks]]\n"
#define DISK_ZONES(a, b) "  a-disks: {phys: {" a "}}\n  b-disks: {phys: {" b "}}\n"
#define SPLIT HOST_ZONES DISK_ZONES("0x100: 4, 0x200: 4", "0x100: 5, 0x200: 5") ALLOW
#define SWAPPED HOST_ZONES DISK_ZONES("0x100: 5, 0x200: 5", "0x100: 4, 0x200: 4") ALLOW
#define HEAD_ONLY HOST_ZONES DISK_ZONES("0x100: 4", "0x100: 5") ALLOW

/* Who reaches each disk of the head, and then of the shelf: a, b, both (*) or neither (-). */
#define REACH_OPEN "** **"
#define REACH_SPLIT "ab ab"
#define REACH_SWAPPED "ba ba"
#define REACH_HIDDEN "ab --"

extern struct site {
    struct domain domain;
    struct smpzone_client clients[EXPANDERS];
    unsigned long changes; /* requests that could change something */
} site;

/* Powers it on as it left the factory, and makes the domain. `options` may be NULL. */
void start_site(const struct smpzone_domain_options *options);
/* The same, but the head was given HEAD_ONLY before the shelf was cabled. */
void start_with_hidden_shelf(const struct smpzone_domain_options *options);
/* Makes the domain anew, for the first `count` expanders. */
void new_domain(const struct smpzone_domain_options *options, size_t count);
/* Makes the policy and the change anew. */
void want(const char *policy);
void apply(const char *policy);
void power_cycle(void);

const char *reach(void);
#define assert_reach(expected) assert_string_equal(reach(), expected)
void assert_unlocked(void);

#endif
