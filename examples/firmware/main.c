/* Plays two hosts against the port: zones it, saves, restarts the CPU, and checks what came back.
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

/* A word of flash after the slots' records, programmed once the first boot is over. */
#define SECOND_BOOT_OFFSET (32768U - 4U)
#define SECOND_BOOT 0x0B007ED2U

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

int main(void)
{
    bool first_boot = storage[SECOND_BOOT_OFFSET / 4] != SECOND_BOOT;

    CHECK(smpzone_crc32(0, (const unsigned char *)"123456789", 9) == 0xCBF43926U);
    if (first_boot) {
        port_format();
    }
    CHECK(port_power_on());
    settle();
    CHECK(hardware.loaded && hardware.load_status == SMPZONE_OK);
    for (uint8_t phy = 0; phy < (uint8_t)DEVICES; phy++) {
        port_link_up(phy, ADDRESS_OF(phy));
    }
    if (first_boot) {
        CHECK(reaches(HOST_A, DISK_B));
        zone_and_save();
        check_zoned();
        board_print("zoned and saved; restarting\n");
        flash_program_word(SECOND_BOOT_OFFSET, SECOND_BOOT);
        board_restart();
    }
    check_zoned();
    board_print("the zoning came back from flash\n");
    return 0;
}
