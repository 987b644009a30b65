/*
 * Runs the library where int and size_t have 16 bits: on an ATmega1284P under simavr. It uses the
 * highest groups, the longest times and the largest sizes, where such arithmetic would overflow.
 */
#include <smpzone/smpzone.h>

#include <string.h>

#ifdef __AVR__
#include <avr/io.h>
#include <avr/sleep.h>

static void print(const char *text)
{
    UCSR0B = 1U << TXEN0;
    for (; *text != '\0'; text++) {
        loop_until_bit_is_set(UCSR0A, UDRE0);
        UDR0 = (uint8_t)*text;
    }
}

/* With interrupts off, this ends the simulation. */
static void stop(void)
{
    sleep_mode();
}
#else
#include <stdio.h>
#include <stdlib.h>

#define print(text) fputs(text, stdout)
#define stop() exit(0)
#endif

#define STRING(token) #token
#define CHECK_AT(condition, line) \
    ((condition) ? (void)0 : (print("failed at line " STRING(line) "\n"), stop()))
#define CHECK(condition) CHECK_AT(condition, __LINE__)
#define CHECK_OK(status) CHECK((status) == SMPZONE_OK)

#define PHYS 2U
#define SLOT_SIZE SMPZONE_STORE_SLOT_SIZE(128, PHYS, SMPZONE_SETTING_ALL)

/* The chip has 16 KiB, so the scenes take turns. */
static union {
    struct smpzone_table table;
    uint8_t wide[SMPZONE_EXPANDER_SIZE(256, PHYS, 0)];
    struct {
        uint8_t state[SMPZONE_EXPANDER_SIZE(128, PHYS, SMPZONE_SETTING_ALL)];
        uint8_t slots[SMPZONE_STORE_SLOTS][SLOT_SIZE];
        uint8_t blob[1400];
    } saving;
} memory;

static uint8_t frame[SMPZONE_FRAME_MAX];
static struct smpzone_expander *expander;

static void check_sizes(void)
{
    struct smpzone_request request = {
        .function = SMPZONE_FN_CONFIGURE_TABLE,
        .body.configure_table.rows = {.data = frame, .stride = 512, .count = 128}}; /* 2^16 bytes */
    size_t length = 0;

    CHECK(sizeof memory.table == 4UL + 8192UL);
    CHECK(SMPZONE_STORE_SLOT_SIZE(256, 255, SMPZONE_SETTING_ALL) == 8864UL);
    CHECK(SMPZONE_EXPANDER_SIZE(256, 255, SMPZONE_SETTING_ALL) > 4UL * 4608UL + 255UL * 32UL);
    CHECK(SMPZONE_LIVE_STATE_SIZE(256, 255, SMPZONE_SETTING_ALL) == 18232UL);
    CHECK(smpzone_request_encode(SMPZONE_REVISION_SAS2, &request, frame, sizeof frame, &length) ==
          SMPZONE_E_FRAME_LENGTH);
    CHECK(smpzone_crc32(0, (const unsigned char *)"123456789", 9) == 0xCBF43926UL);
}

static void check_table(void)
{
    CHECK_OK(smpzone_table_init(&memory.table, 256));
    CHECK_OK(smpzone_table_set_pair(&memory.table, 255, 254, true));
    CHECK(smpzone_table_allows(&memory.table, 254, 255) &&
          !smpzone_table_allows(&memory.table, 255, 255) && smpzone_table_is_valid(&memory.table));
}

/* The frame's header is in `frame`, and its body follows. */
static void ask(uint8_t function, uint8_t dwords)
{
    const struct smpzone_requester requester = {.sas_address = UINT64_C(0x5000000000000001)};
    size_t length = 0;

    memcpy(frame, (const uint8_t[]){0x40, function, 0xFF, dwords}, 4);
    CHECK_OK(smpzone_expander_handle(expander, 0, &requester, frame, 4U + 4U * dwords, frame,
                                     sizeof frame, &length));
    CHECK(frame[2] == SMPZONE_RESULT_ACCEPTED);
}

static void settle(void)
{
    while (smpzone_expander_poll(expander, 0) == 0) {
    }
}

static void set_groups(uint8_t first, uint8_t second, uint8_t save)
{
    const struct smpzone_phy_info phys[PHYS] = {{.zone_group = first}, {.zone_group = second}};
    const struct smpzone_pair pair = {first, second};
    const struct smpzone_profile profile = {.pairs = &pair,
                                            .phys = phys,
                                            .pair_count = 1,
                                            .settings = 7,
                                            .save = save,
                                            .zoning_enabled = true};

    CHECK_OK(smpzone_expander_set_profile(expander, &profile));
    settle();
}

