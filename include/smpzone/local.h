/** @file
 * Local authority, for a console, an SES page or a BMC. Optional: it costs nothing unless it is
 * called.
 *
 * These calls need no password, and no SMP request can reach them. Firmware decides who may. In
 * revisions 07-305r0 and 2006 they save whatever a host's request would, whether asked to or not.
 * One that fails changes nothing.
 */
#ifndef SMPZONE_LOCAL_H
#define SMPZONE_LOCAL_H

#include <smpzone/expander.h>

#ifdef __cplusplus
extern "C" {
#endif

/** Two groups that reach each other. */
struct smpzone_pair {
    uint8_t a; /**< One group. */
    uint8_t b; /**< The other, which may be the same. */
};

/** New values for some of the settings. Each one that is named is replaced whole. */
struct smpzone_profile {
    /** All the rows of a valid table; NULL for the usual one, with only row and column 1 set. */
    const uint8_t *table;
    /** Pairs of configurable groups to allow on top of #table. May be NULL if there are none. */
    const struct smpzone_pair *pairs;
    /** The information of each phy, vacant or not; NULL for group 0 with no flags. */
    const struct smpzone_phy_info *phys;
    uint16_t pair_count; /**< The number of #pairs. */
    /** What to set: a mask of #smpzone_setting, not 0 and without the password. */
    uint8_t settings;
    uint8_t save;         /**< Which of those to save as well. */
    bool zoning_enabled;  /**< Whether zoning is to be enabled. */
    uint8_t reserved[19]; /**< Zero. */
};

/**
 * Puts @p profile in force on @p expander, as a host's lock, loads, activate and unlock would.
 * Nothing of @p profile is kept, and members for settings that it does not name are ignored.
 *
 * Meanwhile the expander is locked, with ZONE CONFIGURING set and 0 shown as the holder, and every
 * host is refused, one of address 0 too. Taking that lock is no event; the activate or its refusal
 * is the first. The lock ends before this call returns, or, if the `activate` callback returns
 * #SMPZONE_PENDING, within smpzone_expander_activation_done(). That is #SMPZONE_EVENT_UNLOCKED, and
 * then Broadcast (Change) unless the profile was refused.
 *
 * A link enters or leaves the ZPSDS only at a reset, and until then **an inside link stays open,
 * whatever group the profile gives it**. So afterwards reset the link of each phy that has
 * smpzone_phy_state::needs_link_reset.
 *
 * The errors are in order of priority.
 * @retval SMPZONE_OK            It is in force, and any save is queued.
 * @retval SMPZONE_E_BUSY        The expander is loading or hardware is still being programmed, or
 *                               `save` is not 0 while a save is under way.
 * @retval SMPZONE_E_LOCKED      A host holds the lock.
 * @retval SMPZONE_E_ARGUMENT    A mask, table, pair or phy's group is not valid.
 * @retval SMPZONE_E_CANNOT_SAVE `save` has a setting that is not savable.
 * @retval SMPZONE_E_REFUSED     smpzone_expander_ops::approve said no.
 */
enum smpzone_status smpzone_expander_set_profile(struct smpzone_expander *expander,
                                                 const struct smpzone_profile *profile);

/**
 * Makes @p password the current password of @p expander, locked or not, and with @p save the saved
 * one too. It may be DISABLED, even where physical presence cannot be detected.
 * @return #SMPZONE_OK; #SMPZONE_E_BUSY while loading, or if it would save while a save is under
 * way; or #SMPZONE_E_CANNOT_SAVE.
 */
enum smpzone_status smpzone_expander_set_password(struct smpzone_expander *expander,
                                                  const struct smpzone_password *password,
                                                  bool save);

/**
 * Ends a host's lock on @p expander as expiry would. Current values stay, saved or not; what was
 * not activated is dropped.
 * @return #SMPZONE_OK, also if there is no lock; or #SMPZONE_E_BUSY if there is one and hardware is
 *         still being programmed.
 */
enum smpzone_status smpzone_expander_break_lock(struct smpzone_expander *expander);

#ifdef __cplusplus
}
#endif
#endif
