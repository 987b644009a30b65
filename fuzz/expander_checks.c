#include "expander_checks.h"

#include "expander_world.h"

#include "model/matrix.h"

static struct smpzone_expander *live;
static size_t live_size;

/* The expander as it was. Its pointers still lead into the live one: follow them with was(). */
static union {
    uint64_t alignment;
    uint8_t bytes[MEMORY_SIZE];
} copy;
#define BEFORE ((const struct smpzone_expander *)(const void *)&copy)

static const void *was(const void *pointer)
{
    return &copy.bytes[(const uint8_t *)pointer - (const uint8_t *)live];
}

void checks_begin(struct smpzone_expander *expander, size_t size)
{
    live = expander;
    live_size = size;
    memcpy(&copy, live, live_size);
}

/* Only the blocks on the diagonal hold both ZP[a,b] and ZP[b,a]. */
static void check_symmetry(const uint32_t *table)
{
    for (size_t word = 0; word < ROW_WORDS(live->geometry.groups); word++) {
        const uint32_t *block = &table[smpzone_matrix_index(32U * word, word)];

        for (unsigned row = 0; row < 32; row++) {
            for (uint32_t left = block[row]; left != 0; left &= left - 1U) {
                REQUIRE((block[__builtin_ctz(left)] >> row & 1U) != 0);
            }
        }
    }
}

/* Group 1 reaches all, and the other fixed groups only group 1. By symmetry so do the columns. */
static void check_fixed_rows(const uint32_t *table)
{
    for (uint32_t left = FIXED_COLUMNS; left != 0; left &= left - 1U) {
        unsigned group = (unsigned)__builtin_ctz(left);

        for (size_t word = 0; word < ROW_WORDS(live->geometry.groups); word++) {
            uint32_t only_open = word == 0 ? OPEN_COLUMN : 0;

            REQUIRE(table[smpzone_matrix_index(group, word)] ==
                    (group == SMPZONE_GROUP_OPEN ? UINT32_MAX : only_open));
        }
    }
}

/* It runs four times after each poll, and a sanitizer's memcmp() would take a quarter of the run.
 */
__attribute__((no_sanitize("address", "undefined"))) static bool
same_words(const uint32_t *a, const uint32_t *b, size_t count)
{
    uint32_t differences = 0;

    for (size_t i = 0; i < count; i++) {
        differences |= a[i] ^ b[i];
    }
    return differences == 0;
}

static void keep_copy(const void *start, const void *end)
{
    size_t offset = (size_t)((const uint8_t *)start - (const uint8_t *)live);

    memcpy(&copy.bytes[offset], start, (size_t)((const uint8_t *)end - (const uint8_t *)start));
}

/* Brings the table's copy up to date, and says whether it had changed. One that was in use before,
 * and has not changed, has been checked. */
static bool check_table(const uint32_t *table, bool in_use, bool was_in_use)
{
    if (table == NULL) {
        return false;
    }
    size_t words = MATRIX_WORDS(live->geometry.groups);
    bool has_changed = !same_words(table, was(table), words);

    if (in_use && (has_changed || !was_in_use)) {
        check_symmetry(table);
        check_fixed_rows(table);
    }
    if (has_changed) {
        keep_copy(table, &table[words]);
    }
    return has_changed;
}

static bool has_pending_table(const struct smpzone_expander *expander)
{
    return ((expander->saving.staging | expander->saving.in_flight) & SMPZONE_SETTING_TABLE) != 0;
}

void check_event(unsigned settings, unsigned phy)
{
    const struct smpzone_values *current = &live->current;
    const struct smpzone_packed_phy *old_phys = was(current->phys);
    bool table_has_changed = check_table(live->tables.current, true, true);

    REQUIRE((settings & SMPZONE_SETTING_ENABLED) != 0 ||
            current->enabled == BEFORE->current.enabled);
    REQUIRE((settings & SMPZONE_SETTING_TABLE) != 0 || !table_has_changed);
    REQUIRE((settings & SMPZONE_SETTING_PASSWORD) != 0 ||
            same_bytes(&current->password, &BEFORE->current.password, SMPZONE_PASSWORD_SIZE));
    for (unsigned i = 0; i < live->geometry.phys; i++) {
        REQUIRE((settings & SMPZONE_SETTING_PHYS) != 0 || i == phy ||
                same_bytes(&current->phys[i], &old_phys[i], sizeof *old_phys));
        REQUIRE(i == phy || !live->links[i].inside || BEFORE->links[i].inside);
        REQUIRE(current->phys[i].group < live->geometry.groups);
    }
    REQUIRE(live->change_count != 0);
    (void)check_table(live->tables.shadow, live->lock.held, BEFORE->lock.held);
    (void)check_table(live->tables.pending, has_pending_table(live), has_pending_table(BEFORE));
    (void)check_table(live->tables.stored, !live->saving.loading, !BEFORE->saving.loading);
    keep_copy(live, live->tables.current); /* all that lies before the tables, and after them */
    keep_copy(current->phys, (const uint8_t *)live + live_size);
}

