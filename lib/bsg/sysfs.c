/* Finding expanders in sysfs. */
#include <smpzone/bsg.h>

#include <dirent.h>
#include <errno.h>
#include <fcntl.h>
#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#define PATH_SIZE 512
#define PM80XX_PHYS_PER_ADDRESS 4U

/* Reads an attribute, with zeros for its padding and after it. It is empty if there is none. */
static void read_attribute(const char *class_name, const char *device, const char *attribute,
                           char *text, size_t size)
{
    char path[PATH_SIZE];
    size_t length = 0;

    snprintf(path, sizeof path, "/sys/class/%s/%s/%s", class_name, device, attribute);
    int fd = open(path, O_RDONLY | O_CLOEXEC); /* stdio could fail for want of memory */
    if (fd >= 0) {
        ssize_t count = read(fd, text, size - 1);

        length = count > 0 ? (size_t)count : 0;
        close(fd);
    }
    while (length != 0 && (text[length - 1] == '\n' || text[length - 1] == ' ')) {
        length--;
    }
    memset(&text[length], 0, size - length);
}

/* 0 if it cannot be read. */
static uint64_t read_address(const char *class_name, const char *device)
{
    char text[32];

    read_attribute(class_name, device, "sas_address", text, sizeof text);
    return strtoull(text, NULL, 16);
}

static bool take_number(const char **text, char terminator, uint32_t *number)
{
    char *end = NULL;
    unsigned long long value = strtoull(*text, &end, 10);
    bool ok = **text >= '0' && **text <= '9' && *end == terminator && value <= UINT32_MAX;

    *number = (uint32_t)value;
    *text = end + 1;
    return ok;
}

/* Reads PREFIX-H:N. Names with a third number are those of an expander's own phys and devices. */
static bool parse_name(const char *name, const char *prefix, uint32_t *host, uint32_t *number)
{
    if (strncmp(name, prefix, strlen(prefix)) != 0) {
        return false;
    }
    name += strlen(prefix);
    return take_number(&name, ':', host) && take_number(&name, '\0', number);
}

/* What is missing from sysfs is made up for. What could not be had for want of memory is not. */
static bool lacks_memory(const void *result)
{
    return result == NULL && errno == ENOMEM;
}

/* Older drivers have no proc_name, so the HBA's own link to its driver comes first. */
static bool read_driver(struct smpzone_bsg_node *node)
{
    char host[sizeof "host4294967295"];
    char path[PATH_SIZE];

    snprintf(host, sizeof host, "host%" PRIu32, node->host);
    snprintf(path, sizeof path, "/sys/class/scsi_host/%s/device/../driver", host);
    char *real = realpath(path, NULL);
    if (lacks_memory(real)) {
        return false;
    }
    if (real != NULL) {
        snprintf(node->driver, sizeof node->driver, "%s", strrchr(real, '/') + 1);
    } else {
        read_attribute("scsi_host", host, "proc_name", node->driver, sizeof node->driver);
    }
    free(real);
    return true;
}

/*
 * An HBA's ports may each have an address of their own. The device's place in sysfs names the port
 * that leads to it, and that port's directory names its phys. Failing that, it could be any phy.
 */
static DIR *open_phy_directory(const char *device)
{
    char path[PATH_SIZE];

    snprintf(path, sizeof path, "/sys/class/sas_device/%s", device);
    char *real = realpath(path, NULL);
    if (lacks_memory(real)) {
        return NULL;
    }
    char *port = real != NULL ? strstr(real, "/port-") : NULL;
    if (port != NULL) {
        port[1 + strcspn(port + 1, "/")] = '\0';
    }
    DIR *directory = opendir(port != NULL ? real : "/sys/class/sas_phy");
    int error = errno;
    free(real);
    errno = error;
    return directory;
}

/* pm80xx shows the address of its first four phys for the others too, which have their own. */
static uint64_t read_phy_address(const struct smpzone_bsg_node *node, const char *name,
                                 uint32_t phy)
{
    bool is_wrong = strcmp(node->driver, "pm80xx") == 0 && phy >= PM80XX_PHYS_PER_ADDRESS;

    return is_wrong ? 0 : read_address("sas_phy", name);
}

