#include "smpzone-sim/linux/kernel.h"

#include "smpzone-sim/fabric/route.h"

#define DISCOVERY_MS 250U
#define FIRST_PID_NAMESPACE "pid:[4026531836]"

/* One host's. */
struct view {
    struct sysfs_host sysfs;
    GPtrArray *remotes; /* each after its parent */
    unsigned next_expander;
    bool numbered[NODES_MAX]; /* the expander has had the number that is its index */
    unsigned long events;     /* the Broadcasts and link events that it has noticed */
    uint64_t due_ms;
};

struct kernel {
    const struct domain *domain;
    bool hotplug;
    unsigned long link_events;
    GPtrArray *names[LUN_ENCLOSURE + 1]; /* by kind: the unit that has each name, or NULL */
    struct view views[];
};

static bool can_open(const struct kernel *kernel, const struct view *view,
                     const struct expander *expander, uint8_t phy)
{
    return route_open(kernel->domain, view->sysfs.number, index_of(expander), phy, NULL) ==
           OPEN_ACCEPT;
}

static bool is_shown(const struct kernel *kernel, const struct view *view,
                     const struct expander *expander)
{
    return !kernel->hotplug || can_open(kernel, view, expander, SMPZONE_PHY_SELF);
}

/* The live phys of `expander` that lead to `address`, by their own numbers or by those of their
 * peers. */
static struct phy_list port_to(const struct expander *expander, uint64_t address,
                               bool their_numbers)
{
    struct phy_list port = {.count = 0};

    for (uint8_t phy = 0; phy < expander->phy_count; phy++) {
        if (expander->phys[phy].up && expander->phys[phy].peer.address == address) {
            port.phys[port.count++] = their_numbers ? expander->phys[phy].peer.phy : phy;
        }
    }
    return port;
}

static struct phy_list port_of(const struct kernel *kernel, const struct view *view,
                               const struct remote *remote)
{
    return remote->parent != NULL
               ? port_to(remote->parent->expander, remote->peer.address, false)
               : port_to(remote->expander, kernel->domain->hosts[view->sysfs.number].address, true);
}

/* Those that it lacks. Each takes the first name of its kind that is free. */
static void add_scsi_devices(struct kernel *kernel, struct view *view, struct remote *remote)
{
    for (unsigned lun = 0; lun <= remote->luns.last; lun++) {
        GPtrArray *names = kernel->names[remote->luns.kinds[lun]];
        struct unit *unit = &remote->units[lun];

        if (unit->scsi.path != NULL) {
            continue;
        }
        if (!g_ptr_array_find(names, NULL, &unit->index)) {
            unit->index = names->len;
            g_ptr_array_add(names, NULL);
        }
        names->pdata[unit->index] = unit;
        sysfs_add_scsi_device(&view->sysfs, remote, lun);
    }
}

static void remove_scsi_device(struct kernel *kernel, struct testbed *testbed,
                               struct remote *remote, unsigned lun)
{
    if (remote->units[lun].scsi.path != NULL) {
        kernel->names[remote->luns.kinds[lun]]->pdata[remote->units[lun].index] = NULL;
        sysfs_remove_scsi_device(testbed, remote, lun);
    }
}

static void add_remote(struct kernel *kernel, struct view *view, struct remote found)
{
    struct remote *remote = g_memdup2(&found, sizeof found);
    const struct phy_list phys = port_of(kernel, view, remote);
    size_t index = index_of(remote->expander);

    remote->phy = phys.phys[0];
    if (remote->peer.kind == PEER_EXPANDER) {
        remote->number = view->numbered[index] ? view->next_expander++ : (unsigned)index;
        view->numbered[index] = true;
    }
    sysfs_add_remote(&view->sysfs, remote, &phys);
    if (remote->peer.kind != PEER_EXPANDER) {
        remote->luns = domain_find_luns(kernel->domain, remote->peer.address);
        add_scsi_devices(kernel, view, remote);
    }
    g_ptr_array_add(view->remotes, remote);
}

/* With no testbed, the files stay. */
static void free_remote(struct kernel *kernel, struct testbed *testbed, struct remote *remote)
{
    for (unsigned lun = 0; lun < LUNS_MAX; lun++) {
        remove_scsi_device(kernel, testbed, remote, lun);
    }
    sysfs_remove(testbed, &remote->port);
    g_free(remote->attached);
    g_free(remote->path);
    g_free(remote);
}

