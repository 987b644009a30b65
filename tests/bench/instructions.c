/*
 * Counts the instructions of the library's calls on a Cortex-M4, and searches for the dearest.
 * It runs in place of the firmware example's main.c, under QEMU with -icount shift=5, where SysTick
 * ticks 32 times for every 40 instructions. Each line of output is "KIND COUNT DESCRIPTION".
 * Of lines that differ only in their count, the greatest stands.
 *
 * The counts include the callbacks here, which do next to nothing, and the record's CRC.
 */
#include "board.h"
#include "port.h"

#include <smpzone/smpzone.h>

#include <string.h>

#define SYSTICK_CONTROL REGISTER(0xE000E010U)
#define SYSTICK_RELOAD REGISTER(0xE000E014U)
#define SYSTICK_VALUE REGISTER(0xE000E018U)
#define SYSTICK_MASK 0xFFFFFFU
#define STACK_PAINT 0xA5A5A5A5U
#define STACK_WORDS 512U
#define REPEATS 100U

#define SLOT_SIZE SMPZONE_STORE_SLOT_SIZE(GROUPS, PHYS, SMPZONE_SETTING_ALL)
#define NARROW_ROWS_MAX 63U
#define WIDE_ROWS_MAX 31U
#define ROUTES 1024U

static const struct smpzone_attached zoned_neighbour = {
    .sas_address = 2,
    .identify = {.requested_inside_zpsds = true, .inside_zpsds_persistent = true}};

static uint8_t slots[SMPZONE_STORE_SLOTS][SLOT_SIZE];
static uint8_t request[SMPZONE_FRAME_MAX];
static uint8_t response[SMPZONE_FRAME_MAX];
static uint8_t blob[SMPZONE_LIVE_STATE_SIZE(GROUPS, PHYS, SMPZONE_SETTING_ALL)];
static uint32_t now_ms;
static uint32_t deepest_stack;
static uint32_t random_state = 1;
static bool storage_fails;
static bool routes_broadcasts;
static unsigned broadcasts_routed;

static enum smpzone_status slot_read(void *context, unsigned slot, size_t offset, uint8_t *data,
                                     size_t length)
{
    (void)context;
    memcpy(data, &slots[slot][offset], length);
    return SMPZONE_OK;
}

static enum smpzone_status slot_write(void *context, unsigned slot, size_t offset,
                                      const uint8_t *data, size_t length)
{
    (void)context;
    memcpy(&slots[slot][offset], data, length);
    return storage_fails && offset != 0 ? SMPZONE_E_STORAGE : SMPZONE_OK;
}

static enum smpzone_status slot_erase(void *context, unsigned slot)
{
    (void)context;
    memset(slots[slot], 0xFF, SLOT_SIZE);
    return SMPZONE_OK;
}

static void discover(void *context, uint8_t phy, struct smpzone_discover_response *phy_response)
{
    (void)context;
    phy_response->attached_sas_address = hardware.attached[phy];
    phy_response->attached_device_type =
        hardware.attached[phy] != 0 ? SMPZONE_DEVICE_END : SMPZONE_DEVICE_NONE;
}

static void print(const char *kind, uint32_t number, const char *description)
{
    char digits[16] = "          0 ";

    for (size_t at = 10; number != 0; number /= 10) {
        digits[at--] = (char)('0' + number % 10);
    }
    board_print(kind);
    board_print(digits);
    board_print(description);
    board_print("\n");
}

static void require(bool condition)
{
    if (!condition) {
        board_print("a call failed\n");
        board_exit(false);
    }
}

static uint32_t instructions_since(uint32_t start)
{
    return ((start - SYSTICK_VALUE) & SYSTICK_MASK) * 40U / 32U;
}

/* Paints the stack below the caller, runs one request or poll step, and looks at the paint. */
static uint32_t measure(size_t length)
{
    static const struct smpzone_requester requester = {.sas_address = 1,
                                                       .source_zone_group = SMPZONE_GROUP_OPEN};
    volatile uint32_t *stack = NULL;
    size_t response_length = 0;
    uint32_t used = STACK_WORDS;

    __asm__ volatile("mov %0, sp" : "=r"(stack));
    for (uint32_t i = 1; i <= STACK_WORDS; i++) {
        *(stack - i) = STACK_PAINT;
    }
    uint32_t start = SYSTICK_VALUE;
    if (length != 0) {
        (void)smpzone_expander_handle(expander, now_ms, &requester, request, length, response,
                                      sizeof response, &response_length);
    } else {
        response[0] = smpzone_expander_poll(expander, now_ms) == 0;
    }
    uint32_t count = instructions_since(start);
    while (*(stack - used) == STACK_PAINT) {
        used--;
    }
    deepest_stack = used * 4 > deepest_stack ? used * 4 : deepest_stack;
    return count;
}

