/* The machinery of bench.h. */
#include "bench.h"

#include <stdio.h>

struct bench bench;

enum smpzone_status deliver(const struct transfer *transfer)
{
    struct frame frame;

    if (domain_exchange(&bench.domain, 0, transfer->member, transfer->request, transfer->length,
                        &frame) != 0) {
        return SMPZONE_E_TRANSPORT;
    }
    memset(transfer->response, 0, SMPZONE_FRAME_MAX);
    memcpy(transfer->response, frame.bytes, frame.length);
    *transfer->response_length = frame.length;
    return SMPZONE_OK;
}

static enum smpzone_status exchange(void *context, const uint8_t *request, size_t length,
                                    uint8_t *response, size_t *response_length)
{
    const struct transfer transfer = {(size_t)((struct smpzone_client *)context - bench.clients),
                                      bench.frames++,
                                      request,
                                      length,
                                      response,
                                      response_length};

    assert_true(length + SMPZONE_CRC_SIZE <= 1020); /* all that smartpqi holds */
    bench.sent[request[1]]++;
    return bench.hook(&transfer);
}

static void wait_ms(void *context, uint32_t ms)
{
    (void)context;
    domain_advance(&bench.domain, ms);
}

void watch(hook *function)
{
    bench.hook = function;
    bench.frames = 0;
    memset(bench.sent, 0, sizeof bench.sent);
}

static void start(const char *expanders)
{
    static const struct smpzone_transport transport = {.exchange = exchange, .wait = wait_ms};
    struct problem problem;
    char text[2048];

    domain_free(&bench.domain);
    memset(&bench, 0, sizeof bench);
    snprintf(text, sizeof text,
             "hosts: [{name: a, sas_address: 0xa0}, {name: b, sas_address: 0xb0}]\nexpanders:\n%s",
             expanders);
    if (!topology_parse(&bench.domain, "bench", text, &problem) ||
        !domain_start(&bench.domain, NULL, &problem)) {
        fail_msg("%s", problem.text);
    }
    bench.count = bench.domain.expander_count;
    for (size_t i = 0; i < bench.count; i++) {
        smpzone_client_init(&bench.clients[i], &transport, &bench.clients[i],
                            bench.domain.expanders[i].address, HOST_A);
    }
    watch(deliver);
}

#define HOSTS "{phys: 0, host: a}, {phys: 1, host: b}, "
#define DISKS(address) "{phys: 6-7, device: sas, sas_address: " address "}]}\n"
#define DOWN(name) "{phys: 4-5, expander: " name ", their_phys: 2-3}, "

void start_one(unsigned phys, const char *keys)
{
    char text[512];

    snprintf(text, sizeof text,
             "- {%s name: head, sas_address: 0x200, phys: %u, ports: [" HOSTS DISKS("0x210"), keys,
             phys);
    start(text);
}

void start_chain(const char *keys)
{
    start_long_chain(8, keys);
}

void start_long_chain(unsigned shelf_phys, const char *keys)
{
    char text[1024];

    snprintf(text, sizeof text,
             "- {%s name: head, sas_address: 0x200, phys: 9, ports: [" HOSTS DOWN("shelf") DISKS(
                 "0x210") "- {%s name: shelf, sas_address: 0x300, phys: %u, zone_groups: 128, "
                          "ports: [" DOWN("tail")
                              DISKS("0x310") "- {%s name: tail, sas_address: 0x100, phys: 8, "
                                             "ports: [" DISKS("0x110"),
             keys, keys, shelf_phys, keys);
    start(text);
}

static void read_by(hook *function)
{
    watch(function);
    for (size_t i = 0; i < bench.count; i++) {
        assert_ok(smpzone_manager_read(&bench.clients[i], SMPZONE_SETTING_ALL, &bench.before[i]));
        bench.wanted[i] = bench.before[i].current;
        bench.members[i] = (struct smpzone_member){
            .client = &bench.clients[i], .before = &bench.before[i], .wanted = &bench.wanted[i]};
    }
    watch(function);
}

void read_all(void)
{
    read_by(deliver);
}

void read_directly(void)
{
    read_by(deliver_directly);
}

