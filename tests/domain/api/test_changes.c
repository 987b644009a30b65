/* Changes, judged by who reaches which disk. */
#include "site.h"

#define assert_error(part) assert_non_null(strstr(smpzone_domain_error(the.domain), part))

static const struct smpzone_warning *first_hazard(void)
{
    const struct smpzone_warning *warning = NULL;

    for (size_t i = 0; (warning = smpzone_domain_warning(the.domain, i)) != NULL; i++) {
        if (warning->hazard != NULL) {
            break;
        }
    }
    return warning;
}

TEST(by_default_a_change_resets_links_and_is_saved)
{
    start_site(NULL);
    assert_reach(REACH_OPEN);
    apply(SPLIT);
    assert_string_equal(smpzone_domain_error(the.domain), "");
    assert_reach(REACH_SPLIT);
    assert_unlocked();
    power_cycle();
    assert_reach(REACH_SPLIT);
}

TEST(a_policy_that_the_defaults_already_give_is_saved_all_the_same)
{
    static struct smpzone_snapshot zoned[EXPANDERS];
    static uint8_t rows[EXPANDERS][SMPZONE_GROUPS_MAX * SMPZONE_ROW_SIZE(SMPZONE_GROUPS_MAX)];

    start_site(NULL);
    apply(SPLIT);
    for (size_t i = 0; i < EXPANDERS; i++) {
        assert_ok(smpzone_manager_read(&site.clients[i], SMPZONE_SETTING_ALL, &zoned[i]));
        assert_ok(smpzone_expander_get_rows(site.domain.expanders[i].zoning, SMPZONE_REPORT_SAVED,
                                            0, zoned[i].saved.table.groups, rows[i],
                                            sizeof rows[i]));
    }
    start_site(NULL);
    for (int is_factory_zoned = 1; is_factory_zoned >= 0; is_factory_zoned--) {
        for (size_t i = 0; i < EXPANDERS; i++) {
            struct smpzone_expander_config *config = &site.domain.expanders[i].config;

            config->default_zoning_enabled = is_factory_zoned;
            config->default_table = is_factory_zoned ? rows[i] : NULL;
            config->default_phys = is_factory_zoned ? zoned[i].saved.phys : NULL;
        }
        power_cycle();
        assert_reach(REACH_SPLIT);
        apply(SPLIT);
    }
}

TEST(a_change_that_may_not_reset_links_is_refused)
{
    start_site(NULL);
    want(SPLIT);
    assert_ok(smpzone_change_relax(the.change, SMPZONE_RELAX_NO_RESETS));
    assert_int_equal(smpzone_change_run(the.change), SMPZONE_E_UNSAFE);
    assert_int_equal(site.changes, 0);
}

TEST(a_host_keeps_its_rights_unless_it_says_otherwise)
{
    start_site(NULL);
    want("zones:\n  a: {devices: [0xa0]}\n  b: {devices: [0xb0], manage: true}\n" DISK_ZONES(
        "0x100: 4, 0x200: 4", "0x100: 5, 0x200: 5") ALLOW);
    assert_int_equal(smpzone_change_run(the.change), SMPZONE_E_UNSAFE);
    assert_error("management rights");
    assert_int_equal(site.changes, 0);
    assert_ok(smpzone_change_relax(the.change, SMPZONE_RELAX_OWN_RIGHTS));
    assert_ok(smpzone_change_run(the.change));
    assert_reach(REACH_SPLIT);
}

TEST(a_hazard_is_refused_until_it_is_accepted_by_name)
{
    start_site(NULL);
    apply(SPLIT);
    want(HOST_ZONES "  a-disks: {phys: {0x100: 5, 0x200: 5}, persistent: false}\n"
                    "  b-disks: {phys: {0x100: 4, 0x200: 4}}\n" ALLOW);
    site.changes = 0;
    assert_ok(smpzone_change_relax(the.change, SMPZONE_RELAX_UNSAVED));
    assert_ok(smpzone_change_accept(the.change, "shared-sata"));
    assert_int_equal(smpzone_change_run(the.change), SMPZONE_E_UNSAFE);
    assert_string_equal(first_hazard()->hazard, "stale-saved-group");
    assert_false(first_hazard()->accepted);
    assert_int_equal(site.changes, 0);

    assert_ok(smpzone_change_accept(the.change, first_hazard()->hazard));
    assert_ok(smpzone_change_run(the.change));
    assert_true(first_hazard()->accepted);
    assert_reach(REACH_SWAPPED);
    power_cycle();
    assert_reach(REACH_SPLIT);
}

TEST(a_switch_disables_zoning_and_enables_it_again)
{
    start_site(NULL);
    apply(SPLIT);
    for (int enabled = 0; enabled <= 1; enabled++) {
        smpzone_change_free(the.change);
        assert_ok(smpzone_change_new_switch(the.domain, enabled, &the.change));
        assert_ok(smpzone_change_accept(the.change, "rights-gained"));
        assert_ok(smpzone_change_run(the.change));
        assert_reach(enabled ? REACH_SPLIT : REACH_OPEN);
    }
}

