/* Each allocation fails in turn, over the caller's own clients. */
#include "site.h"

#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

static enum smpzone_export format;
static const char *input;

static void zone(void)
{
    start_site(NULL);
    apply(SPLIT);
}

/* Calls that change nothing share one site. */
static void renew(void)
{
    new_domain(NULL, EXPANDERS);
}

static enum smpzone_status set_everything_up(void)
{
    enum smpzone_status status = SMPZONE_E_NO_MEMORY;

    free_handles();
    the.domain = smpzone_domain_new(NULL);
    if (the.domain != NULL &&
        (status = smpzone_domain_add_client(the.domain, &site.clients[HEAD], "head")) == 0 &&
        (status = smpzone_domain_add_client(the.domain, &site.clients[SHELF], "shelf")) == 0 &&
        (status = smpzone_domain_choose(the.domain, "0x100")) == 0 &&
        (status = smpzone_domain_add_host_address(the.domain, HOST_A)) == 0 &&
        (status = smpzone_domain_map_address(the.domain, 1, 2)) == 0 &&
        (status = smpzone_change_new_switch(the.domain, true, &the.change)) == 0 &&
        (status = smpzone_change_accept(the.change, "disk-in-use")) == 0 &&
        (status = smpzone_domain_open(the.domain, true)) == 0 &&
        (status = smpzone_domain_unlock(the.domain)) == 0) {
        return smpzone_domain_list(the.domain);
    }
    return status;
}

TEST(memory_runs_out_while_a_domain_is_set_up)
{
    start_site(NULL);
    site.clients[SHELF].expander_address = 0;
    sweep((struct sweep){.set_up = free_handles, .call = set_everything_up});
}

static enum smpzone_status read_input(void)
{
    return (format == SMPZONE_EXPORT_BACKUP ? smpzone_policy_read_backup : smpzone_policy_read)(
        the.domain, "input", input, strlen(input), &the.policy);
}

static enum smpzone_status export_text(void)
{
    return smpzone_domain_export(the.domain, format, &the.text);
}

TEST(memory_runs_out_while_zoning_is_exported_and_read_back)
{
    zone();
    for (format = 0; format <= SMPZONE_EXPORT_PORTABLE_JSON; format++) {
        sweep((struct sweep){.set_up = renew, .call = export_text, .most = 200});
        renew();
        assert_ok(export_text());
        char *copy = strdup(the.text);
        input = copy;
        sweep((struct sweep){.set_up = renew, .call = read_input, .most = 500});
        free(copy);
    }
}

TEST(memory_runs_out_while_a_policy_is_read)
{
    start_site(NULL);
    format = SMPZONE_EXPORT_POLICY;
    input = SPLIT;
    sweep((struct sweep){.set_up = renew, .call = read_input});
    input = "zones:\n  a: &same {devices: ['0xa0']}\n  b: *same\nallow: [[a, nobody]]\n";
    sweep((struct sweep){.set_up = renew, .call = read_input, .expected = SMPZONE_E_INPUT});
}

static void choose_the_head(void)
{
    renew();
    assert_ok(smpzone_domain_choose(the.domain, "0x100"));
}

static enum smpzone_status export_tables(void)
{
    const char *pconf = NULL;

    return smpzone_domain_export_tables(the.domain, &the.text, &pconf);
}

TEST(memory_runs_out_while_tables_are_exported)
{
    zone();
    sweep((struct sweep){.set_up = choose_the_head, .call = export_tables});
}

static char paths[2][sizeof "/tmp/smpzone-XXXXXX"];

static void make_file(char *path, const char *text)
{
    snprintf(path, sizeof paths[0], "/tmp/smpzone-XXXXXX");
    int fd = mkstemp(path);
    assert_int_equal(write(fd, text, strlen(text)), strlen(text));
    close(fd);
}

static enum smpzone_status read_tables(void)
{
    return smpzone_policy_read_tables(the.domain, paths[0], paths[1], &the.policy);
}

static enum smpzone_status read_passwords(void)
{
    struct smpzone_password password;
    enum smpzone_status status = smpzone_domain_read_password(the.domain, paths[0]);

