/* Events for an audit log, and refusing an activate. */
#include "support/rig.h"

#define NOBODY (-1)

static void start(void)
{
    boot_usual();
    zone_two_hosts();
    rig.event_count = 0;
}

/* It is the only event since the last one that was looked at. */
static struct smpzone_event assert_event(enum smpzone_event_type type, int asker, int holder,
                                         unsigned result)
{
    const struct smpzone_event event = rig.events[0];

    assert_int_equal(rig.event_count, 1);
    assert_int_equal(event.type, type);
    assert_int_equal(event.by_host, asker != NOBODY);
    assert_true(event.requester.sas_address == (asker != NOBODY ? ADDRESS_OF((unsigned)asker) : 0));
    assert_int_equal(event.requester.phy, asker != NOBODY ? asker : 0);
    assert_true(event.lock_holder == (holder != NOBODY ? ADDRESS_OF((unsigned)holder) : 0));
    assert_int_equal(event.result, result);
    rig.event_count = 0;
    return event;
}

TEST(each_step_of_a_locks_life_is_logged_with_who_asked)
{
    start();
    assert_int_equal(ask(B, LOCK_WITH, 'x'), 0x21);
    assert_event(SMPZONE_EVENT_LOCK_REFUSED, B, NOBODY, 0x21);
    assert_int_equal(ask(B, "86 ffff 0000 00*32"), 0x04);
    assert_event(SMPZONE_EVENT_LOCK_REFUSED, B, NOBODY, 0x04);
    accept(B, LOCK);
    assert_event(SMPZONE_EVENT_LOCK_GRANTED, B, B, 0);
    accept(B, LOCK);
    accept(B, ENABLE, 0);
    assert_int_equal(ask(A, ACTIVATE), 0x23);
    assert_int_equal(ask(A, "86 0000 0000"), 0x03);
    assert_int_equal(ask(A, LOCK), 0x23);
    assert_event(SMPZONE_EVENT_LOCK_REFUSED, A, B, 0x23);
    accept(B, ACTIVATE);
    assert_event(SMPZONE_EVENT_ACTIVATE, B, B, 0);
    accept(B, UNLOCK);
    assert_event(SMPZONE_EVENT_UNLOCKED, B, B, 0);
}

TEST(a_lock_that_its_holder_did_not_end_is_logged_as_expired_or_broken)
{
    for (int way = 0; way < 4; way++) {
        start();
        accept(B, LOCK_FOR, 1);
        rig.event_count = 0;
        rig.now_ms = way < 2 ? 100 : 0;
        if (way == 0) {
            settle();
        } else if (way == 1) {
            accept(A, GENERAL);
        } else {
            assert_ok((way == 2 ? smpzone_expander_break_lock
                                : smpzone_expander_reduced_functionality)(rig.expander));
        }
        assert_event(way < 2 ? SMPZONE_EVENT_LOCK_EXPIRED : SMPZONE_EVENT_LOCK_BROKEN, NOBODY, B,
                     0);
    }
    assert_ok(smpzone_expander_restore_defaults(rig.expander));
    assert_event(SMPZONE_EVENT_DEFAULTS_RESTORED, NOBODY, NOBODY, 0);
}

TEST(a_change_of_password_is_logged_without_either_password)
{
    start();
    accept(B, SET_PASSWORD, 1, 0, 0x77);
    struct smpzone_event event = assert_event(SMPZONE_EVENT_PASSWORD_CHANGED, B, NOBODY, 0);
    assert_null(memchr(&event, 0x77, sizeof event));
    assert_int_equal(ask(B, SET_PASSWORD, 0, 0x77, 0x77), 0x21);
    event = assert_event(SMPZONE_EVENT_PASSWORD_REFUSED, B, NOBODY, 0x21);
    assert_null(memchr(&event, 0x77, sizeof event));
    assert_ok(smpzone_expander_set_password(rig.expander, &(struct smpzone_password){{1}}, false));
    assert_event(SMPZONE_EVENT_PASSWORD_CHANGED, NOBODY, NOBODY, 0);
}

