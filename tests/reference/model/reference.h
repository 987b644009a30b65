/* A second zoning expander, written from the specification to be obviously right and nothing else.
 * It shares no code or header with the library. A comment that starts "Open point" marks a place
 * where the specification allows several readings and the model takes the library's.
 */
#ifndef REFERENCE_H
#define REFERENCE_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

/* A program that copies the model often may lower these three. */
#ifndef REF_GROUPS_MAX
#define REF_GROUPS_MAX 256U
#endif
#ifndef REF_PHYS_MAX
#define REF_PHYS_MAX 255U
#endif
#ifndef REF_ROUTES_MAX
#define REF_ROUTES_MAX 70U
#endif

#define REF_SELF 0xFFU /* In place of a phy: the expander's own SMP ports. */
#define REF_FRAME_MAX 1024U
#define REF_PASSWORD_SIZE 32U
#define REF_NEVER 0xFFFFFFFFU
#define REF_EVENTS_MAX (REF_PHYS_MAX + 8U)
#define REF_PAIRS_MAX 3U
#define REF_ROUTE_SIZE 16U
#define REF_BLOCK 32U
#define REF_ALL_PLACES 0x3FU /* For headers: three in slot 0, then three in slot 1. */
#define REF_NO_NAME 0U       /* In place of a record's name: nothing is known. */
#define REF_NO_HEADER 1U     /* The name of storage that has no intact header. */
#define REF_SLOT_BLOCKS (5U + (REF_PHYS_MAX + 15U) / 16U + REF_GROUPS_MAX * REF_GROUPS_MAX / 256U)

enum ref_revision {
    REF_SAS2,
    REF_R2,
    REF_R0,
    REF_2006,
    REF_REVISIONS
};
enum ref_type {
    REF_CURRENT,
    REF_SHADOW,
    REF_SAVED,
    REF_DEFAULT,
    REF_TYPES
};
enum ref_setting {
    REF_ENABLED = 1,
    REF_TABLE = 2,
    REF_PHYS = 4,
    REF_PASSWORD = 8,
    REF_ALL = 15
};
enum ref_verdict {
    REF_ACCEPT,
    REF_VIOLATION,
    REF_RETRY,
    REF_NO_ROUTE
};
enum ref_delivery {
    REF_NOT_SENT,
    REF_PRIMITIVE,
    REF_ZONED
};
enum ref_broadcast_type {
    REF_CHANGE = 0,
    REF_ZONE_ACTIVATE = 8
};
enum ref_device {
    REF_NO_DEVICE,
    REF_SAS_DEVICE,
    REF_SATA_DEVICE
};
enum ref_answer {
    REF_ANSWERED,
    REF_FOR_FIRMWARE,
    REF_TOO_SHORT,
    REF_NOT_A_REQUEST
};
enum ref_fault {
    REF_NO_FAULT,
    REF_FAULT_STORAGE,
    REF_FAULT_DAMAGED,
    REF_FAULT_GEOMETRY,
    REF_FAULT_VERSION,
    REF_FAULTS
};
/* How a call by firmware ends. */
enum ref_outcome {
    REF_DONE,
    REF_BUSY,
    REF_LOCKED,
    REF_BAD_ARGUMENT,
    REF_CANNOT_SAVE,
    REF_REFUSED,
    REF_FULL,
    REF_OUTCOMES
};
enum ref_event_type {
    REF_APPROVAL_ASKED, /* Not an event, but it has its place among them. */
    REF_LOCK_GRANTED,
    REF_LOCK_REFUSED,
    REF_LOCK_EXPIRED,
    REF_LOCK_BROKEN,
    REF_UNLOCKED,
    REF_ACTIVATE,
    REF_ACTIVATE_REFUSED,
    REF_PASSWORD_CHANGED,
    REF_PASSWORD_REFUSED,
    REF_GROUP_CHANGED,
    REF_DEFAULTS_RESTORED,
    REF_IMPORTED,
    REF_IMPORT_DROPPED,
    REF_LOAD_FAULT,
    REF_RELOAD,
    REF_RECOVERED,
    REF_EVENT_TYPES
};
/* Rules that leave no trace of their own. The model notes when they apply, for the tally. */
enum ref_note {
    REF_DROPPED_BY_LOAD,
    REF_DROPPED_BY_LINK,
    REF_DUE_AT_ACTIVATE,
    REF_DUE_AT_LOAD,
    REF_DUE_AT_SAVE,
    REF_DUE_TOGETHER,
    REF_DUE_IN_SHADOW,
    REF_DUE_CANCELLED,
    REF_ENABLED_ADDED,
    REF_SAVED_FOR_HEADERS,
    REF_REDUCED_WAITS_FOR_SAVE,
    REF_DROPPED_BY_NAME,
    REF_DROPPED_BY_FAULT,
    REF_NAME_FORGOTTEN,
    REF_STAGED_LOCK_BROKEN,
    REF_FIXED_PASSWORD_KEPT,
    REF_FIXED_PASSWORD_BARRED,
    REF_ROUTE_MOVED,
    REF_NOTES
};
/* What a save does. */
enum ref_course {
    REF_SAVE_WRITES,
    REF_SAVE_NEEDLESS,
    REF_SAVE_REFUSED,
    REF_SAVE_RESETS
};

