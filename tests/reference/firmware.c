#include "firmware.h"

#include <string.h>

static void on_report_general(void *context, struct smpzone_report_general_response *general)
{
    (void)context;
    general->expander_route_indexes = 0x0102;
    general->table_to_table_supported = true;
    general->open_reject_retry_supported = true;
    general->externally_configurable_route_table = true;
    general->enclosure_logical_identifier = UINT64_C(0x5000000000000007);
    general->maximum_routed_sas_addresses = 0x0304;
    general->maximum_phy_event_entries = 5;
    general->stp_reject_to_open_limit = 6;
}

void firmware_describe_expander(uint8_t *response)
{
    response[6] = 0x01;
    response[7] = 0x02;
    response[10] = 0x89;
    response[12] = 0x50;
    response[19] = 0x07;
    response[38] = 0x03;
    response[39] = 0x04;
    response[67] = 5;
    response[69] = 6;
}

static void on_discover(void *context, uint8_t phy, struct smpzone_discover_response *discover)
{
    (void)context;
    discover->attached_device_type = (phy + 1U) % 4U;
    discover->negotiated_logical_link_rate = 9;
    discover->attached_initiator = SMPZONE_PROTOCOL_SMP;
    discover->attached_target = SMPZONE_PROTOCOL_SSP;
    discover->attached_sas_address = UINT64_C(0x5000000000000000) + phy;
    discover->attached_phy_identifier = 3;
    discover->attached_break_reply_capable = true;
    discover->phy_change_count = 4;
    discover->virtual_phy = true;
    discover->routing_attribute = SMPZONE_ROUTING_TABLE;
    discover->current_phy_capabilities = 5;
    discover->reason = 1;
    discover->negotiated_physical_link_rate = 10;
    discover->negotiated_ssc = true;
    discover->stp_buffer_size = 6;
}

void firmware_describe_phy(unsigned phy, uint8_t *response)
{
    response[12] = (uint8_t)((phy + 1U) % 4U << 4U);
    response[13] = 9;
    response[14] = 0x02;
    response[15] = 0x08;
    response[24] = 0x50;
    response[31] = (uint8_t)phy;
    response[32] = 3;
    response[33] = 0x01;
    response[42] = 4;
    response[43] = 0x80;
    response[44] = 2;
    response[83] = 5;
    response[94] = 0x1A;
    response[95] = 0x02;
    response[108] = 0xFF;
    response[109] = 0xFF;
    response[117] = 6;
}

static enum smpzone_status on_activate(void *context)
{
    struct firmware *firmware = context;

    firmware->journal->effects.activations++;
    return firmware->slow_activation ? SMPZONE_PENDING : SMPZONE_OK;
}

static void on_phy_changed(void *context, uint8_t phy)
{
    struct firmware *firmware = context;

    firmware->journal->effects.phy_changed[phy] = true;
}

static bool has_member(const uint32_t *set, unsigned n)
{
    return (set[n / 32] >> n % 32 & 1U) != 0;
}

static bool routes_all_alike(const struct firmware *firmware,
                             const struct smpzone_broadcast *broadcast, const uint8_t *expected)
{
    const size_t phys = firmware->factory->phys;
    uint8_t all[REF_PHYS_MAX + 1];

    memset(all, 0xA5, sizeof all);
    if (smpzone_expander_route_broadcast_all(firmware->expander, broadcast, all, phys - 1) !=
            SMPZONE_E_SPACE ||
        all[0] != 0xA5) {
        return false;
    }
    return smpzone_expander_route_broadcast_all(firmware->expander, broadcast, all, phys + 1) ==
               SMPZONE_OK &&
           memcmp(all, expected, phys) == 0 && all[phys] == 0xA5;
}