static uint32_t larger(uint32_t a, uint32_t b)
{
    return a > b ? a : b;
}

static uint32_t send(struct smpzone_request message)
{
    size_t length = 0;

    message.allocated_response_length = SMPZONE_WHOLE_RESPONSE;
    if (smpzone_request_encode(SMPZONE_REVISION_SAS2, &message, request, sizeof request, &length) !=
        SMPZONE_OK) {
        board_exit(false);
    }
    uint32_t count = measure(length);
    if (response[2] != SMPZONE_RESULT_ACCEPTED) { /* a refusal would be cheap, and prove nothing */
        print("refused", response[2], "as the result");
        board_exit(false);
    }
    return count;
}

static uint32_t settle(void)
{
    uint32_t worst = 0;

    do {
        worst = larger(worst, measure(0));
    } while (response[0] != 0);
    return worst;
}

static void log_event(void *context, const struct smpzone_event *event)
{
    (void)context;
    (void)event;
}

/* Firmware that looks at every change before it is made. */
static bool approve(void *context, const struct smpzone_event *event)
{
    static struct smpzone_changes changes;

    (void)context;
    (void)event;
    smpzone_expander_get_changes(expander, &changes);
    return true;
}

static void route_broadcast(void *context, const struct smpzone_broadcast *broadcast)
{
    static uint8_t deliveries[PHYS];

    (void)context;
    if (routes_broadcasts) {
        require(smpzone_expander_route_broadcast_all(expander, broadcast, deliveries, PHYS) ==
                SMPZONE_OK);
        broadcasts_routed++;
    }
}

/* The default table is given as rows, which is the dearer way, though it is the usual one. */
static void initialise(uint8_t savable)
{
    static uint8_t memory[SMPZONE_EXPANDER_SIZE(GROUPS, PHYS, SMPZONE_SETTING_ALL)];
    static uint8_t default_table[GROUPS][SMPZONE_ROW_SIZE(GROUPS)];
    static const struct smpzone_storage device = {
        .read = slot_read, .write = slot_write, .erase = slot_erase};
    static const struct smpzone_expander_ops ops = {
        .discover = discover, .broadcast = route_broadcast, .event = log_event, .approve = approve};
    const struct smpzone_expander_config config = {.ops = &ops,
                                                   .storage = &device,
                                                   .default_table = default_table[0],
                                                   .zone_groups = GROUPS,
                                                   .savable = savable,
                                                   .physical_presence_supported = true};

    for (size_t source = 0; source < GROUPS; source++) {
        default_table[source][SMPZONE_ROW_SIZE(GROUPS) - 1] = 1U << SMPZONE_GROUP_OPEN;
    }
    memset(default_table[SMPZONE_GROUP_OPEN], 0xFF, sizeof default_table[0]);
    require(smpzone_expander_init(&expander, memory, sizeof memory, PHYS, &config) == SMPZONE_OK);
    (void)smpzone_expander_set_presence(expander, true);
}

static uint32_t power_on(void)
{
    initialise(SMPZONE_SETTING_ALL);
    return settle();
}

static uint32_t lock(void)
{
    return send((struct smpzone_request){.function = SMPZONE_FN_ZONE_LOCK,
                                         .body.zone_lock.zone_lock_inactivity_time_limit = 1});
}

static uint32_t load_rows(unsigned code, unsigned start, unsigned count)
{
    static uint8_t rows[SMPZONE_FRAME_MAX];

    for (size_t i = 0; i < sizeof rows; i++) {
        random_state = random_state * 1664525U + 1013904223U;
        rows[i] = (uint8_t)(random_state >> 24);
    }
    return send((struct smpzone_request){
        .function = SMPZONE_FN_CONFIGURE_TABLE,
        .body.configure_table = {.rows = {.data = rows, .count = (uint8_t)count},
                                 .save = SMPZONE_SAVE_BOTH,
                                 .number_of_zone_groups = (uint8_t)code,
                                 .starting_source_zone_group = (uint8_t)start}});
}

