/* The expander's state, and what its files offer each other. */
#ifndef SMPZONE_EXPANDER_STATE_H
#define SMPZONE_EXPANDER_STATE_H

#include <smpzone/expander.h>

#include "model/values.h"
#include "store/store.h"

/* The settings that have a shadow value. */
#define SHADOWED_SETTINGS (SMPZONE_SETTING_ENABLED | SMPZONE_SETTING_TABLE | SMPZONE_SETTING_PHYS)

struct smpzone_lock {
    bool held;
    bool configuring;  /* ZONE CONFIGURING: something has been loaded */
    bool activated;    /* an activate has come since the lock and the last load */
    uint16_t limit;    /* in 100 ms units; 0 is none */
    uint64_t holder;   /* 0 while unlocked, though 0 is also a valid holder */
    uint32_t since_ms; /* when the inactivity timer last restarted */
};

enum link_kind {
    LINK_NEVER,
    LINK_SAS,
    LINK_SATA
};

struct smpzone_link {
    uint64_t address; /* LINK_SAS only */
    uint8_t kind;     /* what the last link reset found; like the address, it outlasts the link */
    bool up;
    bool inside;          /* INSIDE ZPSDS */
    bool was_inside;      /* as the last link reset left it, whatever has happened since */
    bool request_cleared; /* REQUESTED INSIDE ZPSDS CHANGED BY EXPANDER */
    bool vacant;
    uint8_t received; /* the two IDENTIFY bits, as PHY_ flags; 0 without a SAS link */
};

/*
 * A setting's saved value moves through three sets of values:
 *
 *     a request with SAVE -> staged -> (activate: queued) -> writing -> (durable) -> stored
 *
 * `staged` and `writing` share one table, `spare`. They never need it together, since a request
 * that would stage is answered BUSY during a save.
 */
struct smpzone_saving {
    uint8_t staging;   /* settings that wait for an activate */
    uint8_t queued;    /* settings that wait for the store */
    uint8_t in_flight; /* settings that the store is writing */
    bool loading;
    bool failed_closed;
    bool in_doubt; /* storage may not hold `stored`, so no save can be skipped */
};

struct smpzone_expander {
    struct smpzone_geometry geometry;
    uint16_t change_count;
    uint8_t revision;
    bool applying; /* firmware has not finished the last activation */
    bool presence_supported;
    bool presence;
    bool literal_links; /* a phy that falls out of the ZPSDS keeps group 1 */
    struct smpzone_saving saving;
    const struct smpzone_expander_ops *ops;
    struct smpzone_lock lock;
    /* In any of these sets, a NULL table stands for the default table. */
    struct smpzone_values current;
    struct smpzone_values shadow; /* meaningful while locked; its password never is */
    struct smpzone_values defaults;
    struct smpzone_values staged;  /* meaningful for the settings in `staging` and `queued` */
    struct smpzone_values writing; /* the whole record being written, while `in_flight` is set */
    struct smpzone_values stored;  /* what power on would load */
    uint32_t *spare;               /* NULL if the table cannot be saved */
    const uint8_t *default_table;  /* rows in wire form, or NULL for the usual table */
    struct smpzone_store store;    /* also holds the callbacks' context */
    struct smpzone_link links[];
};

#define STATE_ALIGNMENT sizeof(uint64_t)

/* Where state starts in memory that the caller gave at any alignment. */
static inline void *smpzone_align(void *memory)
{
    return (uint8_t *)memory + (0U - (uintptr_t)memory) % STATE_ALIGNMENT;
}

/* A change count skips 0, which means "do not check". */
static inline void smpzone_count_change(uint16_t *count)
{
    *count = *count == UINT16_MAX ? 1 : (uint16_t)(*count + 1U);
}

static inline bool smpzone_is_phy(const struct smpzone_expander *expander, unsigned phy)
{
    return phy < expander->geometry.phys;
}

/* A phy, or the expander's own SMP ports. */
static inline bool smpzone_is_port(const struct smpzone_expander *expander, unsigned phy)
{
    return smpzone_is_phy(expander, phy) || phy == SMPZONE_PHY_SELF;
}

/* values.c */

/* The set that holds one setting's value of an enum smpzone_report_type. */
const struct smpzone_values *smpzone_values_of(const struct smpzone_expander *expander,
                                               unsigned type, unsigned setting);
void smpzone_values_copy(const struct smpzone_expander *expander, struct smpzone_values *to,
                         const struct smpzone_values *from, unsigned settings);
void smpzone_values_row(const struct smpzone_expander *expander, unsigned type, unsigned source,
                        uint8_t *row);

/* power.c */

/* Tells firmware to program the current values. */
void smpzone_program(struct smpzone_expander *expander);
void smpzone_program_phy(struct smpzone_expander *expander, uint8_t phy);
/* Runs one step of the load at power on. */
void smpzone_power_on_step(struct smpzone_expander *expander);

/* lock.c */

bool smpzone_holds_lock(const struct smpzone_expander *expander,
                        const struct smpzone_requester *requester);
/* The activate step, on a locked expander. */
void smpzone_activate(struct smpzone_expander *expander);
/* Unlocks, drops whatever was not activated, and originates Broadcast (Change) if it is due. */
void smpzone_unlock(struct smpzone_expander *expander);
/* Unlocks if the limit has passed. Returns the milliseconds left, or SMPZONE_POLL_IDLE. */
uint32_t smpzone_run_timer(struct smpzone_expander *expander, uint32_t now_ms);

/* save.c */

/* The two sets that a request changes. If it changes only one, both point to that. */
struct smpzone_targets {
    struct smpzone_values *first;
    struct smpzone_values *second;
};

static inline bool smpzone_is_saving(const struct smpzone_expander *expander)
{
    return (expander->saving.queued | expander->saving.in_flight) != 0;
}

/* The causes of SAVING NOT SUPPORTED and of BUSY, for a request with this SAVE code. */
bool smpzone_save_is_unsupported(const struct smpzone_expander *expander, unsigned save,
                                 unsigned setting);
bool smpzone_save_is_busy(const struct smpzone_expander *expander, unsigned save, unsigned setting);
/* Opens the values that an accepted request is about to change. */
struct smpzone_targets smpzone_open_targets(struct smpzone_expander *expander, unsigned save,
                                            unsigned setting);
void smpzone_save_at_lock(struct smpzone_expander *expander);
void smpzone_save_at_activate(struct smpzone_expander *expander);
/* Runs one step of saving, if any is due. */
void smpzone_save_step(struct smpzone_expander *expander);

/* access.c */

/* A phy's group for access. The phy exists, or is SMPZONE_PHY_SELF. */
uint8_t smpzone_group_of(const struct smpzone_expander *expander, unsigned phy);
/* Whether zoning is disabled, or the requester's group reaches this one. */
bool smpzone_has_access(const struct smpzone_expander *expander,
                        const struct smpzone_requester *requester, unsigned group);
/* Whether zoning is enabled, and the requester's group reaches group 2. */
bool smpzone_is_manager(const struct smpzone_expander *expander,
                        const struct smpzone_requester *requester);

/* broadcast.c */

static inline void smpzone_broadcast_add_source(struct smpzone_broadcast *broadcast, unsigned group)
{
    broadcast->source_groups[group / 32U] |= UINT32_C(1) << (group % 32U);
}

/* Hands firmware a Broadcast of this expander's own, and counts it if it is a Change. */
void smpzone_originate(struct smpzone_expander *expander,
                       const struct smpzone_broadcast *broadcast);
void smpzone_originate_change(struct smpzone_expander *expander, uint8_t phy, unsigned group);

#endif
