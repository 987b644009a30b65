#include "rig.h"

struct rig rig;

static void report_general(void *context, struct smpzone_report_general_response *general)
{
    static const uint8_t zeros[sizeof *general];

    assert_ptr_equal(context, &rig);
    assert_memory_equal(general, zeros, sizeof zeros);
    *general = rig.general;
}

static void discover(void *context, uint8_t phy, struct smpzone_discover_response *response)
{
    assert_ptr_equal(context, &rig);
    assert_true(phy < rig.phys);
    response->attached_device_type = rig.device_types[phy];
    response->attached_sas_address = rig.device_types[phy] != 0 ? ADDRESS_OF(phy) : 0;
}

static void publish(void)
{
    if (rig.publish != NULL) {
        rig.publish(rig.expander);
    }
}

static enum smpzone_status activate(void *context)
{
    assert_ptr_equal(context, &rig);
    rig.activations++;
    publish();
    return rig.slow_activation ? SMPZONE_PENDING : SMPZONE_OK;
}

static void phy_changed(void *context, uint8_t phy)
{
    assert_ptr_equal(context, &rig);
    rig.phy_changes++;
    rig.changed_phy = phy;
    publish();
}

static void broadcast(void *context, const struct smpzone_broadcast *what)
{
    assert_ptr_equal(context, &rig);
    rig.broadcasts++;
    rig.broadcast = *what;
    for (uint8_t phy = 0; phy < PHYS; phy++) {
        rig.routed[phy] = smpzone_expander_route_broadcast(rig.expander, what, phy);
    }
}

static void loaded(void *context, enum smpzone_status status)
{
    assert_ptr_equal(context, &rig);
    rig.loads++;
    rig.load_status = status;
}

static void saved(void *context, enum smpzone_status status)
{
    assert_ptr_equal(context, &rig);
    rig.saves++;
    rig.save_status = status;
}

static void event(void *context, const struct smpzone_event *what)
{
    assert_ptr_equal(context, &rig);
    rig.events[rig.event_count++ % COUNT(rig.events)] = *what;
    publish();
    if (what->type == SMPZONE_EVENT_ACTIVATE) {
        rig.state = expander_state();
        smpzone_expander_get_changes(rig.expander, &rig.changes);
    }
}

static bool approve(void *context, const struct smpzone_event *what)
{
    assert_ptr_equal(context, &rig);
    assert_int_equal(what->type, SMPZONE_EVENT_ACTIVATE);
    return !rig.refuses_activates;
}

static unsigned groups(void)
{
    return rig.config.zone_groups != 0 ? rig.config.zone_groups : 128;
}

void power_on_only(void)
{
    size_t size = SMPZONE_EXPANDER_SIZE(groups(), rig.phys, rig.config.savable);

    nor_power_on(&rig.nor);
    rig.loads = rig.saves = rig.activations = rig.broadcasts = rig.phy_changes = rig.event_count =
        0;
    /* At the end of the array, where a sanitizer sees an overrun. */
    assert_ok(smpzone_expander_init(&rig.expander, &rig.memory[sizeof rig.memory - size], size,
                                    rig.phys, &rig.config));
}

void settle(void)
{
    for (unsigned steps = 0; smpzone_expander_poll(rig.expander, rig.now_ms) == 0 || rig.nor.busy;
         steps++) {
        assert_true(steps < 2000);
        if (rig.nor.busy) {
            rig.nor.busy = false;
            smpzone_expander_storage_done(rig.expander, rig.nor.pending);
        }
    }
}

void power_cycle(void)
{
    power_on_only();
    settle();
    assert_int_equal(rig.loads, 1);
}

void export_to(struct live_state *state)
{
    assert_ok(smpzone_expander_export(rig.expander, rig.now_ms, state->bytes, sizeof state->bytes,
                                      &state->length));
}

void import_from(const struct live_state *state)
{
    power_on_only();
    rig.nor.calls = 0;
    assert_ok(smpzone_expander_import(rig.expander, rig.now_ms, state->bytes, state->length));
}

void warm_restart(void)
{
    static struct live_state state;

    export_to(&state);
    import_from(&state);
    settle();
}

void boot_with_phys(unsigned phys, struct smpzone_expander_config config)
{
    static const struct smpzone_expander_ops ops = {report_general, discover, activate, phy_changed,
                                                    broadcast,      loaded,   saved,    event,
                                                    approve,        {NULL}};

    memset(&rig, 0, sizeof rig);
    memset(rig.memory, 0xA5, sizeof rig.memory);
    rig.phys = phys;
    rig.config = config;
    rig.config.revision = config.revision != 0 ? config.revision : test_revision;
    rig.config.ops = &ops;
    rig.config.storage = &nor_storage;
    rig.config.context = &rig;
    rig.config.physical_presence_supported = true;
    nor_init(&rig.nor, SMPZONE_STORE_SLOT_SIZE(groups(), phys, config.savable));
    power_cycle();
    assert_ok(rig.load_status);
}

unsigned ask_frame(struct smpzone_requester requester, struct bytes frame)
{
    unsigned long calls = rig.nor.calls;

    memset(rig.response.data, 0xEE, sizeof rig.response.data);
    assert_ok(smpzone_expander_handle(rig.expander, rig.now_ms, &requester, frame.data, frame.size,
                                      rig.response.data, SMPZONE_FRAME_MAX, &rig.response.size));
    assert_int_equal(rig.nor.calls, calls); /* no request touches storage */
    assert_int_equal(rig.response.data[SMPZONE_FRAME_MAX], 0xEE);
    assert_int_equal(rig.response.data[0], 0x41);
    assert_int_equal(rig.response.data[1], frame.data[1]);
    return rig.response.data[2];
}