void check_import(void)
{
    memcpy(&copy.bytes[offsetof(struct smpzone_expander, links)], live->links,
           live->geometry.phys * sizeof *live->links);
    check_event(SMPZONE_SETTING_ALL, SMPZONE_PHY_SELF);
}

/* Rights, worked out here from the state before the request. */

static bool had_access(const struct smpzone_requester *requester, unsigned group)
{
    const struct smpzone_packed_phy *phys = was(live->current.phys);
    const uint32_t *table = was(live->tables.current);
    unsigned source = SMPZONE_GROUP_OPEN;

    if (requester->phy != SMPZONE_PHY_SELF) {
        source = BEFORE->links[requester->phy].inside ? requester->source_zone_group
                                                      : phys[requester->phy].group;
    }
    return BEFORE->current.enabled && source < live->geometry.groups &&
           smpzone_matrix_get(table, source < group ? source : group,
                              source < group ? group : source);
}

static bool had_rights(const struct smpzone_requester *requester)
{
    return BEFORE->presence || had_access(requester, SMPZONE_GROUP_MANAGEMENT);
}

static bool held_lock(const struct smpzone_requester *requester)
{
    return BEFORE->lock.held && !BEFORE->lock.local &&
           BEFORE->lock.holder == requester->sas_address;
}

static bool knew_password(const struct smpzone_password *offered)
{
    static const uint8_t ones[] = "\xFF\xFF\xFF\xFF\xFF\xFF\xFF\xFF";

    return same_bytes(offered, &BEFORE->current.password, sizeof *offered) &&
           !(same_bytes(offered, ones, 8) &&
             same_bytes(offered->bytes, &offered->bytes[8], sizeof *offered - 8));
}

static bool nothing_changed(void)
{
    return same_bytes(live, &copy, live_size);
}

/* An activate that `approve` refuses is remembered, and leaves all else as it was. */
static void check_no_effect(bool may_be_vetoed)
{
    bool refused = live->lock.refused;

    if (may_be_vetoed && world.refuses) {
        live->lock.refused = BEFORE->lock.refused;
    }
    REQUIRE(nothing_changed());
    live->lock.refused = refused;
}

static bool is_2006_phy_zone(const struct smpzone_request *request)
{
    return live->revision == SMPZONE_REVISION_2006 &&
           request->function == SMPZONE_FN_CONFIGURE_PHYS;
}

static void check_refused(const struct smpzone_requester *requester,
                          const struct smpzone_request *request, unsigned result)
{
    const struct smpzone_lock lock = live->lock;

    if (is_2006_phy_zone(request) && held_lock(requester) && !live->saving.loading) {
        REQUIRE(lock.configuring); /* so that the client's unlock broadcasts */
        live->lock.configuring = BEFORE->lock.configuring;
    }
    if (result == SMPZONE_RESULT_BUSY && held_lock(requester)) { /* that restarts the timer */
        live->lock.since_ms = BEFORE->lock.since_ms;
    }
    check_no_effect(request->function == SMPZONE_FN_ZONE_ACTIVATE && held_lock(requester));
    live->lock.since_ms = lock.since_ms;
    live->lock.configuring = lock.configuring;
}

static unsigned check_broadcast(const struct smpzone_requester *requester,
                                const struct smpzone_request *request)
{
    bool from_neighbour = requester->phy != SMPZONE_PHY_SELF &&
                          BEFORE->links[requester->phy].inside &&
                          BEFORE->links[requester->phy].address == requester->sas_address;
    bool activates =
        request->body.zoned_broadcast.broadcast_type == SMPZONE_BROADCAST_ZONE_ACTIVATE &&
        BEFORE->lock.held && !BEFORE->lock.local && (held_lock(requester) || from_neighbour);

    REQUIRE(had_access(requester, SMPZONE_GROUP_BROADCAST));
    if (activates && !world.refuses) {
        return SHADOWED_SETTINGS;
    }
    check_no_effect(activates);
    return 0;
}