TEST(what_one_call_gives_can_be_passed_to_the_next)
{
    for (enum smpzone_export format = 0; format <= SMPZONE_EXPORT_PORTABLE_JSON; format++) {
        struct smpzone_policy *earlier = NULL;

        start_site(NULL);
        apply(SPLIT);
        assert_ok(smpzone_domain_export(the.domain, format, &the.text));
        assert_ok(
            (format == SMPZONE_EXPORT_BACKUP ? smpzone_policy_read_backup : smpzone_policy_read)(
                the.domain, "export", the.text, strlen(the.text), &earlier));
        apply(SWAPPED);
        assert_reach(REACH_SWAPPED);

        new_domain(NULL, EXPANDERS); /* a policy outlives the domain that read it */
        the.policy = earlier;
        assert_ok(smpzone_change_new(the.domain, the.policy, &the.change));
        assert_ok(smpzone_change_run(the.change));
        power_cycle();
        assert_reach(REACH_SPLIT);
    }
}

TEST(a_plan_lists_gains_and_losses_and_changes_nothing)
{
    const struct smpzone_overview *overview = NULL;

    start_site(NULL);
    apply(SPLIT);
    want(SWAPPED);
    site.changes = 0;
    assert_ok(smpzone_change_plan(the.change, &overview));
    assert_int_equal(site.changes, 0);
    assert_true(overview->changes && overview->changes_access);
    assert_int_equal(overview->host_count, 2);
    assert_int_equal(overview->target_count, 4);
    for (size_t i = 0; i < overview->host_count; i++) {
        const struct smpzone_overview_host *host = &overview->hosts[i];

        for (size_t j = 0; j < overview->target_count; j++) {
            const struct smpzone_place at = overview->targets[j];
            bool had = (host->address == HOST_A) == (at.phy == FIRST_DISK_PHY);

            assert_int_equal(host->reach[SMPZONE_MOMENT_BEFORE][at.member].phys[at.phy], had);
            assert_int_equal(host->reach[SMPZONE_MOMENT_AFTER][at.member].phys[at.phy], !had);
        }
    }
    want(SPLIT);
    assert_ok(smpzone_change_plan(the.change, &overview));
    assert_false(overview->changes || overview->changes_access);
}

TEST(a_hidden_shelf_is_brought_in)
{
    const struct smpzone_overview *overview = NULL;

    start_with_hidden_shelf(NULL);
    want(SPLIT);
    assert_ok(smpzone_change_plan(the.change, &overview));
    assert_null(overview);
    assert_int_equal(site.changes, 0);
    assert_ok(smpzone_change_run(the.change));
    assert_reach(REACH_SPLIT);
    power_cycle();
    assert_reach(REACH_SPLIT);
}

/* `context` counts down to the call that says no. */
static bool count_down(void *context)
{
    assert_non_null(smpzone_domain_json(the.domain));
    return --*(long *)context != 0;
}

static bool progress(void *context, const struct smpzone_progress *what)
{
    assert_non_null(what->doing);
    assert_true(reach()[3] != 'b' && reach()[3] != '*');
    return count_down(context);
}

static bool confirm(void *context, enum smpzone_question question)
{
    (void)question;
    return count_down(context);
}

TEST(a_change_that_is_cancelled_at_any_callback_is_finished_or_closes_its_way)
{
    const struct smpzone_domain_callbacks callbacks = {.progress = progress, .confirm = confirm};
    long left = 0;
    const struct smpzone_domain_options options = {.callbacks = &callbacks, .context = &left};
    unsigned long undone = 0;

    for (long calls = 1; left <= 0; calls++) {
        start_with_hidden_shelf(&options);
        want(SPLIT);
        left = calls;
        enum smpzone_status status = smpzone_change_run(the.change);
        const char *expected = status == SMPZONE_OK ? REACH_SPLIT : REACH_HIDDEN;

        if (status != SMPZONE_OK) {
            assert_int_equal(status, SMPZONE_E_CANCELLED);
            assert_string_not_equal(smpzone_domain_error(the.domain), "");
            undone += site.changes != 0;
        }
        assert_unlocked();
        if (strcmp(reach(), expected) != 0) {
            fail_msg("at call %ld, %s: %s", calls, reach(), smpzone_domain_error(the.domain));
        }
        power_cycle();
        assert_reach(expected);
    }
    assert_int_not_equal(undone, 0);
}

TEST(a_new_password_is_needed_from_then_on)
{
    const struct smpzone_password password = {{1, 2, 3}};

    start_site(NULL);
    assert_ok(smpzone_domain_change_password(the.domain, &password, 0));
    power_cycle();
    want(SPLIT);
    assert_int_equal(smpzone_change_run(the.change), SMPZONE_E_FAILED);
    assert_reach(REACH_OPEN);
    smpzone_domain_set_password(the.domain, &password);
    assert_ok(smpzone_change_run(the.change));
    assert_reach(REACH_SPLIT);
}
