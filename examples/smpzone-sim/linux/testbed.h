/* The files that stand in for /dev and /sys. libumockdev redirects programs to them.
 *
 * Paths here are as those programs see them. After an error nothing more is written. */
#ifndef SIM_LINUX_TESTBED_H
#define SIM_LINUX_TESTBED_H

#include "common/problem.h"

#include <stdint.h>
#include <umockdev.h>

/* What a file means, for those that programs act on. */
struct role {
    enum {
        ROLE_NONE,
        ROLE_NODE, /* of an expander */
        ROLE_HOST_NODE,
        ROLE_GONE_NODE,
        ROLE_DELETE, /* the attribute of a SCSI device */
        ROLE_SCAN,   /* the attributes of a SCSI host */
        ROLE_RESCAN
    } kind;
    size_t host;
    size_t expander;
    unsigned target; /* these two are for ROLE_DELETE */
    unsigned lun;
};

struct testbed {
    UMockdevTestbed *umockdev;
    char *root;
    GHashTable *roles; /* by inode */
    uint64_t device;   /* the file system's */
    unsigned next_minor;
    bool failed;
    struct problem problem; /* why */
};

/* Sets UMOCKDEV_DIR. A `large` one is many times quicker in memory, so it goes there if it can. */
void testbed_create(struct testbed *testbed, bool large);
void testbed_destroy(struct testbed *testbed);

/* These make any directories that are missing. */
void testbed_make_directory(struct testbed *testbed, const char *path);
void testbed_write_bytes(struct testbed *testbed, const char *directory, const char *name,
                         const void *bytes, size_t size);
/* A newline is added. */
void testbed_write(struct testbed *testbed, const char *directory, const char *name,
                   const char *format, ...) PRINTF_LIKE(4, 5);
/* The link is relative, as sysfs has them. */
void testbed_link(struct testbed *testbed, const char *directory, const char *name,
                  const char *target);

/* Makes the sysfs directory `device`, its link in /sys/class, and a node of the same name. */
void testbed_add_bsg_node(struct testbed *testbed, const char *device, struct role role);
void testbed_add_block_node(struct testbed *testbed, const char *device, unsigned index);
void testbed_add_character_node(struct testbed *testbed, const char *device,
                                const char *class_name);
/* Undoes any of those. */
void testbed_remove_node(struct testbed *testbed, const char *device);
/* Removes a link, or a directory with all that is in it. */
void testbed_remove(struct testbed *testbed, const char *path);

/* Makes an attribute that is only for writing. */
void testbed_add_action(struct testbed *testbed, const char *directory, const char *name,
                        struct role role);
struct role testbed_role_of(const struct testbed *testbed, uint64_t device, uint64_t inode);

#endif
