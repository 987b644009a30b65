#include "site.h"

#include "allocator.h"

#include "smpzone-sim/engine/engine.h"
#include "smpzone-sim/fabric/links.h"
#include "smpzone-sim/fabric/route.h"
#include "smpzone-sim/topology/topology.h"

#define FIRST_CHANGING_FUNCTION 0x80U
#define DOWNLINK 2U
#define SETTLING_MS 5000U

struct site site;

/* The simulator is not to run out of memory. */
static enum smpzone_status exchange(void *context, const uint8_t *request, size_t length,
                                    uint8_t *response, size_t *response_length)
{
    const struct allocator before = allocator;
    struct frame frame;

    allocator.is_counting = false;
    int error = domain_exchange(&site.domain, 0, index_of(context), request, length, &frame);
    allocator = before;
    site.changes += request[1] >= FIRST_CHANGING_FUNCTION;
    if (error != 0) {
        return SMPZONE_E_TRANSPORT;
    }
    memcpy(response, frame.bytes, frame.length);
    *response_length = frame.length;
    return SMPZONE_OK;
}

static void wait_ms(void *context, uint32_t ms)
{
    const struct allocator before = allocator;

    (void)context;
    allocator.is_counting = false;
    domain_advance(&site.domain, ms);
    allocator = before;
}

void new_domain(const struct smpzone_domain_options *options, size_t count)
{
    free_handles();
    the.domain = smpzone_domain_new(options);
    assert_non_null(the.domain);
    for (size_t i = 0; i < count; i++) {
        assert_ok(
            smpzone_domain_add_client(the.domain, &site.clients[i], site.domain.expanders[i].name));
    }
    site.changes = 0;
}

void start_site(const struct smpzone_domain_options *options)
{
    static const struct smpzone_transport transport = {.exchange = exchange, .wait = wait_ms};
    static const char topology[] =
        "hosts: [{name: a, sas_address: 0xa0}, {name: b, sas_address: 0xb0}]\n"
        "expanders:\n"
        "- {name: head, sas_address: 0x100, phys: 6, zone_groups: 128, ports: [\n"
        "   {phys: 0, host: a}, {phys: 1, host: b}, {phys: 2, expander: shelf, their_phys: 0},\n"
        "   {phys: 4-5, device: sas, sas_address: 0x110}]}\n"
        "- {name: shelf, sas_address: 0x200, phys: 6, zone_groups: 128, ports: [\n"
        "   {phys: 4-5, device: sas, sas_address: 0x210}]}\n";
    struct problem problem;

    domain_free(&site.domain);
    memset(&site, 0, sizeof site);
    if (!topology_parse(&site.domain, "site", topology, &problem) ||
        !domain_start(&site.domain, NULL, &problem)) {
        fail_msg("%s", problem.text);
    }
    for (size_t i = 0; i < EXPANDERS; i++) {
        struct expander *expander = &site.domain.expanders[i];

        smpzone_client_init(&site.clients[i], &transport, expander, expander->address, HOST_A);
    }
    new_domain(options, EXPANDERS);
}

void start_with_hidden_shelf(const struct smpzone_domain_options *options)
{
    start_site(NULL);
    struct expander *head = &site.domain.expanders[HEAD];

    link_unplug(head, DOWNLINK);
    domain_settle(&site.domain);
    new_domain(NULL, 1);
    apply(HEAD_ONLY);
    link_plug(head, DOWNLINK, head->phys[DOWNLINK].built);
    domain_settle(&site.domain);
    domain_advance(&site.domain, SETTLING_MS);
    assert_reach(REACH_HIDDEN);
    new_domain(options, EXPANDERS);
}

void want(const char *policy)
{
    smpzone_change_free(the.change);
    smpzone_policy_free(the.policy);
    assert_ok(smpzone_policy_read(the.domain, "policy", policy, strlen(policy), &the.policy));
    assert_ok(smpzone_change_new(the.domain, the.policy, &the.change));
}

void apply(const char *policy)
{
    want(policy);
    if (smpzone_change_run(the.change) != SMPZONE_OK) {
        fail_msg("%s", smpzone_domain_error(the.domain));
    }
}

void power_cycle(void)
{
    for (size_t i = 0; i < EXPANDERS; i++) {
        domain_power_cycle(&site.domain.expanders[i]);
    }
    domain_settle(&site.domain);
    domain_advance(&site.domain, SETTLING_MS);
}

const char *reach(void)
{
    static char text[] = REACH_OPEN;

    for (size_t i = 0; i < EXPANDERS; i++) {
        for (uint8_t disk = 0; disk < 2; disk++) {
            uint8_t phy = (uint8_t)(FIRST_DISK_PHY + disk);
            bool by_a = route_open(&site.domain, 0, i, phy, NULL) == OPEN_ACCEPT;
            bool by_b = route_open(&site.domain, 1, i, phy, NULL) == OPEN_ACCEPT;

            text[3 * i + disk] = "-ab*"[by_a + 2 * by_b];
        }
    }
    return text;
}

void assert_unlocked(void)
{
    for (size_t i = 0; i < EXPANDERS; i++) {
        assert_false(zoning_state(&site.domain.expanders[i]).zone_locked);
    }
}
