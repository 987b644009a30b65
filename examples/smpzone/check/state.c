#include "check/state.h"

#include <string.h>

struct general state_general(struct probe *probe)
{
    const struct request request = request_general(probe);
    const struct reply reply = probe_send(probe, &request);
    const uint8_t *bytes = reply.bytes;
    unsigned zoning = bytes[GENERAL_ZONING];
    unsigned saving = has_save_field(probe) ? bytes[GENERAL_SAVING] : 0;

    if (!need_accepted(probe, &reply)) {
        return (struct general){.groups = 128};
    }
    return (struct general){
        .change_count = get16(&bytes[AT_CHANGE_COUNT]),
        .phy_count = bytes[GENERAL_PHYS],
        .groups = zoning >> GROUPS_SHIFT == 1 && !is_2006(probe) ? 256 : 128,
        .long_response = (bytes[GENERAL_LONG] & LONG_RESPONSE) != 0,
        .zoning_supported = reply.length > GENERAL_ZONING && (zoning & ZONING_SUPPORTED) != 0,
        .enabled = (zoning & ZONING_ENABLED) != 0,
        .locked = (zoning & ZONE_LOCKED) != 0,
        .presence = (zoning & PRESENCE_ASSERTED) != 0,
        .configuring =
            (bytes[GENERAL_ROUTING] & (is_sas2(probe) ? ZONE_CONFIGURING : CONFIGURING)) != 0,
        .saving = (saving & SAVING) != 0,
        .savable = saving & (SAVES_PASSWORD | SAVES_PHYS | SAVES_TABLE | SAVES_ENABLED),
        .holder = get64(&bytes[GENERAL_HOLDER]),
        .limit = get16(&bytes[GENERAL_LIMIT]),
    };
}

static void take_values(const struct probe *probe, const struct reply *reply,
                        struct phy_report *phy)
{
    static const uint8_t places[] = {[SMPZONE_REPORT_CURRENT] = DISCOVER_CURRENT,
                                     [SMPZONE_REPORT_SHADOW] = DISCOVER_SHADOW,
                                     [SMPZONE_REPORT_SAVED] = DISCOVER_SAVED,
                                     [SMPZONE_REPORT_DEFAULT] = DISCOVER_DEFAULT};
    unsigned mask = ZONE_FLAGS | (is_2006(probe) ? ADDRESS_RESOLVED_2006 : 0);

    phy->has_all_values = has_save_field(probe) && reply->length >= DISCOVER_END;
    for (size_t type = 0; type < (phy->has_all_values ? sizeof places : 1); type++) {
        const uint8_t *at = &reply->bytes[places[type]];

        phy->values[type] = (struct phy_values){(uint8_t)(at[0] & mask), at[FLAGS_TO_GROUP]};
        phy->enabled[type] = (at[0] & ZONING_ENABLED) != 0;
    }
    if (probe->revision == SMPZONE_REVISION_07_305R0) {
        bool requested = (reply->bytes[DISCOVER_CURRENT] & R0_SAVED_REQUESTED_INSIDE) != 0;

        phy->values[SMPZONE_REPORT_SAVED] = (struct phy_values){
            requested ? REQUESTED_INSIDE : 0, reply->bytes[DISCOVER_R0_SAVED_GROUP]};
    }
}

struct phy_report state_phy(struct probe *probe, unsigned phy)
{
    const struct request request = request_discover(probe, phy);
    const struct reply reply = probe_send(probe, &request);
    const uint8_t *bytes = reply.bytes;
    struct phy_report report = {0};

    if (reply.result == SMPZONE_RESULT_PHY_VACANT || !need_accepted(probe, &reply) ||
        !need_that(probe, reply.length > DISCOVER_CURRENT, "DISCOVER has no zoning fields")) {
        return report;
    }
    bool is_virtual = (bytes[DISCOVER_VIRTUAL] & VIRTUAL_PHY) != 0;
    report.present = true;
    report.device = bytes[DISCOVER_DEVICE] >> 4 & 7U;
    report.attached = report.device != SMPZONE_DEVICE_NONE ? get64(&bytes[DISCOVER_ATTACHED]) : 0;
    report.is_sas_disk = report.device == SMPZONE_DEVICE_END && !is_virtual &&
                         bytes[DISCOVER_TARGET] == SSP && bytes[DISCOVER_INITIATOR] == 0;
    report.is_empty = report.device == SMPZONE_DEVICE_NONE && !is_virtual &&
                      bytes[DISCOVER_TARGET] == 0 && (bytes[DISCOVER_RATE] & 0xFU) != RATE_DISABLED;
    report.inside = (bytes[DISCOVER_CURRENT] & INSIDE) != 0;
    report.changes = bytes[DISCOVER_PHY_CHANGES];
    take_values(probe, &reply, &report);
    return report;
}

struct phy_values state_values(struct probe *probe, unsigned phy, unsigned type)
{
    const struct phy_report report = state_phy(probe, phy);

    need_that(probe, report.present, "phy %u is vacant", phy);
    need_that(probe, type == SMPZONE_REPORT_CURRENT || report.has_all_values,
              "DISCOVER shows current values only");
    return report.values[type];
}

struct row state_row_in(const struct reply *reply, unsigned groups, unsigned index)
{
    size_t size = groups / 8;
    size_t end = TABLE_ROWS + (index + 1) * size;
    struct row row = {{0}};

