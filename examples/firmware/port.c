#include "port.h"

#include "board.h"

#include <string.h>

struct hardware hardware;
struct smpzone_expander *expander;

#define SLOT_STRIDE 16384U /* whole pages, and room for a later firmware's larger record */
#define SLOT_SIZE SMPZONE_STORE_SLOT_SIZE(GROUPS, PHYS, SMPZONE_SETTING_ALL)

static size_t erase_next; /* an erase is under way until this reaches the end */
static size_t erase_end;

static enum smpzone_status storage_read(void *context, unsigned slot, size_t offset, uint8_t *data,
                                        size_t length)
{
    (void)context;
    for (size_t at = 0; at < length; at += 4) {
        uint32_t word = storage[((size_t)slot * SLOT_STRIDE + offset + at) / 4];

        memcpy(&data[at], &word, sizeof word);
    }
    return SMPZONE_OK;
}

static enum smpzone_status storage_write(void *context, unsigned slot, size_t offset,
                                         const uint8_t *data, size_t length)
{
    (void)context;
    for (size_t at = 0; at < length; at += 4) {
        uint32_t word = 0;

        memcpy(&word, &data[at], sizeof word);
        flash_program_word((size_t)slot * SLOT_STRIDE + offset + at, word);
    }
    return SMPZONE_OK;
}

/* Erasing is slow, so the main loop does it a page at a time. */
static enum smpzone_status storage_erase(void *context, unsigned slot)
{
    (void)context;
    erase_next = (size_t)slot * SLOT_STRIDE;
    erase_end = erase_next + SLOT_SIZE;
    return SMPZONE_PENDING;
}

static const struct smpzone_storage flash = {
    .read = storage_read, .write = storage_write, .erase = storage_erase};

static void discover(void *context, uint8_t phy, struct smpzone_discover_response *response)
{
    (void)context;
    response->sas_address = EXPANDER_ADDRESS;
    response->attached_sas_address = hardware.attached[phy];
    response->attached_device_type =
        hardware.attached[phy] != 0 ? SMPZONE_DEVICE_END : SMPZONE_DEVICE_NONE;
}

static void phy_changed(void *context, uint8_t phy)
{
    struct smpzone_phy_state state;

    (void)context;
    if (smpzone_expander_get_phy(expander, SMPZONE_REPORT_CURRENT, phy, &state) == SMPZONE_OK) {
        hardware.group_registers[phy] = state.effective_group;
    }
}

/* Hardware with a permission table of its own would take smpzone_expander_get_row() here too. */
static enum smpzone_status activate(void *context)
{
    for (uint8_t phy = 0; phy < PHYS; phy++) {
        phy_changed(context, phy);
    }
    return SMPZONE_OK;
}

/* Every port here is one phy wide. */
static void broadcast(void *context, const struct smpzone_broadcast *what)
{
    (void)context;
    for (uint8_t phy = 0; phy < PHYS; phy++) {
        if (smpzone_expander_route_broadcast(expander, what, phy) != SMPZONE_DELIVER_NONE) {
            hardware.broadcasts_sent++;
        }
    }
}

static void loaded(void *context, enum smpzone_status status)
{
    (void)context;
    hardware.loaded = true; /* the phys may now be enabled */
    hardware.load_status = status;
}

static void saved(void *context, enum smpzone_status status)
{
    (void)context;
    hardware.save_status = status;
}

static const struct smpzone_expander_ops ops = {
    .discover = discover,
    .activate = activate,
    .phy_changed = phy_changed,
    .broadcast = broadcast,
    .loaded = loaded,
    .saved = saved,
};

void port_format(void)
{
    for (size_t offset = 0; offset < (size_t)SMPZONE_STORE_SLOTS * SLOT_STRIDE;
         offset += FLASH_PAGE_SIZE) {
        flash_erase_page(offset);
    }
}

bool port_power_on(void)
{
    static uint8_t memory[SMPZONE_EXPANDER_SIZE(GROUPS, PHYS, SMPZONE_SETTING_ALL)];
    static const struct smpzone_expander_config config = {
        .ops = &ops,
        .storage = &flash,
        .zone_groups = GROUPS,
        .savable = SMPZONE_SETTING_ALL,
    };

    return smpzone_expander_init(&expander, memory, sizeof memory, PHYS, &config) == SMPZONE_OK;
}

uint32_t port_poll(uint32_t now_ms)
{
    if (erase_next < erase_end) {
        flash_erase_page(erase_next);
        erase_next += FLASH_PAGE_SIZE;
        if (erase_next >= erase_end) {
            smpzone_expander_storage_done(expander, SMPZONE_OK);
        }
    }
    uint32_t wait_ms = smpzone_expander_poll(expander, now_ms);
    return erase_next < erase_end ? 0 : wait_ms;
}

void port_link_up(uint8_t phy, uint64_t attached_address)
{
    const struct smpzone_attached attached = {.sas_address = attached_address};

    hardware.attached[phy] = attached_address;
    (void)smpzone_expander_link_reset(expander, phy, &attached);
}

size_t port_serve(uint32_t now_ms, const struct smpzone_requester *requester,
                  uint8_t frame[SMPZONE_FRAME_MAX + SMPZONE_CRC_SIZE], size_t length)
{
    if (smpzone_crc_check(frame, length) != SMPZONE_OK) {
        return 0;
    }
    enum smpzone_status status =
        smpzone_expander_handle(expander, now_ms, requester, frame, length - SMPZONE_CRC_SIZE,
                                frame, SMPZONE_FRAME_MAX, &length);
    if (status == SMPZONE_NOT_MINE) { /* firmware's own functions would go here */
        status = smpzone_response_encode_header(SMPZONE_REVISION_SAS2, frame,
                                                SMPZONE_RESULT_UNKNOWN_FUNCTION, frame);
        length = SMPZONE_HEADER_SIZE;
    }
    if (status != SMPZONE_OK ||
        smpzone_crc_append(frame, length, SMPZONE_FRAME_MAX + SMPZONE_CRC_SIZE) != SMPZONE_OK) {
        return 0;
    }
    return length + SMPZONE_CRC_SIZE;
}
