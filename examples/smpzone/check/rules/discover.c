/* DISCOVER: whom it answers, and about what. */
#include "check/rules/rule.h"

static struct reply ask(struct probe *probe, unsigned phy, bool ignore_zone_group)
{
    struct request request = request_discover(probe, phy);

    request.bytes[DISCOVER_IGNORE] = ignore_zone_group;
    return probe_send(probe, &request);
}

static void discover_every_phy(struct probe *probe)
{
    for (unsigned phy = 0; phy < probe->found->general.phy_count; phy++) {
        const struct reply reply = ask(probe, phy, true);

        if (reply.result != SMPZONE_RESULT_PHY_VACANT) {
            expect_result(probe, &reply, ACCEPTED);
            expect_that(probe, reply.bytes[DISCOVER_PHY] == phy, "for phy %u it describes phy %u",
                        phy, reply.bytes[DISCOVER_PHY]);
        }
    }
}

static void discover_past_last(struct probe *probe)
{
    expect_answer(probe, request_discover(probe, probe->found->general.phy_count),
                  SMPZONE_RESULT_PHY_DOES_NOT_EXIST);
}

/* The text of 07-305r2 says 17h, and its table holds 1Ah. */
static void discover_length(struct probe *probe)
{
    const struct reply reply = ask(probe, some_phy(probe), true);
    unsigned dwords = reply.bytes[AT_LENGTH];
    unsigned usual = is_sas2(probe) ? 0x1D : has_save_field(probe) ? 0x1A : 0x17;

    need_accepted(probe, &reply);
    expect_that(probe, dwords >= (is_sas2(probe) ? 0x1AU : 0x17U), "RESPONSE LENGTH is %02Xh",
                dwords);
    prefer_that(probe, dwords == usual, "RESPONSE LENGTH is %02Xh, not %02Xh", dwords, usual);
}

static void discover_length_0(struct probe *probe)
{
    unsigned phy = some_phy(probe);
    struct request request = request_discover(probe, phy);

    request.bytes[AT_LENGTH] = 0;
    request.bytes[AT_ALLOCATED] = 0;
    const struct reply reply = probe_send(probe, &request);
    expect_result(probe, &reply, ACCEPTED);
    expect_that(probe, reply.bytes[DISCOVER_PHY] == phy, "it describes phy %u",
                reply.bytes[DISCOVER_PHY]);
}

static void own_address(struct probe *probe)
{
    uint64_t address = get64(&ask(probe, some_phy(probe), true).bytes[DISCOVER_ADDRESS]);

    expect_that(probe, address != 0, "it is 0");
    for (unsigned phy = 0; phy < probe->found->general.phy_count; phy++) {
        const struct reply reply = ask(probe, phy, true);

        expect_that(probe, !accepted(&reply) || get64(&reply.bytes[DISCOVER_ADDRESS]) == address,
                    "phy %u gives another", phy);
    }
}

static void empty_has_no_address(struct probe *probe)
{
    unsigned empty = 0;

    for (unsigned phy = 0; phy < probe->found->general.phy_count; phy++) {
        const struct reply reply = ask(probe, phy, true);

        if (accepted(&reply) && reply.bytes[DISCOVER_DEVICE] >> 4 == 0 &&
            reply.bytes[DISCOVER_TARGET] == 0) {
            empty++;
            expect_that(probe, get64(&reply.bytes[DISCOVER_ATTACHED]) == 0,
                        "phy %u shows an address", phy);
        }
    }
    need_that(probe, empty != 0, "no phy is empty");
}

static void unzoned_hides_nothing(struct probe *probe)
{
    need_that(probe, !probe->found->general.enabled, "zoning is enabled");
    for (unsigned phy = 0; phy < probe->found->general.phy_count; phy++) {
        if (probe->found->phys[phy].present) {
            const struct reply reply = ask(probe, phy, false);

            expect_result(probe, &reply, ACCEPTED);
        }
    }
}

static bool explains(const struct state *found, unsigned source, const bool *shown)
{
    for (unsigned number = 0; number < found->general.phy_count; number++) {
        const struct phy_report *phy = &found->phys[number];
        unsigned group = phy->inside ? SMPZONE_GROUP_OPEN : phy->values[0].group;

        if (phy->present && shown[number] != row_has(&found->current.rows[source], group)) {
            return false;
        }
    }
    return true;
}

static void zoned_hides_phys(struct probe *probe)
{
    const struct state *found = probe->found;
    const struct row groups = host_groups(probe);
    bool shown[NO_PHY] = {false};
    bool is_explained = false;

    need_that(probe, found->general.enabled, "zoning is disabled");
    need_that(probe, found->has_phys && found->has_tables, "the zoning could not be read");
    for (unsigned phy = 0; phy < found->general.phy_count; phy++) {
        const struct reply reply = ask(probe, phy, false);

        shown[phy] = accepted(&reply);
        if (!shown[phy]) {
            expect_result(probe, &reply, SMPZONE_RESULT_PHY_VACANT);
        }
    }
    for (unsigned source = 0; source < found->general.groups; source++) {
        is_explained |= row_has(&groups, source) && explains(found, source, shown);
    }
    expect_that(probe, is_explained, "the phys shown are not those that this host's group reaches");
}

const struct rule rules_of_discover[] = {
    {"discover-every-phy", discover_every_phy, CHECK_REQUIRED, OF_DISCOVER, IN_ALL,
     "With IGNORE ZONE GROUP, DISCOVER describes each phy that is not vacant"},
    {"discover-past-last", discover_past_last, CHECK_REQUIRED, OF_DISCOVER, IN_ALL,
     "DISCOVER of the phy after the last gives PHY DOES NOT EXIST"},
    {"discover-length", discover_length, CHECK_REQUIRED, OF_DISCOVER_ZONING, IN_ALL,
     "DISCOVER is long enough for the revision's zoning fields"},
    {"discover-length-0", discover_length_0, CHECK_REQUIRED, OF_DISCOVER, IN_ALL,
     "DISCOVER's REQUEST LENGTH 0 stands for 2"},
    {"own-address", own_address, CHECK_REQUIRED, OF_DISCOVER, IN_ALL,
     "Every phy gives the expander's one SAS address"},
    {"empty-has-no-address", empty_has_no_address, CHECK_OPTIONAL, OF_DISCOVER, IN_ALL,
     "An empty phy's ATTACHED SAS ADDRESS is 0"},
    {"unzoned-hides-nothing", unzoned_hides_nothing, CHECK_REQUIRED, OF_DISCOVER_ZONING, IN_ALL,
     "With zoning disabled, IGNORE ZONE GROUP makes no difference"},
    {"zoned-hides-phys", zoned_hides_phys, CHECK_REQUIRED, OF_DISCOVER_ZONING, IN_ALL,
     "Without IGNORE ZONE GROUP, just the phys that this host may not reach are PHY VACANT"},
    {0}};
