/*
 * libsmpzone-bsg under each driver's sysfs, with nodes that come and go. It runs in narrow.yaml,
 * with
 * --hotplug, the virtual clock, and the driver that DRIVER names.
 */
#include "support/check.h"

#include <smpzone/bsg.h>

#include <errno.h>
#include <fcntl.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/file.h>
#include <unistd.h>

#define SWITCH UINT64_C(0x500EEEE000000200)
#define SHELF UINT64_C(0x500EEEE000000201)
#define DB UINT64_C(0x500AAAA000000D00)

static struct smpzone_client client;
static struct smpzone_client rival;
static struct smpzone_report_general_response general;

static bool driver_is(const char *name)
{
    const char *driver = getenv("DRIVER");

    return driver != NULL && strcmp(driver, name) == 0;
}

/* Returns the number that it prints, if any. */
static unsigned long shell(const char *command)
{
    char line[32] = "";
    FILE *pipe = popen(command, "r"); /* NOLINT(cert-env33-c): the commands are literals */

    assert_non_null(pipe);
    (void)!fgets(line, sizeof line, pipe);
    assert_int_equal(pclose(pipe), 0);
    return strtoul(line, NULL, 10);
}
#define ctl(verb) shell("smpzone-sim ctl " verb)

/* The node on the first host. Its path is empty if there is none. */
static struct smpzone_bsg_node node_of(uint64_t address)
{
    struct smpzone_bsg_node found = {0};
    struct smpzone_bsg_node *nodes = NULL;
    size_t count = 0;

    assert_ok(smpzone_bsg_list(&nodes, &count));
    for (size_t i = 0; i < count; i++) {
        if (nodes[i].host == 0 && nodes[i].sas_address == address) {
            found = nodes[i];
        }
    }
    smpzone_bsg_free_list(nodes);
    return found;
}

static struct smpzone_bsg_node start_with(uint64_t address)
{
    smpzone_bsg_close(&client);
    smpzone_bsg_close(&rival);
    ctl("power-cycle switch");
    ctl("advance 100000");
    const struct smpzone_bsg_node node = node_of(address);
    assert_ok(smpzone_bsg_open(&node, &client));
    return node;
}

TEST(strings_lose_all_of_their_padding)
{
    static const char vendor[16] = "SMPZONE";
    static const char product[24] = "SIM EXPANDER";
    static const char none[24];
    const struct smpzone_bsg_node node = start_with(SHELF);

    assert_memory_equal(node.vendor, driver_is("smartpqi") ? none : vendor, sizeof vendor);
    assert_memory_equal(node.product, driver_is("smartpqi") ? none : product, sizeof product);
    assert_true(driver_is(node.driver));
}

TEST(the_hosts_address_is_right_or_0)
{
    start_with(SHELF);
    assert_int_equal(client.host_address, driver_is("smartpqi") || driver_is("pm80xx") ? 0 : DB);
    if (driver_is("pm80xx")) { /* on its first four phys, sysfs is right */
        shell("cd $UMOCKDEV_DIR/sys/class/scsi_host/host0/device/port-* && mv phy-0:4 phy-0:2 && "
              "mv phy-0:5 phy-0:3");
        assert_int_equal(node_of(SHELF).host_address, DB - 4);
    }
}

TEST(the_driver_is_known_by_its_link_or_by_proc_name)
{
    start_with(SHELF);
    shell("cd $UMOCKDEV_DIR/sys/class/scsi_host/host0 && mv proc_name hidden");
    assert_true(driver_is(node_of(SHELF).driver));
    shell(
        "cd $UMOCKDEV_DIR/sys/class/scsi_host/host0 && mv hidden proc_name && rm device/../driver");
    assert_true(driver_is(node_of(SHELF).driver));
}

TEST(a_table_is_read_whole_within_the_drivers_limit)
{
    static struct smpzone_snapshot snapshot;
    static const uint8_t longest[SMPZONE_FRAME_MAX] = {0x40, 0x8B, 0x00, 0xFF};
    size_t length = 0;

    start_with(SWITCH);
    assert_ok(smpzone_manager_read(&client, 0, &snapshot));
    assert_true(smpzone_table_is_valid(&snapshot.current.table));
    assert_int_equal(client.transport->exchange(client.context, longest, sizeof longest,
                                                client.response, &length),
                     driver_is("smartpqi") ? SMPZONE_E_FRAME_LENGTH : SMPZONE_OK);
}

TEST(an_expander_is_found_again_under_its_new_number_and_stays_claimed)
{
    const struct smpzone_bsg_node before = start_with(SHELF);
    const struct smpzone_bsg_node neighbour = node_of(SWITCH);
    struct smpzone_bsg_node after;

    assert_ok(smpzone_bsg_claim(&client));
    ctl("link-reset switch 4");
    assert_int_equal(access(before.path, F_OK), -1);
    assert_ok(smpzone_bsg_open_address(&neighbour, SHELF, &rival));
    assert_int_equal(smpzone_bsg_claim(&rival), SMPZONE_E_BUSY);
    assert_ok(smpzone_client_report_general(&client, &general));
    assert_int_equal(general.number_of_phys, 5);
    assert_ok(smpzone_bsg_get_node(&client, &after));
    assert_true(after.host == 0 && after.number > before.number);
    int fd = open(after.path, O_RDWR);
    assert_true(flock(fd, LOCK_EX | LOCK_NB) == -1 && errno == EWOULDBLOCK);
    close(fd);
    smpzone_bsg_close(&rival);
    assert_ok(smpzone_bsg_open(&neighbour, &rival)); /* its address is one less */
    assert_ok(smpzone_bsg_claim(&rival));
}

