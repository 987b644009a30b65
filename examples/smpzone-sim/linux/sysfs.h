/* The kernel's own tree under /sys/devices, with its links in /sys/class and its nodes in /dev. */
#ifndef SIM_LINUX_SYSFS_H
#define SIM_LINUX_SYSFS_H

#include "smpzone-sim/linux/driver.h"
#include "smpzone-sim/linux/testbed.h"
#include "smpzone-sim/model/domain.h"

#include "common/notation.h"

/* Something in the tree, with all that must be removed beside its directory. */
struct entry {
    char *path;
    char *node; /* the sysfs directory of its node in /dev, or NULL */
    GPtrArray *links;
};

struct sysfs_host {
    struct testbed *testbed;
    const struct driver *driver;
    size_t number;
    char *path; /* of where its phys and ports are */
    unsigned next_port;
    unsigned next_target;
};

/* An expander or end device, which the kernel calls a remote phy, with the port that it is on. */
struct remote {
    struct remote *parent;           /* NULL if it is cabled to the host */
    const struct expander *expander; /* itself, or the one that it is on */
    uint8_t phy;                     /* the first of its port: its parent's, or else the host's */
    struct peer peer;                /* what it is */
    unsigned number;                 /* N of expander-H:N, or the SCSI target */
    unsigned next_port;
    struct entry port;
    char *path;
    struct luns luns;
    struct unit {
        struct entry scsi; /* its path is NULL if there is no SCSI device */
        unsigned index;    /* among those of its kind: 0 for sda, st0 or sch0 */
    } units[LUNS_MAX];
    uint64_t *attached; /* to each phy of an expander, as libsas last saw it */
    bool gone;
};

void sysfs_add_host(struct sysfs_host *host, const struct host *described);
/* Set the first four members of `remote`, and the `number` of an expander. `phys` are its port's.
 */
void sysfs_add_remote(struct sysfs_host *host, struct remote *remote, const struct phy_list *phys);
/* For libsas, which gives an expander's phy the address of what is attached to it. */
void sysfs_show_attached(struct sysfs_host *host, const struct remote *expander, uint8_t phy,
                         uint64_t address);
/* Set the unit's `index` first. */
void sysfs_add_scsi_device(struct sysfs_host *host, struct remote *remote, unsigned lun);
/* As sysfs_remove(). The target goes with its last device. */
void sysfs_remove_scsi_device(struct testbed *testbed, struct remote *remote, unsigned lun);
/* Removes it from the testbed, if one is given, and frees it. It may be empty. */
void sysfs_remove(struct testbed *testbed, struct entry *entry);

#endif
