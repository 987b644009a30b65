/* The machinery of bench.h. */
#include "bench.h"

#include "smpzone-sim/fabric/links.h"
#include "smpzone-sim/fabric/route.h"
#include "smpzone-sim/topology/topology.h"

#define PHYS 12U
#define PASSWORD_BYTE 0x5A
#define PASSWORD "5a*32"

struct bench bench;

/* Every current and saved value, by the library's own account. */
struct image {
    struct {
        uint8_t rows[2][SMPZONE_GROUPS_MAX * SMPZONE_ROW_SIZE(SMPZONE_GROUPS_MAX)];
        struct smpzone_phy_state phys[2][PHYS];
        bool enabled;
    } expanders[2];
};

static struct checkpoint *checkpoint;
static struct image found;
static bool reached[2][2][PHYS];
static uint8_t flash[SMPZONE_STORE_SLOTS][SLOT_SIZE];
static const char *rule_in_hand;
static bool was_asked;

static void take_image(struct image *image)
{
    memset(image, 0, sizeof *image);
    for (size_t i = 0; i < bench.domain.expander_count; i++) {
        const struct expander *expander = &bench.domain.expanders[i];

        image->expanders[i].enabled = zoning_state(expander).zoning_enabled;
        for (unsigned saved = 0; saved < 2; saved++) {
            enum smpzone_report_type type = saved ? SMPZONE_REPORT_SAVED : SMPZONE_REPORT_CURRENT;

            assert_ok(smpzone_expander_get_rows(
                expander->zoning, type, 0, expander->config.zone_groups,
                image->expanders[i].rows[saved], sizeof image->expanders[i].rows[saved]));
            for (uint8_t phy = 0; phy < PHYS; phy++) {
                assert_ok(smpzone_expander_get_phy(expander->zoning, type, phy,
                                                   &image->expanders[i].phys[saved][phy]));
            }
        }
    }
}

static void assert_same_values(void)
{
    static struct image now;

    take_image(&now);
    if (memcmp((const uint8_t *)&now, (const uint8_t *)&found, sizeof now) != 0) {
        fail_msg("values changed, in or before %s", rule_in_hand);
    }
}

/* A disk whose link is down is not counted, so a link reset is no loss. */
static void survey_reach(bool remember)
{
    for (size_t i = 0; i < bench.domain.expander_count; i++) {
        for (uint8_t phy = 0; phy < PHYS; phy++) {
            const struct phy *at = &bench.domain.expanders[i].phys[phy];

            for (size_t host = 0; host < 2 && at->up && at->peer.kind <= PEER_SES; host++) {
                bool reaches = route_open(&bench.domain, host, i, phy, NULL) == OPEN_ACCEPT;

                if (!remember && reaches != reached[host][i][phy]) {
                    fail_msg("%s changed what host %zu reaches", rule_in_hand, host);
                }
                reached[host][i][phy] = reaches;
            }
        }
    }
}

static void watch(void)
{
    const struct expander *target = &bench.domain.expanders[bench.setting.target];

    assert_int_not_equal(bench.options.level, CHECK_READ);
    survey_reach(false);
    if (bench.options.level == CHECK_LOAD || bench.frozen) {
        assert_same_values();
    }
    if (bench.options.level == CHECK_LOAD) {
        assert_false(zoning_state(target).saving);
        assert_true(memcmp(flash, target->flash.slots, sizeof flash) == 0);
    }
}

enum smpzone_status bench_deliver(const uint8_t *request, size_t length, struct frame *response)
{
    return domain_exchange(&bench.domain, HOST_A, bench.setting.target, request, length,
                           response) == 0
               ? SMPZONE_OK
               : SMPZONE_E_TRANSPORT;
}

static enum smpzone_status exchange(void *context, const uint8_t *request, size_t length,
                                    uint8_t *response, size_t *response_length)
{
    size_t most = bench.client.max_frame != 0 ? bench.client.max_frame : SMPZONE_FRAME_MAX;
    struct frame frame = {.length = 0};

    (void)context;
    /* The last rule, like putting back, cannot be stopped. */
    bench.in_rule = bench.options.only != NULL && rule_in_hand != NULL &&
                    strcmp(rule_in_hand, bench.options.only) == 0 &&
                    (was_asked || strcmp(rule_in_hand, "left-as-found") == 0);
    was_asked = false;
    enum smpzone_status status =
        (bench.meddle != NULL ? bench.meddle : bench_deliver)(request, length, &frame);
    if (status == SMPZONE_OK) {
        memcpy(response, frame.bytes, frame.length);
        *response_length = frame.length;
    }
    assert_true(length <= most && frame.length <= most);
    if (request[1] >= 0x40 && !bench.trusting) {
        watch();
    }
    return status;
}

