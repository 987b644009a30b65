/* Firmware's callbacks, and what they may be told. */
#include "expander_world.h"

#include "model/matrix.h"

struct world world;

/* Digests of what a load may find: the last record known to be whole, and those begun since. */
static struct {
    struct smpzone_geometry geometry; /* of the first firmware, which every update includes */
    unsigned long digests[512];
    size_t count;
    bool has_save_under_way;
} durable;

/* It is mostly the same table as the last time. */
static unsigned long digest_of_table(const uint32_t *table)
{
    static uint32_t last[MATRIX_WORDS(SMPZONE_GROUPS_MAX)];
    static size_t last_size;
    static unsigned long digest;
    size_t size = MATRIX_WORDS(durable.geometry.groups) * sizeof *table;

    if (size != last_size || !same_bytes(table, last, size)) {
        memcpy(last, table, size);
        last_size = size;
        digest = smpzone_crc32(0, (const uint8_t *)table, (unsigned)size);
    }
    return digest;
}

static unsigned long digest_of(const struct smpzone_values *values, const uint32_t *table)
{
    unsigned settings = durable.geometry.settings;
    unsigned long crc = (settings & SMPZONE_SETTING_TABLE) != 0 ? digest_of_table(table) : 0;

    if ((settings & SMPZONE_SETTING_ENABLED) != 0) {
        const uint8_t enabled = values->enabled;

        crc = smpzone_crc32(crc, &enabled, 1);
    }
    if ((settings & SMPZONE_SETTING_PHYS) != 0) {
        crc = smpzone_crc32(crc, (const uint8_t *)values->phys, 2U * durable.geometry.phys);
    }
    if ((settings & SMPZONE_SETTING_PASSWORD) != 0) {
        crc = smpzone_crc32(crc, values->password.bytes, SMPZONE_PASSWORD_SIZE);
    }
    return crc;
}

static void note_stored_values(void)
{
    durable.digests[0] = digest_of(&world.expander->stored, world.expander->tables.stored);
    durable.count = 1;
    world.clearing = false;
}

static void note_any_new_save(void)
{
    const struct smpzone_expander *expander = world.expander;
    bool has_table = (expander->saving.in_flight & SMPZONE_SETTING_TABLE) != 0;

    if (expander->saving.in_flight != 0 && !durable.has_save_under_way) {
        REQUIRE(durable.count < sizeof durable.digests / sizeof durable.digests[0]);
        durable.digests[durable.count++] = digest_of(
            &expander->writing, has_table ? expander->tables.pending : expander->tables.stored);
        durable.has_save_under_way = true;
    }
}

static void saved(void *context, enum smpzone_status status)
{
    (void)context;
    intent_saved(status);
    durable.has_save_under_way = false;
    if (status == SMPZONE_OK) {
        note_stored_values();
    }
}

/* What was imported may outlast a fault, and so may a password that is built in. */
static void check_closed(void)
{
    const struct smpzone_expander *expander = world.expander;
    const struct smpzone_password *password = &expander->current.password;
    bool is_fixed = !smpzone_can_save(expander, SMPZONE_SETTING_PASSWORD) &&
                    !smpzone_password_is_zero(password) &&
                    same_bytes(password, world.config.default_password, sizeof *password);

    REQUIRE(smpzone_password_is_disabled(password) || is_fixed || expander->start == START_WARM);
    if (smpzone_runs_on_import(expander)) {
        return;
    }
    REQUIRE(expander->current.enabled);
    for (uint8_t phy = 0; phy < (uint8_t)world.phys; phy++) {
        REQUIRE(smpzone_expander_connect(expander, phy, 1, 0) == SMPZONE_OPEN_ZONE_VIOLATION);
    }
}

/* No cut and no failed save may damage or lose what is stored, but in a factory reset's last
 * resort. */
