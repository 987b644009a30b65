/* Values of the four settings. */
#ifndef INTENT_ZONING_H
#define INTENT_ZONING_H

#include "intent.h"

#define ZONING_SETTINGS (SMPZONE_SETTING_ENABLED | SMPZONE_SETTING_TABLE | SMPZONE_SETTING_PHYS)

struct place {
    struct smpzone_phy_info info;
    /* Where cables have moved, groups that are as right as the one in `info`. */
    uint32_t or_groups[SMPZONE_GROUPS_MAX / 32U];
    bool awaits_saved_group; /* it was to get that before anyone knew it */
    bool group_stands_in;    /* and meanwhile the group in `info` is nobody's choice */
    bool left_while_unzoned; /* it left the ZPSDS, and zoning has been disabled ever since */
};

struct zoning {
    bool enabled;
    struct smpzone_table table; /* always of 256 groups */
    struct place phys[INTENT_PHYS];
    struct smpzone_password password;
};

/* Some of the settings, as firmware of that size was asked to save them. */
struct record {
    unsigned held;
    unsigned phys;
    unsigned groups;
    struct zoning values;
};

/* Nobody reaches anything, and no password works. */
void zoning_shut(struct zoning *zoning);
/* NULL is the usual table. */
void zoning_set_table(struct zoning *zoning, const uint8_t *rows, unsigned groups);
/* As a host loads it: into its row and its column, but for the fixed entries. */
void zoning_load_row(struct zoning *zoning, unsigned source, const uint8_t *row, size_t size);
/* NULL is group 0 with no flags. */
void zoning_set_phys(struct zoning *zoning, const struct smpzone_phy_info *phys, unsigned count);
/* Copies those settings, but of the phys only the first `phys`. */
void zoning_take(struct zoning *to, const struct zoning *from, unsigned settings, unsigned phys);
bool zoning_allows(const struct zoning *zoning, unsigned source, unsigned destination);

void place_allow(struct place *place, unsigned group);
bool place_allows(const struct place *place, unsigned group);
/* To that group and no other. */
void place_move(struct place *place, uint8_t group);

bool same_memory(const void *a, const void *b, size_t size);

#endif
