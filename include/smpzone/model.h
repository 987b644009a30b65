/** @file
 * The values of zoning: the permission table, zone phy information and the password.
 *
 * ZP[s,d] is the table's entry for source group s and destination group d. A *row* is one source
 * group's entries as SMP carries them: 16 or 32 bytes, with ZP[s,0] in bit 0 of the **last** byte.
 */
#ifndef SMPZONE_MODEL_H
#define SMPZONE_MODEL_H

#include <smpzone/status.h>

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

#define SMPZONE_GROUPS_MAX 256U /**< An expander has 128 zone groups, or this many. */
#define SMPZONE_PHYS_MAX 255U   /**< An expander has from 1 to this many phys. */

/** Bytes in a row of a table of @p groups zone groups. */
#define SMPZONE_ROW_SIZE(groups) ((groups) / 8U)

/** The zone groups with a fixed meaning. Groups 4 to 7 are reserved. */
enum smpzone_group {
    SMPZONE_GROUP_ISOLATED = 0,   /**< Reaches group 1 only. */
    SMPZONE_GROUP_OPEN = 1,       /**< Reaches, and is reached by, every group. */
    SMPZONE_GROUP_MANAGEMENT = 2, /**< Access to it grants the right to rezone. */
    SMPZONE_GROUP_BROADCAST = 3,  /**< Access to it grants ZONED BROADCAST. */
    SMPZONE_GROUP_FIRST_USER = 8  /**< The lowest group that is free for hosts and disks. */
};

/** The four settings, as bits of a mask. They are in the order of REPORT GENERAL's byte 37. */
enum smpzone_setting {
    SMPZONE_SETTING_ENABLED = 0x1,  /**< Whether zoning is enabled. */
    SMPZONE_SETTING_TABLE = 0x2,    /**< The zone permission table. */
    SMPZONE_SETTING_PHYS = 0x4,     /**< Zone phy information. */
    SMPZONE_SETTING_PASSWORD = 0x8, /**< The zone manager password. */
    SMPZONE_SETTING_ALL = 0xF       /**< All four. */
};

/** Which of a setting's values is meant: the REPORT TYPE field. */
enum smpzone_report_type {
    SMPZONE_REPORT_CURRENT = 0, /**< The value in force. */
    SMPZONE_REPORT_SHADOW = 1,  /**< What an activate would put in force. */
    SMPZONE_REPORT_SAVED = 2,   /**< What power on would put in force. */
    SMPZONE_REPORT_DEFAULT = 3  /**< The value used where none is saved. */
};

/** The part of a phy's zone phy information that a zone manager programs. */
struct smpzone_phy_info {
    uint8_t zone_group;           /**< The group that the phy belongs to. */
    bool zone_group_persistent;   /**< The group outlasts a change of attached device. */
    bool requested_inside_zpsds;  /**< The phy asks to be inside the ZPSDS. */
    bool inside_zpsds_persistent; /**< The request outlasts a change of attached expander. */
    bool zone_address_resolved;   /**< Revision 2006 only: kept and reported, with no effect. */
    uint8_t reserved[3];          /**< Zero. */
};

/** Whether @p a and @p b hold the same values. */
bool smpzone_phy_info_equal(const struct smpzone_phy_info *a, const struct smpzone_phy_info *b);

#define SMPZONE_PASSWORD_SIZE 32U /**< Bytes in a password. */

/** A zone manager password. All 00h is called ZERO, and all FFh DISABLED. */
struct smpzone_password {
    uint8_t bytes[SMPZONE_PASSWORD_SIZE]; /**< Any bytes; text is padded with zeros. */
};

/** Whether @p password is ZERO, with which any host can rezone. Takes constant time. */
bool smpzone_password_is_zero(const struct smpzone_password *password);

/** Whether @p password is DISABLED. Takes constant time. */
bool smpzone_password_is_disabled(const struct smpzone_password *password);

/** Whether @p offered equals @p actual, which is not DISABLED. Takes constant time. */
bool smpzone_password_matches(const struct smpzone_password *actual,
                              const struct smpzone_password *offered);

/** A zone permission table. Set it up with smpzone_table_init(); copy it by assignment. */
struct smpzone_table {
    uint16_t groups;   /**< 128 or 256. Read only. */
    uint16_t reserved; /**< Zero. */
    /** Private. */
    uint32_t words[SMPZONE_GROUPS_MAX * (SMPZONE_GROUPS_MAX / 32U)];
};

/**
 * Makes @p table the usual default, with row and column 1 set and nothing else.
 * @return #SMPZONE_OK, or #SMPZONE_E_ARGUMENT unless @p groups is 128 or 256.
 */
enum smpzone_status smpzone_table_init(struct smpzone_table *table, unsigned groups);

/** Whether @p group's entries can be changed: true for groups 2, 3 and 8 to 255. */
bool smpzone_group_is_configurable(unsigned group);

/** ZP[@p source, @p destination] of @p table; false for a group past its end. */
bool smpzone_table_allows(const struct smpzone_table *table, unsigned source, unsigned destination);

/**
 * Sets both ZP[@p a, @p b] and ZP[@p b, @p a] of @p table to @p allowed.
 * @return #SMPZONE_OK, or #SMPZONE_E_ARGUMENT for a fixed entry or a group past the table.
 */
enum smpzone_status smpzone_table_set_pair(struct smpzone_table *table, unsigned a, unsigned b,
                                           bool allowed);

/**
 * Loads rows as an expander does: each goes to its row and its column, later ones win, and fixed
 * entries keep their values. A 16-byte row in a 256-group table clears columns 128 to 255.
 *
 * @param table    The table to change.
 * @param start    The source group of the first row.
 * @param count    The number of rows.
 * @param rows     The rows, one after another.
 * @param row_size 16 or 32.
 * @return #SMPZONE_OK, or #SMPZONE_E_ARGUMENT, with nothing changed, if the rows are wider than the
 *         table or `start + count` is past their own width.
 */
enum smpzone_status smpzone_table_load(struct smpzone_table *table, unsigned start, unsigned count,
                                       const uint8_t *rows, size_t row_size);

/**
 * Copies the row of group @p source out of @p table, into @p row of @p size bytes.
 * `SMPZONE_ROW_SIZE(table->groups)` bytes are written.
 * @return #SMPZONE_OK, #SMPZONE_E_ARGUMENT or #SMPZONE_E_SPACE.
 */
enum smpzone_status smpzone_table_get_row(const struct smpzone_table *table, unsigned source,
                                          uint8_t *row, size_t size);

/**
 * Stores @p row for group @p source exactly as given, fixed entries included, and leaves its
 * column alone. This records what an expander reported, even if that is not a valid table.
 * @return #SMPZONE_OK, or #SMPZONE_E_ARGUMENT for a group past @p table or a @p size that is not
 *         the table's row size.
 */
enum smpzone_status smpzone_table_set_row(struct smpzone_table *table, unsigned source,
                                          const uint8_t *row, size_t size);

/** Whether @p table is symmetric and its fixed entries have their fixed values. */
bool smpzone_table_is_valid(const struct smpzone_table *table);

/** Whether @p a and @p b are of one size, have a row @p source, and agree on it. */
bool smpzone_table_row_equal(const struct smpzone_table *a, const struct smpzone_table *b,
                             unsigned source);

/** Whether @p a and @p b are of one size and agree on every entry. */
bool smpzone_table_equal(const struct smpzone_table *a, const struct smpzone_table *b);

#ifdef __cplusplus
}
#endif
#endif