struct ref_phy_info {
    uint8_t group;
    bool group_persistent;
    bool requested_inside;
    bool inside_persistent;
    bool address_resolved;
};

/* One value of each of the four settings. */
struct ref_values {
    bool zp[REF_GROUPS_MAX][REF_GROUPS_MAX];
    struct ref_phy_info phys[REF_PHYS_MAX];
    uint8_t password[REF_PASSWORD_SIZE];
    bool enabled;
};

struct ref_slot {
    uint8_t bytes[REF_SLOT_BLOCKS * REF_BLOCK];
    bool unreadable[REF_SLOT_BLOCKS];
};

/* What a load would make of storage. */
struct ref_record {
    uint64_t name;
    enum ref_fault fault;
    unsigned held;            /* The settings that it holds. */
    bool smaller;             /* It has fewer phys or groups than this firmware. */
    bool only_witnessed;      /* Both its own headers are lost. */
    bool all_headers;         /* Both are intact, and so is its witness. */
    bool places_blank;        /* All six places for a header are, be there a lost record or not. */
    bool lost;                /* There is no header, but the sign of a lost record. */
    struct ref_values values; /* The defaults, wherever it holds nothing. */
};

/* What a link reset found. */
struct ref_attached {
    uint64_t address;
    enum ref_device device;
    bool requested_inside;
    bool inside_persistent;
    bool maybe_replaced;
};

struct ref_link {
    struct ref_attached last; /* It outlives the link. */
    bool was_inside;          /* At the last link reset. This does too. */
    bool asked;               /* This end asked to be inside at that reset. */
    bool current_due;         /* A reset of the current group is due. */
    bool shadow_due;          /* While locked, one of the shadow group is. */
    bool up;
    bool inside;
    bool request_cleared;
    bool vacant;
};

struct ref_requester {
    uint64_t address;
    uint8_t phy;
    uint8_t claimed_group;
};

struct ref_broadcast {
    bool sources[REF_GROUPS_MAX];
    uint8_t delivery[REF_PHYS_MAX]; /* An enum ref_delivery, as judged when it was sent. */
    uint8_t type;
    uint8_t phy;
    bool to_own_port;
};

/* Where new values differ from the old. */
struct ref_changes {
    bool rows[REF_GROUPS_MAX];
    bool phys[REF_PHYS_MAX];
    unsigned settings;
};

struct ref_event {
    struct ref_requester who;
    uint64_t holder;
    struct ref_changes changes;       /* For an activate and its approval. */
    struct ref_changes saved_changes; /* Likewise. */
    enum ref_event_type type;
    enum ref_fault fault;
    unsigned saves;
    unsigned broadcasts_before;
    bool by_host;
    uint8_t result;
    uint8_t phy;
    uint8_t old_group;
    uint8_t new_group;
};

struct ref_profile {
    const struct ref_values *values;
    unsigned settings;
    unsigned save;
    unsigned pair_count;
    uint8_t pairs[REF_PAIRS_MAX][2];
    bool has_table; /* Otherwise that of `values` is not given. */
    bool has_phys;  /* Likewise. */
};

struct ref_route {
    uint64_t address;
    bool phys[REF_PHYS_MAX];
    uint8_t group;
};

