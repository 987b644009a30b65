/* Well-formed requests of the probe's revision. A rule may spoil one before it sends it. */
#ifndef TOOL_CHECK_REQUESTS_H
#define TOOL_CHECK_REQUESTS_H

#include "check/probe.h"

/* A row of the permission table, with ZP[s,0] first. */
struct row {
    uint8_t bits[SMPZONE_GROUPS_MAX / 8];
};

/* Zone phy information. The flags are as DISCOVER has them. */
struct phy_values {
    uint8_t flags;
    uint8_t group;
};

static inline bool row_has(const struct row *row, unsigned group)
{
    return (row->bits[group / 8] >> group % 8 & 1) != 0;
}

static inline struct row row_with(struct row row, unsigned group, bool allowed)
{
    unsigned bit = 1U << group % 8;

    row.bits[group / 8] = (uint8_t)((row.bits[group / 8] & ~bit) | (allowed ? bit : 0));
    return row;
}

/* All zero after the header. In `sas2` it allows a response of the usual size. */
struct request request_blank(const struct probe *probe, unsigned function, size_t dwords);
/* The same, with this many dwords and a REQUEST LENGTH that says so. */
struct request request_resized(struct request request, size_t dwords);
struct request request_expecting(struct request request, unsigned change_count);

struct request request_general(const struct probe *probe);
/* With IGNORE ZONE GROUP set. */
struct request request_discover(const struct probe *probe, unsigned phy);
struct request request_table(const struct probe *probe, unsigned type, unsigned start,
                             unsigned most);
struct request request_password(const struct probe *probe, unsigned type);

/* The limit is in units of 100 ms. */
struct request request_lock(const struct probe *probe, unsigned limit);
struct request request_unlock(const struct probe *probe, bool activate_required);
struct request request_activate(const struct probe *probe);
struct request request_enable(const struct probe *probe, unsigned value, unsigned save);

/* These two have empty lists. */
struct request request_phys(const struct probe *probe, unsigned save);
struct request request_rows(const struct probe *probe, unsigned groups, unsigned start,
                            unsigned save);
void request_add_phy(struct request *request, unsigned phy, struct phy_values values);
void request_add_row(struct request *request, struct row row);

#endif
