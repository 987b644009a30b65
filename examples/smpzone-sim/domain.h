/* A simulated SAS domain: hosts, disks, and expanders that each run the library. */
#ifndef SIM_DOMAIN_H
#define SIM_DOMAIN_H

#include <smpzone/smpzone.h>

#include "common/problem.h"

#define PROGRAM "smpzone-sim"
#define NAME_SIZE 64
#define NODES_MAX 255U /* hosts, and expanders */

/* Every expander has slots of the largest size, so a state file outlives a change of geometry. */
#define SLOT_SIZE SMPZONE_STORE_SLOT_SIZE(SMPZONE_GROUPS_MAX, SMPZONE_PHYS_MAX, SMPZONE_SETTING_ALL)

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
    QUIRK_DUPLICATE_REQUESTS = 1 << 5
};

/* What is at the other end of a phy's cable. */
struct peer {
    enum peer_kind kind;
    uint64_t address;
    size_t index; /* of a host or expander */
    uint8_t phy;
};

struct phy {
    struct peer peer;
    struct peer built; /* the peer in the topology */
    uint8_t routing;   /* an enum smpzone_routing */
    uint8_t change_count;
    bool vacant;
    bool disabled;
    bool up;
    bool unplugged; /* since its last link reset */
};

struct host {
    char name[NAME_SIZE];
    uint64_t address;
    unsigned phy_count;
    unsigned long broadcasts;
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
    uint8_t phy_count;
    struct phy *phys;
    struct smpzone_expander_config config;
    unsigned save_ms;
    unsigned quirks;
    bool presence;

    void *memory;
    struct smpzone_expander *zoning;
    uint64_t poll_at_ms; /* 0 after a request */
    struct flash flash;
    struct row_tables *row_tables; /* for QUIRK_NO_TRANSPOSE */
};

struct domain {
    struct host *hosts;
    size_t host_count;
    struct expander *expanders;
    size_t expander_count;
    uint64_t now_ms;
    bool manual_clock;
    bool started;
    struct delivery *deliveries; /* Broadcasts between expanders, not yet received */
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

/* topology.c. Free the domain whether or not this succeeds. */
bool topology_parse(struct domain *domain, const char *name, const char *text,
                    struct problem *problem);

/* domain.c */

/* NULL if there is none of that name. */
struct host *domain_find_host(const struct domain *domain, const char *name);
struct expander *domain_find_expander(const struct domain *domain, const char *name);

/* Powers everything on and resets every link. `state_directory` may be NULL. */
bool domain_start(struct domain *domain, const char *state_directory, struct problem *problem);
void domain_finish_saves(struct domain *domain);
void domain_free(struct domain *domain);
void domain_advance(struct domain *domain, uint64_t ms);
/* Returns 0, ECOMM for a refused connection, or ETIMEDOUT if nothing answers. */
int domain_exchange(struct domain *domain, size_t host, size_t expander, const uint8_t *request,
                    size_t length, struct frame *response);

/* Follow any of these with domain_settle(), which delivers Broadcasts and does the work due. */
void domain_power_cycle(struct expander *expander);
void domain_plug(struct expander *expander, uint8_t phy, struct peer peer);
void domain_unplug(struct expander *expander, uint8_t number);
/* Enables the phy, and resets its link if both ends are there. */
void domain_reset_link(struct expander *expander, uint8_t phy);
void domain_disable_phy(struct expander *expander, uint8_t phy);
void domain_settle(struct domain *domain);

/* route.c */

enum outcome {
    OPEN_ACCEPT,
    OPEN_ZONE_VIOLATION,
    OPEN_RETRY,
    OPEN_NO_DESTINATION
};

/* Opens a connection to what is on `phy` of an expander, or to its SMP port, SMPZONE_PHY_SELF.
 * `requester`, if given, is set to how the OPEN frame arrived there. */
enum outcome route_open(const struct domain *domain, size_t host, size_t expander, uint8_t phy,
                        struct smpzone_requester *requester);
enum outcome route_open_address(const struct domain *domain, size_t host, uint64_t address);
/* Whether the phy is up, and no lower one has the same device. */
bool route_is_first_of_port(const struct expander *expander, const struct phy *phy);
/* Calls `visit` for each address that lies behind a table-routed phy, with its zone group. */
typedef void route_visitor(void *context, uint64_t address, uint8_t group);
void route_list(const struct expander *expander, uint8_t phy, route_visitor *visit, void *context);

/* firmware.c */

void firmware_power_on(struct expander *expander);
/* Leaves the response's length 0 if there is none. */
void firmware_answer(struct expander *expander, const struct smpzone_requester *requester,
                     const uint8_t *request, size_t length, struct frame *response);

/* functions.c: answers what the library leaves to firmware. */

void functions_answer(struct expander *expander, const struct smpzone_requester *requester,
                      const uint8_t *frame, size_t length, struct frame *out);
void functions_refuse(const struct expander *expander, const uint8_t *request, unsigned result,
                      struct frame *response);

/* broadcasts.c */

void broadcasts_send(void *context, const struct smpzone_broadcast *broadcast);
void broadcasts_deliver(struct domain *domain);

/* flash.c */

extern const struct smpzone_storage flash_storage;
bool flash_open(struct expander *expander, const char *directory, struct problem *problem);

/* quirks.c: firmware_answer(), as an expander with quirks would do it. */

void quirks_answer(struct expander *expander, const struct smpzone_requester *requester,
                   const uint8_t *request, size_t length, struct frame *response);
/* Another phy's attached address under QUIRK_STALE_ADDRESS, else 0. */
uint64_t quirks_stale_address(const struct expander *expander);

/* transpose_quirk.c. These are for expanders that have the quirk. */

void row_tables_answer(struct expander *expander, const struct smpzone_requester *requester,
                       const uint8_t *request, size_t length, struct frame *response);
void row_tables_activate(struct expander *expander);
void row_tables_saved(struct expander *expander, bool durable);
bool row_tables_allow(const struct expander *expander, unsigned source, unsigned destination);

/* control.c: runs one `ctl` verb, writing its answer to `out`. */
bool control_run(struct domain *domain, size_t count, const char *const *words, FILE *out,
                 struct problem *problem);
void control_print_usage(FILE *out);

#endif
