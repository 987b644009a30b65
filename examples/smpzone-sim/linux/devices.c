#include "smpzone-sim/linux/devices.h"

#include "smpzone-sim/fabric/route.h"
#include "smpzone-sim/linux/control_message.h"

#include "common/notation.h"

#define BSG_MAJOR 247

struct builder {
    const struct domain *domain;
    UMockdevTestbed *testbed;
    UMockdevIoctlBase *handler;
    GError *error;
    unsigned minor;
};

static void write_attribute(struct builder *builder, const char *class_name, const char *device,
                            const char *attribute, const char *value)
{
    char *root = umockdev_testbed_get_root_dir(builder->testbed);
    char *directory = g_build_filename(root, "sys", "class", class_name, device, NULL);
    char *path = g_build_filename(directory, attribute, NULL);
    char *line = g_strconcat(value, "\n", NULL);

    if (builder->error == NULL) {
        g_mkdir_with_parents(directory, 0755);
        g_file_set_contents_full(path, line, -1, G_FILE_SET_CONTENTS_NONE, 0644, &builder->error);
    }
    g_free(line);
    g_free(path);
    g_free(directory);
    g_free(root);
}

static void write_address(struct builder *builder, const char *class_name, const char *device,
                          uint64_t address)
{
    write_attribute(builder, class_name, device, "sas_address", format_address(address).text);
}

/* `node` is relative to /dev. Giving it contents keeps libumockdev from spending a pty on it. */
static void add_node(struct builder *builder, const char *subsystem, const char *name,
                     const char *node, bool answers)
{
    char *path = g_strconcat("/dev/", node, NULL);
    char *record =
        g_strdup_printf("P: /devices/" PROGRAM "/%s/%s\nN: %s=00\nE: SUBSYSTEM=%s\n"
                        "E: DEVNAME=%s\nA: dev=%d:%u\\n\n",
                        subsystem, name, node, subsystem, path, BSG_MAJOR, builder->minor++);

    if (builder->error == NULL &&
        umockdev_testbed_add_from_string(builder->testbed, record, &builder->error) && answers) {
        umockdev_testbed_attach_ioctl(builder->testbed, path, builder->handler, &builder->error);
    }
    g_free(record);
    g_free(path);
}

static void add_expander(struct builder *builder, size_t host, size_t index)
{
    char node[64];
    const char *name = node + strlen("bsg/");

    snprintf(node, sizeof node, "bsg/expander-%zu:%zu", host, index);
    add_node(builder, "bsg", name, node, true);
    write_attribute(builder, "sas_expander", name, "vendor_id", VENDOR);
    write_attribute(builder, "sas_expander", name, "product_id", PRODUCT);
    write_attribute(builder, "sas_expander", name, "product_rev", PRODUCT_REVISION);
    write_address(builder, "sas_device", name, builder->domain->expanders[index].address);
}

static void add_host(struct builder *builder, size_t index)
{
    const struct domain *domain = builder->domain;
    char node[64];

    snprintf(node, sizeof node, "bsg/sas_host%zu", index);
    add_node(builder, "bsg", node + strlen("bsg/"), node, false);
    for (unsigned phy = 0; phy < domain->hosts[index].phy_count; phy++) {
        snprintf(node, sizeof node, "phy-%zu:%u", index, phy);
        write_address(builder, "sas_phy", node, domain->hosts[index].address);
    }
    for (size_t expander = 0; expander < domain->expander_count; expander++) {
        if (route_open(domain, index, expander, SMPZONE_PHY_SELF, NULL) != OPEN_NO_DESTINATION) {
            add_expander(builder, index, expander);
        }
    }
}

bool devices_create(const struct domain *domain, UMockdevTestbed *testbed,
                    UMockdevIoctlBase *handler, struct problem *problem)
{
    struct builder builder = {.domain = domain, .testbed = testbed, .handler = handler};

    add_node(&builder, "misc", PROGRAM, &CONTROL_NODE[strlen("/dev/")], true);
    for (size_t host = 0; host < domain->host_count; host++) {
        add_host(&builder, host);
    }
    if (builder.error != NULL) {
        problem_set(problem, NULL, 0, "cannot create the mock devices: %s", builder.error->message);
        g_error_free(builder.error);
        return false;
    }
    return true;
}
