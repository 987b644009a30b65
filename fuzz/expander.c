/*
 * The stateful expander. Input: a configuration, then steps: frames from several initiators, link
 * events, time, callback failures and power cuts. expander_checks.c has the invariants.
 */
#include "expander_checks.h"

#include "../tests/support/nor.h"

#define STEPS_MAX 256U

static struct {
    struct nor nor; /* first, for the storage callbacks */
    struct smpzone_expander_config config;
    struct smpzone_expander *expander;
    uint8_t *memory;
    size_t size;
    unsigned phys;
    uint32_t now_ms;
    bool slow_activation;
    bool bad_description;
    bool load_disturbed;
} world;

static void discover(void *context, uint8_t phy, struct smpzone_discover_response *response)
{
    (void)context;
    REQUIRE(phy < world.phys);
    response->attached_device_type = world.bad_description && phy == 1 ? 0xFF : phy % 4;
}

static enum smpzone_status activate(void *context)
{
    (void)context;
    return world.slow_activation ? SMPZONE_PENDING : SMPZONE_OK;
}

static void broadcast(void *context, const struct smpzone_broadcast *what)
{
    (void)context;
    for (uint8_t phy = 0; phy <= (uint8_t)world.phys; phy++) {
        enum smpzone_delivery form = smpzone_expander_route_broadcast(world.expander, what, phy);

        REQUIRE(form != SMPZONE_DELIVER_ZONED || world.expander->links[phy].inside);
        REQUIRE(form != SMPZONE_DELIVER_PRIMITIVE || what->type != SMPZONE_BROADCAST_ZONE_ACTIVATE);
    }
}

/* No power cut and no failed save may damage what is stored. */
static void loaded(void *context, enum smpzone_status status)
{
    (void)context;
    REQUIRE(status == SMPZONE_OK || (status == SMPZONE_E_STORAGE && world.load_disturbed));
}

static void poll_once(void)
{
    bool was_loading = world.expander->saving.loading;

    (void)smpzone_expander_poll(world.expander, world.now_ms);
    check_event(was_loading && !world.expander->saving.loading ? SMPZONE_SETTING_ALL : 0,
                SMPZONE_PHY_SELF);
}

static void run_storage(unsigned steps)
{
    for (; steps != 0 && (world.expander->saving.loading || smpzone_is_saving(world.expander));
         steps--) {
        if (world.nor.busy) {
            world.nor.busy = false;
            smpzone_expander_storage_done(world.expander, world.nor.pending);
        }
        poll_once();
    }
}

static void power_on(void)
{
    nor_power_on(&world.nor);
    world.load_disturbed = false;
    REQUIRE(smpzone_expander_init(&world.expander, world.memory, world.size, world.phys,
                                  &world.config) == SMPZONE_OK);
    checks_begin(world.expander, world.size - (size_t)((uint8_t *)world.expander - world.memory));
}

/* ZERO, DISABLED, or one of a few others. */
static struct smpzone_password take_password(struct input *input)
{
    static const uint8_t fills[] = {0x00, 0xFF, 'a', 'b'};
    struct smpzone_password password;

    memset(&password, fills[take(input) % sizeof fills], sizeof password);
    return password;
}

static struct smpzone_list take_list(struct input *input, uint8_t *bytes, unsigned most,
                                     size_t stride)
{
    struct smpzone_list list = {.data = bytes, .count = (uint8_t)(take(input) % (most + 1))};

    if (stride <= 4) {
        take_bytes(input, bytes, list.count * stride);
        return list;
    }
    memset(bytes, take(input), list.count * stride);
    for (size_t i = 1; i <= list.count && i <= 4; i++) { /* the low groups, where the rights are */
        take_bytes(input, &bytes[i * stride - 2], 2);
    }
    return list;
}

