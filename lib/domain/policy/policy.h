/* A policy as its file has it: zones by name, and the pairs that may talk. */
#ifndef DOMAIN_POLICY_POLICY_H
#define DOMAIN_POLICY_POLICY_H

#include "domain/survey/address_map.h"
#include "domain/survey/disks.h"

#define ZONE_NAME_SIZE 64
#define ZONES_MAX (SMPZONE_GROUPS_MAX - SMPZONE_GROUP_FIRST_USER)

enum selection_kind {
    SELECT_PHYS,     /* of the only expander */
    SELECT_PHYS_OF,  /* of the expander at `address` */
    SELECT_SLOTS,    /* of whichever enclosure has them */
    SELECT_SLOTS_OF, /* of the enclosure with the identifier `address` */
    SELECT_DEVICE,   /* whatever phys the device at `address` is on */
    SELECT_PATH      /* whatever phys the disk at `path` is on */
};

/* Some of a zone's members. */
struct selection {
    enum selection_kind kind;
    uint64_t address;
    struct phy_list numbers; /* phys or slots */
    char *path;
    char disk[DISK_NAME_SIZE]; /* the kernel's name for `path`, once the caller has looked it up */
    size_t line;
};

struct zone {
    char name[ZONE_NAME_SIZE];
    size_t line;
    unsigned group; /* if `group_given`. It may be one of the fixed groups, 0 to 3. */
    bool group_given;
    bool manage;    /* access to group 2 */
    bool broadcast; /* access to group 3 */
    bool persistent;
    bool optional;
    bool overlap;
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
struct policy *policy_parse(struct heap *heap, const char *file, const char *text,
                            struct problem *problem);
void policy_map_addresses(struct policy *policy, struct address_map *map);
void policy_free(struct policy *policy);

#endif
