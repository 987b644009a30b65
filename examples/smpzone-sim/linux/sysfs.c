#include "smpzone-sim/linux/sysfs.h"

#define DISK_SECTORS 16384U

static const struct {
    unsigned type; /* PERIPHERAL DEVICE TYPE */
    const char *model;
    const char *class_name; /* of its character device, if it has one */
    const char *prefix;
} kinds[] = {
    [LUN_DISK] = {0, "SIM DISK", NULL, NULL},
    [LUN_TAPE] = {1, "SIM TAPE", "scsi_tape", "st"},
    [LUN_CHANGER] = {8, "SIM CHANGER", "scsi_changer", "sch"},
    [LUN_ENCLOSURE] = {13, "SIM ENCLOSURE", NULL, NULL},
};

static const char *name_of(const char *path)
{
    return strrchr(path, '/') + 1;
}

/* Links `target` into a directory that will outlast `owner`, which may be NULL for the host. */
static void add_link(struct testbed *testbed, struct entry *owner, const char *directory,
                     const char *name, const char *target)
{
    testbed_link(testbed, directory, name, target);
    if (owner != NULL) {
        g_ptr_array_add(owner->links, g_build_filename(directory, name, NULL));
    }
}

/* A device's attributes of one class are in DEVICE/CLASS/NAME. Returns that, for freeing. */
static char *add_class(struct testbed *testbed, struct entry *owner, const char *device,
                       const char *class_name)
{
    char *directory = g_build_filename(device, class_name, name_of(device), NULL);
    g_autofree char *index = g_build_filename("/sys/class", class_name, NULL);

    testbed_link(testbed, directory, "device", device);
    add_link(testbed, owner, index, name_of(device), directory);
    return directory;
}

static void add_bsg_node(struct testbed *testbed, const char *device, const char *node,
                         struct role role)
{
    testbed_add_bsg_node(testbed, node, role);
    testbed_link(testbed, node, "device", device);
}

static void add_phy(struct testbed *testbed, struct entry *owner, const char *device,
                    unsigned number, uint64_t address)
{
    g_autofree char *attributes = add_class(testbed, owner, device, "sas_phy");

    testbed_write(testbed, attributes, "sas_address", ADDRESS_FORMAT, address);
    testbed_write(testbed, attributes, "phy_identifier", "%u", number);
}

static void add_port(struct testbed *testbed, struct entry *owner, const char *device, size_t phys)
{
    g_autofree char *attributes = add_class(testbed, owner, device, "sas_port");

    testbed_write(testbed, attributes, "num_phys", "%zu", phys);
}

static void add_host_phys(struct sysfs_host *host, const struct host *described)
{
    const struct driver *driver = host->driver;
    unsigned count = driver->hides_topology ? 1 : driver->first_phy + described->phy_count;

    for (unsigned number = 0; number < count; number++) {
        g_autofree char *phy = g_strdup_printf("%s/phy-%zu:%u", host->path, host->number, number);

        add_phy(host->testbed, NULL, phy, number,
                driver->hides_topology ? 0 : described->address - driver->first_phy);
        if (driver->hides_topology) { /* its one phy has a port that leads nowhere */
            g_autofree char *port =
                g_strdup_printf("%s/port-%zu:%u", host->path, host->number, host->next_port++);

            add_port(host->testbed, NULL, port, 1);
            testbed_link(host->testbed, port, name_of(phy), phy);
        }
    }
}

void sysfs_add_host(struct sysfs_host *host, const struct host *described)
{
    struct testbed *testbed = host->testbed;
    g_autofree char *function =
        g_strdup_printf("/sys/devices/pci0000:00/0000:%02zx:00.0", host->number + 1);
    g_autofree char *driver = g_strconcat("/sys/bus/pci/drivers/", host->driver->name, NULL);
    g_autofree char *device = g_strdup_printf("%s/host%zu", function, host->number);
    g_autofree char *node = g_strdup_printf("%s/bsg/sas_host%zu", device, host->number);
    g_autofree char *attributes = add_class(testbed, NULL, device, "scsi_host");

    g_free(add_class(testbed, NULL, device, "sas_host"));
    testbed_make_directory(testbed, driver);
    testbed_link(testbed, function, "driver", driver);
    testbed_write(testbed, attributes, "proc_name", "%s", host->driver->name);
    testbed_add_action(testbed, attributes, "scan",
                       (struct role){.kind = ROLE_SCAN, .host = host->number});
    if (host->driver->has_rescan) {
        testbed_add_action(testbed, attributes, "rescan",
                           (struct role){.kind = ROLE_RESCAN, .host = host->number});
    }
    add_bsg_node(testbed, device, node, (struct role){.kind = ROLE_HOST_NODE});
    host->path = g_strdup(host->driver->hides_topology ? attributes : device);
    add_host_phys(host, described);
}

