/** @file
 * A warm restart, in which firmware starts anew while the links stay up. Optional: it costs nothing
 * unless it is called.
 *
 * The *live state* is all that hosts could miss: the current values, saved or not; each phy's link,
 * prior address, place in the ZPSDS and vacancy; the change count; and the lock, with its timer,
 * its shadow values and what it has staged for saving. It is not the saved values, which are loaded
 * as usual, nor physical presence or a route table.
 *
 * The blob is the same on every CPU, has a version and a CRC, and will open in later releases.
 * **It holds the password.** Wipe it once it is imported, so that no later start takes it for new.
 */
#ifndef SMPZONE_RESTART_H
#define SMPZONE_RESTART_H

#include <smpzone/expander.h>

#ifdef __cplusplus
extern "C" {
#endif

/**
 * The most bytes in the live state of an expander with @p groups zone groups and @p phys phys that
 * can save @p savable. A constant expression.
 */
#define SMPZONE_LIVE_STATE_SIZE(groups, phys, savable)                                          \
    ((size_t)(groups) * ((groups) / 16U + 2U) * (((savable)&SMPZONE_SETTING_TABLE) ? 3U : 2U) + \
     (size_t)(phys)*17U + 73U)

/**
 * Writes the live state out. Make no other call between this and the restart.
 *
 * @param expander The expander.
 * @param now_ms   The time.
 * @param blob     Where it goes, at any alignment: memory that the restart leaves alone.
 * @param size     The size of @p blob. SMPZONE_LIVE_STATE_SIZE() is always enough, and that of an
 *                 unlocked expander has one table where the largest has three.
 * @param length   Set to the bytes written, or to 0 on an error.
 * @return #SMPZONE_OK; #SMPZONE_E_BUSY while loading, saving or programming hardware; or
 *         #SMPZONE_E_SPACE.
 */
enum smpzone_status smpzone_expander_export(const struct smpzone_expander *expander,
                                            uint32_t now_ms, uint8_t *blob, size_t size,
                                            size_t *length);

/**
 * Puts an exported state in force. Call it straight after smpzone_expander_init().
 *
 * The expander goes from closed to the exported zoning in this one call, which ends with the
 * `activate` callback and makes no other. The lock's timer goes on from where it stood; the time
 * between export and import is not counted.
 *
 * Then poll as after power on. Until `loaded`, requests are answered BUSY and restart no timer but
 * the holder's, and a link event that resets a group makes it 0. A load that succeeds changes no
 * current value and calls `loaded` alone. One that does not fails closed, as always; to try again,
 * start over from smpzone_expander_init() with the same blob.
 *
 * With smpzone_expander_config::accept_smaller_record, the state may be that of fewer phys or
 * groups. The new ones take their defaults, and have no link.
 *
 * @param expander The expander.
 * @param now_ms   The time, which need not follow on from the export's.
 * @param blob     The live state. Nothing of it is needed afterwards.
 * @param size     Its length, or more.
 * @retval SMPZONE_OK                It is in force.
 * @retval SMPZONE_E_BUSY            The expander has been polled, or has imported already.
 * @retval SMPZONE_E_RECORD_DAMAGED  It is no live state, or is damaged or cut short.
 * @retval SMPZONE_E_RECORD_VERSION  It is in a newer format.
 * @retval SMPZONE_E_RECORD_GEOMETRY It is for another revision, or other phys or groups, or has
 *                                   staged a setting that is not savable now.
 *
 * After any of the last three, the expander is as smpzone_expander_init() left it. Disable the phys
 * and go on as at power on.
 */
enum smpzone_status smpzone_expander_import(struct smpzone_expander *expander, uint32_t now_ms,
                                            const uint8_t *blob, size_t size);

#ifdef __cplusplus
}
#endif
#endif
