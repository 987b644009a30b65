#include "smpzone-sim/firmware/firmware.h"

#include "common/complain.h"
#include "smpzone-sim/fabric/broadcasts.h"
#include "smpzone-sim/fabric/route_table.h"
#include "smpzone-sim/firmware/flash.h"
#include "smpzone-sim/firmware/functions.h"
#include "smpzone-sim/model/row_tables.h"

#include <stdlib.h>

/* Link rate codes. */
enum {
    RATE_DISABLED = 0x1,
    RATE_1_5_GBPS = 0x8,
    RATE_6_GBPS = 0xA
};

static void report_general(void *context, struct smpzone_report_general_response *general)
{
    const struct expander *expander = context;

    general->enclosure_logical_identifier = expander->enclosure;
    general->table_to_table_supported = true;
    general->open_reject_retry_supported = true;
    general->maximum_routed_sas_addresses = UINT16_MAX;
}

uint64_t firmware_stale_address(const struct expander *expander)
{
    for (size_t phy = 0; has_quirk(expander, QUIRK_STALE_ADDRESS) && phy < expander->phy_count;
         phy++) {
        if (expander->phys[phy].up) {
            return expander->phys[phy].peer.address;
        }
    }
    return 0;
}

static void describe_peer(const struct peer *peer, struct smpzone_discover_response *discover)
{
    static const struct {
        uint8_t type;
        uint8_t initiator;
        uint8_t target;
    } kinds[] = {
        [PEER_SAS] = {SMPZONE_DEVICE_END, 0, SMPZONE_PROTOCOL_SSP},
        [PEER_SATA] = {SMPZONE_DEVICE_END, 0, SMPZONE_PROTOCOL_SATA},
        [PEER_SES] = {SMPZONE_DEVICE_END, 0, SMPZONE_PROTOCOL_SSP},
        [PEER_HOST] = {SMPZONE_DEVICE_END,
                       SMPZONE_PROTOCOL_SSP | SMPZONE_PROTOCOL_STP | SMPZONE_PROTOCOL_SMP, 0},
        [PEER_EXPANDER] = {SMPZONE_DEVICE_EXPANDER, SMPZONE_PROTOCOL_SMP, SMPZONE_PROTOCOL_SMP},
    };

    discover->attached_device_type = kinds[peer->kind].type;
    discover->attached_initiator = kinds[peer->kind].initiator;
    discover->attached_target = kinds[peer->kind].target;
    discover->attached_sas_address = peer->address;
    discover->attached_device_name = peer->device_name;
    discover->attached_phy_identifier = peer->phy;
}

static void discover(void *context, uint8_t number, struct smpzone_discover_response *response)
{
    const struct expander *expander = context;
    const struct phy *phy = &expander->phys[number];
    uint8_t rate = phy->up ? RATE_6_GBPS : phy->disabled ? RATE_DISABLED : 0;

    response->sas_address = expander->address;
    response->negotiated_logical_link_rate = response->negotiated_physical_link_rate = rate;
    response->programmed_minimum_link_rate = response->hardware_minimum_link_rate = RATE_1_5_GBPS;
    response->programmed_maximum_link_rate = response->hardware_maximum_link_rate = RATE_6_GBPS;
    response->phy_change_count = phy->change_count;
    response->routing_attribute = phy->routing;
    response->virtual_phy = phy->built.kind == PEER_SES;
    if (!has_quirk(expander, QUIRK_NO_SLOT_NUMBERS)) {
        response->device_slot_number = phy->slot;
    }
    if (phy->up) {
        describe_peer(&phy->peer, response);
    } else {
        response->attached_sas_address = firmware_stale_address(expander);
    }
}

static enum smpzone_status activate(void *context)
{
    struct expander *expander = context;

    expander->saving_asked = 0;
    if (has_quirk(expander, QUIRK_NO_TRANSPOSE)) {
        row_tables_activate(expander);
    }
    return SMPZONE_OK;
}

static void loaded(void *context, enum smpzone_status status)
{
    const struct expander *expander = context;

    if (status != SMPZONE_OK) {
        complain(PROGRAM, "%s: %s; it fails closed until it is rezoned with physical presence",
                 expander->name, smpzone_status_string(status));
    }
}

static void saved(void *context, enum smpzone_status status)
{
    struct expander *expander = context;

    if (status != SMPZONE_OK) {
        complain(PROGRAM, "%s: a save failed: %s", expander->name, smpzone_status_string(status));
    }
    if (has_quirk(expander, QUIRK_NO_TRANSPOSE)) {
        row_tables_saved(expander, status == SMPZONE_OK);
    }
}

void firmware_power_on(struct expander *expander)
{
    static const struct smpzone_expander_ops ops = {
        .report_general = report_general,
        .discover = discover,
        .activate = activate,
        .broadcast = broadcasts_send,
        .loaded = loaded,
        .saved = saved,
    };
    struct smpzone_expander_config *config = &expander->config;
    size_t size = SMPZONE_EXPANDER_SIZE(config->zone_groups, expander->phy_count, config->savable);

    if (expander->memory == NULL) {
        expander->memory = domain_allocate(expander->domain, size, 1);
    }
    config->ops = &ops;
    config->storage = &flash_storage;
    config->context = expander;
    config->physical_presence_supported = true;
    config->literal_link_rules = has_quirk(expander, QUIRK_LITERAL_LINKS);
    expander->flash.erasing = false;
    if (expander->row_tables != NULL) {
        row_tables_saved(expander, false);
    }
    if (smpzone_expander_init(&expander->zoning, expander->memory, size, expander->phy_count,
                              config) != SMPZONE_OK) {
        abort(); /* the topology was checked */
    }
    route_table_init(expander);
    (void)smpzone_expander_set_presence(expander->zoning, expander->presence);
    for (uint8_t phy = 0; phy < expander->phy_count; phy++) {
        (void)smpzone_expander_set_vacant(expander->zoning, phy, expander->phys[phy].vacant);
    }
}

void firmware_poll(struct expander *expander)
{
    struct flash *flash = &expander->flash;
    uint64_t now_ms = expander->domain->now_ms;
    uint32_t wait_ms = 0;

    if (flash->erasing && flash->erased_at_ms <= now_ms) {
        flash->erasing = false;
        smpzone_expander_storage_done(expander->zoning, SMPZONE_OK);
    }
    while (wait_ms == 0) {
        wait_ms = smpzone_expander_poll(expander->zoning, (uint32_t)now_ms);
    }
    expander->poll_at_ms = wait_ms == SMPZONE_POLL_IDLE ? NEVER : now_ms + wait_ms;
    if (flash->erasing && flash->erased_at_ms < expander->poll_at_ms) {
        expander->poll_at_ms = flash->erased_at_ms;
    }
}

void firmware_hasten_save(struct expander *expander)
{
    while (zoning_state(expander).saving) {
        expander->flash.erased_at_ms = expander->domain->now_ms;
        firmware_poll(expander);
    }
}

void firmware_answer(struct expander *expander, const struct smpzone_requester *requester,
                     const uint8_t *request, size_t length, struct frame *response)
{
    expander->poll_at_ms = 0;
    if (smpzone_expander_handle(expander->zoning, (uint32_t)expander->domain->now_ms, requester,
                                request, length, response->bytes, sizeof response->bytes,
                                &response->length) == SMPZONE_NOT_MINE) {
        functions_answer(expander, requester, request, length, response);
    }
}
