/*
 * Plays two hosts against the port, through three boots of the CPU: a first release that is zoned
 * and saved, an update to one with more phys, and a warm restart in the middle of a host's work.
 */
#include "board.h"
#include "port.h"

#define STRING(token) #token
#define CHECK_AT(condition, line) \
    ((condition) ? (void)0 : fail("main.c:" STRING(line) ": " #condition "\n"))
#define CHECK(condition) CHECK_AT(condition, __LINE__)

enum {
    HOST_A,
    HOST_B,
    DISK_A,
    DISK_B,
    DEVICES
}; /* their phys; phy n goes in group FIRST + n */
#define FIRST (GROUPS - DEVICES)
#define ADDRESS_OF(phy) (UINT64_C(0x5000000000000A00) + (phy))

#define FIRST_RELEASE_PHYS 36U
#define LINK_PHY (PHYS - 1U) /* to another expander; the first release lacks it */
#define WIDE_PHY 10U         /* this and the next are one port */

/* Each boot that is over programs one word at the end of the flash, after the slots' records. */
#define BOOT_MARK_OFFSET(boot) (32768U - 4U * (1U + (boot)))
#define BOOT_MARK 0x0B007ED2U

static void fail(const char *what)
{
    board_print(what);
    board_exit(false);
}

static void settle(void)
{
    while (port_poll(0) == 0) {
    }
}

/* Returns the result. The frame lies at an odd address, which a Cortex-M0 would fault on. */
static unsigned send(uint8_t phy, const struct smpzone_request *request,
                     struct smpzone_response *response)
{
    static uint32_t buffer[(SMPZONE_FRAME_MAX + SMPZONE_CRC_SIZE) / 4 + 1];
    const struct smpzone_requester requester = {.sas_address = ADDRESS_OF(phy), .phy = phy};
    uint8_t *frame = (uint8_t *)buffer + 1;
    size_t length = 0;

    CHECK(smpzone_request_encode(SMPZONE_REVISION_SAS2, request, frame, SMPZONE_FRAME_MAX,
                                 &length) == SMPZONE_OK);
    CHECK(smpzone_crc_append(frame, length, sizeof buffer - 1) == SMPZONE_OK);
    length = port_serve(0, &requester, frame, length + SMPZONE_CRC_SIZE);
    CHECK(smpzone_crc_check(frame, length) == SMPZONE_OK);
    CHECK(smpzone_response_decode(SMPZONE_REVISION_SAS2, frame, length - SMPZONE_CRC_SIZE,
                                  response) == SMPZONE_OK);
    return response->result;
}

static void command(struct smpzone_request request)
{
    struct smpzone_response response;

    CHECK(send(HOST_A, &request, &response) == SMPZONE_RESULT_ACCEPTED);
}

/* The disks' rows are enough: the expander fills in their columns. */
static void load_table(void)
{
    uint8_t rows[2][SMPZONE_ROW_SIZE(GROUPS)] = {{0x10}, {0x20}}; /* groups FIRST and FIRST + 1 */

    command((struct smpzone_request){
        .function = SMPZONE_FN_CONFIGURE_TABLE,
        .body.configure_table = {.rows = {.data = rows[0], .count = 2},
                                 .save = SMPZONE_SAVE_BOTH,
                                 .number_of_zone_groups = GROUPS / 256U,
                                 .starting_source_zone_group = FIRST + DISK_A}});
}

static void load_phys(void)
{
    uint8_t descriptors[DEVICES][4];
    size_t length = 0;

    for (uint8_t phy = 0; phy < (uint8_t)DEVICES; phy++) {
        const struct smpzone_phy_descriptor descriptor = {
            .phy_identifier = phy, .info.zone_group = (uint8_t)(FIRST + phy)};

        CHECK(smpzone_phy_descriptor_encode(SMPZONE_REVISION_SAS2, &descriptor, descriptors[phy],
                                            sizeof descriptors[phy], &length) == SMPZONE_OK);
    }
    command((struct smpzone_request){
        .function = SMPZONE_FN_CONFIGURE_PHYS,
        .body.configure_phys = {.descriptors = {.data = descriptors[0], .count = DEVICES},
                                .save = SMPZONE_SAVE_BOTH}});
}

static void zone_and_save(void)
{
    command((struct smpzone_request){.function = SMPZONE_FN_ZONE_LOCK});
    load_table();
    load_phys();
    command((struct smpzone_request){
        .function = SMPZONE_FN_ENABLE_DISABLE,
        .body.enable_disable = {.save = SMPZONE_SAVE_BOTH,
                                .enable_disable_zoning = SMPZONE_ZONING_ENABLE}});
    command((struct smpzone_request){.function = SMPZONE_FN_ZONE_ACTIVATE});
    hardware.broadcasts_sent = 0;
    command((struct smpzone_request){.function = SMPZONE_FN_ZONE_UNLOCK});
    CHECK(hardware.broadcasts_sent == DEVICES);
    hardware.save_status = SMPZONE_PENDING;
    settle();
    CHECK(hardware.save_status == SMPZONE_OK);
}

static bool reaches(uint8_t host, uint8_t disk)
{
    return smpzone_expander_connect(expander, host, 0, disk) == SMPZONE_OPEN_ACCEPT;
}

static void check_zoned(void)
{
    struct smpzone_request request = {.function = SMPZONE_FN_DISCOVER,
                                      .allocated_response_length = SMPZONE_WHOLE_RESPONSE,
                                      .body.discover.phy_identifier = DISK_B};
    struct smpzone_response response;

    CHECK(reaches(HOST_A, DISK_A) && !reaches(HOST_A, DISK_B));
    CHECK(reaches(HOST_B, DISK_B) && !reaches(HOST_B, DISK_A));
    CHECK(hardware.group_registers[DISK_B] == FIRST + DISK_B);
    CHECK(send(HOST_A, &request, &response) == SMPZONE_RESULT_PHY_VACANT);
    CHECK(send(HOST_B, &request, &response) == SMPZONE_RESULT_ACCEPTED);
    CHECK(response.body.discover.attached_sas_address == ADDRESS_OF(DISK_B));
    CHECK(response.body.discover.saved.zone_group == FIRST + DISK_B);
}

static void start_cold(unsigned phys)
{
    CHECK(port_power_on(phys) && !port_resume(0));
    settle();
    CHECK(hardware.loaded && hardware.load_status == SMPZONE_OK);
    for (uint8_t phy = 0; phy < (uint8_t)DEVICES; phy++) {
        port_link_up(phy, ADDRESS_OF(phy), false);
    }
}

static void first_release(void)
{
    const char *broken_rule = port_test_storage();

    if (broken_rule != NULL) {
        fail(broken_rule);
    }
    start_cold(FIRST_RELEASE_PHYS);
    CHECK(reaches(HOST_A, DISK_B));
    zone_and_save();
    check_zoned();
    board_print("zoned and saved; updating\n");
}

static void load_phy(uint8_t phy, uint8_t flags, uint8_t group)
{
    const uint8_t descriptor[] = {phy, flags, 0, group};

    command((struct smpzone_request){
        .function = SMPZONE_FN_CONFIGURE_PHYS,
        .body.configure_phys.descriptors = {.data = descriptor, .count = 1}});
}

/* Leaves an inside link that is not saved, and host A holding the lock with a change loaded. */
static void update(void)
{
    start_cold(PHYS);
    check_zoned();
    CHECK(!reaches(HOST_A, LINK_PHY));
    command((struct smpzone_request){.function = SMPZONE_FN_ZONE_LOCK});
    load_phy(LINK_PHY, 0x30, 0); /* REQUESTED INSIDE ZPSDS, and PERSISTENT */
    command((struct smpzone_request){.function = SMPZONE_FN_ZONE_ACTIVATE});
    port_link_up(LINK_PHY, ADDRESS_OF(LINK_PHY), true);
    load_phy(DISK_A, 0, FIRST + DISK_B);
    CHECK(port_suspend(0));
    board_print("the zoning outlasted the update; restarting warm\n");
}

static bool comes_over_the_link(uint8_t host, uint8_t disk)
{
    return smpzone_expander_connect(expander, LINK_PHY, (uint8_t)(FIRST + host), disk) ==
           SMPZONE_OPEN_ACCEPT;
}

/* Host A falls silent with a load that would split a wide port, and the console takes over. */
static void use_the_console(void)
{
    const struct smpzone_request activate = {.function = SMPZONE_FN_ZONE_ACTIVATE};
    struct smpzone_response response;

    port_link_up(WIDE_PHY, ADDRESS_OF(WIDE_PHY), false);
    port_link_up(WIDE_PHY + 1U, ADDRESS_OF(WIDE_PHY), false);
    load_phy(WIDE_PHY, 0, FIRST);
    CHECK(send(HOST_A, &activate, &response) == SMPZONE_RESULT_FAILED);
    CHECK(port_split_in_two() == SMPZONE_E_LOCKED);
    CHECK(smpzone_expander_break_lock(expander) == SMPZONE_OK);
    CHECK(hardware.last_event.type == SMPZONE_EVENT_LOCK_BROKEN &&
          hardware.last_event.lock_holder == ADDRESS_OF(HOST_A));
    hardware.attached[LINK_PHY] = ADDRESS_OF(LINK_PHY); /* as the phy would still say */
    CHECK(port_split_in_two() == SMPZONE_OK);
    CHECK(smpzone_expander_forwarded_group(expander, HOST_A, 0, LINK_PHY) == 0); /* it is outside */
    CHECK(reaches(HOST_A, DISK_B) && !reaches(HOST_A, PHYS / 2));
}

static void warm_restart(void)
{
    CHECK(port_power_on(PHYS) && port_resume(0));
    do { /* not for a moment is the link an open one, or is access lost */
        CHECK(comes_over_the_link(HOST_A, DISK_A) && !comes_over_the_link(HOST_B, DISK_A));
    } while (port_poll(0) == 0);
    CHECK(hardware.loaded && hardware.load_status == SMPZONE_OK);
    hardware.attached[DISK_B] = ADDRESS_OF(DISK_B); /* as real phys would still say */
    check_zoned();
    command((struct smpzone_request){.function = SMPZONE_FN_ZONE_ACTIVATE});
    CHECK(reaches(HOST_B, DISK_A) && !reaches(HOST_A, DISK_A));
    use_the_console();
    board_print("the link, the lock and its load outlasted the restart\n");
}

int main(void)
{
    static void (*const earlier_boots[])(void) = {first_release, update};

    CHECK(smpzone_crc32(0, (const unsigned char *)"123456789", 9) == 0xCBF43926U);
    for (size_t boot = 0; boot < 2; boot++) {
        if (storage[BOOT_MARK_OFFSET(boot) / 4] != BOOT_MARK) {
            if (boot == 0) {
                flash_erase_page(BOOT_MARK_OFFSET(0) / FLASH_PAGE_SIZE * FLASH_PAGE_SIZE);
            }
            earlier_boots[boot]();
            flash_program_word(BOOT_MARK_OFFSET(boot), BOOT_MARK);
            board_restart();
        }
    }
    warm_restart();
    return 0;
}
