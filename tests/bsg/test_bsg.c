/* libsmpzone-bsg, through real ioctls into smpzone-sim, with a look at each on its way. */
#include "support/check.h"

#include <smpzone/bsg.h>

#include <errno.h>
#include <fcntl.h>
#include <linux/bsg.h>
#include <scsi/sg.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <unistd.h>

#define SWITCH UINT64_C(0x500EEEE000000200)
#define DB UINT64_C(0x500AAAA000000D00)

/* What the driver is to get wrong. */
static struct {
    int error;
    bool delivers_nothing;
    uint32_t transport_status;
    int32_t resid;
    uint32_t din_length; /* what it was last given */
} driver;

/* NOLINTBEGIN(bugprone-reserved-identifier,cert-dcl37-c,cert-dcl51-cpp,performance-no-int-to-ptr)
 */
int __real_ioctl(int fd, unsigned long request, void *argument);
int __wrap_ioctl(int fd, unsigned long request, void *argument);

int __wrap_ioctl(int fd, unsigned long request, void *argument)
{
    static const uint8_t zeros[SMPZONE_FRAME_MAX + 4];
    struct sg_io_v4 *io = argument;
    const uint8_t *out = (const uint8_t *)(uintptr_t)io->dout_xferp;

    assert_true(request == SG_IO && io->guard == 'Q' && io->protocol == BSG_PROTOCOL_SCSI &&
                io->subprotocol == BSG_SUB_PROTOCOL_SCSI_TRANSPORT && io->timeout != 0);
    assert_int_equal(io->dout_xfer_len, 4 + 4 * out[3] + 4);
    assert_memory_equal(&out[io->dout_xfer_len - 4], zeros, 4);
    driver.din_length = io->din_xfer_len;
    assert_memory_equal((const void *)(uintptr_t)io->din_xferp, zeros, sizeof zeros);
    assert_true(io->dout_xferp % 4096 + io->dout_xfer_len + 4 <= 4096 &&
                io->din_xferp % 4096 + io->din_xfer_len + 4 <= 4096);
    int result = driver.delivers_nothing ? 0 : __real_ioctl(fd, request, argument);
    io->transport_status = driver.transport_status;
    io->din_resid = driver.resid;
    errno = driver.error;
    return driver.error != 0 ? -1 : result;
}
/* NOLINTEND(bugprone-reserved-identifier,cert-dcl37-c,cert-dcl51-cpp,performance-no-int-to-ptr) */

static struct smpzone_client client;
static struct smpzone_bsg_node node;
static struct smpzone_report_general_response general;

static void open_switch(void)
{
    memset(&driver, 0, sizeof driver);
    smpzone_bsg_close(&client);
    assert_ok(smpzone_bsg_describe("/dev/bsg/expander-0:0", &node));
    assert_ok(smpzone_bsg_open(&node, &client));
}

TEST(sysfs_gives_the_expanders_in_order_and_nothing_else)
{
    struct smpzone_bsg_node *nodes = NULL;
    size_t count = 0;

    assert_ok(smpzone_bsg_list(&nodes, &count));
    assert_int_equal(count, 4);
    assert_string_equal(nodes[1].path, "/dev/bsg/expander-0:1");
    assert_string_equal(nodes[2].product, "SIM EXPANDER");
    assert_true(nodes[0].host_address == DB && nodes[2].host_address != DB &&
                nodes[2].sas_address == SWITCH && nodes[2].host == 1);
    smpzone_bsg_free_list(nodes);
    assert_int_equal(smpzone_bsg_describe("/dev/bsg/sas_host0", &node), SMPZONE_E_NOT_EXPANDER);
    assert_int_equal(smpzone_bsg_describe("/dev/bsg", &node), SMPZONE_E_NOT_EXPANDER);
    assert_int_equal(smpzone_bsg_describe("/dev/bsg/expander-9:9", &node), SMPZONE_E_SYSTEM);
    assert_int_equal(smpzone_bsg_open(&node, &client), SMPZONE_E_SYSTEM);
}

/* Runs in the simulator's own copy of sysfs, never the machine's. */
static const char *mock_path(const char *path)
{
    static char full[512];
    const char *root = getenv("UMOCKDEV_DIR");

    assert_non_null(root);
    snprintf(full, sizeof full, "%s/sys/%s", root, path);
    return full;
}