/* A disk that zoning hides stays, as it does under libsas. */
static bool has_gone(const struct kernel *kernel, const struct view *view,
                     const struct remote *remote, bool by_zoning)
{
    if (remote->peer.kind == PEER_EXPANDER && !kernel->hotplug) {
        return false;
    }
    return (remote->parent != NULL && remote->parent->gone) ||
           port_of(kernel, view, remote).count == 0 ||
           (by_zoning && remote->peer.kind == PEER_EXPANDER &&
            !is_shown(kernel, view, remote->expander));
}

static void prune(struct kernel *kernel, struct view *view, bool by_zoning)
{
    for (unsigned i = 0; i < view->remotes->len; i++) {
        struct remote *remote = view->remotes->pdata[i];

        remote->gone = has_gone(kernel, view, remote, by_zoning);
    }
    for (unsigned i = view->remotes->len; i-- != 0;) {
        struct remote *remote = view->remotes->pdata[i];

        if (remote->gone) {
            g_ptr_array_remove_index(view->remotes, i);
            free_remote(kernel, view->sysfs.testbed, remote);
        }
    }
}

/* Whether `address` is new to the host. It is so only once. */
static bool is_new(GHashTable *known, const uint64_t *address)
{
    return g_hash_table_add(known, (gpointer)address);
}

static void add_expander(struct kernel *kernel, struct view *view, struct remote *parent,
                         const struct expander *expander)
{
    add_remote(kernel, view,
               (struct remote){.parent = parent,
                               .expander = expander,
                               .peer = {.kind = PEER_EXPANDER, .address = expander->address}});
}

static void discover_behind(struct kernel *kernel, struct view *view, GHashTable *known,
                            struct remote *parent)
{
    const struct expander *expander = parent->expander;

    for (uint8_t phy = 0; phy < expander->phy_count; phy++) {
        const struct peer *peer = &expander->phys[phy].peer;

        if (!expander->phys[phy].up || peer->kind == PEER_HOST ||
            g_hash_table_contains(known, &peer->address)) {
            continue;
        }
        if (peer->kind != PEER_EXPANDER) {
            if (can_open(kernel, view, expander, phy) && is_new(known, &peer->address)) {
                add_remote(kernel, view,
                           (struct remote){.parent = parent, .expander = expander, .peer = *peer});
            }
        } else if (is_shown(kernel, view, &kernel->domain->expanders[peer->index]) &&
                   is_new(known, &peer->address)) {
            add_expander(kernel, view, parent, &kernel->domain->expanders[peer->index]);
        }
    }
}

/* A phy that zoning hides keeps what was last seen of it. */
static void refresh_phys(const struct kernel *kernel, struct view *view, struct remote *remote)
{
    const struct expander *expander = remote->expander;

    if (remote->attached == NULL) {
        remote->attached = g_new0(uint64_t, expander->phy_count);
    }
    for (uint8_t phy = 0; phy < expander->phy_count; phy++) {
        uint64_t address = expander->phys[phy].up ? expander->phys[phy].peer.address : 0;

        if (address != remote->attached[phy] && can_open(kernel, view, expander, phy)) {
            remote->attached[phy] = address;
            sysfs_show_attached(&view->sysfs, remote, phy, address);
        }
    }
}

static void discover(struct kernel *kernel, struct view *view)
{
    const struct domain *domain = kernel->domain;
    g_autoptr(GHashTable) known = g_hash_table_new(g_int64_hash, g_int64_equal);

    prune(kernel, view, true);
    for (unsigned i = 0; i < view->remotes->len; i++) {
        g_hash_table_add(known, &((struct remote *)view->remotes->pdata[i])->peer.address);
    }
    for (size_t i = 0; i < domain->expander_count; i++) {
        const struct expander *expander = &domain->expanders[i];

        if (port_to(expander, domain->hosts[view->sysfs.number].address, true).count != 0 &&
            is_new(known, &expander->address)) {
            add_expander(kernel, view, NULL, expander);
        }
    }
    for (unsigned i = 0; i < view->remotes->len; i++) { /* which grows meanwhile */
        struct remote *remote = view->remotes->pdata[i];

        if (remote->peer.kind != PEER_EXPANDER) {
            continue;
        }
        if (view->sysfs.driver->uses_libsas) {
            refresh_phys(kernel, view, remote);
        }
        discover_behind(kernel, view, known, remote);
    }
    view->due_ms = NEVER;
}

static unsigned long events_of(const struct host *host)
{
    return host->broadcasts + host->link_events;
}

