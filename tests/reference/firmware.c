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
        sent->sources[group] = (broadcast->source_groups[group / 32] >> group % 32 & 1U) != 0;
    }
    for (unsigned phy = 0; phy < firmware->factory->phys; phy++) {
        sent->delivery[phy] =
            (uint8_t)smpzone_expander_route_broadcast(firmware->expander, broadcast, (uint8_t)phy);
    }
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
};

static const struct smpzone_storage storage = {
    .read = on_read,
    .write = on_write,
    .erase = on_erase,
};

void factory_init(struct factory *factory, const struct ref_config *config)
{
    const struct ref_values *defaults = config->defaults;

    memset(factory, 0, sizeof *factory);
    factory->phys = config->phys;
    for (unsigned group = 0; group < config->groups; group++) {
        ref_pack_row(defaults, config->groups, group, &factory->table[group * config->groups / 8]);
    }
    for (unsigned phy = 0; phy < config->phys; phy++) {
        factory->infos[phy].zone_group = defaults->phys[phy].group;
        factory->infos[phy].zone_group_persistent = defaults->phys[phy].group_persistent;
        factory->infos[phy].requested_inside_zpsds = defaults->phys[phy].requested_inside;
        factory->infos[phy].inside_zpsds_persistent = defaults->phys[phy].inside_persistent;
    }
    memcpy(factory->password.bytes, defaults->password, REF_PASSWORD_SIZE);
    factory->config = (struct smpzone_expander_config){
        .ops = &ops,
        .storage = &storage,
        .default_table = factory->table,
        .default_phys = factory->infos,
        .default_password = &factory->password,
        .zone_groups = (uint16_t)config->groups,
        .revision = (uint8_t)config->revision,
        .savable = (uint8_t)config->savable,
        .default_zoning_enabled = defaults->enabled,
        .physical_presence_supported = config->presence_supported,
        .literal_link_rules = config->literal_link_rules,
    };
}

enum smpzone_status firmware_power_on(struct firmware *firmware)
{
    const unsigned phys = firmware->factory->phys;
    struct smpzone_expander_config config = firmware->factory->config;
    const size_t size = SMPZONE_EXPANDER_SIZE(config.zone_groups, phys, config.savable);

    config.context = firmware;
    memset(firmware->memory, 0xA5, size);
    return smpzone_expander_init(&firmware->expander, firmware->memory, size, phys, &config);
}
