/* Surveys that no device gave, and ways to put a policy to them and to read what comes out. */
#ifndef TESTS_TOOL_MADE_UP_H
#define TESTS_TOOL_MADE_UP_H

#include "support/check.h"

#include "domain/plan/plan.h"
#include "domain/policy/placement.h"
#include "report/page.h"

#define MODULE_A 0xA000U
#define MODULE_B 0xB000U
#define ENCLOSURE 0xE000U
#define FIRST_BAY_PHY 4U
#define BAYS 16U

/* Parts of policies: the zones "one" and "two" of hosts, and each one's zone of disks. */
#define HOSTS                                                                                     \
    "zones:\n  one: {devices: [0xa001, 0xb001], manage: true, optional: true}\n  two: {devices: " \
    "[0xa002, 0xb002], optional: true}\n"
#define LONE_HOSTS "zones:\n  one: {devices: [0xa001], manage: true}\n  two: {devices: [0xa002]}\n"
#define PAIRS "allow: [[one, x], [two, y]]\n"
#define SPLIT HOSTS "  x: {slots: 0-7}\n  y: {slots: 8-15}\n" PAIRS

/* One survey, and all that the last policy made of it. */
struct trial {
    struct survey survey;
    struct policy *policy;
    struct placement placement;
    struct plan plan;
    struct warnings warnings;
    struct problem problem;
    char *text; /* of the last page */
    size_t text_size;
};

/*
 * Adds a chosen IO module of 24 phys, with zoning disabled. The host ADDRESS + 1, which is this
 * one, is on phys 0-1, and ADDRESS + 2 on 2-3. Bay N is phy 4 + N, and holds the SAS disk
 * ADDRESS + 0x100 + N, whose name is ENCLOSURE + 0x100 + N.
 */
struct expander_info *add_module(struct survey *survey, uint64_t address, uint64_t enclosure);
/* Seals the survey, and settles its bays and its hosts. */
void seal(struct survey *survey);

/* Compiles a policy, makes its plan and reviews that. It seals the survey if need be. */
bool try_policy(struct trial *trial, const char *text);
/* Makes the wanted values the current ones. */
void take_effect(struct trial *trial);
void trial_free(struct trial *trial);

/* Whether the host at `address` would reach what is on the phy. */
bool will_reach(const struct trial *trial, uint64_t address, size_t member, uint8_t phy);
/* The first warning that has this text in it, or NULL. */
const struct smpzone_warning *warning_with(const struct trial *trial, const char *text);

/* What is written to the page is in `text` once it is closed. */
struct page open_page(struct trial *trial);
void close_page(const struct page *page);

#define assert_has(text, part)                        \
    do {                                              \
        if (strstr(text, part) == NULL) {             \
            fail_msg("no \"%s\" in: %s", part, text); \
        }                                             \
    } while (0)

#endif
