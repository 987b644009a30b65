/*
 * The store's loader. Input: a geometry, then edits to a device that holds one or two good records.
 * The edits can repair the CRCs, so that the checks behind them are reached.
 */
#include "fuzz.h"

#include "../tests/support/nor.h"

#define HEADER_CRC 28U
#define BODY_CRC 16U
#define BODY 96U

static struct nor nor;
static enum smpzone_status load_status;

static void loaded(void *context, enum smpzone_status status)
{
    (void)context;
    load_status = status;
}

static void settle(struct smpzone_expander *expander)
{
    for (unsigned steps = 0; smpzone_expander_poll(expander, 0) == 0; steps++) {
        REQUIRE(steps < 1000);
    }
}

static struct smpzone_expander *power_on(unsigned phys,
                                         const struct smpzone_expander_config *config)
{
    static uint8_t memory[SMPZONE_EXPANDER_SIZE(256, SMPZONE_PHYS_MAX, SMPZONE_SETTING_ALL)];
    struct smpzone_expander *expander = NULL;

    load_status = SMPZONE_PENDING;
    REQUIRE(smpzone_expander_init(&expander, memory, sizeof memory, phys, config) == SMPZONE_OK);
    settle(expander);
    return expander;
}

/* Saves the password with this first byte, whatever it is now. */
static void save(struct smpzone_expander *expander, uint8_t first_byte)
{
    uint8_t frame[SMPZONE_FRAME_MAX] = {
        0x40, 0x89, 0, 0x11, 0, 0, SMPZONE_SAVE_BOTH, [40] = first_byte};
    const struct smpzone_requester requester = {0};
    size_t length = 0;

    REQUIRE(smpzone_expander_set_presence(expander, true) == SMPZONE_OK);
    REQUIRE(smpzone_expander_handle(expander, 0, &requester, frame, 72, frame, sizeof frame,
                                    &length) == SMPZONE_OK);
    REQUIRE(frame[2] == SMPZONE_RESULT_ACCEPTED);
    settle(expander);
}

static void put_crc(uint8_t *at, const uint8_t *bytes, size_t length)
{
    unsigned long crc = smpzone_crc32(0, bytes, (unsigned)length);

    for (unsigned i = 0; i < 4; i++) {
        at[i] = (uint8_t)(crc >> (24 - 8 * i));
    }
}

static void edit(struct input *input)
{
    uint8_t how = take(input);
    uint8_t *slot = nor.slots[how & 1];
    size_t offset = (size_t)take(input) << 8;

    offset = (offset | take(input)) % nor.slot_size;
    if ((how & 2) != 0) {
        memset(&slot[offset], take(input), how >> 4 == 0 ? nor.slot_size - offset : 1);
        return;
    }
    uint8_t *header = &nor.slots[how >> 2 & 1][offset % 3 * SMPZONE_STORE_BLOCK];
    put_crc(&header[BODY_CRC], &slot[BODY], nor.slot_size - BODY);
    put_crc(&header[HEADER_CRC], header, HEADER_CRC);
}

static void check_values(const struct smpzone_expander *expander, unsigned phys,
                         const struct smpzone_expander_config *config)
{
    static struct smpzone_table table;
    struct smpzone_expander_state state;
    struct smpzone_phy_state phy;
    uint8_t row[SMPZONE_ROW_SIZE(256)];
    bool failed = load_status != SMPZONE_OK;

    smpzone_expander_get_state(expander, &state);
    REQUIRE(!state.loading && state.failed_closed == failed && (!failed || state.zoning_enabled));
    REQUIRE(smpzone_table_init(&table, config->zone_groups) == SMPZONE_OK);
    for (unsigned source = 0; source < table.groups; source++) {
        REQUIRE(smpzone_expander_get_row(expander, SMPZONE_REPORT_CURRENT, source, row,
                                         sizeof row) == SMPZONE_OK);
        REQUIRE(smpzone_table_set_row(&table, source, row, SMPZONE_ROW_SIZE(table.groups)) ==
                SMPZONE_OK);
    }
    REQUIRE(smpzone_table_is_valid(&table));
    for (unsigned number = 0; number < phys; number++) {
        REQUIRE(smpzone_expander_get_phy(expander, SMPZONE_REPORT_CURRENT, (uint8_t)number, &phy) ==
                SMPZONE_OK);
        REQUIRE(phy.effective_group < (failed ? 1 : table.groups));
    }
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    static const struct smpzone_expander_ops ops = {.loaded = loaded};
    struct input input = {data, size};
    uint8_t choice = take(&input);
    unsigned phys = take(&input) % SMPZONE_PHYS_MAX + 1U;
    const struct smpzone_expander_config config = {
        .ops = &ops,
        .storage = &nor_storage,
        .context = &nor,
        .zone_groups = (choice & 1) != 0 ? 256 : 128,
        .savable = (uint8_t)(SMPZONE_SETTING_ENABLED | SMPZONE_SETTING_PASSWORD | (choice & 6)),
        .physical_presence_supported = true,
    };

    nor_init(&nor, SMPZONE_STORE_SLOT_SIZE(config.zone_groups, phys, config.savable));
    struct smpzone_expander *expander = power_on(phys, &config);
    for (uint8_t records = choice >> 3 & 3; records != 0; records--) {
        save(expander, records);
    }
    while (input.size != 0) {
        edit(&input);
    }
    unsigned long erases = nor.erases;
    expander = power_on(phys, &config);
    REQUIRE(nor.erases == erases);
    REQUIRE(load_status == SMPZONE_OK ||
            (load_status <= SMPZONE_E_RECORD_DAMAGED && load_status >= SMPZONE_E_RECORD_VERSION));
    check_values(expander, phys, &config);
    return 0;
}
