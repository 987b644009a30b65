/** @file
 * What an expander tells an audit log, through smpzone_expander_ops::event and
 * smpzone_expander_ops::approve. No event holds a password.
 */
#ifndef SMPZONE_EVENTS_H
#define SMPZONE_EVENTS_H

#include <smpzone/expander.h>

#ifdef __cplusplus
extern "C" {
#endif

/**
 * What happened. A request that is answered for its length alone, or BUSY while the expander is
 * loading, is no event.
 */
enum smpzone_event_type {
    /** A host has taken the lock. Its locking again is no event. */
    SMPZONE_EVENT_LOCK_GRANTED = 1,
    /** ZONE LOCK was refused, with smpzone_event::result. */
    SMPZONE_EVENT_LOCK_REFUSED = 2,
    /** The holder's inactivity limit has passed. This is not `by_host`, even within a request. */
    SMPZONE_EVENT_LOCK_EXPIRED = 3,
    /**
     * Firmware has ended a lock: by breaking it, reduced functionality, a factory reset, or a
     * reload or load that drops it. The last three can also end a local profile's.
     */
    SMPZONE_EVENT_LOCK_BROKEN = 4,
    /** The holder has unlocked; or, not `by_host`, the lock of a local profile has ended. */
    SMPZONE_EVENT_UNLOCKED = 5,
    /**
     * An activate is approved, and takes effect when the callback returns. Current values are still
     * the old ones and shadow values the new: see smpzone_expander_get_changes(). For what it
     * saves, see smpzone_expander_get_saved_changes().
     */
    SMPZONE_EVENT_ACTIVATE = 6,
    /** smpzone_expander_ops::approve has refused one. */
    SMPZONE_EVENT_ACTIVATE_REFUSED = 7,
    /** A new current or saved password was accepted, even if it equals the old one. */
    SMPZONE_EVENT_PASSWORD_CHANGED = 8,
    /** CONFIGURE ZONE MANAGER PASSWORD was refused, with smpzone_event::result. */
    SMPZONE_EVENT_PASSWORD_REFUSED = 9,
    /**
     * One phy's current group has changed without being loaded: a link event has reset it or made
     * it 1, a reset that was due has been made (see smpzone_expander_link_reset()), or revision
     * 2006's unlocked CONFIGURE PHY ZONE has set it.
     */
    SMPZONE_EVENT_GROUP_CHANGED = 10,
    /** A factory reset has made the defaults current. It follows the lock's event, if any. */
    SMPZONE_EVENT_DEFAULTS_RESTORED = 11,
    /** A live state has been imported. It follows the `activate` callback. */
    SMPZONE_EVENT_IMPORTED = 12,
    /**
     * The imported state is not believed, and every phy is now in group 0 until the load ends. It
     * follows the lock's event, if any, and the `activate` callback.
     */
    SMPZONE_EVENT_IMPORT_DROPPED = 13,
    /** A load has ended with the fault in smpzone_event::status. `loaded` comes next. */
    SMPZONE_EVENT_LOAD_FAULT = 14,
    /** smpzone_expander_reload() has begun a load. It is the last callback of that call. */
    SMPZONE_EVENT_RELOAD = 15,
    /** A load has succeeded and ended smpzone_expander_state::failed_closed. `loaded` is next. */
    SMPZONE_EVENT_RECOVERED = 16
};

/** One event. It is valid until the callback returns, and may be copied. */
struct smpzone_event {
    /** Who asked, if #by_host; else zeros. */
    struct smpzone_requester requester;
    /** The host that holds the lock, or whose lock this event ends; else 0. */
    uint64_t lock_holder;
    uint8_t type;      /**< An #smpzone_event_type. */
    bool by_host;      /**< An SMP request caused it, and not firmware, a link or the time. */
    uint8_t result;    /**< For the three refusals, the #smpzone_result as `sas2` has it. */
    uint8_t phy;       /**< For #SMPZONE_EVENT_GROUP_CHANGED, which phy; else 0. */
    uint8_t old_group; /**< And its group before. */
    uint8_t new_group; /**< And its group now. */
    /** For an activate or its refusal, the settings that it saves: a mask of #smpzone_setting. */
    uint8_t saves;
    int8_t status;       /**< For #SMPZONE_EVENT_LOAD_FAULT, the #smpzone_status; else 0. */
    uint8_t reserved[8]; /**< Zero. */
};

/**
 * How new values differ from the old. In both sets, n is bit `n % 32` of word `n / 32`.
 */
struct smpzone_changes {
    uint32_t rows[SMPZONE_GROUPS_MAX / 32U];      /**< The groups whose rows differ. */
    uint32_t phys[(SMPZONE_PHYS_MAX + 1U) / 32U]; /**< The phys whose group or flags differ. */
    uint8_t settings;     /**< The settings that differ at all: a mask of #smpzone_setting. */
    uint8_t reserved[15]; /**< Zero. */
};

/**
 * Fills in @p changes with the current values that an activate of @p expander would change now:
 * none, while it is unlocked. Optional: it costs nothing unless it is called.
 */
void smpzone_expander_get_changes(const struct smpzone_expander *expander,
                                  struct smpzone_changes *changes);

/** @name What an activate would save
 * The *staged* values are those that power on would load if an activate went ahead now and its save
 * succeeded. They need not be the shadow values: SAVE 1 changes only them, and SAVE 0 only shadow.
 * **An `approve` that guards access must judge both.**
 *
 * A setting that the activate would not save reads as its saved value, as all do while unlocked. In
 * 07-305r0 and 2006 it saves the shadow value of every savable setting. In 07-305r2 a host's load
 * is saved when it is accepted, so only a local profile stages anything.
 *
 * Optional: these cost nothing unless they are called.
 * @{ */

/** Fills in @p changes with how the staged values of @p expander differ from its saved ones. */
void smpzone_expander_get_saved_changes(const struct smpzone_expander *expander,
                                        struct smpzone_changes *changes);

/** Whether zoning is enabled in the staged values of @p expander. */
bool smpzone_expander_get_staged_enabled(const struct smpzone_expander *expander);

/**
 * Sets @p info to the staged values of @p phy of @p expander.
 * @return #SMPZONE_OK, or #SMPZONE_E_ARGUMENT, with zeros, if there is no such phy.
 */
enum smpzone_status smpzone_expander_get_staged_phy(const struct smpzone_expander *expander,
                                                    uint8_t phy, struct smpzone_phy_info *info);

/** As smpzone_expander_get_rows(), for the staged table. */
enum smpzone_status smpzone_expander_get_staged_rows(const struct smpzone_expander *expander,
                                                     unsigned start, unsigned count, uint8_t *rows,
                                                     size_t size);

/** @} */

#ifdef __cplusplus
}
#endif
#endif