    for (size_t i = 0; i < size && end <= sizeof reply->bytes; i++) {
        row.bits[i] = reply->bytes[end - 1 - i];
    }
    return row;
}

unsigned state_rows_in(const struct probe *probe, const struct reply *reply)
{
    return reply->bytes[TABLE_COUNT] & (is_2006(probe) ? 0x3FU : 0xFFU);
}

/* An expander may give fewer than it is asked for. Returns how many it gave. */
static unsigned read_rows(struct probe *probe, unsigned type, unsigned start, unsigned most,
                          struct row *rows)
{
    const struct request request = request_table(probe, type, start, most);
    const struct reply reply = probe_send(probe, &request);
    unsigned groups = probe->found->general.groups;
    unsigned count = state_rows_in(probe, &reply);

    if (!need_accepted(probe, &reply) ||
        !need_that(probe,
                   count >= 1 && count <= most && reply.bytes[TABLE_START] == start &&
                       reply.length == TABLE_ROWS + count * groups / 8,
                   "the table's rows from %u came malformed", start)) {
        return 0;
    }
    for (unsigned i = 0; i < count; i++) {
        rows[i] = state_row_in(&reply, groups, i);
    }
    return count;
}

struct row state_row(struct probe *probe, unsigned type, unsigned source)
{
    struct row row = {{0}};

    read_rows(probe, type, source, 1, &row);
    return row;
}

bool state_allows(struct probe *probe, unsigned type, unsigned source, unsigned destination)
{
    const struct row row = state_row(probe, type, source);

    return row_has(&row, destination);
}

void state_table(struct probe *probe, unsigned type, struct table *table)
{
    unsigned groups = probe->found->general.groups;
    unsigned page = (unsigned)(probe_frame_usual(probe) - TABLE_ROWS) / (groups / 8);

    memset(table, 0, sizeof *table);
    for (unsigned start = 0; start < groups && !probe->ended;) {
        start += read_rows(probe, type, start, groups - start < page ? groups - start : page,
                           &table->rows[start]);
    }
}

unsigned state_first_difference(const struct table *a, const struct table *b)
{
    unsigned source = 0;

    while (source < SMPZONE_GROUPS_MAX &&
           memcmp(&a->rows[source], &b->rows[source], sizeof(struct row)) == 0) {
        source++;
    }
    return source;
}

bool state_has_rights(const struct table *table, unsigned group)
{
    for (unsigned other = 0; other < SMPZONE_GROUPS_MAX; other++) {
        if (other != SMPZONE_GROUP_OPEN &&
            (row_has(&table->rows[group], other) || row_has(&table->rows[other], group))) {
            return true;
        }
    }
    return false;
}

void state_read_phys(struct probe *probe, struct state *state)
{
    for (unsigned phy = 0; phy < state->general.phy_count; phy++) {
        state->phys[phy] = state_phy(probe, phy);
    }
    state->has_phys = !probe->ended;
}

void state_read_tables(struct probe *probe, struct state *state)
{
    state_table(probe, SMPZONE_REPORT_CURRENT, &state->current);
    if ((state->general.savable & SAVES_TABLE) != 0) {
        state_table(probe, SMPZONE_REPORT_SAVED, &state->saved);
    }
    state->has_tables = !probe->ended;
}

void state_wait_for_save(struct probe *probe)
{
    for (uint32_t waited_ms = 0; state_general(probe).saving; waited_ms += POLL_MS) {
        expect_that(probe, waited_ms < PATIENCE_MS, "SAVING is still 1 after a minute");
        probe_wait(probe, POLL_MS);
    }
}

static void expect_phy_as_found(struct probe *probe, unsigned phy, const struct phy_report *now)
{
    const struct phy_report *found = &probe->found->phys[phy];

    for (unsigned type = SMPZONE_REPORT_CURRENT; type <= SMPZONE_REPORT_SAVED;
         type += SMPZONE_REPORT_SAVED) {
        const char *which = type == SMPZONE_REPORT_SAVED ? "saved" : "current";

        expect_that(probe, values_equal(now->values[type], found->values[type]),
                    "phy %u has the %s group %u and flags %02Xh, and had %u and %02Xh", phy, which,
                    now->values[type].group, now->values[type].flags, found->values[type].group,
                    found->values[type].flags);
        expect_that(probe, now->enabled[type] == found->enabled[type],
                    "the %s ZONING ENABLED is %d, and was not", which, now->enabled[type]);
    }
    expect_that(probe, now->inside == found->inside, "INSIDE ZPSDS of phy %u is %d, and was not",
                phy, now->inside);
}

bool state_expect_as_found(struct probe *probe)
{
    const struct state *found = probe->found;
    struct state now = {.general = found->general};
    bool enabled = state_general(probe).enabled;

    expect_that(probe, enabled == found->general.enabled, "zoning is %s, and was not",
                enabled ? "enabled" : "disabled");
    state_read_phys(probe, &now);
    for (unsigned phy = 0; phy < found->general.phy_count; phy++) {
        expect_phy_as_found(probe, phy, &now.phys[phy]);
    }
    state_read_tables(probe, &now);
    unsigned row = state_first_difference(&now.current, &found->current);
    expect_that(probe, row == SMPZONE_GROUPS_MAX, "row %u of the current table has changed", row);
    row = state_first_difference(&now.saved, &found->saved);
    return expect_that(probe, row == SMPZONE_GROUPS_MAX, "row %u of the saved table has changed",
                       row);
}
