/* The client and the manager in the draft revisions. */
#include "bench.h"

#include <stdio.h>

#define CLIENT (&bench.clients[0])
#define REPORT(member) (bench.members[member].report)

static const enum smpzone_revision drafts[] = {SMPZONE_REVISION_07_305R2, SMPZONE_REVISION_07_305R0,
                                               SMPZONE_REVISION_2006};

static void start_draft(enum smpzone_revision revision, bool is_chain)
{
    char keys[64];

    snprintf(keys, sizeof keys, "revision: %s, save_ms: 40,", smpzone_revision_name(revision));
    if (is_chain) {
        start_chain(keys);
    } else {
        start_one(8, keys);
    }
    for (size_t i = 0; i < bench.count; i++) {
        bench.clients[i].revision = (uint8_t)revision;
    }
}

static enum smpzone_status keep_the_hosts_apart(const struct transfer *transfer)
{
    enum smpzone_status status = deliver(transfer);

    for (size_t i = 0; i < bench.count; i++) {
        assert_true(opens(0, i, DISK_A_PHY) && !opens(0, i, DISK_B_PHY) &&
                    !opens(1, i, DISK_A_PHY));
    }
    return status;
}

TEST(the_manager_zones_renumbers_and_saves_in_every_draft_and_never_saves_an_open_link)
{
    struct smpzone_phy_state link;

    for (size_t d = 0; d < COUNT(drafts); d++) {
        start_draft(drafts[d], true);
        for (unsigned group = 8; group <= 9; group++) {
            plan_zoning(group, true);
            watch(group == 8 ? deliver : keep_the_hosts_apart);
            assert_ok(apply());
            assert_true(REPORT(HEAD).current == SMPZONE_OUTCOME_APPLIED &&
                        REPORT(HEAD).saved ==
                            (d == 0 ? SMPZONE_OUTCOME_APPLIED : SMPZONE_OUTCOME_UNKNOWN));
            domain_finish_saves(&bench.domain);
            for (size_t i = 0; i < bench.count; i++) {
                domain_power_cycle(&bench.domain.expanders[i]);
            }
            assert_zoned();
            assert_ok(smpzone_expander_get_phy(bench.domain.expanders[HEAD].zoning,
                                               SMPZONE_REPORT_SAVED, DOWNLINK, &link));
            assert_int_equal(link.info.zone_group, SMPZONE_GROUP_ISOLATED);
        }
    }
}

static uint8_t refused;

static enum smpzone_status refuse(const struct transfer *transfer)
{
    if (transfer->request[1] != refused) {
        return deliver(transfer);
    }
    memcpy(transfer->response, hex("41 %02x 02 00", refused).data, SMPZONE_HEADER_SIZE);
    *transfer->response_length = SMPZONE_HEADER_SIZE;
    return SMPZONE_OK;
}

TEST(in_07_305r2_nothing_is_saved_before_the_activate)
{
    start_draft(SMPZONE_REVISION_07_305R2, false);
    plan_zoning(8, true);
    refused = 0x87;
    watch(refuse);
    assert_int_equal(apply(), SMPZONE_E_REFUSED);
    assert_untouched();
}

TEST(in_2006_the_manager_unlocks_after_an_error_in_configure_phy_zone)
{
    start_draft(SMPZONE_REVISION_2006, false);
    plan_zoning(8, false);
    refused = 0x94;
    watch(refuse);
    assert_int_equal(apply(), SMPZONE_E_REFUSED);
    assert_true(bench.sent[0x88] == 1 && bench.sent[0x84] == 0 && !state_of(0).zone_locked);
    assert_true(holds(0, SMPZONE_REPORT_CURRENT, &bench.before[0].current));
}

static enum smpzone_status expire_after_the_table(const struct transfer *transfer)
{
    enum smpzone_status status = deliver(transfer);

    domain_advance(&bench.domain, transfer->request[1] == 0x8B ? 600000 : 0);
    return status;
}

TEST(in_2006_no_phy_descriptor_is_sent_once_the_lock_is_gone)
{
    start_draft(SMPZONE_REVISION_2006, false);
    plan_zoning(8, false);
    watch(expire_after_the_table);
    assert_true(apply() == SMPZONE_E_LOCK_LOST && bench.sent[0x94] == 0);
}

TEST(saved_values_of_their_own_are_refused_where_each_activate_saves)
{
    for (size_t d = 1; d < COUNT(drafts); d++) {
        start_draft(drafts[d], false);
        plan_zoning(8, true);
        assert_true(bench.before[0].saves_at_activate && bench.before[0].saved_read == 0);
        bench.wanted_saved[0].phys[DISK_A_PHY].zone_group = 20;
        assert_true(apply() == SMPZONE_E_NOT_CARRIED && bench.frames == 0);
    }
}

TEST(the_functions_of_2006_have_calls_of_their_own)
{
    const struct smpzone_report_table_request rows = {.maximum_descriptors = 2};
    const struct smpzone_configure_phys_request phys = {
        .descriptors = {.data = (const uint8_t *)"\0\0\0\x08", .count = 1}};
    struct smpzone_report_table_response table;
    struct smpzone_zone_lock_response lock;

    start_draft(SMPZONE_REVISION_2006, false);
    assert_ok(smpzone_client_zone_lock(CLIENT, &(struct smpzone_zone_lock_request){0}, &lock));
    assert_ok(smpzone_client_report_zone_permission(CLIENT, &rows, &table));
    assert_ok(smpzone_client_configure_phy_zone(CLIENT, &phys));
    assert_ok(smpzone_client_activate_zone_update(CLIENT));
    assert_true(bench.sent[0x03] == 1 && bench.sent[0x94] == 1 && bench.sent[0x84] == 1);
    CLIENT->revision = SMPZONE_REVISION_SAS2;
    assert_int_equal(smpzone_client_report_zone_permission(CLIENT, &rows, &table),
                     SMPZONE_E_FUNCTION);
    assert_int_equal(smpzone_client_configure_phy_zone(CLIENT, &phys), SMPZONE_E_FUNCTION);
    assert_int_equal(smpzone_client_activate_zone_update(CLIENT), SMPZONE_E_FUNCTION);
}

TEST(a_password_change_survives_being_repeated_in_every_draft)
{
    const struct smpzone_password zero = {{0}};
    const struct smpzone_password secret = {{'x'}};
    enum smpzone_outcome saved = SMPZONE_OUTCOME_APPLIED;

    for (size_t i = 0; i < 2 * COUNT(drafts); i++) {
        if (i % 2 == 0) {
            start_draft(drafts[i / 2], false);
        }
        assert_ok(smpzone_manager_change_password(CLIENT, &zero, &secret, &saved));
        assert_int_equal(saved, SMPZONE_OUTCOME_UNKNOWN);
    }
}