/* Every start, with as many rows as fit. A lock's first rows are the dearest: they open staging. */
static uint32_t worst_rows(unsigned code, unsigned most)
{
    unsigned width = smpzone_groups_from_code(code);
    uint32_t worst = 0;

    for (unsigned start = 0; start < width; start++) {
        require(smpzone_expander_break_lock(expander) == SMPZONE_OK);
        (void)lock();
        worst = larger(worst, load_rows(code, start, width - start < most ? width - start : most));
    }
    return worst;
}

/* Every phy goes in group 1, so that none is hidden from the lists below. */
static uint32_t load_phys(void)
{
    uint8_t descriptors[PHYS][4];

    for (uint8_t phy = 0; phy < PHYS; phy++) {
        memcpy(descriptors[phy], (uint8_t[]){phy, 0x34, 0, SMPZONE_GROUP_OPEN}, 4);
    }
    return send((struct smpzone_request){
        .function = SMPZONE_FN_CONFIGURE_PHYS,
        .body.configure_phys = {.descriptors = {.data = descriptors[0], .count = PHYS},
                                .save = SMPZONE_SAVE_BOTH}});
}

/* The next request finds that a lock has expired, and so starts with a Broadcast (Change). */
static void let_a_lock_expire(void)
{
    (void)lock();
    (void)send((struct smpzone_request){.function = SMPZONE_FN_ENABLE_DISABLE});
    now_ms += 100;
}

/* Every filter, with the devices on the last phys, so that the others are looked at in vain. */
static uint32_t worst_list(uint8_t type, bool after_expiry)
{
    uint32_t worst = 0;

    for (unsigned empty = 0; empty <= PHYS; empty++) {
        for (unsigned phy = 0; phy < PHYS; phy++) {
            hardware.attached[phy] = phy < empty ? 0 : UINT64_C(0x5000C50000000000) + phy;
        }
        for (uint8_t filter = 0; filter <= (uint8_t)SMPZONE_FILTER_END_DEVICE; filter++) {
            if (after_expiry) {
                let_a_lock_expire();
            }
            worst = larger(worst, send((struct smpzone_request){
                                      .function = SMPZONE_FN_DISCOVER_LIST,
                                      .body.discover_list = {.maximum_descriptors = UINT8_MAX,
                                                             .phy_filter = filter,
                                                             .descriptor_type = type}}));
        }
    }
    return worst;
}

static uint32_t worst_report(void)
{
    uint32_t worst = send((struct smpzone_request){.function = SMPZONE_FN_REPORT_GENERAL});

    worst = larger(worst, send((struct smpzone_request){.function = SMPZONE_FN_DISCOVER}));
    worst = larger(worst, send((struct smpzone_request){.function = SMPZONE_FN_REPORT_PASSWORD}));
    for (uint8_t type = 0; type <= (uint8_t)SMPZONE_REPORT_DEFAULT; type++) {
        for (unsigned start = 0; start < GROUPS; start++) {
            const struct smpzone_report_table_request rows = {.report_type = type,
                                                              .starting_source_zone_group =
                                                                  (uint8_t)start,
                                                              .maximum_descriptors = UINT8_MAX};

            worst = larger(worst, send((struct smpzone_request){.function = SMPZONE_FN_REPORT_TABLE,
                                                                .body.report_table = rows}));
        }
    }
    return worst;
}

/* From 255 groups: all but group 0. */
static uint32_t zoned_broadcast(uint8_t type)
{
    uint8_t groups[UINT8_MAX];

    for (size_t i = 0; i < sizeof groups; i++) {
        groups[i] = (uint8_t)(i + 1U);
    }
    return send((struct smpzone_request){
        .function = SMPZONE_FN_ZONED_BROADCAST,
        .body.zoned_broadcast = {.source_zone_groups = {.data = groups, .count = UINT8_MAX},
                                 .broadcast_type = type}});
}

static uint32_t activate(void)
{
    return send((struct smpzone_request){.function = SMPZONE_FN_ZONE_ACTIVATE});
}