static void on_broadcast(void *context, const struct smpzone_broadcast *broadcast)
{
    struct firmware *firmware = context;
    struct ref_effects *effects = &firmware->journal->effects;

    if (effects->broadcast_count++ > REF_PHYS_MAX) {
        return;
    }
    struct ref_broadcast *sent = &effects->broadcasts[effects->broadcast_count - 1];

    sent->type = broadcast->type;
    sent->phy = broadcast->phy;
    sent->to_own_port = broadcast->to_own_port;
    for (unsigned group = 0; group < REF_GROUPS_MAX; group++) {
        sent->sources[group] = has_member(broadcast->source_groups, group);
    }
    for (unsigned phy = 0; phy < firmware->factory->phys; phy++) {
        sent->delivery[phy] =
            (uint8_t)smpzone_expander_route_broadcast(firmware->expander, broadcast, (uint8_t)phy);
    }
    if (!routes_all_alike(firmware, broadcast, sent->delivery)) {
        firmware->journal->routings_differ = true;
    }
}

struct ref_changes changes_of(const struct smpzone_expander *expander,
                              void (*get)(const struct smpzone_expander *,
                                          struct smpzone_changes *))
{
    struct smpzone_changes changes;
    struct ref_changes unpacked;

    memset(&changes, 0xA5, sizeof changes);
    get(expander, &changes);
    unpacked.settings = changes.settings;
    for (unsigned group = 0; group < REF_GROUPS_MAX; group++) {
        unpacked.rows[group] = has_member(changes.rows, group);
    }
    for (unsigned phy = 0; phy < REF_PHYS_MAX; phy++) {
        unpacked.phys[phy] = has_member(changes.phys, phy);
    }
    return unpacked;
}

enum smpzone_status status_of_fault(enum ref_fault fault)
{
    static const enum smpzone_status statuses[] = {
        [REF_NO_FAULT] = SMPZONE_OK,
        [REF_FAULT_STORAGE] = SMPZONE_E_STORAGE,
        [REF_FAULT_DAMAGED] = SMPZONE_E_RECORD_DAMAGED,
        [REF_FAULT_GEOMETRY] = SMPZONE_E_RECORD_GEOMETRY,
        [REF_FAULT_VERSION] = SMPZONE_E_RECORD_VERSION,
    };
    return statuses[fault];
}

/* A status that is no load's gives a number past the faults. */
static enum ref_fault fault_of_status(enum smpzone_status status)
{
    unsigned fault = REF_NO_FAULT;

    while (fault < REF_FAULTS && status_of_fault((enum ref_fault)fault) != status) {
        fault++;
    }
    return (enum ref_fault)fault;
}

static void note_event(struct firmware *firmware, const struct smpzone_event *event,
                       enum ref_event_type type)
{
    struct ref_effects *effects = &firmware->journal->effects;

    if (effects->event_count++ >= REF_EVENTS_MAX) {
        return;
    }
    struct ref_event *noted = &effects->events[effects->event_count - 1];

    *noted = (struct ref_event){
        .who = {event->requester.sas_address, event->requester.phy,
                event->requester.source_zone_group},
        .holder = event->lock_holder,
        .type = type,
        .fault = fault_of_status((enum smpzone_status)event->status),
        .saves = event->saves,
        .broadcasts_before = effects->broadcast_count,
        .by_host = event->by_host,
        .result = event->result,
        .phy = event->phy,
        .old_group = event->old_group,
        .new_group = event->new_group,
    };
    if (event->type == SMPZONE_EVENT_ACTIVATE) {
        noted->changes = changes_of(firmware->expander, smpzone_expander_get_changes);
        noted->saved_changes = changes_of(firmware->expander, smpzone_expander_get_saved_changes);
    }
}

static void on_event(void *context, const struct smpzone_event *event)
{
    note_event(context, event, (enum ref_event_type)event->type);
}

static bool on_approve(void *context, const struct smpzone_event *event)
{
    struct firmware *firmware = context;

    note_event(firmware, event,
               event->type == SMPZONE_EVENT_ACTIVATE ? REF_APPROVAL_ASKED : REF_EVENT_TYPES);
    return !firmware->vetoes;
}

static void on_loaded(void *context, enum smpzone_status status)
{
    struct firmware *firmware = context;

    firmware->journal->loads++;
    firmware->journal->status = status;
}

static void on_saved(void *context, enum smpzone_status status)
{
    struct firmware *firmware = context;

    firmware->journal->saves++;
    firmware->journal->status = status;
}