static bool reaches(uint8_t group)
{
    return smpzone_expander_connect_routed(expander, 0, 0, group) == SMPZONE_OPEN_ACCEPT;
}

static void check_256_groups(void)
{
    const struct smpzone_expander_config config = {.zone_groups = 256};
    const struct smpzone_broadcast broadcast = {.source_groups[7] = UINT32_C(1) << 31};

    CHECK_OK(smpzone_expander_init(&expander, memory.wide, sizeof memory.wide, PHYS, &config));
    settle();
    CHECK_OK(smpzone_expander_link_reset(expander, 1, &(struct smpzone_attached){.sata = true}));
    set_groups(255, 63, 0);
    CHECK(reaches(63) && !reaches(47) && !reaches(255));
    CHECK(smpzone_expander_route_broadcast(expander, &broadcast, 1) == SMPZONE_DELIVER_PRIMITIVE);

    memset(frame, 0, sizeof frame);
    frame[6] = frame[7] = 0xFF; /* the longest limit */
    ask(SMPZONE_FN_ZONE_LOCK, 9);
    CHECK(smpzone_expander_poll(expander, 0) == 6553500UL);
    memset(frame, 0, sizeof frame);
    memcpy(&frame[6], (const uint8_t[]){225, 31, 0x40}, 3);
    frame[16 + 30 * 32 + 16] = 0x80; /* ZP[255,127] */
    ask(SMPZONE_FN_CONFIGURE_TABLE, 3 + 31 * 8);
    memset(frame, 0, 8);
    ask(SMPZONE_FN_ZONE_ACTIVATE, 1);
    CHECK(reaches(127) && !reaches(63) && !reaches(111));
    memcpy(&frame[4], (const uint8_t[]){0, 0, 225, 31}, 4);
    ask(SMPZONE_FN_REPORT_TABLE, 1);
    CHECK(frame[16 + 30 * 32 + 16] == 0x80 && frame[16 + 30 * 32 + 31] == 0x02);
}

static enum smpzone_status slot_read(void *context, unsigned slot, size_t offset, uint8_t *data,
                                     size_t length)
{
    (void)context;
    memcpy(data, &memory.saving.slots[slot][offset], length);
    return SMPZONE_OK;
}

static enum smpzone_status slot_write(void *context, unsigned slot, size_t offset,
                                      const uint8_t *data, size_t length)
{
    (void)context;
    memcpy(&memory.saving.slots[slot][offset], data, length);
    return SMPZONE_OK;
}

static enum smpzone_status slot_erase(void *context, unsigned slot)
{
    (void)context;
    memset(memory.saving.slots[slot], 0xFF, SLOT_SIZE);
    return SMPZONE_OK;
}

static const struct smpzone_storage storage = {
    .read = slot_read, .write = slot_write, .erase = slot_erase};

static void power_on(void)
{
    const struct smpzone_expander_config config = {.storage = &storage,
                                                   .savable = SMPZONE_SETTING_ALL};

    CHECK_OK(smpzone_expander_init(&expander, memory.saving.state, sizeof memory.saving.state, PHYS,
                                   &config));
}

/* The CRCs show that every CPU writes the same record and the same live state. */
static void check_saving(void)
{
    struct smpzone_storage_finding finding;
    size_t length = 0;

    CHECK_OK(smpzone_storage_self_test(&storage, NULL, SLOT_SIZE, NULL, &finding));
    power_on();
    settle();
    set_groups(127, 31, 7);
    CHECK(smpzone_crc32(0, memory.saving.slots[0], SLOT_SIZE) == 0xA1B379BAUL);
    set_groups(127, 63, 0);
    CHECK_OK(smpzone_expander_export(expander, 0, memory.saving.blob, sizeof memory.saving.blob,
                                     &length));
    CHECK(smpzone_crc32(0, memory.saving.blob, (unsigned)length - 4U) == 0x2FE0C4DCUL);
    power_on();
    CHECK_OK(smpzone_expander_import(expander, 0, memory.saving.blob, length));
    settle();
    CHECK(reaches(63) && !reaches(31));
    CHECK_OK(smpzone_expander_reduced_functionality(expander));
    CHECK(reaches(31) && !reaches(63));
}

int main(void)
{
    check_sizes();
    check_table();
    check_256_groups();
    check_saving();
    print("all is well\n");
    stop();
    return 0;
}