static void measure_requests(void)
{
    print("step", lock(), "ZONE LOCK");
    print("step", worst_rows(SMPZONE_GROUPS_CODE_128, NARROW_ROWS_MAX),
          "63 rows of 128, SAVE=3, worst start");
    print("step", worst_rows(SMPZONE_GROUPS_CODE_256, WIDE_ROWS_MAX),
          "31 rows of 256, SAVE=3, worst start");
    print("step", load_phys(), "48 phy descriptors, SAVE=3");
    (void)send((struct smpzone_request){
        .function = SMPZONE_FN_ENABLE_DISABLE,
        .body.enable_disable = {.save = SMPZONE_SAVE_BOTH,
                                .enable_disable_zoning = SMPZONE_ZONING_ENABLE}});
    print("step", activate(), "ZONE ACTIVATE, with firmware asking what changes");
    print("step", zoned_broadcast(SMPZONE_BROADCAST_ZONE_ACTIVATE),
          "Broadcast (Zone Activate) from 255 groups");
    print("step", worst_list(SMPZONE_DESCRIPTOR_SHORT, false),
          "DISCOVER LIST, short, worst filter");
    print("step", worst_list(SMPZONE_DESCRIPTOR_LONG, false), "DISCOVER LIST, long, worst filter");
    print("step", worst_report(), "other reports");
}

static void measure_polls(void)
{
    uint32_t worst = settle();

    print("step", worst, "poll: saving");
    (void)load_rows(SMPZONE_GROUPS_CODE_256, 0, 1); /* a fixed row, so nothing changes */
    (void)load_phys();
    (void)activate();
    print("step", settle(), "poll: finding that nothing has changed");
    storage_fails = true;
    (void)load_rows(SMPZONE_GROUPS_CODE_256, 255, 1);
    (void)activate();
    print("step", settle(), "poll: a save that fails");
    storage_fails = false;
    now_ms += 100;
    print("step", lock(), "expiry, and ZONE LOCK anew");
    print("step",
          send((struct smpzone_request){.function = SMPZONE_FN_CONFIGURE_PASSWORD,
                                        .body.configure_password.save = SMPZONE_SAVE_BOTH}),
          "a new password");
    print("step", power_on(), "poll: loading");
    slots[0][SLOT_SIZE - 1] ^= 1;
    print("step", power_on(), "poll: loading a damaged record");
    slots[0][SLOT_SIZE - 1] ^= 1;
    initialise(0);
    print("step", settle(), "poll: taking a default table that cannot be saved");
}

typedef enum smpzone_verdict decision(const struct smpzone_expander *, uint8_t, uint8_t, uint8_t);

/* One instruction long. */
__attribute__((naked)) static enum smpzone_verdict nothing(const struct smpzone_expander *unused
                                                           __attribute__((unused)),
                                                           uint8_t a __attribute__((unused)),
                                                           uint8_t b __attribute__((unused)),
                                                           uint8_t c __attribute__((unused)))
{
    __asm__("bx lr");
}

__attribute__((noinline)) static uint32_t time_calls(decision *volatile decide, uint8_t from,
                                                     uint8_t group, uint8_t to)
{
    uint32_t start = SYSTICK_VALUE;

    for (unsigned i = 0; i < REPEATS; i++) {
        (void)decide(expander, from, group, to);
    }
    return (instructions_since(start) + REPEATS / 2) / REPEATS;
}

/* Phy 0 is inside the ZPSDS, phy 1 is not; some pairs of groups are allowed and some not. */
static uint32_t worst_decision(decision *decide)
{
    static const uint8_t ports[] = {0, 1, 2, PHYS, SMPZONE_PHY_SELF};
    uint32_t worst = 0;

    for (size_t pair = 0, count = sizeof ports; pair < count * count; pair++) {
        for (uint8_t group = 0; group < 16; group++) {
            uint8_t from = ports[pair / sizeof ports];
            uint8_t to = ports[pair % sizeof ports];

            worst = larger(worst, time_calls(decide, from, group, to) + 1 -
                                      time_calls(nothing, from, group, to));
        }
    }
    return worst;
}

