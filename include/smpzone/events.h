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
     * Firmware has ended a host's lock: by breaking it, reduced functionality, a factory reset, a
     * reload, or a load fault after a warm restart.
     */
    SMPZONE_EVENT_LOCK_BROKEN = 4,
    /** The holder has unlocked. */
    SMPZONE_EVENT_UNLOCKED = 5,
    /**
     * An activate is approved, and takes effect when the callback returns. Current values are still
     * the old ones and shadow values the new: see smpzone_expander_get_changes().
     */
    SMPZONE_EVENT_ACTIVATE = 6,
    /** smpzone_expander_ops::approve has refused one. */
    SMPZONE_EVENT_ACTIVATE_REFUSED = 7,
    /** A new current or saved password was accepted, even if it equals the old one. */
    SMPZONE_EVENT_PASSWORD_CHANGED = 8,
    /** CONFIGURE ZONE MANAGER PASSWORD was refused, with smpzone_event::result. */
    SMPZONE_EVENT_PASSWORD_REFUSED = 9,
    /**
     * One phy's current group has changed without an activate: a link event has reset it or made it
     * 1, or revision 2006's unlocked CONFIGURE PHY ZONE has set it.
     */
    SMPZONE_EVENT_GROUP_CHANGED = 10,
    /** A factory reset has made the defaults current. It follows the lock's event, if any. */
    SMPZONE_EVENT_DEFAULTS_RESTORED = 11
};

/** One event. It is valid until the callback returns, and may be copied. */
struct smpzone_event {
    /** Who asked, if #by_host; else zeros. */
    struct smpzone_requester requester;
    /** The host that holds the lock, or whose lock this event ends; else 0. */
    uint64_t lock_holder;
    uint8_t type;         /**< An #smpzone_event_type. */
    bool by_host;         /**< An SMP request caused it, and not firmware, a link or the time. */
    uint8_t result;       /**< For the three refusals, the #smpzone_result as `sas2` has it. */
    uint8_t phy;          /**< For #SMPZONE_EVENT_GROUP_CHANGED, which phy; else 0. */
    uint8_t old_group;    /**< And its group before. */
    uint8_t new_group;    /**< And its group now. */
    uint8_t reserved[10]; /**< Zero. */
};

/**
 * How the shadow values differ from the current. In both sets, n is bit `n % 32` of word `n / 32`.
 */
struct smpzone_changes {
    uint32_t rows[SMPZONE_GROUPS_MAX / 32U];      /**< The groups whose rows differ. */
    uint32_t phys[(SMPZONE_PHYS_MAX + 1U) / 32U]; /**< The phys whose group or flags differ. */
    uint8_t settings;     /**< The settings that differ at all: a mask of #smpzone_setting. */
    uint8_t reserved[15]; /**< Zero. */
};

/**
 * Fills in @p changes with what an activate of @p expander would change now: nothing, while it is
 * unlocked. Optional: it costs nothing unless it is called.
 */
void smpzone_expander_get_changes(const struct smpzone_expander *expander,
                                  struct smpzone_changes *changes);

#ifdef __cplusplus
}
#endif
#endif