    return status == SMPZONE_OK ? smpzone_domain_read_new_password(the.domain, paths[0], &password)
                                : status;
}

TEST(memory_runs_out_while_files_are_read)
{
    const char *pconf = NULL;

    zone();
    choose_the_head();
    assert_ok(smpzone_domain_export_tables(the.domain, &the.text, &pconf));
    make_file(paths[0], the.text);
    make_file(paths[1], pconf);
    sweep((struct sweep){.set_up = renew, .call = read_tables});
    unlink(paths[0]);
    unlink(paths[1]);
    make_file(paths[0], "\"secret\"\n");
    sweep((struct sweep){.set_up = renew, .call = read_passwords});
    unlink(paths[0]);
}

static void want_a_swap(void)
{
    renew();
    want(SWAPPED);
}

static enum smpzone_status read_domain(void)
{
    return smpzone_domain_read(the.domain, the.policy, NULL);
}

static enum smpzone_status plan(void)
{
    return smpzone_change_plan(the.change, NULL);
}

TEST(memory_runs_out_while_a_domain_is_read_and_planned)
{
    zone();
    sweep((struct sweep){.set_up = want_a_swap, .call = read_domain, .most = 200});
    sweep((struct sweep){.set_up = want_a_swap, .call = plan, .most = 200});
}

static void plan_a_hazard(void)
{
    want_a_swap();
    assert_ok(smpzone_change_relax(the.change, SMPZONE_RELAX_UNSAVED));
    assert_ok(plan());
}

static enum smpzone_status write_json(void)
{
    const char *json = smpzone_domain_json(the.domain);
    static char copy[1 << 16];

    if (json == NULL) {
        return SMPZONE_E_NO_MEMORY;
    }
    the.text = strncpy(copy, json, sizeof copy - 1);
    return SMPZONE_OK;
}

TEST(memory_runs_out_while_json_is_written)
{
    zone();
    sweep((struct sweep){.set_up = plan_a_hazard, .call = write_json});
}

static void want_the_shelf(void)
{
    start_with_hidden_shelf(NULL);
    want(SPLIT);
}

static enum smpzone_status run(void)
{
    return smpzone_change_run(the.change);
}

static void assert_as_told(void)
{
    const char *error = smpzone_domain_error(the.domain);

    assert_unlocked();
    if (strstr(error, "nothing was changed") != NULL) {
        assert_reach(REACH_HIDDEN);
        power_cycle();
        assert_reach(REACH_HIDDEN);
    } else {
        assert_true(strstr(error, "could not be closed") != NULL ||
                    strstr(error, "run this again") != NULL);
    }
}

static void assert_way_closed(void)
{
    assert_null(strstr(smpzone_domain_error(the.domain), "could not be closed"));
    assert_as_told();
    assert_true(strcmp(reach(), REACH_HIDDEN) == 0 || strcmp(reach(), REACH_SPLIT) == 0);
}

static void assert_split(void)
{
    assert_unlocked();
    assert_reach(REACH_SPLIT);
    power_cycle();
    assert_reach(REACH_SPLIT);
}

TEST(memory_runs_out_once_while_a_shelf_is_brought_in)
{
    sweep((struct sweep){.set_up = want_the_shelf,
                         .call = run,
                         .most = 120,
                         .may_resume = true,
                         .judge_failure = assert_way_closed,
                         .judge_end = assert_split});
}

TEST(memory_stays_out_while_a_shelf_is_brought_in)
{
    sweep((struct sweep){.set_up = want_the_shelf,
                         .call = run,
                         .most = 40,
                         .stays_empty = true,
                         .may_resume = true,
                         .judge_failure = assert_as_told,
                         .judge_end = assert_split});
}

static void start_afresh(void)
{
    start_site(NULL);
}

static enum smpzone_status change_password(void)
{
    return smpzone_domain_change_password(the.domain, &(struct smpzone_password){{1}}, 0);
}

TEST(memory_runs_out_while_the_password_is_changed)
{
    sweep((struct sweep){
        .set_up = start_afresh, .call = change_password, .judge_failure = assert_unlocked});
}