TEST(a_new_node_that_version_0_1_has_claimed_gets_no_frame)
{
    start_with(SHELF);
    assert_ok(smpzone_bsg_claim(&client));
    ctl("link-reset switch 4");
    ctl("advance 1000");
    int fd = open(node_of(SHELF).path, O_RDWR);
    assert_int_equal(flock(fd, LOCK_EX | LOCK_NB), 0);
    assert_int_equal(smpzone_client_report_general(&client, &general), SMPZONE_E_TRANSPORT);
    assert_int_equal(smpzone_bsg_last_error(&client), EBUSY);
    close(fd);
    assert_ok(smpzone_client_report_general(&client, &general));
}

TEST(the_wait_for_a_node_is_bounded_and_takes_no_other_hosts)
{
    start_with(SWITCH);
    ctl("detach switch 0");
    ctl("detach switch 1");
    unsigned long start_ms = ctl("time");
    assert_int_equal(smpzone_client_report_general(&client, &general), SMPZONE_E_TRANSPORT);
    assert_true(client.transport_busy && smpzone_bsg_last_error(&client) == ENODEV);
    assert_int_equal(ctl("time") - start_ms, 2000);
    ctl("attach switch 0 sas 0x500aaaa000000d00");
    ctl("attach switch 1 sas 0x500aaaa000000d00");
    assert_ok(smpzone_client_report_general(&client, &general));
}

TEST(a_node_behind_another_port_of_the_host_is_not_taken)
{
    struct smpzone_bsg_node elsewhere = start_with(SWITCH);

    elsewhere.host_address = DB + 1;
    assert_ok(smpzone_bsg_open_address(&elsewhere, SHELF, &rival));
    assert_int_equal(smpzone_client_report_general(&rival, &general), SMPZONE_E_TRANSPORT);
}

/* Puts the link to the shelf in a group, with zoning enabled and the host in group 0. */
static void zone_link(uint8_t group)
{
    const uint8_t descriptor[] = {4, 0x04, 0, group};
    struct smpzone_zone_lock_response holder;

    assert_ok(smpzone_client_zone_lock(&client, &(struct smpzone_zone_lock_request){0}, &holder));
    assert_ok(smpzone_client_enable_disable(
        &client,
        &(struct smpzone_enable_disable_request){.enable_disable_zoning = SMPZONE_ZONING_ENABLE}));
    assert_ok(smpzone_client_configure_phys(
        &client,
        &(struct smpzone_configure_phys_request){.descriptors = {.data = descriptor, .count = 1}}));
    assert_ok(smpzone_client_zone_activate(&client, &(struct smpzone_zone_activate_request){0}));
    assert_ok(smpzone_client_zone_unlock(&client, &(struct smpzone_zone_unlock_request){0}));
}

TEST(a_hidden_expander_can_be_opened_and_is_reached_once_it_is_revealed)
{
    const struct smpzone_bsg_node neighbour = start_with(SWITCH);
    struct smpzone_bsg_node node;

    zone_link(SMPZONE_GROUP_ISOLATED);
    ctl("advance 1000");
    assert_string_equal(node_of(SHELF).path, "");
    assert_int_equal(smpzone_bsg_open_address(&neighbour, 0, &rival), SMPZONE_E_ARGUMENT);
    assert_int_equal(smpzone_bsg_get_node(&rival, &node), SMPZONE_E_ARGUMENT);
    assert_ok(smpzone_bsg_open_address(&neighbour, SHELF, &rival));
    assert_ok(smpzone_bsg_claim(&rival));
    assert_ok(smpzone_bsg_get_node(&rival, &node));
    assert_true(node.path[0] == '\0' && rival.expander_address == SHELF &&
                rival.host_address == client.host_address && rival.max_frame == client.max_frame);
    assert_int_equal(smpzone_client_report_general(&rival, &general), SMPZONE_E_TRANSPORT);
    zone_link(SMPZONE_GROUP_OPEN);
    assert_string_equal(node_of(SHELF).path, "");
    assert_ok(smpzone_client_report_general(&rival, &general));
    assert_int_equal(general.number_of_phys, 5);
}

TEST(a_lost_frame_has_the_drivers_error_and_time)
{
    static const struct {
        const char *driver;
        int error;
        unsigned long ms;
    } timeouts[] = {{"mpt3sas", ETIMEDOUT, 10000}, {"mpi3mr", EPERM, 60000},
                    {"mptsas", ETIME, 10000},      {"libsas", ECOMM, 30000},
                    {"pm80xx", ECOMM, 30000},      {"smartpqi", ETIMEDOUT, 60000}};
    size_t i = 0;

    while (i + 1 < COUNT(timeouts) && !driver_is(timeouts[i].driver)) {
        i++;
    }
    start_with(SWITCH);
    ctl("lose switch requests 1");
    unsigned long start_ms = ctl("time");
    assert_int_equal(smpzone_client_report_general(&client, &general), SMPZONE_E_TRANSPORT);
    assert_true(!client.transport_busy && smpzone_bsg_last_error(&client) == timeouts[i].error);
    assert_int_equal(ctl("time") - start_ms, timeouts[i].ms);
    (void)smpzone_client_report_general(&client, &general);
    assert_int_equal(client.transport_busy, driver_is("mpt3sas")); /* which now resets its HBA */
}

TEST(an_hba_reset_is_busy_until_it_ends)
{
    start_with(SWITCH);
    ctl("reset-hba db 5000");
    client.transport->wait(client.context, 4999);
    assert_int_equal(smpzone_client_report_general(&client, &general), SMPZONE_E_TRANSPORT);
    assert_true(client.transport_busy && smpzone_bsg_last_error(&client) == EFAULT);
    client.transport->wait(client.context, 1);
    assert_ok(smpzone_client_report_general(&client, &general));
}