static void measure_decisions(void)
{
    static const uint8_t isolated[] = {1, 0, 0, 0, 2, 0, 0, 0};
    uint32_t direct = 0;
    uint32_t routed = 0;

    for (int locked = 0; locked < 2; locked++) {
        (void)power_on();
        (void)smpzone_expander_link_reset(expander, 0, &zoned_neighbour);
        (void)lock();
        (void)send((struct smpzone_request){
            .function = SMPZONE_FN_CONFIGURE_PHYS,
            .body.configure_phys.descriptors = {.data = isolated, .count = 2}});
        (void)activate();
        (void)send((struct smpzone_request){.function = locked ? SMPZONE_FN_ZONE_LOCK
                                                               : SMPZONE_FN_ZONE_UNLOCK});
        if (smpzone_expander_connect(expander, 1, 0, 2) == SMPZONE_OPEN_ACCEPT) {
            board_exit(false); /* zoning is not in force, so the decisions would be the easy ones */
        }
        direct = larger(direct, worst_decision(smpzone_expander_connect));
        routed = larger(routed, worst_decision(smpzone_expander_connect_routed));
    }
    print("decision", direct, "direct or subtractive");
    print("decision", routed, "by route table");
}

static uint32_t read_table(unsigned band)
{
    uint32_t start = SYSTICK_VALUE;

    for (unsigned row = 0; row < GROUPS; row += band) {
        require(smpzone_expander_get_rows(expander, SMPZONE_REPORT_CURRENT, row, band, response,
                                          sizeof response) == SMPZONE_OK);
    }
    return instructions_since(start);
}

/* The dearest case is that no port is reached, so that no search ends early. */
static uint32_t route_to_every_port(const struct smpzone_broadcast *broadcast)
{
    uint32_t start = SYSTICK_VALUE;

    for (uint8_t phy = 0; phy < PHYS; phy++) {
        require(smpzone_expander_route_broadcast(expander, broadcast, phy) == SMPZONE_DELIVER_NONE);
    }
    return instructions_since(start);
}

/* Every phy has a link, and one of the highest groups, whose rows are the dearest to read. */
static void measure_firmwares_work(void)
{
    static struct smpzone_phy_info phys[PHYS];
    const struct smpzone_profile profile = {.phys = phys,
                                            .settings =
                                                SMPZONE_SETTING_ALL & ~SMPZONE_SETTING_PASSWORD,
                                            .zoning_enabled = true};
    struct smpzone_broadcast broadcast = {.source_groups = {1U << 8}, .phy = SMPZONE_PHY_SELF};
    size_t length = 0;

    (void)power_on();
    for (uint8_t phy = 0; phy < PHYS; phy++) {
        phys[phy].zone_group = (uint8_t)(GROUPS - 1U - phy % 32U);
        port_link_up(phy, 1U + phy, false);
    }
    uint32_t start = SYSTICK_VALUE;
    require(smpzone_expander_set_profile(expander, &profile) == SMPZONE_OK);
    print("other", instructions_since(start), "setting a profile on the usual table");
    print("other", read_table(32), "reading the whole table, 32 rows at a time");
    print("other", read_table(1), "reading the whole table, a row at a time");
    print("other", route_to_every_port(&broadcast),
          "routing a Broadcast port by port, from one group");
    memset(broadcast.source_groups, 0xF0, sizeof broadcast.source_groups);
    print("other", route_to_every_port(&broadcast), "the same, from groups all over the table");
    start = SYSTICK_VALUE;
    require(smpzone_expander_export(expander, 0, blob, sizeof blob, &length) == SMPZONE_OK);
    print("other", instructions_since(start), "exporting the live state, unlocked");
    initialise(SMPZONE_SETTING_ALL);
    start = SYSTICK_VALUE;
    require(smpzone_expander_import(expander, 0, blob, length) == SMPZONE_OK);
    print("other", instructions_since(start), "importing it");
    (void)settle();
}

static uint32_t route_to_all(const struct smpzone_broadcast *broadcast)
{
    uint32_t start = SYSTICK_VALUE;

    route_broadcast(NULL, broadcast);
    return instructions_since(start);
}