static void write_mock(const char *path, const char *text)
{
    FILE *file = fopen(mock_path(path), "w");

    assert_true(file != NULL && fputs(text, file) >= 0 && fclose(file) == 0);
}

TEST(the_hosts_address_is_that_of_the_port_that_leads_to_the_expander)
{
    static const char *const directories[] = {"devices/port-1:7",
                                              "devices/port-1:7/phy-1:9",
                                              "devices/port-1:7/expander-1:0",
                                              "class/sas_phy/phy-1:9",
                                              "class/sas_expander/end_device-1:0:4",
                                              "class/sas_expander/expander-1:x"};

    for (size_t i = 0; i < COUNT(directories); i++) {
        assert_int_equal(mkdir(mock_path(directories[i]), 0755), 0);
    }
    write_mock("class/sas_phy/phy-1:9/sas_address", "0x0000000000000099\n");
    write_mock("devices/port-1:7/expander-1:0/sas_address", "0x500eeee000000200\n");
    write_mock("class/sas_expander/expander-1:0/vendor_id", "PADDED  \n");
    assert_int_equal(remove(mock_path("class/sas_device/expander-1:0/sas_address")), 0);
    assert_int_equal(remove(mock_path("class/sas_device/expander-1:0")), 0);
    assert_int_equal(
        symlink("../../devices/port-1:7/expander-1:0", mock_path("class/sas_device/expander-1:0")),
        0);
    assert_ok(smpzone_bsg_describe("/dev/bsg/expander-1:0", &node));
    assert_true(node.host_address == 0x99 && strcmp(node.vendor, "PADDED") == 0);
    sysfs_gives_the_expanders_in_order_and_nothing_else(NULL);
}

TEST(the_length_comes_from_the_response_whatever_din_resid_says)
{
    static const int32_t resids[] = {0, 952, 1028, -5, 100000};

    open_switch();
    for (size_t i = 0; i < COUNT(resids); i++) {
        driver.resid = resids[i];
        assert_ok(smpzone_client_report_general(&client, &general));
        assert_true(general.number_of_phys == 41 &&
                    SMPZONE_HAS(&general, stp_reject_to_open_limit));
    }
    assert_int_equal(smpzone_bsg_last_error(&client), 0);
}

TEST(success_without_a_delivery_does_not_bring_back_the_last_response)
{
    open_switch();
    assert_ok(smpzone_client_report_general(&client, &general));
    driver.delivers_nothing = true;
    assert_int_equal(smpzone_client_report_general(&client, &general), SMPZONE_E_RESPONSE);
}

TEST(each_drivers_way_of_timing_out_is_an_unknown_outcome)
{
    static const int errors[] = {ETIMEDOUT, ECOMM, ETIME, EPERM};

    open_switch();
    for (size_t i = 0; i < COUNT(errors); i++) {
        driver.error = errors[i];
        assert_int_equal(smpzone_manager_probe(&client, &general), SMPZONE_E_TRANSPORT);
        assert_int_equal(smpzone_bsg_last_error(&client), errors[i]);
    }
    driver.error = 0;
    driver.transport_status = 1;
    assert_int_equal(smpzone_client_report_general(&client, &general), SMPZONE_E_TRANSPORT);
    assert_int_equal(smpzone_bsg_last_error(&client), EIO);
}

TEST(many_nodes_can_be_open_at_once)
{
    static struct smpzone_client clients[100];

    open_switch();
    for (size_t i = 0; i < COUNT(clients); i++) {
        assert_ok(smpzone_bsg_open(&node, &clients[i]));
    }
    for (size_t i = 0; i < COUNT(clients); i++) {
        assert_ok(smpzone_client_report_general(&clients[i], &general));
        smpzone_bsg_close(&clients[i]);
    }
}

TEST(a_transfer_is_no_longer_than_the_clients_limit)
{
    const struct smpzone_report_table_request rows = {.maximum_descriptors = 15};
    struct smpzone_report_table_response table;

    open_switch();
    assert_ok(smpzone_client_report_table(&client, &rows, &table));
    assert_int_equal(driver.din_length, 1028);
    client.max_frame = 512;
    assert_ok(smpzone_client_report_table(&client, &rows, &table));
    assert_true(driver.din_length == 516 && table.rows.count == 15);
    assert_int_equal(smpzone_client_zone_unlock(&client, &(struct smpzone_zone_unlock_request){0}),
                     SMPZONE_E_REFUSED);
    assert_int_equal(driver.din_length, 132);
}

