/* Made-up snapshots and scripts for the checker, so that it meets plans that no planner makes. */
#ifndef TESTS_CHECKER_DESK_H
#define TESTS_CHECKER_DESK_H

#include "support/check.h"

#include "manager/checker/checker.h"

enum member {
    HEAD,
    SHELF,
    TAIL,
    MEMBERS
};

/* Links have two lanes. An uplink is subtractive, and a downlink has a route table. */
enum phy {
    HOST = 0,
    SPARE = 1,
    UPLINK = 2,
    DOWNLINK = 4,
    DISK_A = 6,
    DISK_B = 7
};

/* Every table starts with A's hosts reaching A's disks, and B's reaching B's. */
enum group {
    CLOSED = SMPZONE_GROUP_ISOLATED,
    OPEN = SMPZONE_GROUP_OPEN,
    RIGHTS = SMPZONE_GROUP_MANAGEMENT,
    HOSTS_A = 8,
    HOSTS_B,
    DISKS_A,
    DISKS_B,
    UNUSED
};

enum request {
    DOES_NOT_ASK,
    ASKS,         /* persistently */
    ASKS_FOR_NOW, /* without INSIDE ZPSDS PERSISTENT */
};

#define STAGES 8U

extern struct desk {
    size_t count;
    size_t root; /* of the first tree */
    struct smpzone_snapshot before[MEMBERS];
    struct smpzone_member members[MEMBERS];
    struct smpzone_apply_options options;
} desk;

/* The domain. */

/* Zoned expanders with two disks each, and no cables. The head has a host of A. */
void start_apart(size_t count);
/* The same in a chain, with every link inside the ZPSDS. */
void start_chain(size_t count);
/* Two, on a boundary link whose ends have these groups. */
void start_boundary(uint8_t heads_group, uint8_t shelfs_group);

struct smpzone_phy_link *link_at(size_t member, unsigned phy);
void plug_host(size_t member, unsigned phy, uint8_t group);
void plug_disk(size_t member, unsigned phy, uint8_t group);
void plug_stranger(size_t member, unsigned phy, uint8_t group);
/* One lane, outside the ZPSDS. */
void cable(size_t parent, unsigned parents_phy, size_t child, unsigned childs_phy);
void unplug(size_t member, unsigned phy);
void move_host_to(size_t member);
struct smpzone_zoning *old(size_t member);

/*
 * The snapshots hold saved values, and the plan saves. Unless saved() says otherwise, what is saved
 * is what is current, but with group 0 for a link in group 1 that asks to be inside.
 */
void save_everything(void);

/* The script. Each step joins the present round. */

/* Returns the values that it puts in force. They start as the member's last. */
struct smpzone_zoning *activate(size_t member);
void verify(size_t member);
void reset_lane(size_t member, unsigned phy);
void reset_link(size_t member, unsigned first_phy);
void next_round(void);
void next_round_without_awaiting_saves(void);

/* These start as the values of the member's last activate so far, or of its snapshot. */
struct smpzone_zoning *saved(size_t member);
/* Without these, the plan wants what the member's last activate gives it. */
struct smpzone_zoning *wanted(size_t member);
struct smpzone_zoning *wanted_saved(size_t member);

void allow(struct smpzone_zoning *zoning, unsigned a, unsigned b);
void deny(struct smpzone_zoning *zoning, unsigned a, unsigned b);
void set_link(struct smpzone_zoning *zoning, unsigned first_phy, uint8_t group,
              enum request request);

/*
 * Runs the checker. Each finding is "KIND HOST>TARGET step N", with places as "MEMBER.PHY", and
 * then " lasts", " if reset" or " if restart" as they apply. They are joined by "; ".
 */
const char *findings(void);
#define assert_findings(expected) assert_string_equal(findings(), expected)

/* Has the checker judge the wanted values as those of a way. The members need clients. */
bool way_is_shared(struct smpzone_place link);

#endif