/* Fills or empties the table, and gives every phy a link to a device of its own. */
static void set_up_ports(bool inside, bool all_allowed)
{
    static struct smpzone_phy_info phys[PHYS];
    static uint8_t rows[GROUPS][SMPZONE_ROW_SIZE(GROUPS)];
    static struct smpzone_table table;
    const struct smpzone_profile profile = {.table = rows[0],
                                            .phys = phys,
                                            .settings =
                                                SMPZONE_SETTING_ALL & ~SMPZONE_SETTING_PASSWORD,
                                            .zoning_enabled = true};

    require(smpzone_table_init(&table, GROUPS) == SMPZONE_OK);
    for (unsigned pair = 0; all_allowed && pair < GROUPS * GROUPS; pair++) {
        (void)smpzone_table_set_pair(&table, pair / GROUPS, pair % GROUPS, true); /* if not fixed */
    }
    for (unsigned row = 0; row < GROUPS; row++) {
        require(smpzone_table_get_row(&table, row, rows[row], sizeof rows[0]) == SMPZONE_OK);
    }
    for (uint8_t phy = 0; phy < PHYS; phy++) {
        phys[phy] = (struct smpzone_phy_info){.zone_group = SMPZONE_GROUP_OPEN,
                                              .requested_inside_zpsds = true,
                                              .inside_zpsds_persistent = true,
                                              .zone_group_persistent = true};
    }
    require(smpzone_expander_set_profile(expander, &profile) == SMPZONE_OK);
    (void)settle();
    for (uint8_t phy = 0; phy < PHYS; phy++) {
        const struct smpzone_attached attached = {
            .sas_address = 1U + phy,
            .identify = {.requested_inside_zpsds = inside, .inside_zpsds_persistent = true}};

        require(smpzone_expander_link_reset(expander, phy, &attached) == SMPZONE_OK);
    }
}

/* Requests whose `broadcast` callback routes to all ports. */
static void measure_broadcasts(bool inside, bool all_allowed)
{
    struct smpzone_broadcast broadcast = {.source_groups = {1U << 8}};

    (void)power_on();
    set_up_ports(inside, all_allowed);
    print("broadcast", route_to_all(&broadcast), "from one group");
    memset(broadcast.source_groups, 0xFF, sizeof broadcast.source_groups);
    print("broadcast", route_to_all(&broadcast), "from every group");
    broadcasts_routed = 0;
    print("step", zoned_broadcast(SMPZONE_BROADCAST_CHANGE),
          "ZONED BROADCAST from 255 groups, routed");
    (void)lock();
    (void)load_rows(SMPZONE_GROUPS_CODE_256, 0, 1); /* a fixed row, so the table stays */
    print("step", zoned_broadcast(SMPZONE_BROADCAST_ZONE_ACTIVATE),
          "Broadcast (Zone Activate) from 255 groups, routed");
    print("step", send((struct smpzone_request){.function = SMPZONE_FN_ZONE_UNLOCK}),
          "ZONE UNLOCK, routed");
    (void)settle();
    let_a_lock_expire();
    print("step", settle(), "poll: expiry, routed");
    let_a_lock_expire();
    print("late", zoned_broadcast(SMPZONE_BROADCAST_CHANGE),
          "ZONED BROADCAST from 255 groups, with both Broadcasts routed");
    require(broadcasts_routed == 6);
    print("late", worst_list(SMPZONE_DESCRIPTOR_SHORT, true),
          "DISCOVER LIST, short, worst filter, with the expiry's Broadcast routed");
}

/* Restarts warm, and swaps every device before the saved groups are known. */
static void swap_all_while_loading(void)
{
    size_t length = 0;

    require(smpzone_expander_export(expander, 0, blob, sizeof blob, &length) == SMPZONE_OK);
    initialise(SMPZONE_SETTING_ALL);
    require(smpzone_expander_import(expander, 0, blob, length) == SMPZONE_OK);
    for (uint8_t phy = 0; phy < PHYS; phy++) {
        port_link_up(phy, 100U + phy, false);
    }
}

/* Every phy falls out of the ZPSDS while zoning is disabled, and shadow then enables it. */
static void drop_all_while_disabled(void)
{
    const struct smpzone_profile disable = {.settings = SMPZONE_SETTING_ENABLED};

    for (uint8_t phy = 0; phy < PHYS; phy++) {
        require(smpzone_expander_link_reset(expander, phy, &zoned_neighbour) == SMPZONE_OK);
    }
    require(smpzone_expander_set_profile(expander, &disable) == SMPZONE_OK);
    for (uint8_t phy = 0; phy < PHYS; phy++) {
        port_link_up(phy, 1U + phy, false);
    }
    (void)lock();
    (void)send((struct smpzone_request){.function = SMPZONE_FN_ENABLE_DISABLE,
                                        .body.enable_disable.enable_disable_zoning =
                                            SMPZONE_ZONING_ENABLE});
}

static bool last_phy_is_in(unsigned group)
{
    struct smpzone_phy_state state;

    (void)smpzone_expander_get_phy(expander, SMPZONE_REPORT_CURRENT, PHYS - 1U, &state);
    return state.effective_group == group;
}