static enum smpzone_status on_read(void *context, unsigned slot, size_t offset, uint8_t *data,
                                   size_t length)
{
    struct firmware *firmware = context;
    const struct operation operation = {OPERATION_READ, slot, offset, length, NULL, data};

    return device_start(&firmware->device, &operation);
}

static enum smpzone_status on_write(void *context, unsigned slot, size_t offset,
                                    const uint8_t *data, size_t length)
{
    struct firmware *firmware = context;
    const struct operation operation = {OPERATION_WRITE, slot, offset, length, data, NULL};

    return device_start(&firmware->device, &operation);
}

static enum smpzone_status on_erase(void *context, unsigned slot)
{
    struct device *device = &((struct firmware *)context)->device;
    const struct operation operation = {OPERATION_ERASE, slot, 0, device->slot_size, NULL, NULL};

    return device_start(device, &operation);
}

static const struct smpzone_expander_ops ops = {
    .report_general = on_report_general,
    .discover = on_discover,
    .activate = on_activate,
    .phy_changed = on_phy_changed,
    .broadcast = on_broadcast,
    .loaded = on_loaded,
    .saved = on_saved,
    .event = on_event,
    .approve = on_approve,
};

static const struct smpzone_storage storage = {
    .read = on_read,
    .write = on_write,
    .erase = on_erase,
};

void pack_values(struct packed_values *packed, const struct ref_config *config,
                 const struct ref_values *values)
{
    for (unsigned group = 0; group < config->groups; group++) {
        ref_pack_row(values, config->groups, group, &packed->table[group * config->groups / 8]);
    }
    for (unsigned phy = 0; phy < config->phys; phy++) {
        packed->infos[phy] = (struct smpzone_phy_info){
            .zone_group = values->phys[phy].group,
            .zone_group_persistent = values->phys[phy].group_persistent,
            .requested_inside_zpsds = values->phys[phy].requested_inside,
            .inside_zpsds_persistent = values->phys[phy].inside_persistent,
            .zone_address_resolved = values->phys[phy].address_resolved,
        };
    }
    memcpy(packed->password.bytes, values->password, REF_PASSWORD_SIZE);
}

void firmware_install(struct firmware *firmware, const struct ref_config *config)
{
    struct factory *factory = firmware->factory;
    const size_t slot_size = SMPZONE_STORE_SLOT_SIZE(config->groups, config->phys, config->savable);

    if (slot_size > firmware->device.slot_size) {
        firmware->device.slot_size = slot_size;
    }
    pack_values(&factory->defaults, config, config->defaults);
    factory->phys = config->phys;
    factory->routes = config->routes;
    factory->config = (struct smpzone_expander_config){
        .ops = &ops,
        .storage = &storage,
        .default_table = factory->defaults.table,
        .default_phys = factory->defaults.infos,
        .default_password = &factory->defaults.password,
        .zone_groups = (uint16_t)config->groups,
        .revision = (uint8_t)config->revision,
        .savable = (uint8_t)config->savable,
        .default_zoning_enabled = config->defaults->enabled,
        .physical_presence_supported = config->presence_supported,
        .literal_link_rules = config->literal_link_rules,
        .accept_smaller_record = config->accept_smaller,
    };
}

enum smpzone_status firmware_power_on(struct firmware *firmware)
{
    const unsigned phys = firmware->factory->phys;
    struct smpzone_expander_config config = firmware->factory->config;
    const size_t size = SMPZONE_EXPANDER_SIZE(config.zone_groups, phys, config.savable);

    config.context = firmware;
    memset(firmware->memory, 0xA5, size);
    memset(firmware->routes_memory, 0xA5, sizeof firmware->routes_memory);

    const uint16_t routes = (uint16_t)firmware->factory->routes;
    const enum smpzone_status status =
        smpzone_expander_init(&firmware->expander, firmware->memory, size, phys, &config);

    if (status != SMPZONE_OK) {
        return status;
    }
    return smpzone_routes_init(&firmware->routes, firmware->routes_memory,
                               SMPZONE_ROUTES_SIZE(routes, phys), routes, firmware->expander);
}