static void loaded(void *context, enum smpzone_status status)
{
    (void)context;
    intent_loaded(status);
    if (status != SMPZONE_OK) {
        REQUIRE(status == SMPZONE_E_STORAGE ? world.load_disturbed
                                            : status == SMPZONE_E_RECORD_DAMAGED && world.clearing);
        check_closed();
        return;
    }
    unsigned long digest = digest_of(&world.expander->stored, world.expander->tables.stored);
    bool expected = durable.count == 0 || world.clearing;
    for (size_t i = 0; i < durable.count; i++) {
        expected = expected || digest == durable.digests[i];
    }
    REQUIRE(expected);
    struct smpzone_values current = world.expander->current;
    if (world.keeps_password) {
        current.password = world.expander->stored.password;
    }
    REQUIRE(world.expander->start == START_WARM ||
            digest == digest_of(&current, world.expander->tables.current));
    bool was_clearing = world.clearing; /* whose half-erased slot may yet tell */
    note_stored_values();
    world.clearing = was_clearing;
}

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

static void check_changes(void)
{
    uint8_t rows[2][32 * SMPZONE_ROW_SIZE(SMPZONE_GROUPS_MAX)];
    size_t size = SMPZONE_ROW_SIZE(world.config.zone_groups);
    struct smpzone_changes changes;

    smpzone_expander_get_changes(world.expander, &changes);
    for (unsigned band = 0; band < world.config.zone_groups / 32U; band++) {
        for (unsigned type = 0; type < 2; type++) {
            REQUIRE(smpzone_expander_get_rows(world.expander, (enum smpzone_report_type)type,
                                              band * 32, 32, rows[type],
                                              sizeof rows[0]) == SMPZONE_OK);
        }
        for (size_t i = 0; i < 32; i++) {
            REQUIRE(same_bytes(&rows[0][i * size], &rows[1][i * size], size) ==
                    ((changes.rows[band] >> i & 1U) == 0));
        }
    }
}

static void event(void *context, const struct smpzone_event *what)
{
    (void)context;
    intent_event(what);
    if (what->type == SMPZONE_EVENT_LOCK_GRANTED) {
        REQUIRE(!world.logs_as_held && what->lock_holder == what->requester.sas_address);
        world.logs_as_held = true;
    } else if (what->type >= SMPZONE_EVENT_LOCK_EXPIRED && what->type <= SMPZONE_EVENT_UNLOCKED) {
        REQUIRE(world.logs_as_held != world.logs_a_profile);
        world.logs_as_held = world.logs_a_profile = false;
    } else if (what->type == SMPZONE_EVENT_ACTIVATE) {
        REQUIRE(!world.refuses && what->by_host == world.logs_as_held);
        world.logs_a_profile = !what->by_host;
        check_changes();
    } else if (what->type == SMPZONE_EVENT_ACTIVATE_REFUSED) {
        world.logs_a_profile = !what->by_host;
    } else if (what->type == SMPZONE_EVENT_IMPORT_DROPPED) {
        world.keeps_password = false;
    }
}

static bool approve(void *context, const struct smpzone_event *what)
{
    (void)context;
    intent_approval(world.expander, what, !world.refuses);
    return !world.refuses;
}

void check_world(void)
{
    const struct smpzone_lock *lock = &world.expander->lock;
    const char *against_intent = intent_check(world.expander);

    if (against_intent != NULL) {
        fprintf(stderr, "%s\n", against_intent);
    }
    REQUIRE(against_intent == NULL);
    REQUIRE(world.logs_as_held == (lock->held && !lock->local));
    REQUIRE(world.logs_a_profile == lock->local);
    REQUIRE(!lock->local || world.expander->applying);
    REQUIRE(world.nor.rewrites == 0);
}

static bool has_reset_due(void)
{
    for (unsigned phy = 0; phy < world.phys; phy++) {
        if (world.expander->links[phy].resets_due != 0) {
            return true;
        }
    }
    return false;
}

bool waits_for_a_load(void)
{
    const struct smpzone_expander *expander = world.expander;
    bool fault_left_work =
        expander->saving.awaited != 0 || has_reset_due() || expander->store.names_are_hearsay;

    /* A save can end the fault, and the next load still breaks a lock that staged during it. */
    return expander->lock.staged_blind || (smpzone_failed_closed(expander) && fault_left_work);
}

/* A poll changes current values only where they were waiting for storage, or came from an import
 * that it drops. */
