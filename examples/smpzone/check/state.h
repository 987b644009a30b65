/* Reading an expander. A read that is refused skips the rule in hand. */
#ifndef TOOL_CHECK_STATE_H
#define TOOL_CHECK_STATE_H

#include "check/requests.h"

#define NO_PHY 0xFFU
#define MANAGEMENT_GROUP 2U
#define BROADCAST_GROUP 3U
#define FIRST_RESERVED_GROUP 4U
#define FIRST_FREE_GROUP 8U

/* What REPORT GENERAL says. */
struct general {
    unsigned change_count;
    unsigned phy_count;
    unsigned groups;
    bool long_response;
    bool zoning_supported;
    bool enabled;
    bool locked;
    bool presence;
    bool configuring; /* the zoning, where the revision tells that apart */
    bool saving;
    unsigned savable; /* SAVES_* */
    uint64_t holder;
    unsigned limit;
};

/* What DISCOVER says. */
struct phy_report {
    bool present;    /* not vacant; else the rest is zero */
    unsigned device; /* an smpzone_device_type */
    uint64_t attached;
    bool is_sas_disk;
    bool is_empty; /* and neither virtual nor disabled */
    bool inside;
    unsigned changes;
    bool has_all_values;         /* else only the current ones, and in 07-305r0 part of the saved */
    struct phy_values values[4]; /* by smpzone_report_type */
    bool enabled[4];
};

struct table {
    struct row rows[SMPZONE_GROUPS_MAX];
};

struct state {
    struct general general;
    struct phy_report phys[NO_PHY];
    struct table current;
    struct table saved;    /* zero unless it can be saved */
    struct table defaults; /* zero unless it was needed, and is reported */
    bool has_phys;
    bool has_tables;
};

static inline bool values_equal(struct phy_values a, struct phy_values b)
{
    return a.flags == b.flags && a.group == b.group;
}

struct general state_general(struct probe *probe);
struct phy_report state_phy(struct probe *probe, unsigned phy);
struct phy_values state_values(struct probe *probe, unsigned phy, unsigned type);
/* Row `index` of a REPORT ZONE PERMISSION TABLE response. */
struct row state_row_in(const struct reply *reply, unsigned groups, unsigned index);
unsigned state_rows_in(const struct probe *probe, const struct reply *reply);
struct row state_row(struct probe *probe, unsigned type, unsigned source);
bool state_allows(struct probe *probe, unsigned type, unsigned source, unsigned destination);
void state_table(struct probe *probe, unsigned type, struct table *table);
/* The first row in which they differ, or SMPZONE_GROUPS_MAX. */
unsigned state_first_difference(const struct table *a, const struct table *b);
/* Whether the group reaches, or is reached by, any but group 1. */
bool state_has_rights(const struct table *table, unsigned group);

/* The parts of a state, in this order. */
void state_read_phys(struct probe *probe, struct state *state);
void state_read_tables(struct probe *probe, struct state *state);
void state_wait_for_save(struct probe *probe);
/* Reads all current and saved values, and expects them to be as they were found. */
bool state_expect_as_found(struct probe *probe);

#endif
