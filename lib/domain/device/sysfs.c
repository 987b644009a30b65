#include "domain/device/sysfs.h"

#include "common/notation.h"

#include <dirent.h>
#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <stdarg.h>
#include <stdlib.h>
#include <string.h>
#include <sys/sysmacros.h>
#include <unistd.h>

/* Fills in `path` from the arguments after `format`. */
#define FORMAT_PATH(path, format)                         \
    do {                                                  \
        va_list arguments;                                \
        va_start(arguments, format);                      \
        vsnprintf(path, sizeof(path), format, arguments); \
        va_end(arguments);                                \
    } while (0)

size_t sysfs_read(char *text, size_t size, const char *format, ...)
{
    char path[PATH_MAX];
    size_t length = 0;

    FORMAT_PATH(path, format);
    int fd = open(path, O_RDONLY | O_CLOEXEC); /* stdio could fail for want of memory */
    if (fd >= 0) {
        ssize_t count = read(fd, text, size - 1);

        length = count > 0 ? (size_t)count : 0;
        close(fd);
    }
    while (length != 0 &&
           (text[length - 1] == '\n' || text[length - 1] == ' ' || text[length - 1] == '\0')) {
        length--;
    }
    text[length] = '\0';
    return length;
}

bool sysfs_write(const char *text, const char *format, ...)
{
    char path[PATH_MAX];

    FORMAT_PATH(path, format);
    int fd = open(path, O_WRONLY | O_TRUNC | O_CLOEXEC);
    if (fd < 0) {
        return false;
    }
    bool written = write(fd, text, strlen(text)) == (ssize_t)strlen(text);
    return close(fd) == 0 && written;
}

dev_t sysfs_number(const char *format, ...)
{
    char path[PATH_MAX];
    char text[24];
    char *colon = NULL;

    FORMAT_PATH(path, format);
    sysfs_read(text, sizeof text, "%s", path);
    unsigned long high = strtoul(text, &colon, 10);
    return *colon == ':' ? makedev((unsigned)high, (unsigned)strtoul(colon + 1, NULL, 10)) : 0;
}

bool starts_with(const char *text, const char *start)
{
    return strncmp(text, start, strlen(start)) == 0;
}

int compare_kernel_names(const char *one, const char *other)
{
    return strlen(one) != strlen(other) ? (strlen(one) > strlen(other) ? 1 : -1)
                                        : strcmp(one, other);
}

static int compare_names(const void *a, const void *b)
{
    return compare_kernel_names(*(char *const *)a, *(char *const *)b);
}

static void finish_directory(void *block)
{
    DIR **directory = block;

    if (*directory != NULL) {
        closedir(*directory);
    }
}

struct entries sysfs_list(struct heap *heap, const char *format, ...)
{
    DIR **directory = heap_hold(heap, sizeof(DIR *), finish_directory);
    struct entries entries = {0};
    char path[PATH_MAX];

    FORMAT_PATH(path, format);
    *directory = opendir(path);
    entries.error = *directory == NULL ? errno : 0;
    if (entries.error == ENOMEM) {
        heap_exhausted(heap);
    }
    for (const struct dirent *entry; *directory != NULL && (entry = readdir(*directory)) != NULL;) {
        if (entry->d_name[0] != '.') {
            entries.names = heap_grow(heap, entries.names, entries.count, sizeof *entries.names);
            entries.names[entries.count++] = heap_copy(heap, entry->d_name);
        }
    }
    finish_directory(directory);
    heap_release(directory);
    if (entries.count != 0) {
        qsort(entries.names, entries.count, sizeof *entries.names, compare_names);
    }
    return entries;
}

bool entries_have(const struct entries *entries, const char *name)
{
    return entries->count != 0 && bsearch(&name, entries->names, entries->count,
                                          sizeof *entries->names, compare_names) != NULL;
}

void entries_free(struct entries *entries)
{
    for (size_t i = 0; i < entries->count; i++) {
        heap_release(entries->names[i]);
    }
    heap_release(entries->names);
    *entries = (struct entries){0};
}

struct lineage sysfs_lineage(const char *class_name, const char *name)
{
    struct lineage lineage = {0};
    char path[PATH_MAX];
    char target[PATH_MAX];
    char *rest = NULL;

    snprintf(path, sizeof path, "/sys/class/%s/%s", class_name, name);
    ssize_t length = readlink(path, target, sizeof target - 1);
    target[length > 0 ? length : 0] = '\0';
    for (const char *part = strtok_r(target, "/", &rest);
         part != NULL && strcmp(part, class_name) != 0; part = strtok_r(NULL, "/", &rest)) {
        if (starts_with(part, "expander-") && lineage.depth < DISK_DEPTH_MAX) {
            snprintf(lineage.expanders[lineage.depth++], DISK_NAME_SIZE, "%s", part);
        } else if (strcmp(part, "scsi_host") == 0) {
            lineage.is_flat = true;
        } else if (starts_with(part, "end_device-")) {
            snprintf(lineage.end_device, DISK_NAME_SIZE, "%s", part);
        }
    }
    return lineage;
}

uint64_t sysfs_sas_address(const char *name)
{
    char text[32];
    uint64_t address = 0;

    sysfs_read(text, sizeof text, "/sys/class/sas_device/%s/sas_address", name);
    return parse_address(text, &address) ? address : 0;
}

struct lineage sysfs_lineage_of(const struct smpzone_bsg_node *node)
{
    char name[DISK_NAME_SIZE];

    snprintf(name, sizeof name, "expander-%" PRIu32 ":%" PRIu32, node->host, node->number);
    return sysfs_lineage("sas_expander", name);
}

uint64_t sysfs_parent_of(const struct smpzone_bsg_node *node)
{
    struct lineage lineage = sysfs_lineage_of(node);

    return lineage.depth > 1 ? sysfs_sas_address(lineage.expanders[lineage.depth - 2]) : 0;
}