/* Returns the settings whose current values the request was entitled to change. */
static unsigned check_accepted(const struct smpzone_requester *requester,
                               const struct smpzone_request *request)
{
    if (request->function < 0x80) {
        REQUIRE(request->function != SMPZONE_FN_REPORT_PASSWORD || had_rights(requester));
        REQUIRE(nothing_changed());
        return 0;
    }
    if (is_2006_phy_zone(request) && !BEFORE->lock.held) {
        REQUIRE(!BEFORE->current.enabled || had_access(requester, SMPZONE_GROUP_MANAGEMENT));
        return SMPZONE_SETTING_PHYS;
    }
    switch (request->function) {
    case SMPZONE_FN_ZONED_BROADCAST:
        return check_broadcast(requester, request);
    case SMPZONE_FN_ZONE_LOCK:
        REQUIRE(BEFORE->lock.held
                    ? held_lock(requester)
                    : had_rights(requester) ||
                          knew_password(&request->body.zone_lock.zone_manager_password));
        return 0;
    case SMPZONE_FN_CONFIGURE_PASSWORD:
        REQUIRE(BEFORE->presence ||
                knew_password(&request->body.configure_password.zone_manager_password));
        return SMPZONE_SETTING_PASSWORD;
    default:
        REQUIRE(held_lock(requester));
        REQUIRE(request->function != SMPZONE_FN_ZONE_ACTIVATE || !world.refuses);
        return request->function == SMPZONE_FN_ZONE_ACTIVATE ? SHADOWED_SETTINGS : 0;
    }
}

struct answer {
    uint8_t bytes[SMPZONE_FRAME_MAX];
    size_t length;
};

static bool approve_quietly(void *context, const struct smpzone_event *what)
{
    (void)context;
    (void)what;
    return !world.refuses;
}

/* Asks an expander that has other passwords, and no callbacks, and then puts the real one back. */
static void ask_with_other_passwords(uint32_t now_ms, const struct smpzone_requester *requester,
                                     const uint8_t *frame, size_t length, struct answer *answer)
{
    struct smpzone_expander_ops quiet = {.report_general = live->ops->report_general,
                                         .discover = live->ops->discover,
                                         .approve = approve_quietly};
    struct smpzone_values *const sets[] = {&live->current, &live->shadow,  &live->defaults,
                                           &live->staged,  &live->writing, &live->stored};

    for (size_t i = 0; i < sizeof sets / sizeof sets[0]; i++) {
        for (size_t at = 0; at < SMPZONE_PASSWORD_SIZE; at++) {
            sets[i]->password.bytes[at] ^= 0x5A;
        }
    }
    live->ops = &quiet;
    (void)smpzone_expander_handle(live, now_ms, requester, frame, length, answer->bytes,
                                  sizeof answer->bytes, &answer->length);
    memcpy(live, &copy, live_size);
}

void check_request(uint32_t now_ms, const struct smpzone_requester *requester, const uint8_t *frame,
                   size_t length)
{
    enum smpzone_revision revision = (enum smpzone_revision)live->revision;
    struct answer real;
    struct answer other = {.length = 0};
    struct smpzone_request request;
    struct smpzone_response response;
    bool may_not_know = !had_rights(requester);

    if (may_not_know) {
        ask_with_other_passwords(now_ms, requester, frame, length, &other);
    }
    if (smpzone_expander_handle(live, now_ms, requester, frame, length, real.bytes,
                                sizeof real.bytes, &real.length) != SMPZONE_OK) {
        REQUIRE(real.length == 0 && nothing_changed());
        return;
    }
    enum smpzone_status decoded = smpzone_request_decode(revision, frame, length, &request);
    REQUIRE(smpzone_response_decode(revision, real.bytes, real.length, &response) == SMPZONE_OK);
    REQUIRE(real.bytes[1] == frame[1] && real.length % 4 == 0);

    /* All that a response may reveal of a password is whether the one offered was right. */
    bool offers = request.function == SMPZONE_FN_ZONE_LOCK ||
                  request.function == SMPZONE_FN_CONFIGURE_PASSWORD;
    if (may_not_know && !(offers && real.bytes[2] != other.bytes[2])) {
        REQUIRE(real.length == other.length && same_bytes(real.bytes, other.bytes, real.length));
    }
    REQUIRE(request.function != SMPZONE_FN_ZONE_ACTIVATE || frame[1] != 0x85 || frame[3] == 0);
    if (decoded == SMPZONE_OK) {
        intent_request(&request, response.result);
    }
    unsigned settings = 0;
    if (response.result == SMPZONE_RESULT_ACCEPTED) {
        REQUIRE(decoded == SMPZONE_OK);
        settings = check_accepted(requester, &request);
    } else {
        check_refused(requester, &request, response.result);
    }
    check_event(settings, SMPZONE_PHY_SELF);
}