/* A machine on which nothing uses a disk, whatever this one's own processes and mounts are. */
static void add_idle_machine(struct testbed *testbed)
{
    testbed_write_bytes(testbed, "/proc/self", "mountinfo", "", 0);
    testbed_write_bytes(testbed, "/proc", "swaps", "", 0);
    testbed_make_directory(testbed, "/proc/1/fd");
    testbed_write_bytes(testbed, "/dev/mapper", "control", "", 0);
    /* libumockdev takes a link that leads nowhere for absent, and shows this machine's. */
    testbed_write_bytes(testbed, "/proc/self/ns", FIRST_PID_NAMESPACE, "", 0);
    testbed_link(testbed, "/proc/self/ns", "pid", "/proc/self/ns/" FIRST_PID_NAMESPACE);
}

struct kernel *kernel_create(struct testbed *testbed, const struct domain *domain,
                             const struct driver *driver, bool hotplug)
{
    struct kernel *kernel = g_malloc0(sizeof *kernel + domain->host_count * sizeof *kernel->views);

    kernel->domain = domain;
    kernel->hotplug = hotplug;
    kernel->link_events = domain->link_events;
    for (size_t kind = 0; kind < LENGTH_OF(kernel->names); kind++) {
        kernel->names[kind] = g_ptr_array_new();
    }
    add_idle_machine(testbed);
    for (size_t i = 0; i < domain->host_count; i++) {
        struct view *view = &kernel->views[i];

        view->sysfs = (struct sysfs_host){.testbed = testbed, .driver = driver, .number = i};
        view->remotes = g_ptr_array_new();
        view->next_expander = (unsigned)domain->expander_count;
        view->events = events_of(&domain->hosts[i]);
        sysfs_add_host(&view->sysfs, &domain->hosts[i]);
        discover(kernel, view);
    }
    return kernel;
}

/* What has lost its last link goes at once. The rest waits for a Broadcast or a link of the host's.
 */
void kernel_update(struct kernel *kernel)
{
    const struct domain *domain = kernel->domain;

    for (size_t i = 0; i < domain->host_count; i++) {
        struct view *view = &kernel->views[i];

        if (kernel->link_events != domain->link_events) {
            prune(kernel, view, false);
        }
        if (view->events != events_of(&domain->hosts[i])) {
            view->events = events_of(&domain->hosts[i]);
            view->due_ms =
                earlier(view->due_ms, domain->now_ms + (kernel->hotplug ? DISCOVERY_MS : 0));
        }
        if (view->due_ms <= domain->now_ms) {
            discover(kernel, view);
        }
    }
    kernel->link_events = domain->link_events;
}

uint64_t kernel_due_ms(const struct kernel *kernel)
{
    uint64_t due_ms = NEVER;

    for (size_t i = 0; i < kernel->domain->host_count; i++) {
        due_ms = earlier(due_ms, kernel->views[i].due_ms);
    }
    return due_ms;
}

/* The end device stays, so that discovery does not bring the disk back. */
void kernel_delete(struct kernel *kernel, size_t host, unsigned target, unsigned lun)
{
    struct view *view = &kernel->views[host];

    for (unsigned i = 0; i < view->remotes->len; i++) {
        struct remote *remote = view->remotes->pdata[i];

        if (remote->peer.kind != PEER_EXPANDER && remote->number == target) {
            remove_scsi_device(kernel, view->sysfs.testbed, remote, lun);
        }
    }
}

void kernel_scan(struct kernel *kernel, size_t host)
{
    struct view *view = &kernel->views[host];

    for (unsigned i = 0; i < view->remotes->len; i++) {
        struct remote *remote = view->remotes->pdata[i];

        if (remote->peer.kind != PEER_EXPANDER &&
            route_open_address(kernel->domain, host, remote->peer.address) == OPEN_ACCEPT) {
            add_scsi_devices(kernel, view, remote);
        }
    }
}

void kernel_free(struct kernel *kernel)
{
    for (size_t host = 0; host < kernel->domain->host_count; host++) {
        struct view *view = &kernel->views[host];

        for (unsigned i = 0; i < view->remotes->len; i++) {
            free_remote(kernel, NULL, view->remotes->pdata[i]);
        }
        g_ptr_array_unref(view->remotes);
        g_free(view->sysfs.path);
    }
    for (size_t kind = 0; kind < LENGTH_OF(kernel->names); kind++) {
        g_ptr_array_unref(kernel->names[kind]);
    }
    g_free(kernel);
}
