#include "port.h"

#include "board.h"

#include <string.h>

struct hardware hardware;
struct smpzone_expander *expander;

#define RATE_6G 0xAU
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

/* True when the page was the erase's last. */
static bool erase_a_page(void)
{
    flash_erase_page(erase_next);
    erase_next += FLASH_PAGE_SIZE;
    return erase_next >= erase_end;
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
    if (hardware.is_host[phy]) {
        response->attached_initiator = SMPZONE_PROTOCOL_SSP | SMPZONE_PROTOCOL_SMP;
    } else if (hardware.attached[phy] != 0) {
        response->attached_target = SMPZONE_PROTOCOL_SSP;
    }
    response->negotiated_logical_link_rate = hardware.attached[phy] != 0 ? RATE_6G : 0;
}

static void phy_changed(void *context, uint8_t phy)
{
    struct smpzone_phy_state state;

    (void)context;
    if (smpzone_expander_get_phy(expander, SMPZONE_REPORT_CURRENT, phy, &state) == SMPZONE_OK) {
        hardware.group_registers[phy] = state.effective_group;
    }
}

/* Hardware with a permission table of its own would take smpzone_expander_get_rows() here too. */
static enum smpzone_status activate(void *context)
{
    for (uint8_t phy = 0; phy < PHYS; phy++) {
        phy_changed(context, phy);
    }
    return SMPZONE_OK;
}

