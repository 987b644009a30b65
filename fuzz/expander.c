/*
 * The stateful expander. Input: a configuration, then steps: frames from several initiators, link
 * events, time, callback failures, power cuts, and what firmware does of its own accord. Besides
 * the checks here, an expander of revision `sas2` is held to tests/intent/check.
 */
#include "expander_world.h"

#define STEPS_MAX 256U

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
    check_routes_answer(frame, length);
    check_firmwares_questions(&requester, port >> 4);
    free(frame);
}

/* Of the types, only Broadcast (Change) is counted, and Zone Activate is not firmware's to send. */
static void originate(uint8_t phy, unsigned type)
{
    uint8_t port = phy == 15 ? SMPZONE_PHY_SELF : phy;
    bool valid =
        (port < world.phys || port == SMPZONE_PHY_SELF) && type < SMPZONE_BROADCAST_ZONE_ACTIVATE;
    unsigned count = world.expander->change_count;
    enum smpzone_status status = smpzone_expander_originate_broadcast(
        world.expander, port, (enum smpzone_broadcast_type)type);

    REQUIRE((status == SMPZONE_OK) == valid);
    REQUIRE((world.expander->change_count != count) == (valid && type == SMPZONE_BROADCAST_CHANGE));
    check_event(0, SMPZONE_PHY_SELF);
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

    if (how >> 4 == 15) {
        originate(phy, how & 15U);
        return;
    }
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
    if (status == SMPZONE_OK && how >> 5 < 4) {
        intent_link_reset(phy, &attached);
    } else if (status == SMPZONE_OK && how >> 5 < 6) {
        intent_link_lost(phy, how >> 5 == 5);
    }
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
        if (smpzone_expander_set_presence(world.expander, (how & 1) != 0) == SMPZONE_OK) {
            intent_presence((how & 1) != 0);
        }
        world.slow_activation = (how & 2) != 0;
        world.bad_description = (how & 4) != 0;
    } else if (how < 12) {
        smpzone_expander_activation_done(world.expander);
    } else if (how < 14) {
        if (smpzone_expander_reduced_functionality(world.expander) == SMPZONE_OK) {
            settings = SMPZONE_SETTING_ALL;
            intent_reduced_functionality();
        }
    } else if (smpzone_expander_restore_defaults(world.expander) == SMPZONE_OK) {
        settings = SMPZONE_SETTING_ALL;
        world.clearing = true;
        intent_factory_reset();
    }
    check_event(settings, SMPZONE_PHY_SELF);
    poll_once();
}

static void take_step(struct input *input)
{
    uint8_t step = take(input);

    switch (step & 15) {
    case 9:
        service_step(input, step >> 4);
        break;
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
    struct input input = {data, size};

    world_begin(&input);
    run_storage(1000);
    for (unsigned steps = 0; steps < STEPS_MAX && input.size != 0; steps++) {
        take_step(&input);
        check_world();
    }
    free(world.memory);
    return 0;
}
