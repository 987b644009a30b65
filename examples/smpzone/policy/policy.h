/* A policy as its file has it: zones by name, and the pairs that may talk. */
#ifndef TOOL_POLICY_POLICY_H
#define TOOL_POLICY_POLICY_H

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
    unsigned group; /* if `group_given` */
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
    bool allowed[ZONES_MAX][ZONES_MAX]; /* by index into `zones`; symmetric */
};

/* NULL on an error. */
struct policy *policy_parse(const char *file, const char *text, struct problem *problem);
void policy_free(struct policy *policy);

#endif