static void fill_change(struct input *input, struct smpzone_request *request, uint8_t *bytes)
{
    union smpzone_request_body *body = &request->body;
    uint8_t choice = take(input);
    uint8_t save = world.config.revision <= SMPZONE_REVISION_07_305R2 ? choice & 3 : 0;
    uint8_t option = choice >> 2 & 3;

    if (request->function == SMPZONE_FN_ENABLE_DISABLE) {
        body->enable_disable =
            (struct smpzone_enable_disable_request){.save = save, .enable_disable_zoning = option};
    } else if (request->function == SMPZONE_FN_ZONED_BROADCAST) {
        body->zoned_broadcast.broadcast_type = choice & 15;
        body->zoned_broadcast.source_zone_groups = take_list(input, bytes, 3, 1);
    } else if (request->function == SMPZONE_FN_ZONE_LOCK) {
        body->zone_lock.zone_lock_inactivity_time_limit = option;
        body->zone_lock.zone_manager_password = take_password(input);
    } else if (request->function == SMPZONE_FN_ZONE_UNLOCK) {
        body->zone_unlock.activate_required = option != 0;
    } else if (request->function == SMPZONE_FN_CONFIGURE_PASSWORD) {
        body->configure_password.save = save;
        body->configure_password.zone_manager_password = take_password(input);
        body->configure_password.new_zone_manager_password = take_password(input);
    } else if (request->function == SMPZONE_FN_CONFIGURE_PHYS) {
        body->configure_phys.save = save;
        body->configure_phys.descriptors = take_list(input, bytes, 4, 4);
    } else if (request->function == SMPZONE_FN_CONFIGURE_TABLE) {
        body->configure_table.save = save;
        body->configure_table.number_of_zone_groups = option & 1;
        body->configure_table.starting_source_zone_group = take(input);
        body->configure_table.rows =
            take_list(input, bytes, 63U >> (option & 1), 16U << (option & 1));
    }
}

/* A well-formed request, which then has some of its bytes replaced and may change its length. */
static size_t take_frame(struct input *input, uint8_t *frame)
{
    static const uint8_t functions[] = {0x86, 0x87, 0x88, 0x81, 0x8A, 0x8B, 0x89, 0x85,
                                        0x00, 0x04, 0x05, 0x10, 0x20, 0x91, 0x01, 0x22};
    uint8_t choice = take(input);
    struct smpzone_request request;
    uint8_t bytes[SMPZONE_FRAME_MAX];
    size_t length = 0;

    memset(&request, 0, sizeof request);
    request.function = functions[choice & 15];
    request.allocated_response_length = SMPZONE_WHOLE_RESPONSE;
    if (request.function >= 0x80) {
        fill_change(input, &request, bytes);
    }
    (void)smpzone_request_encode((enum smpzone_revision)world.config.revision, &request, frame,
                                 SMPZONE_FRAME_MAX, &length);
    for (unsigned edits = choice >> 4 & 7; edits != 0; edits--) {
        uint8_t offset = take(input);

        frame[offset] = take(input);
    }
    if ((choice & 0x80) != 0) {
        length = (size_t)take(input) * 4;
        length += take(input) % 16U;
    }
    return length;
}

static void send_request(struct input *input, uint8_t step)
{
    struct smpzone_requester requester = {.sas_address = step >> 4 & 3};
    uint8_t port = take(input);
    uint8_t built[SMPZONE_FRAME_MAX + 16] = {0};

    requester.phy = port % 16U < world.phys ? port % 16U : SMPZONE_PHY_SELF;
    requester.source_zone_group = port >> 4 == 15 ? 200 : port >> 4;
    size_t length = take_frame(input, built);
    uint8_t *frame = exactly(length);
    memcpy(frame, built, length);
    check_request(world.now_ms, &requester, frame, length);
    free(frame);
}

