/*
 * The manager against hostile expanders. Two real ones are cabled together, and the input says
 * their revision and what becomes of each response. The last trick in it goes on for ever. The
 * manager must end all the same.
 */
#include "fuzz.h"

#include "../tests/support/nor.h"

#define MEMBERS 2U
#define PHYS 4U
#define HOST 0xA0U
#define LINK_PHY 1U
#define FRAMES_MAX 200000UL /* far more than every stage, undone, with each wait at its limit */

struct shelf {
    struct nor nor;
    struct smpzone_expander *expander;
    uint8_t memory[SMPZONE_EXPANDER_SIZE(256, PHYS, SMPZONE_SETTING_ALL)];
    struct smpzone_client client;
    struct smpzone_snapshot snapshot;
    struct smpzone_zoning wanted;
};

static struct shelf shelves[MEMBERS];
static struct input script;
static unsigned long frames;

/* What is done to the responses of one function, or of all, after some honest ones. */
static struct {
    uint8_t honest;
    uint8_t kind;
    uint8_t function;
    uint8_t offset;
    uint8_t value;
} trick;

static uint64_t address_of(const struct shelf *shelf)
{
    return 0x100U + (uint64_t)(shelf - shelves);
}

static void discover(void *context, uint8_t phy, struct smpzone_discover_response *response)
{
    const struct shelf *shelf = context;

    response->attached_device_type = phy == LINK_PHY ? SMPZONE_DEVICE_EXPANDER : SMPZONE_DEVICE_END;
    response->attached_sas_address =
        phy == LINK_PHY ? address_of(shelf) ^ 1U : HOST + phy + 8U * (shelf != shelves);
    response->attached_phy_identifier = phy;
    response->attached_initiator = phy == 0 ? SMPZONE_PROTOCOL_SSP : 0;
}

static void reset_link(void)
{
    struct smpzone_attached seen[MEMBERS] = {{0}};

    for (size_t i = 0; i < MEMBERS; i++) {
        seen[i ^ 1].sas_address = address_of(&shelves[i]);
        (void)smpzone_expander_get_identify(shelves[i].expander, LINK_PHY, &seen[i ^ 1].identify);
    }
    for (size_t i = 0; i < MEMBERS; i++) {
        (void)smpzone_expander_link_reset(shelves[i].expander, LINK_PHY, &seen[i]);
    }
}

static void settle(const struct shelf *shelf)
{
    while (smpzone_expander_poll(shelf->expander, 0) == 0) {
    }
}

static enum smpzone_status play_trick(uint8_t *response, size_t *length)
{
    if (trick.kind % 8 == 0 && script.size != 0) {
        take_bytes(&script, (uint8_t *)&trick, sizeof trick);
        trick.kind |= 1;
    }
    if (trick.honest != 0 || trick.kind == 0 ||
        ((trick.kind & 0x80) != 0 && trick.function != response[1])) {
        trick.honest = (uint8_t)(trick.honest - (trick.honest != 0));
        return SMPZONE_OK;
    }
    unsigned what = trick.kind >> 3 & 7;
    trick.kind = (uint8_t)(trick.kind - (script.size != 0));
    if (what == 1) {
        *length = (size_t)trick.offset * 5;
    } else if (what == 2) {
        response[2] = trick.value;
    } else if (what == 3) {
        memset(&response[trick.offset], trick.value, SMPZONE_FRAME_MAX - trick.offset);
    } else if (what > 3) {
        response[trick.offset + 256U * (what - 4)] ^= trick.value;
    }
    return what == 0 ? SMPZONE_E_TRANSPORT : SMPZONE_OK;
}

static enum smpzone_status exchange(void *context, const uint8_t *request, size_t request_length,
                                    uint8_t *response, size_t *response_length)
{
    struct shelf *shelf = context;
    const struct smpzone_requester host = {.sas_address = HOST, .phy = SMPZONE_PHY_SELF};

    REQUIRE(++frames < FRAMES_MAX);
    REQUIRE(request_length + SMPZONE_CRC_SIZE <= 1020);
    if (smpzone_expander_handle(shelf->expander, 0, &host, request, request_length, response,
                                SMPZONE_FRAME_MAX, response_length) == SMPZONE_NOT_MINE) {
        REQUIRE(request[1] == SMPZONE_FN_PHY_CONTROL);
        (void)smpzone_response_encode_header(shelf->client.revision, request,
                                             SMPZONE_RESULT_ACCEPTED, response);
        reset_link();
    }
    settle(shelf);
    *response_length = SMPZONE_FRAME_MAX;
    return play_trick(response, response_length);
}