void poll_once(void)
{
    const struct smpzone_expander *expander = world.expander;
    bool was_warm = expander->start == START_WARM;
    unsigned awaited = expander->saving.loading ? expander->saving.awaited : 0;
    unsigned due = has_reset_due() ? SMPZONE_SETTING_PHYS : 0;

    note_any_new_save();
    world.keeps_password = was_warm && (awaited & SMPZONE_SETTING_PASSWORD) == 0;
    (void)smpzone_expander_poll(world.expander, world.now_ms);
    bool dropped = was_warm && expander->start == START_DROPPED;
    check_event(dropped ? SMPZONE_SETTING_ALL : due | (expander->saving.loading ? 0 : awaited),
                SMPZONE_PHY_SELF);
}

void run_storage(unsigned steps)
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

/* Group 127 reaches group 2. */
static const uint8_t *lax_table(unsigned groups)
{
    static struct {
        bool is_made;
        uint8_t rows[SMPZONE_GROUPS_MAX * SMPZONE_ROW_SIZE(SMPZONE_GROUPS_MAX)];
    } tables[2];
    static uint32_t matrix[MATRIX_WORDS(SMPZONE_GROUPS_MAX)];
    size_t width = groups == SMPZONE_GROUPS_MAX;

    if (!tables[width].is_made) {
        smpzone_matrix_reset(matrix, groups);
        smpzone_matrix_allow(matrix, 127, SMPZONE_GROUP_MANAGEMENT);
        smpzone_matrix_get_rows(matrix, groups, 0, groups, tables[width].rows);
        tables[width].is_made = true;
    }
    return tables[width].rows;
}

/* The odd phys are in group 127. */
static void use_lax_defaults(void)
{
    static struct smpzone_phy_info phys[PHYS_MOST];

    for (size_t phy = 1; phy < PHYS_MOST; phy += 2) {
        phys[phy].zone_group = 127;
    }
    world.config.default_table = lax_table(world.config.zone_groups);
    world.config.default_phys = phys;
}

void power_on(void)
{
    static uint8_t routes[SMPZONE_ROUTES_SIZE(ROUTES_MOST, PHYS_MOST)];
    const struct smpzone_expander_config *config = &world.config;
    size_t size = SMPZONE_EXPANDER_SIZE(config->zone_groups, world.phys, config->savable);
    size_t routes_size = SMPZONE_ROUTES_SIZE(ROUTES_MOST, world.phys);

    if (config->default_phys != NULL) {
        use_lax_defaults(); /* anew, since an update may have widened the rows */
    }
    nor_power_on(&world.nor);
    world.nor.slot_size = SMPZONE_STORE_SLOT_SIZE(config->zone_groups, world.phys, config->savable);
    world.load_disturbed = durable.has_save_under_way = false;
    world.logs_as_held = world.logs_a_profile = false;
    free(world.memory);
    world.memory = exactly(size);
    REQUIRE(smpzone_expander_init(&world.expander, world.memory, size, world.phys, config) ==
            SMPZONE_OK);
    REQUIRE(smpzone_routes_init(&world.routes, &routes[sizeof routes - routes_size], routes_size,
                                ROUTES_MOST, world.expander) == SMPZONE_OK);
    intent_started(config, world.phys);
    checks_begin(world.expander, size - (size_t)((uint8_t *)world.expander - world.memory));
}

void world_begin(struct input *input)
{
    static const struct smpzone_expander_ops ops = {.discover = discover,
                                                    .activate = activate,
                                                    .broadcast = broadcast,
                                                    .loaded = loaded,
                                                    .saved = saved,
                                                    .event = event,
                                                    .approve = approve};
    static struct smpzone_password password;
    uint8_t kind = take(input);
    uint8_t more = take(input);
    enum smpzone_revision revision = revision_from(kind);

    password = take_password(input);
    memset(&world, 0, sizeof world);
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
        .literal_link_rules = (more & 0x10) != 0,
        .accept_smaller_record = true,
    };
    if ((more & 0x20) != 0) {
        use_lax_defaults();
    }
    world.phys = (more & 15U) % PHYS_MOST + 1;
    world.now_ms = UINT32_MAX - 120; /* about to wrap */
    nor_init(&world.nor, 0);
    world.nor.has_ecc = (more & 0x40) != 0;
    durable.geometry = (struct smpzone_geometry){world.config.zone_groups, (uint8_t)world.phys,
                                                 world.config.savable};
    durable.count = 0;
    intent_begin(&world.nor);
    if (revision != SMPZONE_REVISION_SAS2) {
        intent_lose_track();
    }
    power_on();
}
