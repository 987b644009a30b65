/* The stateful fuzzer's steps that are firmware's own doing. */
#include "expander_world.h"

#define BLOB_SIZE SMPZONE_LIVE_STATE_SIZE(SMPZONE_GROUPS_MAX, PHYS_MOST, SMPZONE_SETTING_ALL)
#define AT_NAMES 67U /* see docs/storage-format.md */
#define AFTER_NAMES 83U

static void set_profile(struct input *input)
{
    static uint8_t rows[SMPZONE_GROUPS_MAX * SMPZONE_ROW_SIZE(SMPZONE_GROUPS_MAX)];
    struct smpzone_phy_info phys[PHYS_MOST] = {{0}};
    struct smpzone_pair pair = {0};
    uint8_t masks = take(input);
    uint8_t how = take(input);
    bool was_locked = world.expander->lock.held;
    struct smpzone_profile profile = {.pairs = &pair,
                                      .phys = phys,
                                      .pair_count = how & 1,
                                      .settings = masks & 15,
                                      .save = masks >> 4,
                                      .zoning_enabled = (how & 2) != 0};

    pair.a = take(input);
    pair.b = take(input);
    phys[0].zone_group = pair.a;
    phys[0].requested_inside_zpsds = (how & 4) != 0;
    if ((how & 8) != 0) { /* the saved table, perhaps with one byte spoilt */
        REQUIRE(smpzone_expander_get_rows(world.expander, SMPZONE_REPORT_SAVED, 0,
                                          world.config.zone_groups, rows,
                                          sizeof rows) == SMPZONE_OK);
        rows[(size_t)pair.b * 8] ^= how >> 4;
        profile.table = rows;
    }
    bool done = smpzone_expander_set_profile(world.expander, &profile) == SMPZONE_OK;
    REQUIRE(!done || (!was_locked && !world.refuses));
    REQUIRE(!done || (profile.settings & SMPZONE_SETTING_PHYS) == 0 ||
            world.expander->current.phys[0].group == pair.a);
    if (done) {
        intent_profile(&profile);
    }
    check_event(done ? profile.settings : 0, SMPZONE_PHY_SELF);
}

static void set_password(struct input *input, bool save)
{
    const struct smpzone_password password = take_password(input);
    bool done = smpzone_expander_set_password(world.expander, &password, save) == SMPZONE_OK;

    REQUIRE(!done || same_bytes(&world.expander->current.password, &password, sizeof password));
    if (done) {
        intent_password(&password, save);
    }
    check_event(done ? SMPZONE_SETTING_PASSWORD : 0, SMPZONE_PHY_SELF);
}

/* To firmware with one more phy, or with 256 groups. */
static void update(bool more_groups)
{
    if (more_groups && world.config.revision != SMPZONE_REVISION_2006) {
        world.config.zone_groups = 256;
    } else if (world.phys < PHYS_MOST) {
        world.phys++;
    }
}

/* Changes a byte, and repairs the CRC so that the checks behind it are reached. */
static void spoil(struct input *input, uint8_t *blob, size_t length)
{
    size_t offset = take(input);

    offset = (offset + 256U * (size_t)take(input)) % length;
    blob[offset] = take(input);
    unsigned long crc = smpzone_crc32(0, blob, (unsigned)length - 4U);
    for (size_t i = 0; i < 4; i++) {
        blob[length - 1 - i] = (uint8_t)(crc >> (8 * i));
    }
}

/* Otherwise the load after an import learns what storage holds, and the next state names that. */
static bool names_one_record(void)
{
    const uint64_t *names = world.expander->store.names;

    return world.config.savable == 0 || (names[0] != NAME_UNKNOWN && names[0] == names[1]);
}

/* The CRC is left out too, since it covers the names. */
static bool same_but_for_names(const uint8_t *a, const uint8_t *b, size_t length)
{
    return same_bytes(a, b, AT_NAMES) &&
           same_bytes(&a[AFTER_NAMES], &b[AFTER_NAMES], length - SMPZONE_CRC_SIZE - AFTER_NAMES);
}

