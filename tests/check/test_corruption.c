/*
 * Every rule can fail. One field of one response to the rule's own frames is spoilt, and never the
 * frame type or the function, which would fail any rule. A step on the way to a rule's point only
 * ever skips it, so a failure shows that the rule looked at that field.
 */
#include "bench.h"

#define ANY 0xFFU
#define TABLE 0x04U /* 03h in 2006 */
#define LAST 0U     /* the response's last byte */
#define FRAMES_MAX 16U

/* The byte keeps the bits of `keep`, and then those of `flip` are inverted. */
static const struct lie {
    uint8_t function;
    uint8_t byte;
    uint8_t keep;
    uint8_t flip;
} lies[] = {
    {ANY, 2, 0xFF, 0x02},      /* the result */
    {ANY, 2, 0x00, 0x00},      /* that, as success */
    {0x00, 36, 0xFF, 0x10},    /* ZONE LOCKED */
    {TABLE, 16, 0xFF, 0xC0},   /* the spare groups, in a row of 128 */
    {TABLE, 32, 0xFF, 0xC0},   /* and in a row of 256 */
    {TABLE, LAST, 0xFF, 0xFF}, /* groups 0 to 7 */
    {0x10, 60, 0xFF, 0x02},    /* INSIDE ZPSDS */
    {0x10, 63, 0xFF, 0x80},    /* ZONE GROUP */
    {0x10, 63, 0x00, 0x01},    /* that, as group 1 */
    {0x10, 63, 0x00, 126},     /* and as the spare group */
    {ANY, 3, 0x00, 0x01},      /* RESPONSE LENGTH */
    {0x00, 3, 0xFF, 0x40},     /* that, as too long */
    {0x00, 5, 0x00, 0x00},     /* EXPANDER CHANGE COUNT */
    {0x00, 5, 0xFE, 0x00},     /* that, as one less */
    {0x00, 5, 0xFF, 0x03},     {0x10, 5, 0xFF, 0x01},  {0x00, 8, 0xFF, 0x80}, /* LONG RESPONSE */
    {0x00, 10, 0xFF, 0x43},                            /* CONFIGURING and its like */
    {0x00, 10, 0xFF, 0x02},    {0x00, 36, 0xFF, 0x8F}, /* the groups, presence and zoning */
    {0x00, 37, 0xFF, 0x10},                            /* SAVING */
    {0x00, 47, 0xFF, 0x01},                            /* the holder */
    {0x00, 49, 0xFF, 0x01},                            /* the time limit */
    {0x10, 23, 0xFF, 0x01},                            /* SAS ADDRESS */
    {0x10, 31, 0xFF, 0x01},                            /* ATTACHED SAS ADDRESS */
    {0x10, 60, 0xFF, 0x01},                            /* ZONING ENABLED */
    {0x10, 61, 0xFF, 0x01},                            /* 07-305r0's SAVED ZONE GROUP */
    {0x10, 99, 0x00, 126},                             /* DEFAULT ZONE GROUP */
    {0x10, 100, 0xFF, 0x01},                           /* SAVED ZONING ENABLED */
    {0x10, 104, 0xFF, 0x01},                           /* SHADOW ZONING ENABLED */
    {0x10, 107, 0x00, 126},                            /* SHADOW ZONE GROUP */
    {0x10, 107, 0xFF, 0x01},   {TABLE, 6, 0xFF, 0x80}, /* ZONE LOCKED */
    {TABLE, 7, 0xFF, 0x40},                            /* NUMBER OF ZONE GROUPS */
    {0x20, 16, 0xFF, 0x40},                            /* ZONING ENABLED */
};

static struct {
    const struct lie *lie; /* or NULL */
    size_t frame;          /* among the rule's own */
    size_t frames_seen;
    uint8_t functions[FRAMES_MAX]; /* of the last of them, in a ring */
} plan;

static enum smpzone_status corrupt(const uint8_t *request, size_t length, struct frame *response)
{
    enum smpzone_status status = bench_deliver(request, length, response);
    const struct lie *lie = plan.lie;

    if (bench.in_rule && lie == NULL) {
        plan.functions[plan.frames_seen % FRAMES_MAX] = request[1] == 0x03 ? TABLE : request[1];
    }
    if (bench.in_rule && plan.frames_seen++ == plan.frame && lie != NULL) {
        uint8_t *byte = &response->bytes[lie->byte != LAST ? lie->byte : response->length - 1];

        *byte = (uint8_t)((*byte & lie->keep) ^ lie->flip);
    }
    return status;
}

static enum check_verdict try_lie(const struct seen *rule, const struct lie *lie)
{
    bench_rewind();
    plan.lie = lie;
    plan.frames_seen = 0;
    bench_run(rule->level);
    return line_of(rule->name)->verdict;
}

/* A rule's point is near its end, so search from there. */
static bool can_be_broken(const struct seen *rule)
{
    enum check_verdict broken = rule->basis == CHECK_REQUIRED ? CHECK_FAIL : CHECK_DIFFERS;

    bench.options.only = rule->name;
    assert_int_equal(try_lie(rule, NULL), rule->verdict);
    size_t frames = plan.frames_seen;
    for (size_t back = 0; back < frames && back < FRAMES_MAX; back++) {
        plan.frame = frames - 1 - back;
        for (const struct lie *lie = lies; lie < lies + COUNT(lies); lie++) {
            if ((lie->function == ANY ||
                 lie->function == plan.functions[plan.frame % FRAMES_MAX]) &&
                try_lie(rule, lie) == broken) {
                return true;
            }
        }
    }
    return false;
}

/* A rule's place among the lines is the same in every setting of a revision. */
static void break_each_rule(struct setting setting, bool *broken)
{
    static struct seen rules[RULES_MAX];

    bench_start(setting);
    assert_true(bench_run(CHECK_DISRUPT));
    size_t count = bench.line_count;
    memcpy(rules, bench.lines, sizeof rules);
    bench.meddle = corrupt;
    bench.trusting = true;
    for (size_t i = 0; i < count; i++) {
        if (!broken[i] && rules[i].verdict != CHECK_SKIPPED) {
            broken[i] = can_be_broken(&rules[i]);
        }
    }
    memcpy(bench.lines, rules, sizeof rules);
    bench.line_count = count;
}

TEST(a_corrupt_response_can_fail_every_rule_of_every_revision)
{
    static const struct setting settings[] = {
        {.zoning = ZONED_MANAGER, .keys = "zone_groups: 128,"},
        {.zoning = ZONED, .keys = "zone_groups: 128,"},
        {.zoning = UNZONED, .keys = "saving: [],"},
        {.zoning = ZONED, .cascade = true},
        {.zoning = ZONED_FALLEN, .cascade = true},
    };

    for (unsigned revision = 0; revision < revision_count(); revision++) {
        bool broken[RULES_MAX] = {false};
        unsigned unbroken = 0;

        for (size_t i = 0; i < COUNT(settings); i++) {
            struct setting setting = settings[i];

            setting.revision = revision;
            break_each_rule(setting, broken);
        }
        for (size_t i = 0; i < bench.line_count; i++) {
            if (!broken[i]) {
                print_error("nothing breaks %s in revision %u\n", bench.lines[i].name, revision);
                unbroken++;
            }
        }
        assert_int_equal(unbroken, 0);
    }
}