struct ref_routes {
    struct ref_route entries[REF_ROUTES_MAX];
    unsigned count;
    unsigned change_count;
};

/* What firmware has been asked to do. The user clears it. */
struct ref_effects {
    unsigned activations;
    unsigned broadcast_count;
    unsigned event_count;
    struct ref_event events[REF_EVENTS_MAX];
    bool phy_changed[REF_PHYS_MAX];
    bool noted[REF_NOTES];
    struct ref_broadcast broadcasts[REF_PHYS_MAX + 1U];
};

struct ref_config {
    enum ref_revision revision;
    unsigned groups;
    unsigned phys;
    unsigned savable;
    unsigned routes; /* The most entries in the route table. */
    bool presence_supported;
    bool literal_link_rules; /* A phy that falls out of the ZPSDS keeps group 1. */
    bool accept_smaller;
    const struct ref_values *defaults;
    /* Firmware's share of the two responses, written in the layout of sas2. */
    void (*describe_expander)(uint8_t *response);
    void (*describe_phy)(unsigned phy, uint8_t *response);
};

struct ref_lock {
    uint64_t holder;
    uint64_t restarted_ms;
    unsigned limit;  /* In units of 100 ms. */
    unsigned staged; /* The settings that the next activate saves. */
    bool held;
    bool local; /* Firmware holds it, and no host. */
    bool configuring;
    bool activated;
    bool refused;         /* Firmware has refused what is staged. */
    bool staged_in_fault; /* Some of it rests on the strictest values. */
};

/* Everything, values apart, that a power cut wipes. */
struct ref_state {
    struct ref_lock lock;
    struct ref_link links[REF_PHYS_MAX];
    struct ref_routes routes;
    uint64_t name;       /* Of what storage is taken to hold. */
    uint64_t other_name; /* The same, or what it held before a save that was not verified. */
    unsigned from_fault; /* The settings whose current values are only a load fault's. */
    unsigned change_count;
    unsigned to_follow; /* The settings whose save waits for the one under way. */
    enum ref_fault fault;
    enum ref_course course;
    bool presence;
    bool activating;
    bool loading;
    bool imported;        /* The zoning in force goes back to an import. */
    bool name_unchecked;  /* The names came with one, and the headers have not been read since. */
    bool warm;            /* The load has an imported state to judge, be it shut. */
    bool confirmed;       /* It has found the header that the state names. */
    bool owes_change;     /* It ends with Broadcast (Change). */
    bool headers_read;    /* By the load or save under way. */
    bool password_stored; /* A load that ended in a fault has seen that a record holds one. */
    bool link_reported;   /* There has been a link event. */
    bool in_doubt;        /* The last load or save failed. */
    bool saving;
};

struct ref_expander {
    struct ref_config config;
    struct ref_effects *effects;
    const struct ref_requester *asker; /* While a request is carried out. */
    uint64_t now_ms;
    bool vetoes;          /* Firmware refuses each activate. */
    bool slow_activation; /* Firmware finishes each activation later. */
    struct ref_state state;
    struct ref_values current;
    struct ref_values shadow;
    struct ref_values saved;   /* As reported. */
    struct ref_values staged;  /* See ref_lock::staged. */
    struct ref_record writing; /* On its way to storage, while saving. */
    struct ref_record stored;  /* In storage. The user keeps it up to date. */
};

/* values.c */
const struct ref_values *ref_values_of(const struct ref_expander *x, enum ref_type type);
void ref_copy(struct ref_values *to, const struct ref_values *from, unsigned settings);
unsigned ref_differences(const struct ref_values *a, const struct ref_values *b);
void ref_make_strict(struct ref_values *values, unsigned groups, unsigned settings);
void ref_set_pair(struct ref_values *values, unsigned a, unsigned b, bool allowed);
void ref_pack_row(const struct ref_values *values, unsigned groups, unsigned source, uint8_t *row);

/* record.c. There are two slots. A header that is not intact is NULL. */
const uint8_t *ref_header_at(const struct ref_slot *slot, size_t place);
uint32_t ref_crc32(const uint8_t *bytes, size_t length);
void ref_read_record(const struct ref_config *config, const struct ref_slot *slots,
                     struct ref_record *record);
