/* One expander on a bench: its firmware, its storage, and requests written as bytes. */
#ifndef TESTS_RIG_H
#define TESTS_RIG_H

#include "check.h"
#include "nor.h"

#define PHYS 8U

/* Host n is on phy n. Disks are on the phys after them. */
enum {
    A,
    B,
    DISK_A,
    DISK_B,
    SPARE
};
#define ADDRESS_OF(phy) (UINT64_C(0x5000000000000A00) + (phy))

extern struct rig {
    struct nor nor;
    struct smpzone_expander *expander;
    struct smpzone_expander_config config;
    unsigned phys;
    uint32_t now_ms;
    struct bytes response;

    /* What the callbacks do. */
    bool slow_activation;
    bool refuses_activates;
    void (*publish)(
        const struct smpzone_expander *expander); /* in activate, phy_changed and event */
    uint8_t device_types[SMPZONE_PHYS_MAX];
    struct smpzone_report_general_response general;

    /* What they have seen. */
    unsigned activations;
    unsigned phy_changes;
    uint8_t changed_phy;
    unsigned broadcasts;
    struct smpzone_broadcast broadcast;
    enum smpzone_delivery routed[PHYS]; /* as decided during the callback */
    unsigned loads;
    enum smpzone_status load_status;
    unsigned saves;
    enum smpzone_status save_status;
    unsigned event_count;
    struct smpzone_event events[4];      /* the nth is at n % 4 */
    struct smpzone_expander_state state; /* as of the last activate */
    struct smpzone_changes changes;      /* as of the last activate */

    uint8_t memory[SMPZONE_EXPANDER_SIZE(256, SMPZONE_PHYS_MAX, SMPZONE_SETTING_ALL)];
} rig;

/*
 * A new expander with blank storage and physical presence detection, powered on and loaded. Unless
 * the configuration names a draft, its revision is the test's.
 */
void boot_with_phys(unsigned phys, struct smpzone_expander_config config);
#define boot(...) boot_with_phys(PHYS, (struct smpzone_expander_config){__VA_ARGS__})
#define boot_usual() boot(.savable = SMPZONE_SETTING_ALL)

/* Starts again from the same storage; the second also loads. */
void power_on_only(void);
void power_cycle(void);
/* Polls, and finishes storage operations, until nothing is left to do. */
void settle(void);

struct live_state {
    uint8_t bytes[SMPZONE_LIVE_STATE_SIZE(128, PHYS, SMPZONE_SETTING_ALL)];
    size_t length;
};
void export_to(struct live_state *state);
/* Powers on and imports, but does not load. */
void import_from(const struct live_state *state);
/* Both, and then the load. */
void warm_restart(void);

/* These return the result code, and leave the response in the rig. */
unsigned ask_frame(struct smpzone_requester requester, struct bytes frame);
/* The format gives the function code and then the bytes from offset 4. The header is made here. */
unsigned ask_as(struct smpzone_requester requester, const char *format, ...)
    __attribute__((format(printf, 2, 3)));
#define from(number) \
    ((struct smpzone_requester){.sas_address = ADDRESS_OF(number), .phy = (number)})
#define ask(host, ...) ask_as(from(host), __VA_ARGS__)
#define accept(host, ...) assert_int_equal(ask(host, __VA_ARGS__), 0)
#define assert_response(...) assert_bytes(rig.response.data, rig.response.size, __VA_ARGS__)

/* Requests, for the functions above. Numbers follow as printf arguments. */
#define LOCK "86 0000 0000 00*32"
#define LOCK_FOR "86 0000 %04x 00*32"    /* limit */
#define LOCK_WITH "86 0000 0000 %02x*32" /* the password's every byte */
#define ACTIVATE "87 0000 0000"
#define UNLOCK "88 0000 00 00"
#define UNLOCK_IF_ACTIVATED "88 0000 01 00"
#define ENABLE "81 0000 %02x 00 01 000000"             /* SAVE */
#define DISABLE "81 0000 %02x 00 02 000000"            /* SAVE */
#define SET_PHY "8a 0000 %02x 01 %02x %02x 00 %02x"    /* SAVE, phy, flags, group */
#define SET_ROW "8b 0000 %02x 01 %02x @13 00*12 %08x"  /* group, SAVE, its columns 31 to 0 */
#define SET_PASSWORD "89 0000 %02x 00 %02x*32 %02x*32" /* SAVE, old, new */
#define GENERAL "00"
#define DISCOVER "10 00000000 01 %02x 0000" /* phy */

enum {
    PERSISTENT = 0x04,
    REQUESTED = 0x10,
    INSIDE_PERSISTENT = 0x20
};

/*
 * Enables zoning, unsaved and unlocked, with A in group 8, B in 9 and their disks in 10 and 11.
 * Each host reaches its disk, and A also groups 2 and 3. All four are attached.
 */
void zone_two_hosts(void);
/* Sets one phy's current values, as A. */
void program_phy(uint8_t phy, unsigned flags, unsigned group);
void attach_sas(uint8_t phy, uint64_t address, unsigned identify_flags);
void attach_sata(uint8_t phy, bool maybe_replaced);
/* Puts a phy inside the ZPSDS, attached to ADDRESS_OF(phy). */
void join_zpsds(uint8_t phy);

struct smpzone_expander_state expander_state(void);
struct smpzone_phy_state phy_state(enum smpzone_report_type type, uint8_t phy);
#define group_of(type, phy) (phy_state(SMPZONE_REPORT_##type, phy).info.zone_group)
bool table_entry(enum smpzone_report_type type, unsigned source, unsigned destination);
#define entry(type, source, destination) table_entry(SMPZONE_REPORT_##type, source, destination)
/* Its first byte, read with physical presence, which is then ended. */
unsigned password_of(enum smpzone_report_type type);

/* A digest of all that can be seen of the expander, short of the passwords, and of its callbacks.
 */
unsigned long fingerprint(void);

#endif