TEST(a_function_that_is_not_known_here_has_room_for_any_response)
{
    static const uint8_t functions[] = {0x04, 0x40, 0xC0};
    size_t length = 0;

    open_switch();
    for (size_t i = 0; i < COUNT(functions); i++) {
        const uint8_t request[] = {0x40, functions[i], 0, 0};

        assert_ok(client.transport->exchange(client.context, request, 4, client.response, &length));
        assert_true(driver.din_length == 1028 && length == SMPZONE_FRAME_MAX);
    }
}

/* Call it again to bring the file back. */
static void hide_mock(const char *path)
{
    char shown[512];
    char hidden[520];

    snprintf(shown, sizeof shown, "%s", mock_path(path));
    snprintf(hidden, sizeof hidden, "%s.hidden", shown);
    assert_true(rename(shown, hidden) == 0 || rename(hidden, shown) == 0);
}

TEST(what_sysfs_lacks_is_unknown_and_no_error)
{
    struct smpzone_bsg_node *nodes = &node;
    size_t count = 1;

    hide_mock("class/sas_phy");
    assert_ok(smpzone_bsg_describe("/dev/bsg/expander-0:0", &node));
    hide_mock("class/sas_phy");
    assert_true(node.sas_address == SWITCH && node.host_address == 0 && node.driver[0] == '\0');
    hide_mock("class/sas_expander");
    assert_ok(smpzone_bsg_list(&nodes, &count));
    hide_mock("class/sas_expander");
    assert_true(nodes == NULL && count == 0);
}

TEST(without_the_hosts_node_a_claim_holds_the_expanders)
{
    struct smpzone_client second;

    open_switch();
    assert_ok(smpzone_bsg_open(&node, &second));
    hide_mock("../dev/bsg/sas_host0");
    assert_ok(smpzone_bsg_claim(&client));
    assert_int_equal(smpzone_bsg_claim(&second), SMPZONE_E_BUSY);
    hide_mock("../dev/bsg/sas_host0");
    smpzone_bsg_close(&second);
}

TEST(a_node_that_sysfs_has_before_dev_does_is_waited_for)
{
    struct smpzone_client shelf;

    open_switch();
    hide_mock("../dev/bsg/expander-0:1");
    assert_ok(smpzone_bsg_open_address(&node, UINT64_C(0x500EEEE000000100), &shelf));
    hide_mock("../dev/bsg/expander-0:1");
    assert_ok(smpzone_client_report_general(&shelf, &general));
    assert_int_equal(general.number_of_phys, 24);
    smpzone_bsg_close(&shelf);
}

TEST(phys_that_disagree_give_no_host_address)
{
    write_mock("class/sas_phy/phy-0:2/sas_address", "0x0000000000000099\n");
    assert_ok(smpzone_bsg_describe("/dev/bsg/expander-0:0", &node));
    write_mock("class/sas_phy/phy-0:2/sas_address", "0x500aaaa000000d00\n");
    assert_int_equal(node.host_address, 0);
}

TEST(a_claim_by_version_0_1_is_heeded_and_the_other_way_round)
{
    int fd = open("/dev/bsg/expander-0:0", O_RDWR);

    open_switch();
    assert_int_equal(flock(fd, LOCK_EX | LOCK_NB), 0);
    assert_int_equal(smpzone_bsg_claim(&client), SMPZONE_E_BUSY);
    assert_int_equal(flock(fd, LOCK_UN), 0);
    assert_ok(smpzone_bsg_claim(&client));
    assert_ok(smpzone_bsg_claim(&client));
    assert_int_equal(flock(fd, LOCK_EX | LOCK_NB), -1);
    close(fd);
}

TEST(one_client_at_a_time_can_claim_a_node)
{
    struct smpzone_client second;

    open_switch();
    assert_ok(smpzone_bsg_open(&node, &second));
    assert_ok(smpzone_bsg_claim(&client));
    assert_int_equal(smpzone_bsg_claim(&second), SMPZONE_E_BUSY);
    smpzone_bsg_close(&client);
    assert_ok(smpzone_bsg_claim(&second));
    smpzone_bsg_close(&second);
    assert_int_equal(smpzone_bsg_claim(&second), SMPZONE_E_ARGUMENT);
    assert_int_equal(smpzone_bsg_last_error(&second), 0);
}