/* The steps that reset the groups of all phys, because each had a reset due. */
static void measure_due_resets(void)
{
    static struct smpzone_phy_info phys[PHYS];
    const struct smpzone_profile profile = {.phys = phys,
                                            .settings =
                                                SMPZONE_SETTING_ENABLED | SMPZONE_SETTING_PHYS,
                                            .save = SMPZONE_SETTING_ENABLED | SMPZONE_SETTING_PHYS,
                                            .zoning_enabled = true};

    (void)power_on();
    for (uint8_t phy = 0; phy < PHYS; phy++) {
        phys[phy] = (struct smpzone_phy_info){
            .zone_group = 8, .requested_inside_zpsds = true, .inside_zpsds_persistent = true};
        port_link_up(phy, 1U + phy, false);
    }
    require(smpzone_expander_set_profile(expander, &profile) == SMPZONE_OK);
    (void)settle();
    swap_all_while_loading();
    require(last_phy_is_in(SMPZONE_GROUP_ISOLATED));
    print("step", settle(), "poll: ending a load with 48 resets due, routed");
    require(last_phy_is_in(8));
    drop_all_while_disabled();
    require(last_phy_is_in(SMPZONE_GROUP_OPEN));
    print("step", activate(), "ZONE ACTIVATE with 48 resets due");
    require(last_phy_is_in(8));

    /* With the record damaged, the resets stay due until a save. */
    slots[0][SLOT_SIZE / 2] ^= 1;
    slots[1][SLOT_SIZE / 2] ^= 1;
    swap_all_while_loading();
    (void)settle();
    require(smpzone_expander_link_reset(expander, 0, &zoned_neighbour) == SMPZONE_OK);
    (void)load_rows(SMPZONE_GROUPS_CODE_256, 0, 1);
    print("step", zoned_broadcast(SMPZONE_BROADCAST_ZONE_ACTIVATE),
          "Broadcast (Zone Activate) with 47 resets due, routed");
}

/* Every address lies beyond the last phy, which is the last to be looked at. */
static void measure_routes(void)
{
    static uint8_t memory[SMPZONE_ROUTES_SIZE(ROUTES, PHYS)];
    static const uint8_t list[28] = {0x40, SMPZONE_FN_REPORT_ROUTES, 0xFF, 6, [8] = 0xFF};
    struct smpzone_routes *routes = NULL;
    size_t length = 0;
    uint8_t phy = 0;

    require(smpzone_routes_init(&routes, memory, sizeof memory, ROUTES, expander) == SMPZONE_OK);
    for (unsigned i = 0; i < ROUTES; i++) {
        require(smpzone_routes_add(routes, 1000U + i, PHYS - 1U, 0) == SMPZONE_OK);
    }
    uint32_t start = SYSTICK_VALUE;
    require(smpzone_routes_connect(routes, 0, 0, 1000, &phy) == SMPZONE_OPEN_ZONE_VIOLATION);
    print("other", instructions_since(start), "a connection decision by address, among 1,024");
    start = SYSTICK_VALUE;
    require(smpzone_routes_handle(routes, list, sizeof list, response, sizeof response, &length) ==
                SMPZONE_OK &&
            length == SMPZONE_FRAME_MAX);
    print("step", instructions_since(start), "REPORT EXPANDER ROUTE TABLE LIST, 62 entries");
}

int main(void)
{
    SYSTICK_RELOAD = SYSTICK_MASK;
    SYSTICK_CONTROL = 5; /* on, from the processor's clock */
    memset(slots, 0xFF, sizeof slots);
    (void)power_on();
    measure_requests();
    measure_polls();
    measure_decisions();
    measure_firmwares_work();
    measure_routes();
    print("stack", deepest_stack, "measured, with libc and these callbacks");
    routes_broadcasts = true;
    for (unsigned way = 0; way < 4; way++) {
        measure_broadcasts((way & 1U) != 0, (way & 2U) != 0);
    }
    measure_due_resets();
    print("state", SMPZONE_EXPANDER_SIZE(GROUPS, PHYS, SMPZONE_SETTING_ALL), "everything savable");
    print("state-2", SMPZONE_EXPANDER_SIZE(GROUPS, PHYS, SMPZONE_SETTING_PHYS),
          "table not savable");
    return 0;
}