unsigned ask_as(struct smpzone_requester requester, const char *format, ...)
{
    va_list arguments;

    va_start(arguments, format);
    struct bytes given = hex_list(format, arguments);
    va_end(arguments);
    assert_int_equal(given.size % 4, 1);
    struct bytes frame = hex("40 %02x ff %02x", given.data[0], (unsigned)(given.size / 4));
    memcpy(&frame.data[4], &given.data[1], given.size - 1);
    frame.size += given.size - 1;
    return ask_frame(requester, frame);
}

void attach_sas(uint8_t phy, uint64_t address, unsigned identify_flags)
{
    const struct smpzone_attached attached = {
        .sas_address = address,
        .identify = {.requested_inside_zpsds = (identify_flags & REQUESTED) != 0,
                     .inside_zpsds_persistent = (identify_flags & INSIDE_PERSISTENT) != 0},
    };

    assert_ok(smpzone_expander_link_reset(rig.expander, phy, &attached));
}

/* Its bridge has the SAS device's address, and the other fields what would do most harm if read. */
void attach_sata(uint8_t phy, bool maybe_replaced)
{
    const struct smpzone_attached attached = {
        .sas_address = ADDRESS_OF(phy),
        .identify = {.requested_inside_zpsds = true, .inside_zpsds_persistent = true},
        .sata = true,
        .sata_maybe_replaced = maybe_replaced,
    };

    assert_ok(smpzone_expander_link_reset(rig.expander, phy, &attached));
}

static bool is_2006(void)
{
    return rig.config.revision == SMPZONE_REVISION_2006;
}

static void load_phy(uint8_t phy, unsigned flags, unsigned group)
{
    unsigned old_flags =
        (flags & PERSISTENT) | (flags & REQUESTED) >> 3 | (flags & INSIDE_PERSISTENT) << 1;

    accept(A, "%02x 0000 00 01 %02x %02x 00 %02x", is_2006() ? 0x94 : 0x8A, phy,
           is_2006() ? old_flags : flags, group);
}

static void activate_and_unlock(void)
{
    accept(A, "%s", is_2006() ? "84" : ACTIVATE);
    accept(A, UNLOCK);
}

void zone_two_hosts(void)
{
    accept(A, LOCK);
    for (uint8_t phy = A; phy <= (uint8_t)DISK_B; phy++) {
        attach_sas(phy, ADDRESS_OF(phy), 0);
        load_phy(phy, 0, 8U + phy);
    }
    accept(A, SET_ROW, 8, 0, 1U << 10 | 1U << 3 | 1U << 2);
    accept(A, SET_ROW, 9, 0, 1U << 11);
    accept(A, ENABLE, 0);
    activate_and_unlock();
}

void program_phy(uint8_t phy, unsigned flags, unsigned group)
{
    accept(A, LOCK);
    load_phy(phy, flags, group);
    activate_and_unlock();
}

void join_zpsds(uint8_t phy)
{
    program_phy(phy, REQUESTED | INSIDE_PERSISTENT, 0);
    attach_sas(phy, ADDRESS_OF(phy), REQUESTED | INSIDE_PERSISTENT);
    assert_true(phy_state(SMPZONE_REPORT_CURRENT, phy).inside_zpsds);
}

struct smpzone_expander_state expander_state(void)
{
    struct smpzone_expander_state state;

    smpzone_expander_get_state(rig.expander, &state);
    return state;
}

struct smpzone_phy_state phy_state(enum smpzone_report_type type, uint8_t phy)
{
    struct smpzone_phy_state state;

    assert_ok(smpzone_expander_get_phy(rig.expander, type, phy, &state));
    return state;
}

bool table_entry(enum smpzone_report_type type, unsigned source, unsigned destination)
{
    uint8_t row[SMPZONE_ROW_SIZE(256)];

    assert_ok(smpzone_expander_get_row(rig.expander, type, source, row, groups() / 8));
    return (row[groups() / 8 - 1 - destination / 8] >> destination % 8 & 1) != 0;
}

unsigned password_of(enum smpzone_report_type type)
{
    assert_ok(smpzone_expander_set_presence(rig.expander, true));
    accept(B, "05 %02x 000000", type);
    assert_ok(smpzone_expander_set_presence(rig.expander, false));
    assert_memory_equal(&rig.response.data[8], &rig.response.data[9], 31);
    return rig.response.data[8];
}

unsigned long fingerprint(void)
{
    struct smpzone_expander_state state = expander_state();
    const uint64_t scalars[] = {state.lock_holder, state.change_count,     state.zoning_enabled,
                                state.zone_locked, state.zone_configuring, state.saving,
                                rig.activations,   rig.broadcasts,         rig.phy_changes};
    unsigned long crc = smpzone_crc32(0, (const uint8_t *)scalars, sizeof scalars);
    uint8_t row[SMPZONE_ROW_SIZE(256)];

    for (enum smpzone_report_type type = SMPZONE_REPORT_CURRENT; type <= SMPZONE_REPORT_SAVED;
         type++) {
        for (unsigned source = 0; source < groups(); source++) {
            assert_ok(smpzone_expander_get_row(rig.expander, type, source, row, sizeof row));
            crc = smpzone_crc32(crc, row, groups() / 8);
        }
        for (uint8_t phy = 0; phy < (uint8_t)rig.phys; phy++) {
            struct smpzone_phy_state seen = phy_state(type, phy);

            crc = smpzone_crc32(crc, (const uint8_t *)&seen, sizeof seen);
        }
    }
    return crc;
}
