/* Policies: zones by name, and the values that they stand for. */
#ifndef TOOL_POLICY_H
#define TOOL_POLICY_H

#include <smpzone/manager.h>

#include "common/notation.h"

#define ZONE_NAME_SIZE 64
#define ZONES_MAX (SMPZONE_GROUPS_MAX - SMPZONE_GROUP_FIRST_USER)

/* Some phys of one expander, or one attached device. */
struct selection {
    enum {
        SELECT_PHYS,
        SELECT_PHYS_OF,
        SELECT_DEVICE
    } kind;
    uint64_t address; /* of the expander, for SELECT_PHYS_OF, or of the device */
    struct phy_list phys;
    size_t line;
};

struct zone {
    char name[ZONE_NAME_SIZE];
    size_t line;
    unsigned group;
    bool group_given;
    bool manage;
    bool persistent;
    struct selection *selections;
    size_t selection_count;
};

struct policy {
    const char *file;
    struct zone zones[ZONES_MAX];
    size_t zone_count;
    struct smpzone_table table; /* of 256 groups */
};

/* policy.c. NULL on an error. */
struct policy *policy_parse(const char *file, const char *text, struct problem *problem);
void policy_free(struct policy *policy);
const struct zone *policy_zone_of(const struct policy *policy, unsigned group);

/* compile.c */

/*
 * Sets `wanted[i]` for each member, from its snapshot, which must hold the saved phys. `saving`
 * says that these values will be saved too.
 */
bool policy_compile(const struct policy *policy, const struct smpzone_member *members, size_t count,
                    bool saving, struct smpzone_zoning *wanted, struct problem *problem);

/* Sets `port` to the phys that share a device with this one, itself included. */
void find_port(const struct smpzone_snapshot *snapshot, uint8_t phy, struct phy_list *port);

/* The lowest of them. */
uint8_t first_of_port(const struct smpzone_snapshot *snapshot, uint8_t phy);

/* False if the port's phys would differ in their values. The message starts "FILE:LINE: ". */
bool check_port(const struct smpzone_snapshot *snapshot, const struct smpzone_zoning *wanted,
                uint8_t phy, const char *file, size_t line, struct problem *problem);
/* False if the expander has no such phy, or it is vacant. */
bool check_phy(const struct smpzone_snapshot *snapshot, uint8_t phy, const char *file, size_t line,
               struct problem *problem);

#endif