bool ref_newest_holds_password(const struct ref_slot *slots, unsigned places);
bool ref_same_record(const struct ref_record *a, const struct ref_record *b);

/* power.c. `landed` says whether the values being written are the ones now in storage, and
 * `unverified` that a read of their slot has failed.
 */
void ref_init(struct ref_expander *x, const struct ref_config *config, struct ref_effects *effects);
void ref_power_on(struct ref_expander *x);
void ref_save_ended(struct ref_expander *x, bool ok, bool landed, bool unverified);
bool ref_reduced_functionality(struct ref_expander *x);
bool ref_restore_defaults(struct ref_expander *x);
bool ref_set_presence(struct ref_expander *x, bool asserted);

/* load.c. A save reads the headers too. `password_seen` goes by those that the load has read. */
void ref_headers_read(struct ref_expander *x);
void ref_load_ended(struct ref_expander *x, bool device_failed, bool password_seen);
enum ref_outcome ref_reload(struct ref_expander *x);

/* staged.c. What an activate would save, and the values that `setting` would then have saved. */
unsigned ref_would_save(const struct ref_expander *x);
const struct ref_values *ref_staged_of(const struct ref_expander *x, enum ref_setting setting);

/* dispatch.c. `response` has room for REF_FRAME_MAX bytes. */
enum ref_answer ref_handle(struct ref_expander *x, const struct ref_requester *who,
                           const uint8_t *frame, size_t length, uint8_t *response,
                           size_t *response_length);

/* lock.c. Returns the milliseconds to expiry, or REF_NEVER. */
uint32_t ref_run_timer(struct ref_expander *x);
void ref_activation_done(struct ref_expander *x);

/* events.c */
struct ref_changes ref_get_changes(const struct ref_expander *x);
struct ref_changes ref_get_saved_changes(const struct ref_expander *x);

/* local.c */
enum ref_outcome ref_set_profile(struct ref_expander *x, const struct ref_profile *profile);
enum ref_outcome ref_set_password(struct ref_expander *x, const uint8_t *password, bool save);
enum ref_outcome ref_break_lock(struct ref_expander *x);

/* restart.c. The length is 0 if the expander is busy. */
size_t ref_export_length(const struct ref_expander *x);
bool ref_may_import(const struct ref_expander *x);
enum ref_fault ref_import(struct ref_expander *x, const struct ref_expander *before);

/* routes.c. Where there is no phy to give, they give REF_SELF. */
enum ref_outcome ref_route_add(struct ref_expander *x, uint64_t address, unsigned phy,
                               uint8_t group);
void ref_route_remove(struct ref_expander *x, uint64_t address);
void ref_route_remove_phy(struct ref_expander *x, unsigned phy);
unsigned ref_live_phy(const struct ref_expander *x, const struct ref_route *entry);
enum ref_verdict ref_route_connect(const struct ref_expander *x, const struct ref_requester *who,
                                   uint64_t address, unsigned *phy);
void ref_describe_route(const struct ref_expander *x, unsigned index, unsigned starting_phy,
                        bool live_port_only, uint8_t *descriptor);

/* link.c */
struct ref_attached ref_identify(const struct ref_expander *x, unsigned phy);
bool ref_needs_link_reset(const struct ref_expander *x, unsigned phy);
void ref_link_reset(struct ref_expander *x, unsigned phy, const struct ref_attached *attached);
void ref_link_lost(struct ref_expander *x, unsigned phy);
void ref_phy_disabled(struct ref_expander *x, unsigned phy);

/* due.c */
uint8_t ref_reset_value(const struct ref_expander *x, unsigned phy);

/* access.c */
unsigned ref_group_of(const struct ref_expander *x, unsigned phy);
bool ref_has_access(const struct ref_expander *x, const struct ref_requester *who, unsigned group);
enum ref_verdict ref_connect(const struct ref_expander *x, const struct ref_requester *who,
                             unsigned group);
unsigned ref_forwarded_group(const struct ref_expander *x, const struct ref_requester *who,
                             unsigned out_phy);
bool ref_may_control_phy(const struct ref_expander *x, const struct ref_requester *who,
                         unsigned phy);

/* broadcast.c */
void ref_forward(struct ref_expander *x, unsigned phy, unsigned type);
void ref_originate(struct ref_expander *x, unsigned phy, unsigned type);

#endif
