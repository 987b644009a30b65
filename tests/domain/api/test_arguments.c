/* What a caller can get wrong. */
#include "site.h"

#define assert_refused(call, part)                                       \
    do {                                                                 \
        assert_int_equal(call, SMPZONE_E_INPUT);                         \
        assert_non_null(strstr(smpzone_domain_error(the.domain), part)); \
        assert_int_equal(site.changes, 0);                               \
    } while (0)

TEST(bad_options_fail_every_call)
{
    const struct smpzone_domain_callbacks later = {.reserved[8] = power_cycle};
    const struct smpzone_domain_options bad[] = {{.max_frame = 1},
                                                 {.revision = 99},
                                                 {.scope = 3},
                                                 {.reserved[42] = 1},
                                                 {.callbacks = &later}};

    start_site(NULL);
    for (size_t i = 0; i < COUNT(bad); i++) {
        new_domain(&bad[i], 0);
        assert_refused(smpzone_domain_add_client(the.domain, &site.clients[HEAD], "head"), "");
        assert_refused(smpzone_change_new_switch(the.domain, true, &the.change), "");
        assert_null(the.change);
    }
}

TEST(bad_settings_are_refused)
{
    const struct smpzone_client blank = {0};

    start_site(NULL);
    assert_refused(smpzone_domain_add_client(the.domain, &blank, "blank"), "transport");
    assert_refused(smpzone_domain_add_client(the.domain, NULL, "none"), "transport");
    assert_refused(smpzone_domain_add_client(the.domain, &site.clients[HEAD], NULL), "name");
    struct smpzone_client draft = site.clients[HEAD];
    draft.revision = SMPZONE_REVISION_2006;
    assert_refused(smpzone_domain_add_client(the.domain, &draft, "draft"), "revision");
    assert_refused(smpzone_domain_choose(the.domain, NULL), "device");
    assert_refused(smpzone_domain_read_password(the.domain, NULL), "path");
    assert_refused(
        smpzone_domain_read_new_password(the.domain, NULL, &(struct smpzone_password){{0}}),
        "path");
    assert_refused(smpzone_domain_read_password(the.domain, "absent"), "absent");
    assert_ok(smpzone_domain_map_address(the.domain, 1, 2));
    assert_refused(smpzone_domain_map_address(the.domain, 1, 3), "twice");
    assert_ok(smpzone_domain_read(the.domain, NULL, NULL));
    assert_ok(smpzone_domain_choose(the.domain, "0x999"));
    assert_refused(smpzone_domain_read(the.domain, NULL, NULL), "no expander");
}

TEST(bad_policies_are_refused)
{
    start_site(NULL);
    assert_refused(smpzone_policy_read(the.domain, "mine", "zones: [", 8, &the.policy), "mine:");
    assert_refused(smpzone_policy_read(the.domain, "mine", "", 0, &the.policy), "empty");
    assert_refused(smpzone_policy_read(the.domain, "absent", NULL, 0, &the.policy), "absent");
    assert_refused(smpzone_policy_read(the.domain, NULL, SPLIT, strlen(SPLIT), &the.policy),
                   "name");
    assert_refused(smpzone_policy_read_backup(the.domain, NULL, NULL, 0, &the.policy), "name");
    assert_refused(
        smpzone_policy_read_backup(the.domain, "mine", SPLIT, strlen(SPLIT), &the.policy), "mine:");
    assert_refused(smpzone_policy_read_tables(the.domain, NULL, NULL, &the.policy), "neither");
    assert_null(the.policy);
    assert_refused(smpzone_change_new(the.domain, the.policy, &the.change), "no policy");
    assert_null(the.change);
}

TEST(bad_requests_are_refused)
{
    const struct smpzone_password password = {{1}};

    start_site(NULL);
    want(SPLIT);
    assert_refused(smpzone_change_relax(the.change, 32 | SMPZONE_RELAX_UNSAVED), "relaxation");
    assert_refused(smpzone_change_relax(the.change, SMPZONE_RELAX_EXACT), "backup");
    assert_refused(smpzone_change_accept(the.change, "everything"), "leak");
    assert_refused(smpzone_change_accept(the.change, NULL), "name");
    assert_refused(smpzone_domain_export(the.domain, (enum smpzone_export)5, &the.text), "format");
    assert_refused(smpzone_domain_export_tables(the.domain, &the.text, &the.text), "one expander");
    assert_refused(smpzone_domain_change_password(the.domain, NULL, 0), "new password");
    assert_refused(smpzone_domain_change_password(the.domain, &password, SMPZONE_RELAX_EXACT),
                   "saving");
    assert_refused(smpzone_domain_rescan(the.domain), "head");
    assert_ok(smpzone_change_run(the.change));
    power_cycle();
    assert_reach(REACH_SPLIT);
}

TEST(clients_are_there_only_after_open)
{
    const struct smpzone_bsg_node *node = NULL;

    start_site(NULL);
    assert_null(smpzone_domain_client(the.domain, 0, &node));
    assert_ok(smpzone_domain_open(the.domain, true));
    assert_non_null(smpzone_domain_client(the.domain, HEAD, NULL));
    assert_non_null(smpzone_domain_client(the.domain, SHELF, &node));
    assert_string_equal(node->path, "shelf");
    assert_null(smpzone_domain_client(the.domain, EXPANDERS, &node));
    assert_ok(smpzone_domain_list(the.domain));
    assert_null(smpzone_domain_client(the.domain, 0, &node));
}