static void wait_ms(void *context, uint32_t ms)
{
    (void)context;
    domain_advance(&bench.domain, ms);
}

static void starting(void *context, const char *name)
{
    (void)context;
    rule_in_hand = name;
}

static void finished(void *context, const struct check_line *line)
{
    (void)context;
    assert_true(bench.line_count < RULES_MAX);
    struct seen *seen = &bench.lines[bench.line_count++];
    *seen = (struct seen){line->name, line->level, line->basis, line->verdict, ""};
    snprintf(seen->detail, sizeof seen->detail, "%s", line->detail);
    assert_true(line->rule[0] != '\0' && line->clause[0] != '\0');
    assert_int_equal(line->detail[0] == '\0',
                     line->verdict == CHECK_PASS || line->verdict == CHECK_AGREES);
}

static bool should_stop(void *context)
{
    (void)context;
    was_asked = true;
    return bench.stop;
}

void bench_send(size_t host, size_t expander, const char *format, ...)
{
    struct frame response;
    va_list arguments;

    va_start(arguments, format);
    const struct bytes request = hex_list(format, arguments);
    va_end(arguments);
    assert_int_equal(
        domain_exchange(&bench.domain, host, expander, request.data, request.size, &response), 0);
    /* Under `duplicate-requests`, the second unlock or change of password is refused. */
    if (!has_quirk(&bench.domain.expanders[expander], QUIRK_DUPLICATE_REQUESTS)) {
        assert_int_equal(response.bytes[2], SMPZONE_RESULT_ACCEPTED);
    }
    domain_finish_saves(&bench.domain);
}

static unsigned save_field(size_t expander)
{
    const struct setting *setting = &bench.setting;
    bool unsaved =
        setting->zoning == ZONED_UNSAVED || (setting->zoning == ZONED_FALLEN && expander == FAR);

    return setting->revision > SMPZONE_REVISION_07_305R2 || unsaved ? 0 : 2;
}

static void load_phy(size_t expander, unsigned phy, bool inside, unsigned group)
{
    if (bench.setting.revision == SMPZONE_REVISION_2006) {
        bench_send(HOST_A, expander, "40 94 00 02 0000 00 01 %02x %02x 00 %02x", phy,
                   inside ? 0x42 : 0, group);
    } else {
        bench_send(HOST_A, expander, "40 8a 00 02 0000 %02x 01 %02x %02x 00 %02x",
                   save_field(expander), phy, inside ? 0x30 : 0, group);
    }
}

static void load_row(size_t expander, unsigned source, unsigned columns)
{
    bench_send(HOST_A, expander, "40 8b 00 07 0000 %02x 01 %02x @30 %04x", source,
               save_field(expander), columns);
}

/* Each host gets one SAS disk of each expander, and host b the SATA disks. */
static void zone(size_t expander)
{
    static const uint8_t groups[] = {8, 8, 9, 10, 11, 11};
    bool manages = bench.setting.zoning == ZONED_MANAGER;

    bench_send(HOST_A, expander, "40 86 00 09 @8 " PASSWORD);
    load_row(expander, 2, manages ? 1U << 8 : 0);
    load_row(expander, 3, manages ? 1U << 8 : 0);
    load_row(expander, 8, 1U << 10 | (manages ? 0xCU : 0));
    load_row(expander, 9, 1U << 11);
    load_row(expander, 10, 1U << 8);
    load_row(expander, 11, 1U << 9);
    for (unsigned phy = expander == NEAR ? 0 : PHY_OF_DISK_A; phy < sizeof groups; phy++) {
        load_phy(expander, phy, false, groups[phy]);
    }
    for (unsigned phy = PHY_TO_FAR; bench.setting.cascade && phy < PHYS; phy++) {
        load_phy(expander, phy, true, bench.setting.zoning == ZONED_FALLEN ? 12 : 1);
    }
    bench_send(HOST_A, expander, "40 81 00 02 0000 %02x 00 01 @12", save_field(expander));
    bench_send(HOST_A, expander, "%s",
               bench.setting.revision == SMPZONE_REVISION_2006 ? "40 84 00 00" : "40 87 00 01 @8");
    bench_send(HOST_A, expander, "40 88 00 01 @8");
}

