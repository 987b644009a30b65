/* Each allocation fails in turn, over bsg and sysfs. It runs on host db of chain.yaml. */
#include "sweep.h"

#include <limits.h>
#include <stdio.h>
#include <stdlib.h>

static void renew(void)
{
    free_handles();
    the.domain = smpzone_domain_new(NULL);
    assert_non_null(the.domain);
}

static enum smpzone_status list(void)
{
    return smpzone_domain_list(the.domain);
}

TEST(memory_runs_out_while_expanders_are_listed)
{
    sweep((struct sweep){.set_up = renew, .call = list});
}

static void choose_a_node(void)
{
    renew();
    assert_ok(smpzone_domain_choose(the.domain, "expander-0:0"));
}

static enum smpzone_status claim(void)
{
    return smpzone_domain_open(the.domain, true);
}

TEST(memory_runs_out_while_a_node_is_claimed)
{
    sweep((struct sweep){.set_up = choose_a_node, .call = claim});
}

TEST(a_claim_ends_with_the_next_call)
{
    choose_a_node();
    assert_ok(claim());
    assert_ok(claim());
    free_handles();
}

static void write_simulated(const char *name, const char *text)
{
    char path[PATH_MAX];

    snprintf(path, sizeof path, "%s/proc/%s", getenv("UMOCKDEV_DIR"), name);
    FILE *file = fopen(path, "w");
    assert_non_null(file);
    fputs(text, file);
    assert_int_equal(fclose(file), 0);
}

static void want_the_policy(void)
{
    renew();
    assert_ok(smpzone_policy_read(the.domain, "chain.policy.yaml", NULL, 0, &the.policy));
    assert_ok(smpzone_change_new(the.domain, the.policy, &the.change));
}

static enum smpzone_status run(void)
{
    return smpzone_change_run(the.change);
}

/* These two disks are among those that the policy takes away. */
TEST(memory_runs_out_and_disks_in_use_are_still_kept)
{
    write_simulated("self/mountinfo", "36 25 0:99 / /srv rw shared:1 - btrfs /dev/sde rw\n");
    write_simulated("swaps", "Filename Type Size Used Priority\n/dev/sdf partition 8188 0 -2\n");
    want_the_policy();
    assert_int_equal(run(), SMPZONE_E_UNSAFE);
    assert_non_null(strstr(smpzone_domain_json(the.domain), "which is mounted on /srv"));
    assert_non_null(strstr(smpzone_domain_json(the.domain), "which is in use as swap"));
    sweep((struct sweep){
        .set_up = want_the_policy, .call = run, .expected = SMPZONE_E_UNSAFE, .most = 40});
}

static enum smpzone_status rescan(void)
{
    return smpzone_domain_rescan(the.domain);
}

TEST(memory_runs_out_during_a_rescan)
{
    sweep((struct sweep){.set_up = renew, .call = rescan, .most = 60});
}

static enum smpzone_status switch_off(void)
{
    struct smpzone_change *change = NULL;

    assert_ok(smpzone_change_new_switch(the.domain, false, &change));
    assert_ok(smpzone_change_relax(change, SMPZONE_RELAX_ALL_HAZARDS));
    enum smpzone_status status = smpzone_change_run(change);
    smpzone_change_free(change);
    return status;
}

static void want_to_zone_again(void)
{
    want_the_policy();
    assert_ok(switch_off());
    assert_ok(smpzone_change_relax(the.change, SMPZONE_RELAX_ALL_HAZARDS));
}

static void assert_zoned(void)
{
    const struct smpzone_overview *overview = NULL;

    assert_ok(smpzone_change_plan(the.change, &overview));
    assert_false(overview->changes);
    for (size_t i = 0; i < overview->count; i++) {
        assert_false(overview->expanders[i].before->general.zone_locked);
    }
}

/* It is the last, since it leaves the chain zoned. A first run makes every try start alike. */
TEST(memory_runs_out_while_the_chain_is_zoned)
{
    want_to_zone_again();
    assert_ok(run());
    sweep((struct sweep){.set_up = want_to_zone_again,
                         .call = run,
                         .most = 12,
                         .may_resume = true,
                         .judge_end = assert_zoned});
}
