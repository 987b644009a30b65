/** @file
 * libsmpzone-domain: a domain as it was read, and what a plan would make of it, for reports in C.
 *
 * The library owns all of it. Where there is no plan, what holds after is what holds before.
 */
#ifndef SMPZONE_OVERVIEW_H
#define SMPZONE_OVERVIEW_H

#include <smpzone/bsg.h>
#include <smpzone/manager.h>

#ifdef __cplusplus
extern "C" {
#endif

/** One expander. A place's `member` is an index of these. */
struct smpzone_overview_expander {
    const struct smpzone_bsg_node *node;       /**< How it is reached. */
    const struct smpzone_snapshot *before;     /**< Its values and its links. */
    const struct smpzone_bay *bays;            /**< By phy. */
    const struct smpzone_zoning *wanted;       /**< Its current values after the plan. */
    const struct smpzone_zoning *wanted_saved; /**< Its saved ones; NULL if it saves nothing. */
    const char *password;                      /**< "unknown", "zero", "set" or "disabled". */
    uint64_t enclosure;    /**< Expanders with the same one number the same bays. */
    uint64_t host_address; /**< Of the port by which this host reaches it; 0 if unknown. */
    bool has_bays;         /**< Some phy has a slot number. */
    bool bays_from_kernel; /**< Those are the kernel's, for the disks that this host sees. */
    bool changes;          /**< The plan changes a value or resets a link here. */
    uint8_t
        unsaved; /**< The #smpzone_setting bits that power on would change, if those were read. */
    bool resets[SMPZONE_PHYS_MAX]; /**< By phy: the plan resets its link. */
    uint8_t maybe_unsaved;         /**< The bits that #unsaved cannot tell of. */
    uint8_t reserved[60];          /**< Zero. */
};

/** One port of a host. It gains what it reaches only after, and loses what it reaches only before.
 */
struct smpzone_overview_host {
    uint64_t address;           /**< Its SAS address. */
    struct smpzone_place place; /**< Its first phy. */
    /** By #smpzone_moment, and then by expander. A wide port's first phy stands for all of them. */
    const struct smpzone_reach *reach[2];
    uint8_t reserved[32]; /**< Zero. */
};

/** One path to one logical unit of a disk, tape drive or changer, as this host's kernel has it. */
struct smpzone_overview_disk {
    const char *name;      /**< Its node in /dev, such as "sdb" or "st0". */
    const char *serial;    /**< Escaped. Empty if it has none. */
    const char *use;       /**< Such as "mounted on /srv". Empty if none is known. */
    uint64_t sas_address;  /**< Of the disk's port. */
    uint64_t host_address; /**< Of this host's; 0 if unknown. */
    uint32_t host;         /**< As smpzone_bsg_node::host. */
    bool is_block;         /**< Its node is a block device. */
    uint64_t lun;          /**< As Linux numbers it. */
    /** What the whole device is, such as "tape drive". NULL if any of its units is a disk. */
    const char *device_kind;
    uint8_t reserved[16]; /**< Zero. */
};

/** The whole. */
struct smpzone_overview {
    const struct smpzone_overview_expander *expanders; /**< Those that were read. */
    size_t count;                                      /**< Of those. */
    size_t chosen; /**< The first so many are the call's. The rest are cabled to them. */
    const struct smpzone_overview_host *hosts; /**< Every host port. */
    size_t host_count;                         /**< Of those. */
    const struct smpzone_place *targets;       /**< The first phy of each disk and enclosure. */
    size_t target_count;                       /**< Of those. */
    const struct smpzone_place *unseen;        /**< And of each link to an unread expander. */
    size_t unseen_count;                       /**< Of those. */
    const struct smpzone_overview_disk *disks; /**< This host's, in the order of their names. */
    size_t disk_count;                         /**< Of those. */
    const char *const *group_names[2];         /**< By #smpzone_moment, and then by group. */
    const struct smpzone_plan_step *steps;     /**< The plan's. */
    size_t step_count;                         /**< Of those. */
    const struct smpzone_finding *findings;    /**< What the checker found in them. */
    size_t finding_count;                      /**< Of those. */
    bool changes;                              /**< The plan changes something. */
    bool changes_access;                       /**< Some host gains or loses a device by it. */
    uint8_t reserved[62];                      /**< Zero. */
};

#ifdef __cplusplus
}
#endif
#endif