static void build(const struct setting *setting)
{
    const char *keys = setting->keys != NULL ? setting->keys : "";
    const char *revision = smpzone_revision_name(setting->revision);
    struct problem problem;
    char far[512] = "";
    char text[1024];

    if (setting->cascade) {
        snprintf(far, sizeof far,
                 "- {%s revision: \"%s\", name: far, sas_address: 0x200, phys: 12, ports: [\n"
                 "   {phys: 3-4, device: sas, sas_address: 0x203}]}\n",
                 keys, revision);
    }
    snprintf(text, sizeof text,
             "hosts: [{name: a, sas_address: 0xa0}, {name: b, sas_address: 0xb0}]\n"
             "expanders:\n"
             "- {%s revision: \"%s\", name: near, sas_address: 0x100, phys: 12, vacant: 7,\n"
             "   ports: [{phys: 0-1, host: a}, {phys: 2, host: b}, %s\n"
             "   {phys: 3-4, device: sas, sas_address: 0x103},\n"
             "   {phys: 5, device: sata, sas_address: 0x105}]}\n%s",
             keys, revision,
             setting->cascade ? "{phys: 10-11, expander: far, their_phys: 10-11}," : "", far);
    checkpoint_free(checkpoint);
    checkpoint = NULL;
    domain_free(&bench.domain);
    bench = (struct bench){.setting = *setting};
    if (!topology_parse(&bench.domain, "bench", text, &problem) ||
        !domain_start(&bench.domain, NULL, &problem)) {
        fail_msg("%s", problem.text);
    }
}

void bench_start(struct setting setting)
{
    static const struct smpzone_transport transport = {.exchange = exchange, .wait = wait_ms};

    build(&setting);
    struct expander *near = &bench.domain.expanders[NEAR];
    for (size_t i = bench.domain.expander_count; i-- > 0 && !has_quirk(near, QUIRK_SAS1);) {
        bench_send(HOST_A, i, "40 89 00 11 0000 %02x @40 " PASSWORD, save_field(NEAR));
        if (setting.zoning != UNZONED) {
            zone(i);
        }
    }
    for (uint8_t phy = PHY_TO_FAR; setting.cascade && phy < PHYS; phy++) {
        link_reset(near, phy);
    }
    domain_settle(&bench.domain);
    if (setting.zoning == ZONED_FALLEN) {
        domain_power_cycle(&bench.domain.expanders[FAR]);
    }
    smpzone_client_init(&bench.client, &transport, NULL,
                        bench.domain.expanders[setting.target].address, 0xa0);
    bench.options = (struct check_options){.revision = setting.revision,
                                           .starting = starting,
                                           .finished = finished,
                                           .should_stop = should_stop};
    memset(bench.options.password.bytes, PASSWORD_BYTE, sizeof bench.options.password.bytes);
    bench_remember();
}

void bench_remember(void)
{
    checkpoint_free(checkpoint);
    checkpoint = checkpoint_take(&bench.domain);
    take_image(&found);
    survey_reach(true);
    memcpy(flash, bench.domain.expanders[bench.setting.target].flash.slots, sizeof flash);
}

void bench_rewind(void)
{
    checkpoint_restore(checkpoint);
    bench.stop = false;
}

bool bench_run(enum check_level level)
{
    bench.options.level = level;
    bench.line_count = 0;
    rule_in_hand = NULL;
    return check_run(&bench.client, &bench.options, &bench.summary);
}

const struct seen *line_of(const char *name)
{
    static const struct seen none = {.verdict = CHECK_VERDICTS};

    for (size_t i = 0; i < bench.line_count; i++) {
        if (strcmp(bench.lines[i].name, name) == 0) {
            return &bench.lines[i];
        }
    }
    fail_msg("there is no line for %s", name);
    return &none;
}

const char *names_with(enum check_verdict verdict)
{
    static char names[RULES_MAX * 32];
    size_t used = 0;

    names[0] = '\0';
    for (size_t i = 0; i < bench.line_count; i++) {
        if (bench.lines[i].verdict == verdict) {
            used += (size_t)snprintf(&names[used], sizeof names - used, "%s%s", used ? " " : "",
                                     bench.lines[i].name);
        }
    }
    return names;
}

void assert_as_found(void)
{
    assert_same_values();
    survey_reach(false);
    assert_false(zoning_state(&bench.domain.expanders[bench.setting.target]).zone_locked);
    assert_string_equal(bench.summary.left, "");
}

unsigned revision_count(void)
{
    return smpzone_revision_is_supported(SMPZONE_REVISION_2006) ? 4 : 1;
}
