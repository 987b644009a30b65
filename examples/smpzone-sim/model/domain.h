/* A simulated SAS domain: hosts, disks, and expanders that each run the library. */
#ifndef SIM_MODEL_DOMAIN_H
#define SIM_MODEL_DOMAIN_H

#include <smpzone/smpzone.h>

#include "common/problem.h"

#define PROGRAM "smpzone-sim"
#define NAME_SIZE 64
#define NODES_MAX 255U /* hosts, and expanders */

/* Every expander has slots of the largest size, so a state file outlives a change of geometry. */
#define SLOT_SIZE SMPZONE_STORE_SLOT_SIZE(SMPZONE_GROUPS_MAX, SMPZONE_PHYS_MAX, SMPZONE_SETTING_ALL)

#define LUNS_MAX 8U
#define NO_SLOT 0xFFU
#define NEVER UINT64_MAX /* as a time */

#define VENDOR "SMPZONE"
#define PRODUCT "SIM EXPANDER"
#define PRODUCT_REVISION "0001"

/* The topology's words for these are in the same order. */
enum peer_kind {
    PEER_SAS,
    PEER_SATA,
    PEER_SES,
    PEER_HOST,
    PEER_EXPANDER,
    PEER_NONE
};
enum quirk {
    QUIRK_NO_TRANSPOSE = 1 << 0,
    QUIRK_NO_DISCOVER_LIST = 1 << 1,
    QUIRK_SAS1 = 1 << 2,
    QUIRK_STALE_ADDRESS = 1 << 3,
    QUIRK_ZERO_RESID = 1 << 4,
    QUIRK_DUPLICATE_REQUESTS = 1 << 5,
    QUIRK_SAS2_0 = 1 << 6,
    QUIRK_SAVES_SHADOW = 1 << 7,
    QUIRK_SMALL_FRAMES = 1 << 8,
    QUIRK_LITERAL_LINKS = 1 << 9,
    QUIRK_NO_SLOT_NUMBERS = 1 << 10
};

/* The topology's words for these are in the same order. */
enum lun_kind {
    LUN_DISK,
    LUN_TAPE,
    LUN_CHANGER,
    LUN_ENCLOSURE
};

/* A device's logical units, from LUN 0 up. All zero is one disk. */
struct luns {
    uint8_t last;
    uint8_t kinds[LUNS_MAX]; /* each an enum lun_kind */
};

/* What is at the other end of a phy's cable. */
struct peer {
    enum peer_kind kind;
    uint64_t address;
    size_t index; /* of a host or expander */
    uint8_t phy;
    uint64_t device_name; /* 0 if it gives none */
};

struct phy {
    struct peer peer;
    struct peer built; /* the peer in the topology */
    struct luns luns;  /* of that peer, wherever it is moved to */
    uint8_t routing;   /* an enum smpzone_routing */
    uint8_t slot;      /* the bay that it serves, or NO_SLOT */
    uint8_t change_count;
    bool vacant;
    bool disabled;
    bool up;
    bool unplugged;    /* since its last link reset */
    uint64_t up_at_ms; /* when the reset that it began will end; 0 if none is under way */
};

struct host {
    char name[NAME_SIZE];
    uint64_t address;
    unsigned phy_count;
    unsigned long broadcasts;
    unsigned long link_events; /* on its own phys */
    uint64_t ready_at_ms;      /* when its HBA comes out of a reset */
};

struct flash {
    uint8_t slots[SMPZONE_STORE_SLOTS][SLOT_SIZE];
    FILE *file; /* a copy that outlasts the run, or NULL */
    bool erasing;
    uint64_t erased_at_ms;
};

struct expander {
    struct domain *domain;
    char name[NAME_SIZE];
    uint64_t address;
    uint64_t enclosure;
    uint8_t phy_count;
    struct phy *phys;
    struct smpzone_expander_config config;
    unsigned save_ms;
    unsigned quirks;
    bool presence;

    void *memory;
    struct smpzone_expander *zoning;
    void *routes_memory;
    struct smpzone_routes *routes;    /* see fabric/route_table.h */
    unsigned long routes_link_events; /* the domain's, when the table was last made whole */
    uint64_t poll_at_ms;              /* 0 after a request */
    uint64_t link_due_ms;             /* no reset ends sooner; 0 if none is under way */
    unsigned long requests;           /* that have reached it */
    unsigned requests_to_lose;
    unsigned responses_to_lose;
    struct flash flash;
    struct row_tables *row_tables; /* for QUIRK_NO_TRANSPOSE */

    /* For QUIRK_SAVES_SHADOW, while locked. */
    unsigned saving_asked; /* a mask of enum smpzone_setting */
    bool shadow_enabled;
};

/* A Broadcast on its way from one expander to another. */
struct delivery {
    struct smpzone_broadcast broadcast;
    uint64_t sender;
    struct peer receiver;
    bool zoned;
};

struct region {
    void *memory;
    size_t size;
};

/* It must not move once it holds a topology. */
struct domain {
    struct region *regions; /* all that domain_allocate() has given out */
    size_t region_count;
    struct host *hosts;
    size_t host_count;
    struct expander *expanders;
    size_t expander_count;
    uint64_t now_ms;
    unsigned link_reset_ms;
    unsigned long link_events; /* it only ever rises */
    bool started;
    struct delivery *deliveries; /* not yet received */
    size_t delivery_count;
};

struct frame {
    uint8_t bytes[SMPZONE_FRAME_MAX];
    size_t length;
};

static inline size_t index_of(const struct expander *expander)
{
    return (size_t)(expander - expander->domain->expanders);
}

static inline uint64_t earlier(uint64_t a_ms, uint64_t b_ms)
{
    return a_ms < b_ms ? a_ms : b_ms;
}

static inline bool has_quirk(const struct expander *expander, enum quirk quirk)
{
    return (expander->quirks & (unsigned)quirk) != 0;
}

static inline struct smpzone_expander_state zoning_state(const struct expander *expander)
{
    struct smpzone_expander_state state;

    smpzone_expander_get_state(expander->zoning, &state);
    return state;
}

/* NULL if there is none of that name. */
struct host *domain_find_host(const struct domain *domain, const char *name);
struct expander *domain_find_expander(const struct domain *domain, const char *name);

/* Those that the topology gives the device with this address; else one disk. */
struct luns domain_find_luns(const struct domain *domain, uint64_t address);

/* The phy that a host's own `phy` is cabled to, or NULL. Sets `expander` to the one that has it. */
const struct phy *domain_find_host_link(const struct domain *domain, size_t host, unsigned phy,
                                        const struct expander **expander);

/* Zeroed memory that lasts until domain_free(). All of a domain's state is in such memory, taken
 * before domain_start() returns, which is how a checkpoint finds it. */
void *domain_allocate(struct domain *domain, size_t count, size_t size);
void domain_free(struct domain *domain);

#endif