/* It is 0 unless all the phys that could lead to the node agree. */
static bool read_host_address(const char *device, struct smpzone_bsg_node *node)
{
    DIR *directory = open_phy_directory(device);
    uint64_t agreed = 0;
    bool first = true;
    uint32_t host = 0;
    uint32_t phy = 0;

    if (directory == NULL) {
        return !lacks_memory(directory);
    }
    for (const struct dirent *entry; (entry = readdir(directory)) != NULL;) {
        if (parse_name(entry->d_name, "phy-", &host, &phy) && host == node->host) {
            uint64_t address = read_phy_address(node, entry->d_name, phy);

            agreed = first || address == agreed ? address : 0;
            first = false;
        }
    }
    closedir(directory);
    node->host_address = agreed;
    return true;
}

/* SMPZONE_E_SYSTEM is a want of memory. */
static enum smpzone_status describe_name(const char *name, struct smpzone_bsg_node *node)
{
    memset(node, 0, sizeof *node);
    if (!parse_name(name, "expander-", &node->host, &node->number)) {
        return SMPZONE_E_NOT_EXPANDER;
    }
    snprintf(node->path, sizeof node->path, "/dev/bsg/%.38s", name);
    if (!read_driver(node) || !read_host_address(name, node)) {
        return SMPZONE_E_SYSTEM;
    }
    read_attribute("sas_expander", name, "vendor_id", node->vendor, sizeof node->vendor);
    read_attribute("sas_expander", name, "product_id", node->product, sizeof node->product);
    read_attribute("sas_expander", name, "product_rev", node->revision, sizeof node->revision);
    node->sas_address = read_address("sas_device", name);
    return node->sas_address != 0 ? SMPZONE_OK : SMPZONE_E_NOT_EXPANDER; /* it has just gone */
}

enum smpzone_status smpzone_bsg_describe(const char *path, struct smpzone_bsg_node *node)
{
    struct stat status;

    memset(node, 0, sizeof *node);
    if (stat(path, &status) != 0) {
        return SMPZONE_E_SYSTEM;
    }
    char *real = realpath(path, NULL);
    if (lacks_memory(real)) {
        return SMPZONE_E_SYSTEM;
    }
    const char *name = real != NULL ? real : path;
    const char *slash = strrchr(name, '/');
    enum smpzone_status result = S_ISCHR(status.st_mode)
                                     ? describe_name(slash != NULL ? slash + 1 : name, node)
                                     : SMPZONE_E_NOT_EXPANDER;
    free(real);
    if (result == SMPZONE_E_SYSTEM) {
        errno = ENOMEM;
    }
    return result;
}

static int compare_nodes(const void *left, const void *right)
{
    const struct smpzone_bsg_node *a = left;
    const struct smpzone_bsg_node *b = right;

    return a->host != b->host ? (a->host > b->host) - (a->host < b->host)
                              : (a->number > b->number) - (a->number < b->number);
}

static bool append(struct smpzone_bsg_node **nodes, size_t *count,
                   const struct smpzone_bsg_node *node)
{
    struct smpzone_bsg_node *longer = realloc(*nodes, (*count + 1) * sizeof *longer);

    if (longer != NULL) {
        longer[(*count)++] = *node;
        *nodes = longer;
    }
    return longer != NULL;
}

enum smpzone_status smpzone_bsg_list(struct smpzone_bsg_node **nodes, size_t *count)
{
    DIR *directory = opendir("/sys/class/sas_expander");
    struct smpzone_bsg_node node;
    bool ok = true;

    *nodes = NULL;
    *count = 0;
    if (directory == NULL) {
        return errno == ENOENT ? SMPZONE_OK : SMPZONE_E_SYSTEM; /* no SAS driver is loaded */
    }
    for (const struct dirent *entry; ok && (entry = readdir(directory)) != NULL;) {
        enum smpzone_status status = describe_name(entry->d_name, &node);

        ok = status == SMPZONE_OK ? append(nodes, count, &node) : status != SMPZONE_E_SYSTEM;
    }
    closedir(directory);
    if (!ok) {
        free(*nodes);
        *nodes = NULL;
        *count = 0;
        errno = ENOMEM;
        return SMPZONE_E_SYSTEM;
    }
    if (*count != 0) {
        qsort(*nodes, *count, sizeof **nodes, compare_nodes);
    }
    return SMPZONE_OK;
}

void smpzone_bsg_free_list(struct smpzone_bsg_node *nodes)
{
    free(nodes);
}