/* Makes the port, and returns its numbers, H:P or H:N:P, for freeing. */
static char *place(struct sysfs_host *host, struct remote *remote, const struct phy_list *phys)
{
    const struct driver *driver = host->driver;
    struct remote *parent = driver->hides_topology ? NULL : remote->parent;
    const char *owner = parent != NULL ? parent->path : host->path;
    g_autofree char *prefix = parent != NULL
                                  ? g_strdup_printf("%zu:%u", host->number, parent->number)
                                  : g_strdup_printf("%zu", host->number);
    unsigned *next = parent != NULL ? &parent->next_port : &host->next_port;
    char *numbers = g_strdup_printf(
        "%s:%u", prefix, parent != NULL && driver->uses_libsas ? remote->phy : (*next)++);
    size_t count = driver->hides_topology ? 0 : phys->count;

    remote->port = (struct entry){.path = g_strdup_printf("%s/port-%s", owner, numbers),
                                  .links = g_ptr_array_new_with_free_func(g_free)};
    add_port(host->testbed, &remote->port, remote->port.path, count);
    for (size_t i = 0; i < count; i++) {
        g_autofree char *phy =
            g_strdup_printf("%s/phy-%s:%u", owner, prefix,
                            phys->phys[i] + (parent != NULL ? 0 : driver->first_phy));

        testbed_link(host->testbed, remote->port.path, name_of(phy), phy);
    }
    return numbers;
}

static void add_identity(struct sysfs_host *host, struct remote *remote)
{
    static const char *const protocols[] = {
        [PEER_SAS] = "ssp", [PEER_SATA] = "sata", [PEER_SES] = "ssp", [PEER_EXPANDER] = "smp"};
    struct testbed *testbed = host->testbed;
    g_autofree char *attributes = add_class(testbed, &remote->port, remote->path, "sas_device");
    bool is_expander = remote->peer.kind == PEER_EXPANDER;
    const char *type = !is_expander                   ? "end device"
                       : host->driver->hides_topology ? "fanout expander"
                                                      : "edge expander";

    testbed_write(testbed, attributes, "sas_address", ADDRESS_FORMAT, remote->peer.address);
    testbed_write(testbed, attributes, "device_type", "%s", type);
    testbed_write(testbed, attributes, "phy_identifier", "%u",
                  is_expander && remote->parent != NULL && host->driver->uses_libsas ? 0
                                                                                     : remote->phy);
    testbed_write(testbed, attributes, "target_port_protocols", "%s", protocols[remote->peer.kind]);
    if (!is_expander) {
        testbed_write(testbed, attributes, "scsi_target_id", "%u", remote->number);
    }
    if (!is_expander && host->driver->knows_bays) {
        uint8_t slot = remote->expander->phys[remote->phy].slot;

        testbed_write(testbed, attributes, "enclosure_identifier", "0x%" PRIx64,
                      remote->expander->enclosure);
        if (slot != NO_SLOT) {
            testbed_write(testbed, attributes, "bay_identifier", "%u", slot);
        }
    }
}

/* The strings keep SMP's padding. A driver that hides the topology asks for none of them. */
static void add_expander(struct sysfs_host *host, struct remote *remote)
{
    struct testbed *testbed = host->testbed;
    const struct expander *expander = remote->expander;
    g_autofree char *attributes = add_class(testbed, &remote->port, remote->path, "sas_expander");
    bool known = !host->driver->hides_topology;

    testbed_write(testbed, attributes, "vendor_id", "%-*s", known ? 8 : 0, known ? VENDOR : "");
    testbed_write(testbed, attributes, "product_id", "%-*s", known ? 16 : 0, known ? PRODUCT : "");
    testbed_write(testbed, attributes, "product_rev", "%s", known ? PRODUCT_REVISION : "");
    for (unsigned number = 0; known && number < expander->phy_count; number++) {
        g_autofree char *phy =
            g_strdup_printf("%s/phy-%zu:%u:%u", remote->path, host->number, remote->number, number);

        add_phy(testbed, &remote->port, phy, number,
                host->driver->uses_libsas ? 0 : expander->address);
    }
    remote->port.node = g_build_filename(remote->path, "bsg", name_of(remote->path), NULL);
    add_bsg_node(
        testbed, remote->path, remote->port.node,
        (struct role){.kind = ROLE_NODE, .host = host->number, .expander = index_of(expander)});
}

void sysfs_add_remote(struct sysfs_host *host, struct remote *remote, const struct phy_list *phys)
{
    g_autofree char *numbers = place(host, remote, phys);

    if (remote->peer.kind == PEER_EXPANDER) {
        remote->path =
            g_strdup_printf("%s/expander-%zu:%u", remote->port.path, host->number, remote->number);
        add_identity(host, remote);
        add_expander(host, remote);
    } else {
        remote->number = host->next_target++;
        remote->path = g_strdup_printf("%s/end_device-%s", remote->port.path, numbers);
        add_identity(host, remote);
        g_free(add_class(host->testbed, &remote->port, remote->path, "sas_end_device"));
    }
}