static void want(size_t member, unsigned group_a, bool save)
{
    const unsigned groups[] = {[HOST_A_PHY] = group_a,
                               [HOST_B_PHY] = group_a ^ 1,
                               [DISK_A_PHY] = group_a + 2,
                               [DISK_B_PHY] = (group_a ^ 1) + 2};
    struct smpzone_zoning *wanted = &bench.wanted[member];

    wanted->enabled = true;
    assert_ok(smpzone_table_init(&wanted->table, wanted->table.groups));
    assert_ok(smpzone_table_set_pair(&wanted->table, 8, 10, true));
    assert_ok(smpzone_table_set_pair(&wanted->table, 9, 11, true));
    assert_ok(smpzone_table_set_pair(&wanted->table, group_a, SMPZONE_GROUP_MANAGEMENT, true));
    bench.wanted_saved[member] = *wanted;
    for (size_t phy = 0; phy < COUNT(groups); phy++) {
        unsigned type = bench.before[member].links[phy].attached_device_type;
        bool is_link = type == SMPZONE_DEVICE_EXPANDER;
        struct smpzone_phy_info info = {(uint8_t)(type == SMPZONE_DEVICE_END ? groups[phy] : 0),
                                        type == SMPZONE_DEVICE_END,
                                        is_link,
                                        is_link,
                                        false,
                                        {0}};

        wanted->phys[phy] = bench.wanted_saved[member].phys[phy] = info;
        wanted->phys[phy].zone_group |= is_link;
    }
    bench.members[member].wanted_saved = save ? &bench.wanted_saved[member] : NULL;
}

void plan_zoning(unsigned group_a, bool save)
{
    read_all();
    for (size_t i = 0; i < bench.count; i++) {
        want(i, group_a, save);
    }
    bench.options.reset_links = true;
}

enum smpzone_status apply(void)
{
    return smpzone_manager_apply(bench.members, bench.count, &bench.options);
}

unsigned send_as(size_t host, size_t member, const char *format, ...)
{
    struct frame response;
    va_list arguments;

    va_start(arguments, format);
    struct bytes request = hex_list(format, arguments);
    va_end(arguments);
    assert_int_equal(
        domain_exchange(&bench.domain, host, member, request.data, request.size, &response), 0);
    return response.bytes[2];
}

struct smpzone_expander_state state_of(size_t member)
{
    struct smpzone_expander_state state;

    smpzone_expander_get_state(bench.domain.expanders[member].zoning, &state);
    return state;
}

static bool is_enabled(size_t member, enum smpzone_report_type type)
{
    const struct smpzone_requester self = {.phy = SMPZONE_PHY_SELF};
    struct bytes request = hex("40 10 ff 02 @12");
    struct frame response;

    firmware_answer(&bench.domain.expanders[member], &self, request.data, request.size, &response);
    return (response.bytes[type == SMPZONE_REPORT_SAVED ? 100 : 60] & 1) != 0;
}

bool holds(size_t member, enum smpzone_report_type type, const struct smpzone_zoning *values)
{
    const struct expander *expander = &bench.domain.expanders[member];
    struct smpzone_zoning real = {.enabled = is_enabled(member, type)};
    struct smpzone_phy_state state;
    uint8_t row[32];

    assert_ok(smpzone_table_init(&real.table, expander->config.zone_groups));
    for (unsigned source = 0; source < real.table.groups; source++) {
        assert_ok(smpzone_expander_get_row(expander->zoning, type, source, row, sizeof row));
        assert_ok(smpzone_table_set_row(&real.table, source, row, real.table.groups / 8U));
    }
    for (uint8_t phy = 0; phy < expander->phy_count; phy++) {
        assert_ok(smpzone_expander_get_phy(expander->zoning, type, phy, &state));
        real.phys[phy] = state.info;
    }
    return smpzone_manager_compare(&bench.before[member], &real, values) == 0;
}

bool opens(size_t host, size_t member, uint8_t phy)
{
    return route_open(&bench.domain, host, member, phy, NULL) == OPEN_ACCEPT;
}

void assert_untouched(void)
{
    for (size_t i = 0; i < bench.count; i++) {
        const struct smpzone_report *report = &bench.members[i].report;

        assert_true(holds(i, SMPZONE_REPORT_CURRENT, &bench.before[i].current) &&
                    holds(i, SMPZONE_REPORT_SAVED, &bench.before[i].saved));
        assert_true(report->current == SMPZONE_OUTCOME_UNCHANGED &&
                    report->saved == SMPZONE_OUTCOME_UNCHANGED);
        assert_false(report->maybe_locked || report->links_pending ||
                     state_of(i).lock_holder == HOST_A);
    }
}