static void link_event(struct input *input, uint8_t phy)
{
    uint8_t how = take(input);
    const struct smpzone_attached attached = {
        .sas_address = how & 3,
        .identify = {.requested_inside_zpsds = (how & 4) != 0,
                     .inside_zpsds_persistent = (how & 8) != 0},
        .sata = (how & 16) != 0,
        .sata_maybe_replaced = (how & 8) != 0,
    };
    enum smpzone_status status = SMPZONE_OK;

    if (how >> 5 < 4) {
        status = smpzone_expander_link_reset(world.expander, phy, &attached);
    } else if (how >> 5 < 6) {
        status = how >> 5 == 4 ? smpzone_expander_link_lost(world.expander, phy)
                               : smpzone_expander_phy_disabled(world.expander, phy);
    } else {
        status = how >> 5 == 6 ? smpzone_expander_set_vacant(world.expander, phy, attached.sata)
                               : smpzone_expander_forward_broadcast(world.expander, phy,
                                                                    SMPZONE_BROADCAST_CHANGE);
    }
    REQUIRE((status == SMPZONE_OK) == (phy < world.phys));
    check_event(0, phy);
}

static void disturb_storage(struct input *input, uint8_t how)
{
    world.load_disturbed = true;
    world.nor.slow = (how & 1) != 0;
    if ((how & 2) != 0) {
        world.nor.calls_until_failure = take(input);
        world.nor.failures_in_a_row = how >> 3;
        world.nor.failure_lands = (how & 4) != 0;
    } else if ((how & 4) != 0) {
        world.nor.bytes_until_cut = (long)take(input) * 256;
        world.nor.bytes_until_cut += take(input);
        world.nor.tear = (enum nor_tear)(take(input) % TEARS);
    }
}

static void firmware_event(uint8_t how)
{
    unsigned settings = 0;

    if (how < 8) {
        (void)smpzone_expander_set_presence(world.expander, (how & 1) != 0);
        world.slow_activation = (how & 2) != 0;
        world.bad_description = (how & 4) != 0;
    } else if (how < 12) {
        smpzone_expander_activation_done(world.expander);
    } else if ((how < 14 ? smpzone_expander_reduced_functionality(world.expander)
                         : smpzone_expander_restore_defaults(world.expander)) == SMPZONE_OK) {
        settings = SMPZONE_SETTING_ALL;
    }
    check_event(settings, SMPZONE_PHY_SELF);
    poll_once();
}

static void take_step(struct input *input)
{
    uint8_t step = take(input);

    switch (step & 15) {
    case 10:
        link_event(input, step >> 4);
        break;
    case 11:
        world.now_ms += (step >> 4) * 50U;
        poll_once();
        break;
    case 12:
        run_storage(step >> 4 == 0 ? 1000 : take(input));
        break;
    case 13:
        disturb_storage(input, step >> 4);
        break;
    case 14:
        firmware_event(step >> 4);
        break;
    case 15:
        power_on();
        run_storage(step >> 4 == 0 ? 1000 : step >> 4);
        break;
    default:
        send_request(input, step);
    }
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    static const struct smpzone_expander_ops ops = {
        .discover = discover, .activate = activate, .broadcast = broadcast, .loaded = loaded};
    struct input input = {data, size};
    uint8_t kind = take(&input);
    uint8_t more = take(&input);
    struct smpzone_password password = take_password(&input);
    enum smpzone_revision revision = revision_from(kind);

    world.config = (struct smpzone_expander_config){
        .ops = &ops,
        .storage = &nor_storage,
        .context = &world,
        .default_password = &password,
        .zone_groups = (kind & 4) != 0 && revision != SMPZONE_REVISION_2006 ? 256 : 128,
        .revision = (uint8_t)revision,
        .savable = kind >> 4,
        .default_zoning_enabled = (kind & 8) != 0,
        .physical_presence_supported = (more & 0x80) != 0,
    };
    world.phys = (more & 15U) % PHYS_MOST + 1;
    world.size = SMPZONE_EXPANDER_SIZE(world.config.zone_groups, world.phys, world.config.savable);
    world.memory = exactly(world.size);
    world.now_ms = UINT32_MAX - 120; /* about to wrap */
    world.slow_activation = world.bad_description = false;
    nor_init(&world.nor,
             SMPZONE_STORE_SLOT_SIZE(world.config.zone_groups, world.phys, world.config.savable));
    power_on();
    run_storage(1000);
    for (unsigned steps = 0; steps < STEPS_MAX && input.size != 0; steps++) {
        take_step(&input);
    }
    free(world.memory);
    return 0;
}