TEST(a_link_event_is_logged_only_if_it_changes_the_group)
{
    start();
    attach_sas(DISK_B, ADDRESS_OF(DISK_B), 0);
    assert_ok(smpzone_expander_link_lost(rig.expander, DISK_B));
    attach_sata(DISK_B, false);
    struct smpzone_event event = assert_event(SMPZONE_EVENT_GROUP_CHANGED, NOBODY, NOBODY, 0);
    assert_true(event.phy == DISK_B && event.old_group == 11 && event.new_group == 0);
    attach_sas(DISK_B, 1, 0);
    assert_int_equal(rig.event_count, 0);
    program_phy(DISK_B, REQUESTED, 20);
    rig.event_count = 0;
    attach_sas(DISK_B, 1, REQUESTED);
    event = assert_event(SMPZONE_EVENT_GROUP_CHANGED, NOBODY, NOBODY, 0);
    assert_true(event.old_group == 20 && event.new_group == 1);
}

static void assert_changes(unsigned settings, uint32_t low_rows, uint32_t high_rows, uint32_t phys)
{
    const struct smpzone_changes expected = {
        .rows = {low_rows, 0, 0, high_rows}, .phys = {phys}, .settings = (uint8_t)settings};

    accept(A, ACTIVATE);
    assert_memory_equal(&rig.changes, &expected, sizeof expected);
}

TEST(firmware_learns_which_rows_and_phys_an_activate_changes)
{
    start();
    accept(A, LOCK);
    assert_changes(0, 0, 0, 0);
    accept(A, SET_ROW, 127, 0, 1U << 9);
    accept(A, SET_ROW, 9, 0, 1U << 11); /* which takes that back */
    accept(A, SET_ROW, 126, 0, 1U << 8);
    assert_changes(SMPZONE_SETTING_TABLE, 1U << 8, 1U << 30, 0);
    accept(A, SET_PHY, 0, A, PERSISTENT, 8);
    accept(A, SET_PHY, 0, B, 0, 9);
    accept(A, SET_PHY, 0, PHYS - 1, 0, 9);
    assert_changes(SMPZONE_SETTING_PHYS, 0, 0, 0x81);
    accept(A, DISABLE, 0);
    accept(A, SET_ROW, 126, 0, 0U);
    accept(A, SET_PHY, 0, B, 0, 10);
    assert_changes(7, 1U << 8, 1U << 30, 0x02);
    accept(A, ENABLE, 0);
    accept(A, UNLOCK);
    smpzone_expander_get_changes(rig.expander, &rig.changes);
    assert_bytes(&rig.changes, sizeof rig.changes, "@%zu", sizeof rig.changes);
}

TEST(a_refused_activate_fails_and_leaves_all_ready_for_another)
{
    start();
    accept(A, LOCK_FOR, 2);
    accept(A, SET_PHY, 3, B, 0, 8);
    rig.refuses_activates = true;
    rig.event_count = 0;
    rig.now_ms = 150;
    unsigned long before = fingerprint();
    assert_int_equal(ask(A, "87 ffff 0000"), 0x04);
    assert_int_equal(ask(A, ACTIVATE), 0x02);
    assert_event(SMPZONE_EVENT_ACTIVATE_REFUSED, A, A, 0x02);
    assert_true(fingerprint() == before && smpzone_expander_poll(rig.expander, 150) == 50);
    assert_int_equal(ask(A, UNLOCK_IF_ACTIVATED), 0x24);
    accept(A, "85 0000 08 01 08 000000");
    assert_event(SMPZONE_EVENT_ACTIVATE_REFUSED, A, A, 0x02);
    assert_true(rig.broadcast.type == SMPZONE_BROADCAST_ZONE_ACTIVATE && group_of(CURRENT, B) == 9);
    rig.refuses_activates = false;
    accept(A, ACTIVATE);
    assert_true(group_of(CURRENT, B) == 8 && group_of(SAVED, B) == 8);
}