void assert_zoned(void)
{
    for (size_t i = 0; i < bench.count; i++) {
        assert_true(opens(0, i, DISK_A_PHY) && !opens(0, i, DISK_B_PHY));
        assert_true(opens(1, i, DISK_B_PHY) && !opens(1, i, DISK_A_PHY));
        assert_false(state_of(i).zone_locked);
    }
}

enum smpzone_status deliver_directly(const struct transfer *transfer)
{
    const struct smpzone_requester self = {.sas_address = HOST_A, .phy = SMPZONE_PHY_SELF};
    struct frame frame;

    firmware_answer(&bench.domain.expanders[transfer->member], &self, transfer->request,
                    transfer->length, &frame);
    domain_settle(&bench.domain);
    memcpy(transfer->response, frame.bytes, frame.length);
    *transfer->response_length = frame.length;
    return SMPZONE_OK;
}

void want_anything(size_t member)
{
    static const uint8_t groups[] = {0, 1, 1, 8, 9, 10, 2};
    struct smpzone_zoning *wanted = &bench.wanted[member];

    *wanted = bench.before[member].current;
    wanted->enabled = random_below(6) != 0;
    for (unsigned pair = 0; pair < 8; pair++) {
        (void)smpzone_table_set_pair(&wanted->table, groups[3 + random_below(4)],
                                     groups[3 + random_below(4)], random_below(3) != 0);
    }
    for (size_t phy = 0; phy < 8; phy++) {
        bool second_of_link = phy == UPLINK + 1 || phy == DOWNLINK + 1;

        wanted->phys[phy] =
            second_of_link
                ? wanted->phys[phy - 1]
                : (struct smpzone_phy_info){.zone_group = groups[random_below(COUNT(groups))],
                                            .requested_inside_zpsds = random_below(4) != 0};
    }
}

void move_host_b_to_the_tail(void)
{
    link_unplug(&bench.domain.expanders[HEAD], HOST_B_PHY);
    link_plug(&bench.domain.expanders[TAIL], HOST_B_PHY, (struct peer){PEER_HOST, HOST_B, 1, 0, 0});
}

void zone_the_chain(const char *keys)
{
    start_chain(keys);
    plan_zoning(8, true);
    assert_ok(apply());
}

void want_link(size_t member, uint8_t first_phy, uint8_t group, bool asks)
{
    bench.wanted[member].phys[first_phy] = bench.wanted[member].phys[first_phy + 1] =
        (struct smpzone_phy_info){.zone_group = group,
                                  .zone_group_persistent = !asks,
                                  .requested_inside_zpsds = asks,
                                  .inside_zpsds_persistent = asks};
}

void want_pair(unsigned a, unsigned b, bool allowed)
{
    for (size_t i = 0; i < bench.count; i++) {
        assert_ok(smpzone_table_set_pair(&bench.wanted[i].table, a, b, allowed));
    }
}

bool manages(size_t host, size_t member)
{
    struct smpzone_requester requester;

    return state_of(member).zoning_enabled &&
           route_open(&bench.domain, host, member, SMPZONE_PHY_SELF, &requester) == OPEN_ACCEPT &&
           smpzone_expander_may_configure(bench.domain.expanders[member].zoning, &requester);
}

void flap(size_t member, uint8_t first_phy)
{
    link_reset(&bench.domain.expanders[member], first_phy);
    link_reset(&bench.domain.expanders[member], (uint8_t)(first_phy + 1));
    domain_advance(&bench.domain, 1000);
}

bool is_step(const struct transfer *transfer)
{
    return transfer->request[1] == SMPZONE_FN_ZONE_ACTIVATE ||
           transfer->request[1] == SMPZONE_FN_PHY_CONTROL;
}

/* The manager holds nothing but stack, so it can be left by a jump. */
static jmp_buf killed;

void kill_the_run(void)
{
    longjmp(killed, 1);
}

bool apply_is_killed(void)
{
    if (setjmp(killed) != 0) {
        return true;
    }
    assert_ok(apply());
    return false;
}

static unsigned steps_left;

static enum smpzone_status count_down(const struct transfer *transfer)
{
    enum smpzone_status status = deliver_directly(transfer);

    if (is_step(transfer) && --steps_left == 0) {
        kill_the_run();
    }
    return status;
}

void at_every_step(void (*plan)(void), void (*judge)(void))
{
    bool is_killed = true;

    for (unsigned steps = 1; is_killed; steps++) {
        plan();
        steps_left = steps;
        watch(count_down);
        is_killed = apply_is_killed();
        domain_advance(&bench.domain, 1000000);
        judge();
    }
}