static void wait_ms(void *context, uint32_t ms)
{
    (void)context;
    REQUIRE(ms != 0 && ++frames < FRAMES_MAX);
}

static void power_on(struct shelf *shelf, uint8_t revision, bool wide)
{
    static const struct smpzone_transport transport = {.exchange = exchange, .wait = wait_ms};
    static const struct smpzone_expander_ops ops = {.discover = discover};
    const struct smpzone_expander_config config = {.ops = &ops,
                                                   .storage = &nor_storage,
                                                   .context = shelf,
                                                   .revision = revision,
                                                   .zone_groups = wide ? 256 : 128,
                                                   .savable = SMPZONE_SETTING_ALL};

    nor_init(&shelf->nor, SMPZONE_STORE_SLOT_SIZE(config.zone_groups, PHYS, config.savable));
    REQUIRE(smpzone_expander_init(&shelf->expander, shelf->memory, sizeof shelf->memory, PHYS,
                                  &config) == SMPZONE_OK);
    settle(shelf);
    smpzone_client_init(&shelf->client, &transport, shelf, address_of(shelf), HOST);
    shelf->client.revision = revision;
}

static struct smpzone_member plan_for(struct shelf *shelf, bool save, uint8_t host_group)
{
    struct smpzone_zoning *wanted = &shelf->wanted;

    *wanted = shelf->snapshot.current;
    wanted->enabled = true;
    wanted->phys[LINK_PHY] = (struct smpzone_phy_info){.zone_group = SMPZONE_GROUP_OPEN,
                                                       .requested_inside_zpsds = true,
                                                       .inside_zpsds_persistent = true};
    wanted->phys[0].zone_group = host_group;
    (void)smpzone_table_set_pair(&wanted->table, host_group, 100, true);
    return (struct smpzone_member){.client = &shelf->client,
                                   .before = &shelf->snapshot,
                                   .wanted = wanted,
                                   .wanted_saved = save ? wanted : NULL};
}

static bool rezone(uint8_t choice, uint8_t host_group)
{
    static struct smpzone_reach reach[MEMBERS];
    struct smpzone_member members[MEMBERS];
    bool save = (choice & 8) != 0;
    const struct smpzone_apply_options options = {.timeout_ms = 400,
                                                  .inactivity_limit = 4,
                                                  .reset_links = (choice & 1) != 0,
                                                  .verify_changes_only = (choice & 2) != 0};

    for (size_t i = 0; i < MEMBERS; i++) {
        if (smpzone_manager_read(&shelves[i].client, save ? SMPZONE_SETTING_ALL : 0,
                                 &shelves[i].snapshot) != SMPZONE_OK) {
            return false;
        }
        members[i] = plan_for(&shelves[i], save, host_group);
    }
    REQUIRE(smpzone_manager_predict(members, MEMBERS, (enum smpzone_moment)(choice & 1),
                                    (struct smpzone_place){0}, reach) == SMPZONE_OK);
    return smpzone_manager_apply(members, MEMBERS, &options) == SMPZONE_OK;
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    static const struct smpzone_password passwords[2] = {{{0}}, {{1}}};
    enum smpzone_outcome saved = SMPZONE_OUTCOME_UNKNOWN;

    script = (struct input){data, size};
    uint8_t choice = take(&script);
    uint8_t revision = (uint8_t)revision_from(choice >> 6U);
    bool honest = script.size == 0;

    frames = 0;
    memset(&trick, 0, sizeof trick);
    power_on(&shelves[0], revision, revision == SMPZONE_REVISION_SAS2 && (choice & 4) != 0);
    power_on(&shelves[1], revision, false);
    reset_link();
    bool ok = rezone(choice, 8) && ((choice & 32) == 0 || rezone(choice, 9)) &&
              smpzone_manager_change_password(&shelves[0].client, &passwords[0], &passwords[1],
                                              (choice & 16) != 0 ? &saved : NULL) == SMPZONE_OK;
    REQUIRE(ok || !honest);
    return 0;
}