void sysfs_show_attached(struct sysfs_host *host, const struct remote *expander, uint8_t phy,
                         uint64_t address)
{
    g_autofree char *name = g_strdup_printf("phy-%zu:%u:%u", host->number, expander->number, phy);
    g_autofree char *attributes = g_build_filename(expander->path, name, "sas_phy", name, NULL);

    testbed_write(host->testbed, attributes, "sas_address", ADDRESS_FORMAT, address);
}

/* sda to sdz, then sdaa. */
static char *disk_path(const char *device, unsigned index)
{
    char letters[8] = "";
    char *first = &letters[sizeof letters - 1];

    for (unsigned rest = index + 1; rest != 0; rest = (rest - 1) / 26) {
        *--first = (char)('a' + (rest - 1) % 26);
    }
    return g_strdup_printf("%s/block/sd%s", device, first);
}

static void add_disk(struct testbed *testbed, struct unit *unit, const char *device)
{
    char *disk = unit->scsi.node = disk_path(device, unit->index);
    g_autofree char *holders = g_build_filename(disk, "holders", NULL);

    g_free(add_class(testbed, &unit->scsi, device, "scsi_disk"));
    testbed_add_block_node(testbed, disk, unit->index);
    testbed_link(testbed, disk, "device", device);
    testbed_write(testbed, disk, "size", "%u", DISK_SECTORS);
    testbed_make_directory(testbed, holders);
}

/* VPD page 80h. Both ports of a disk have one serial number, since it comes from the name. */
static void add_serial(struct testbed *testbed, const char *device, unsigned type,
                       const struct peer *peer)
{
    char page[4 + 16 + 1] = {(char)type, (char)0x80, 0, 16};

    snprintf(&page[4], sizeof page - 4, "%016" PRIx64,
             peer->device_name != 0 ? peer->device_name : peer->address);
    testbed_write_bytes(testbed, device, "vpd_pg80", page, sizeof page - 1);
}

void sysfs_add_scsi_device(struct sysfs_host *host, struct remote *remote, unsigned lun)
{
    struct testbed *testbed = host->testbed;
    struct unit *unit = &remote->units[lun];
    enum lun_kind kind = remote->luns.kinds[lun];
    char *device = g_strdup_printf("%s/target%zu:0:%u/%zu:0:%u:%u", remote->path, host->number,
                                   remote->number, host->number, remote->number, lun);

    unit->scsi = (struct entry){.path = device, .links = g_ptr_array_new_with_free_func(g_free)};
    g_free(add_class(testbed, &unit->scsi, device, "scsi_device"));
    add_link(testbed, &unit->scsi, "/sys/bus/scsi/devices", name_of(device), device);
    testbed_write(testbed, device, "type", "%u", kinds[kind].type);
    testbed_write(testbed, device, "vendor", "%-8s", VENDOR);
    testbed_write(testbed, device, "model", "%-16s", kinds[kind].model);
    testbed_write(testbed, device, "rev", PRODUCT_REVISION);
    testbed_write(testbed, device, "state", "running");
    add_serial(testbed, device, kinds[kind].type, &remote->peer);
    testbed_add_action(
        testbed, device, "delete",
        (struct role){
            .kind = ROLE_DELETE, .host = host->number, .target = remote->number, .lun = lun});
    if (kind == LUN_DISK) {
        add_disk(testbed, unit, device);
    } else if (kinds[kind].class_name != NULL) {
        unit->scsi.node = g_strdup_printf("%s/%s/%s%u", device, kinds[kind].class_name,
                                          kinds[kind].prefix, unit->index);
        testbed_add_character_node(testbed, unit->scsi.node, kinds[kind].class_name);
        testbed_link(testbed, unit->scsi.node, "device", device);
    }
}

void sysfs_remove_scsi_device(struct testbed *testbed, struct remote *remote, unsigned lun)
{
    g_autofree char *target = g_path_get_dirname(remote->units[lun].scsi.path);
    bool is_last = true;

    sysfs_remove(testbed, &remote->units[lun].scsi);
    for (unsigned other = 0; other < LUNS_MAX; other++) {
        is_last = is_last && remote->units[other].scsi.path == NULL;
    }
    if (is_last && testbed != NULL) {
        testbed_remove(testbed, target);
    }
}

void sysfs_remove(struct testbed *testbed, struct entry *entry)
{
    if (entry->path == NULL) {
        return;
    }
    if (testbed != NULL) {
        for (unsigned i = 0; i < entry->links->len; i++) {
            testbed_remove(testbed, entry->links->pdata[i]);
        }
        if (entry->node != NULL) {
            testbed_remove_node(testbed, entry->node);
        }
        testbed_remove(testbed, entry->path);
    }
    g_ptr_array_unref(entry->links);
    g_free(entry->node);
    g_free(entry->path);
    *entry = (struct entry){0};
}
