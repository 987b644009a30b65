/* The expander's state. */
#ifndef SMPZONE_EXPANDER_STATE_H
#define SMPZONE_EXPANDER_STATE_H

#include <smpzone/expander.h>

#include "model/values.h"
#include "store/store.h"

/* The settings that have a shadow value. */
#define SHADOWED_SETTINGS (SMPZONE_SETTING_ENABLED | SMPZONE_SETTING_TABLE | SMPZONE_SETTING_PHYS)

/* All zero while unlocked. */
struct smpzone_lock {
    uint64_t holder;   /* 0 is a valid one too */
    uint32_t since_ms; /* when the inactivity timer last restarted */
    uint16_t limit;    /* in 100 ms units; 0 is none */
    bool held;
    bool local;        /* firmware holds it, and so no host does */
    bool configuring;  /* ZONE CONFIGURING: something has been loaded */
    bool activated;    /* an activate has come since the lock and the last load */
    bool refused;      /* firmware has refused an activate of what is staged */
    bool staged_blind; /* some of that lies on a fault's strictest values, not on the record's */
};

/* These are in exported states, so they never change. */
enum link_kind {
    LINK_NEVER = 0,
    LINK_SAS = 1,
    LINK_SATA = 2
};

/* Which of a phy's groups are still to get table 34's reset value, as a mask. */
enum {
    DUE_CURRENT = 1,
    DUE_SHADOW = 2 /* meaningful while locked */
};

struct smpzone_link {
    uint64_t address; /* for LINK_SATA its bridge's, which only routing goes by */
    uint8_t kind;     /* what the last link reset found; like the address, it outlasts the link */
    bool up;
    bool inside;          /* INSIDE ZPSDS */
    bool was_inside : 1;  /* as the last link reset left it, whatever has happened since */
    bool asked : 1;       /* this end sent REQUESTED INSIDE ZPSDS in that reset */
    bool request_cleared; /* REQUESTED INSIDE ZPSDS CHANGED BY EXPANDER */
    bool vacant;
    uint8_t received; /* the two IDENTIFY bits, as PHY_ flags; 0 without a SAS link */
    uint8_t resets_due;
};

/* Four matrices, each with memory of its own. The last two are NULL if none can be saved. */
struct smpzone_tables {
    uint32_t *current;
    uint32_t *shadow;
    uint32_t *pending; /* on its way to storage: staged, queued or being written */
    uint32_t *stored;
};

/*
 * A setting's saved value moves through three sets of values:
 *
 *     a request with SAVE -> staged -> (activate: queued) -> writing -> (durable) -> stored
 *
 * One pending table serves both `staged` and `writing`. They never need it together, since a
 * request that would stage is answered BUSY during a save.
 */
struct smpzone_saving {
    uint8_t staging;   /* settings that wait for an activate */
    uint8_t queued;    /* settings that wait for the store */
    uint8_t in_flight; /* settings that the store is writing */
    uint8_t kept;      /* settings that the next record must hold, besides those it changes */
    int8_t fault;      /* how the load ended, until something is saved */
    uint8_t awaited; /* settings whose current values only stand in for ones that have not loaded */
    bool loading;
    bool hides_password; /* a record that would not load is known to hold one */
    bool in_doubt; /* storage may not hold `stored` exactly and safely, so no save can be skipped */
};

enum start {
    START_UNDECIDED, /* nothing has been polled or imported, and no link reported */
    START_COLD,
    START_WARM,   /* the current values go back to an import */
    START_DROPPED /* they did until this load, so the links are up and hosts must be told */
};

struct smpzone_expander {
    struct smpzone_geometry geometry; /* its settings are those that can be saved */
    uint16_t change_count;
    uint8_t revision;
    uint8_t start; /* an enum start */
    bool applying; /* firmware has not finished the last activation */
    bool presence_supported;
    bool presence;
    bool literal_links; /* a phy that falls out of the ZPSDS keeps group 1 */
    struct smpzone_saving saving;
    struct smpzone_lock lock;
    const struct smpzone_expander_ops *ops;
    void *context;
    const uint8_t *default_table; /* rows in wire form, or NULL for the usual table */
    struct smpzone_tables tables;
    struct smpzone_values current;
    struct smpzone_values shadow; /* meaningful while locked; its password never is */
    struct smpzone_values defaults;
    struct smpzone_values staged;  /* meaningful for the settings in `staging` and `queued` */
    struct smpzone_values writing; /* the whole record being written, while `in_flight` is set */
    struct smpzone_values stored;  /* what power on would load */
    struct smpzone_store store;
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

static inline bool smpzone_can_save(const struct smpzone_expander *expander, unsigned settings)
{
    return (settings & ~(unsigned)expander->geometry.settings) == 0;
}

static inline bool smpzone_is_saving(const struct smpzone_expander *expander)
{
    return (expander->saving.queued | expander->saving.in_flight) != 0;
}

static inline bool smpzone_failed_closed(const struct smpzone_expander *expander)
{
    return expander->saving.fault != SMPZONE_OK;
}

/* Whether the zoning in force is the strictest only for want of the saved one. */
static inline bool smpzone_is_shut(const struct smpzone_expander *expander)
{
    return (expander->saving.awaited & SHADOWED_SETTINGS) != 0;
}

static inline bool smpzone_runs_on_import(const struct smpzone_expander *expander)
{
    return expander->start == START_WARM && !smpzone_is_shut(expander);
}

/* Somebody has chosen these settings' current values, so no load may replace them unasked. */
static inline void smpzone_stop_awaiting(struct smpzone_expander *expander, unsigned settings)
{
    expander->saving.awaited &= (uint8_t)~settings;
}

static inline void smpzone_clear_stage(struct smpzone_expander *expander)
{
    expander->saving.staging = 0;
    expander->lock.refused = false;
    expander->lock.staged_blind = false;
}

/*
 * For when shadow changes and the staged values do not. Firmware that judges by shadow alone could
 * then approve the next activate, and so save what it had refused.
 */
static inline void smpzone_drop_refused(struct smpzone_expander *expander)
{
    if (expander->lock.refused) {
        smpzone_clear_stage(expander);
    }
}

/* Something has happened that an import would undo. */
static inline void smpzone_rule_out_import(struct smpzone_expander *expander)
{
    if (expander->start == START_UNDECIDED) {
        expander->start = START_COLD;
    }
}

#endif