static void restart_warm(struct input *input)
{
    static uint8_t exported[BLOB_SIZE];
    uint8_t how = take(input);
    bool updates = (how & 1) != 0;
    bool spoils = (how & 4) != 0;
    size_t length = 0;

    poll_once(); /* so that a lock whose time is up has gone */
    if (smpzone_expander_export(world.expander, world.now_ms, exported, sizeof exported, &length) !=
        SMPZONE_OK) {
        return;
    }
    intent_exported();
    bool must_return_as_it_was = !updates && !spoils && !waits_for_a_load();
    bool is_named = names_one_record();
    uint8_t *blob = memcpy(exactly(length), exported, length);
    if (updates) {
        update((how & 2) != 0);
    }
    if (spoils) {
        spoil(input, blob, length);
    }
    world.now_ms += how * 1000U;
    power_on();
    enum smpzone_status status =
        smpzone_expander_import(world.expander, world.now_ms, blob, length);
    REQUIRE(status == SMPZONE_OK || (spoils && world.expander->current.enabled &&
                                     world.expander->current.phys[0].group == 0));
    if (status == SMPZONE_OK && spoils) {
        intent_lose_track();
    } else if (status == SMPZONE_OK) {
        intent_imported();
    }
    world.logs_as_held = world.expander->lock.held;
    check_import();
    run_storage((how & 8) != 0 ? 1 : 1000);
    size_t again = 0;
    if (must_return_as_it_was &&
        smpzone_expander_export(world.expander, world.now_ms, blob, length, &again) == SMPZONE_OK &&
        !smpzone_failed_closed(world.expander)) {
        REQUIRE(again == length && same_but_for_names(blob, exported, length));
        REQUIRE(!is_named || same_bytes(blob, exported, length));
    }
    free(blob);
}

/* Whatever the table holds, nothing gets out by a boundary phy that the phy's own group forbids. */
static void change_route(struct input *input, uint8_t how)
{
    uint8_t choice = take(input);
    uint8_t address = choice % 8U;
    uint8_t phy = choice >> 4;
    uint8_t group = take(input);

    if (how < 2) {
        (void)smpzone_routes_add(world.routes, address, phy, group);
    } else if (how == 2) {
        smpzone_routes_remove(world.routes, address);
    } else {
        smpzone_routes_remove_phy(world.routes, phy);
    }
    for (uint8_t source = 0; source < (uint8_t)world.phys; source++) {
        enum smpzone_verdict verdict =
            smpzone_routes_connect(world.routes, source, group, address, &phy);

        REQUIRE((verdict == SMPZONE_OPEN_NO_ROUTE) == (phy == SMPZONE_PHY_SELF));
        REQUIRE(phy == SMPZONE_PHY_SELF || world.expander->links[phy].inside ||
                verdict == smpzone_expander_connect(world.expander, source, group, phy));
    }
}

void service_step(struct input *input, uint8_t how)
{
    if (how < 4) {
        change_route(input, how);
    } else if (how < 7) {
        set_profile(input);
    } else if (how < 9) {
        set_password(input, how == 8);
    } else if (how == 9) {
        (void)smpzone_expander_break_lock(world.expander);
    } else if (how == 10) {
        world.refuses = !world.refuses;
    } else if (how == 11) {
        bool began = smpzone_expander_reload(world.expander) == SMPZONE_OK;
        if (began) {
            intent_reloading();
        }
        check_event(began ? SMPZONE_SETTING_ENABLED | SMPZONE_SETTING_PHYS : 0, SMPZONE_PHY_SELF);
    } else if (how < 14) {
        restart_warm(input);
    } else {
        update(how == 15);
        power_on();
    }
    poll_once();
}

void check_routes_answer(const uint8_t *frame, size_t length)
{
    uint8_t bytes[SMPZONE_FRAME_MAX];
    struct smpzone_response response;
    size_t size = 0;

    if (smpzone_routes_handle(world.routes, frame, length, bytes, sizeof bytes, &size) ==
        SMPZONE_OK) {
        REQUIRE(smpzone_response_decode((enum smpzone_revision)world.config.revision, bytes, size,
                                        &response) == SMPZONE_OK);
        REQUIRE(response.function == SMPZONE_FN_REPORT_ROUTES &&
                response.body.report_routes.descriptors.count <= ROUTES_MOST);
    }
}

void check_firmwares_questions(const struct smpzone_requester *requester, uint8_t phy)
{
    const struct smpzone_expander *expander = world.expander;
    bool reaches = smpzone_expander_connect(expander, requester->phy, requester->source_zone_group,
                                            phy) == SMPZONE_OPEN_ACCEPT;

    REQUIRE(smpzone_expander_may_control_phy(expander, requester, phy) ==
            (reaches || smpzone_expander_may_configure(expander, requester)));
    REQUIRE(smpzone_expander_forwarded_group(expander, requester->phy, requester->source_zone_group,
                                             phy) == 0 ||
            expander->links[phy].inside);
}