/* Ports are taken to be one phy wide. */
static void broadcast(void *context, const struct smpzone_broadcast *what)
{
    uint8_t deliveries[PHYS] = {SMPZONE_DELIVER_NONE};

    (void)context;
    (void)smpzone_expander_route_broadcast_all(expander, what, deliveries, sizeof deliveries);
    for (uint8_t phy = 0; phy < PHYS; phy++) {
        if (deliveries[phy] != SMPZONE_DELIVER_NONE) {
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

static void event(void *context, const struct smpzone_event *what)
{
    (void)context;
    hardware.last_event = *what;
}

static bool have_one_shadow(uint8_t phy, uint8_t other)
{
    struct smpzone_phy_state a;
    struct smpzone_phy_state b;

    (void)smpzone_expander_get_phy(expander, SMPZONE_REPORT_SHADOW, phy, &a);
    (void)smpzone_expander_get_phy(expander, SMPZONE_REPORT_SHADOW, other, &b);
    return smpzone_phy_info_equal(&a.info, &b.info);
}

static bool are_staged_alike(uint8_t phy, uint8_t other)
{
    struct smpzone_phy_info a;
    struct smpzone_phy_info b;

    (void)smpzone_expander_get_staged_phy(expander, phy, &a);
    (void)smpzone_expander_get_staged_phy(expander, other, &b);
    return smpzone_phy_info_equal(&a, &b);
}

/* Refuses to split a wide port, now or after a power cycle. Its phys are neighbours here. */
static bool approve(void *context, const struct smpzone_event *what)
{
    bool saves_phys = (what->saves & SMPZONE_SETTING_PHYS) != 0;

    (void)context;
    for (uint8_t phy = 1; phy < PHYS; phy++) {
        uint8_t other = (uint8_t)(phy - 1);

        if (hardware.attached[phy] == 0 || hardware.attached[phy] != hardware.attached[other]) {
            continue;
        }
        if (!have_one_shadow(phy, other) || (saves_phys && !are_staged_alike(phy, other))) {
            return false;
        }
    }
    return true;
}

static const struct smpzone_expander_ops ops = {
    .discover = discover,
    .activate = activate,
    .phy_changed = phy_changed,
    .broadcast = broadcast,
    .loaded = loaded,
    .saved = saved,
    .event = event,
    .approve = approve,
};

static enum smpzone_status finish_erasing(void *context)
{
    (void)context;
    while (!erase_a_page()) {
    }
    return SMPZONE_OK;
}

const char *port_test_storage(void)
{
    struct smpzone_storage_finding finding;

    if (smpzone_storage_self_test(&flash, NULL, SLOT_SIZE, finish_erasing, &finding) ==
        SMPZONE_OK) {
        return NULL;
    }
    return smpzone_storage_fault_string((enum smpzone_storage_fault)finding.fault);
}

bool port_power_on(unsigned phys)
{
    static uint8_t memory[SMPZONE_EXPANDER_SIZE(GROUPS, PHYS, SMPZONE_SETTING_ALL)];
    static const struct smpzone_expander_config config = {
        .ops = &ops,
        .storage = &flash,
        .zone_groups = GROUPS,
        .savable = SMPZONE_SETTING_ALL,
        .accept_smaller_record = true,
    };

    return smpzone_expander_init(&expander, memory, sizeof memory, phys, &config) == SMPZONE_OK;
}

bool port_suspend(uint32_t now_ms)
{
    size_t length = 0;

    return smpzone_expander_export(expander, now_ms, kept, (size_t)(kept_end - kept), &length) ==
           SMPZONE_OK;
}

bool port_resume(uint32_t now_ms)
{
    size_t size = (size_t)(kept_end - kept);
    enum smpzone_status status = smpzone_expander_import(expander, now_ms, kept, size);

    memset(kept, 0, size); /* it holds the password, and must not be imported twice */
    return status == SMPZONE_OK;
}

/* A link enters or leaves the ZPSDS only at a reset. */
static void reset_links_that_need_it(void)
{
    struct smpzone_phy_state state;

    for (uint8_t phy = 0; phy < PHYS; phy++) {
        if (smpzone_expander_get_phy(expander, SMPZONE_REPORT_CURRENT, phy, &state) == SMPZONE_OK &&
            state.needs_link_reset) {
            port_link_up(phy, hardware.attached[phy], hardware.asks_inside[phy]);
        }
    }
}

enum smpzone_status port_split_in_two(void)
{
    static const struct smpzone_pair pairs[] = {{8, 8}, {9, 9}};
    struct smpzone_phy_info phys[PHYS];
    const struct smpzone_profile profile = {
        .settings = SMPZONE_SETTING_ENABLED | SMPZONE_SETTING_TABLE | SMPZONE_SETTING_PHYS,
        .zoning_enabled = true,
        .pairs = pairs,
        .pair_count = 2,
        .phys = phys,
    };

    for (size_t phy = 0; phy < PHYS; phy++) {
        phys[phy] = (struct smpzone_phy_info){.zone_group = phy < PHYS / 2 ? 8 : 9};
    }
    enum smpzone_status status = smpzone_expander_set_profile(expander, &profile);
    if (status == SMPZONE_OK) {
        reset_links_that_need_it();
    }
    return status;
}

uint32_t port_poll(uint32_t now_ms)
{
    if (erase_next < erase_end && erase_a_page()) {
        smpzone_expander_storage_done(expander, SMPZONE_OK);
    }
    uint32_t wait_ms = smpzone_expander_poll(expander, now_ms);
    return erase_next < erase_end ? 0 : wait_ms;
}

void port_link_up(uint8_t phy, uint64_t attached_address, bool asks_inside)
{
    const struct smpzone_attached attached = {.sas_address = attached_address,
                                              .identify = {.requested_inside_zpsds = asks_inside,
                                                           .inside_zpsds_persistent = asks_inside}};

    hardware.attached[phy] = attached_address;
    hardware.asks_inside[phy] = asks_inside;
    (void)smpzone_expander_link_reset(expander, phy, &attached);
}

static uint16_t control_phy(const struct smpzone_requester *requester,
                            const struct smpzone_phy_control_request *request,
                            const struct smpzone_expander_state *state)
{
    uint8_t phy = request->phy_identifier;
    struct smpzone_phy_state zoning;

    if (smpzone_expander_get_phy(expander, SMPZONE_REPORT_CURRENT, phy, &zoning) != SMPZONE_OK) {
        return SMPZONE_RESULT_PHY_DOES_NOT_EXIST;
    }
    if (!smpzone_expander_may_control_phy(expander, requester, phy)) {
        return SMPZONE_RESULT_ZONE_VIOLATION;
    }
    if (request->phy_operation > SMPZONE_PHY_HARD_RESET) {
        return SMPZONE_RESULT_UNKNOWN_PHY_OPERATION;
    }
    if (request->expected_expander_change_count != 0 &&
        request->expected_expander_change_count != state->change_count) {
        return SMPZONE_RESULT_INVALID_CHANGE_COUNT;
    }
    if (request->phy_operation != SMPZONE_PHY_NOP && hardware.attached[phy] != 0) {
        port_link_up(phy, hardware.attached[phy], hardware.asks_inside[phy]);
    }
    return SMPZONE_RESULT_ACCEPTED;
}

/* The functions that are firmware's own. Answers in place. */
static enum smpzone_status serve_own(const struct smpzone_requester *requester, uint8_t *frame,
                                     size_t request_length, size_t *length)
{
    struct smpzone_request request;
    enum smpzone_status status =
        smpzone_request_decode(SMPZONE_REVISION_SAS2, frame, request_length, &request);
    struct smpzone_response response = {.function = request.function};
    struct smpzone_expander_state state;

    smpzone_expander_get_state(expander, &state);
    if (status == SMPZONE_OK && request.function == SMPZONE_FN_REPORT_MANUFACTURER) {
        response.body.report_manufacturer = (struct smpzone_report_manufacturer_response){
            .expander_change_count = state.change_count,
            .vendor_identification = "SMPZONE ",
            .product_identification = "Cortex-M port   ",
            .product_revision_level = "0001",
        };
    } else if (status == SMPZONE_OK && request.function == SMPZONE_FN_PHY_CONTROL) {
        response.result = control_phy(requester, &request.body.phy_control, &state);
    } else {
        bool is_unknown = status == SMPZONE_OK || status == SMPZONE_E_FUNCTION;

        *length = SMPZONE_HEADER_SIZE;
        return smpzone_response_encode_header(SMPZONE_REVISION_SAS2, frame,
                                              is_unknown ? SMPZONE_RESULT_UNKNOWN_FUNCTION
                                                         : SMPZONE_RESULT_INVALID_FRAME_LENGTH,
                                              frame);
    }
    return smpzone_response_encode(SMPZONE_REVISION_SAS2, &response,
                                   request.allocated_response_length, frame, SMPZONE_FRAME_MAX,
                                   length);
}

size_t port_serve(uint32_t now_ms, const struct smpzone_requester *requester,
                  uint8_t frame[SMPZONE_FRAME_MAX + SMPZONE_CRC_SIZE], size_t length)
{
    if (smpzone_crc_check(frame, length) != SMPZONE_OK) {
        return 0;
    }
    size_t request_length = length - SMPZONE_CRC_SIZE;
    enum smpzone_status status = smpzone_expander_handle(
        expander, now_ms, requester, frame, request_length, frame, SMPZONE_FRAME_MAX, &length);
    if (status == SMPZONE_NOT_MINE) {
        status = serve_own(requester, frame, request_length, &length);
    }
    if (status != SMPZONE_OK ||
        smpzone_crc_append(frame, length, SMPZONE_FRAME_MAX + SMPZONE_CRC_SIZE) != SMPZONE_OK) {
        return 0;
    }
    return length + SMPZONE_CRC_SIZE;
}
