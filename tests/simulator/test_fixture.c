/* The machinery of fixture.h. */
#include "fixture.h"

#include "smpzone-sim/topology/topology.h"

struct domain domain;
struct frame response;

void start(const char *topology)
{
    struct problem problem;

    domain_free(&domain);
    if (!topology_parse(&domain, "fixture", topology, &problem) ||
        !domain_start(&domain, NULL, &problem)) {
        fail_msg("%s", problem.text);
    }
}

void start_pair(const char *keys)
{
    char text[1024];

    snprintf(text, sizeof text,
             "hosts: [{name: a, sas_address: 0xa0}, {name: b, sas_address: 0xb0}]\n"
             "expanders:\n"
             "- {%s name: near, sas_address: 0x100, phys: 200, vacant: 7, ports: [\n"
             "   {phys: 0, host: a}, {phys: 1, device: sas, sas_address: 0x101},\n"
             "   {phys: 2-3, expander: far, their_phys: 2-3}]}\n"
             "- {%s name: far, sas_address: 0x200, phys: 6, ports: [\n"
             "   {phys: 0, host: b}, {phys: 1, device: sas, sas_address: 0x201}]}\n",
             keys, keys);
    start(text);
}

unsigned ask(size_t expander, const char *format, ...)
{
    va_list arguments;

    va_start(arguments, format);
    const struct bytes request = hex_list(format, arguments);
    va_end(arguments);
    int error = domain_exchange(&domain, HOST_A, expander, request.data, request.size, &response);
    return error == 0 ? response.bytes[2] : NO_RESPONSE;
}

void load_enabled(size_t expander, unsigned save)
{
    must(expander, "40 81 00 02 0000 %02x 00 01 @12", save);
}

void load_phy(size_t expander, unsigned save, unsigned phy, unsigned flags, unsigned group)
{
    must(expander, "40 8a 00 02 0000 %02x 01 %02x %02x 00 %02x", 4 | save, phy, flags, group);
}

void load_row(size_t expander, unsigned save, unsigned source, unsigned destination)
{
    must(expander, "40 8b 00 07 0000 %02x 01 %02x 04 @30 %04x", source, save, 1U << destination);
}

unsigned group_of(size_t expander, enum smpzone_report_type type, uint8_t phy)
{
    struct smpzone_phy_state state;

    assert_ok(smpzone_expander_get_phy(domain.expanders[expander].zoning, type, phy, &state));
    return state.info.zone_group;
}

bool allows(size_t expander, enum smpzone_report_type type, unsigned source, unsigned destination)
{
    must(expander, "40 04 ff 01 %02x 00 %02x 01", type, source);
    return (response.bytes[response.length - 1 - destination / 8] >> destination % 8 & 1) != 0;
}

void power_cycle(size_t expander)
{
    domain_power_cycle(&domain.expanders[expander]);
    domain_settle(&domain);
}

void join(void)
{
    for (size_t i = 2; i-- != 0;) {
        must(i, LOCK);
        load_enabled(i, i == NEAR ? SMPZONE_SAVE_BOTH : SMPZONE_SAVE_SHADOW);
        load_phy(i, SMPZONE_SAVE_SHADOW, 0, 0, i == NEAR ? 1 : 9);
        load_phy(i, SMPZONE_SAVE_SHADOW, 2, 0x10, 0);
        load_phy(i, SMPZONE_SAVE_SHADOW, 3, 0x10, 0);
        must(i, ACTIVATE);
    }
    must(NEAR, "40 91 00 09 @9 02 01 @40");
    must(NEAR, "40 91 00 09 @9 03 01 @40");
    assert_int_equal(group_of(NEAR, SMPZONE_REPORT_CURRENT, 2), 1);
}
