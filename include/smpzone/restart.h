/** @file
 * A warm restart, in which firmware starts anew while the links stay up. Optional: it costs nothing
 * unless it is called.
 *
 * The *live state* is all that hosts could miss: the current values, saved or not; each phy's link,
 * prior address, place in the ZPSDS, due resets and vacancy; the change count; and the lock, with
 * its timer, its shadow values and what it has staged for saving. It is not the saved values, which
 * are loaded as usual, nor physical presence or a route table.
 *
 * The blob is the same on every CPU, has a version and a CRC, and will open in later releases.
 * **It holds the password.** Wipe it at every start, imported or not, so that no later start takes
 * it for new: the library can tell that only if something has been saved since.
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
 * Puts an exported state in force. Call it straight after smpzone_expander_init(), and report what
 * became of the links meanwhile only afterwards. A phy that was marked vacant before stays so.
 *
 * The expander goes from closed to the exported zoning in this one call, which ends with the
 * `activate` callback and #SMPZONE_EVENT_IMPORTED. The lock's timer goes on from where it stood;
 * the time between export and import is not counted.
 *
 * Then poll as after power on. Until `loaded`, requests are answered BUSY and restart no timer but
 * the holder's, and a link event that resets a group makes it 0 and leaves the reset due.
 *
 * A state names what storage held at the export: the newest intact header, or that there was none;
 * after a save whose new header could not be read back, both that header and what was there before.
 * The load compares that with what it finds:
 *
 * | Storage holds | The load | The imported state |
 * |---|---|---|
 * | What was named | Ends in any way | Stays in force |
 * | Something else | Ends in any way | Is dropped, in the poll that learns so from the headers |
 * | It cannot be told | Succeeds, or gives #SMPZONE_E_STORAGE | Stays in force |
 * | It cannot be told | Gives another fault | Is dropped, in the load's last poll |
 *
 * It cannot be told if the headers could not be read, if nothing is savable, or if the state names
 * nothing: it is in format 1; or its exporter had neither read the headers nor imported a name; or
 * a factory reset failed to erase a slot, and then found no header but a place that would not read.
 * Nor can it be told if the state names no header, and the load finds none and ends in a fault. An
 * imported name is exported again until the headers have been read, or until the imported zoning
 * gives way to the saved, the strictest or the default values: then it is forgotten.
 *
 * **If it stays**, the load changes no current value, but for resets that are due, and does not
 * call `activate`. After a fault the saved values are the strictest, and saves go as
 * smpzone_expander_ops::loaded says. The table applies again to smpzone_expander_reload(), with the
 * name that was last found. A load that succeeds breaks a lock that has staged a setting during a
 * fault, here or before the export, and has neither activated nor dropped it since: it was staged
 * on top of the strictest values.
 *
 * **If it is dropped**, all goes on as in a reload without an import: the lock is dropped, every
 * phy leaves the ZPSDS and is in group 0, `activate` is called, and the load ends as at power on,
 * with the password too. #SMPZONE_EVENT_IMPORT_DROPPED says so. The library then originates
 * Broadcast (Change) from group 1, after the load's `activate` and whether or not the load
 * succeeded; firmware resets its links.
 *
 * A state is *shut* if its zoning was only the strictest values of a load fault, or of reduced
 * functionality during one, with no activate, factory reset, successful save or change by 2006's
 * unlocked CONFIGURE PHY ZONE since. Its import leaves every phy in group 0 and sets
 * smpzone_expander_state::failed_closed. The load then ends as for a dropped state, without that
 * event unless the table calls for it, so the saved zoning is back if it can be read.
 *
 * The password is judged apart. If it was a fault's, with no new current password, factory reset or
 * successful save since, the import sets `failed_closed` too, and the load makes the saved password
 * current. Otherwise the imported password stays, unless the state is dropped.
 *
 * With smpzone_expander_config::accept_smaller_record, the state may be that of fewer phys or
 * groups. The new ones take their defaults, and have no link.
 *
 * @param expander The expander.
 * @param now_ms   The time, which need not follow on from the export's.
 * @param blob     The live state. Nothing of it is needed afterwards.
 * @param size     Its length, or more.
 * @retval SMPZONE_OK                It is in force.
 * @retval SMPZONE_E_BUSY            The expander has been polled, has imported already, or has been
 *                                   told of a link reset, a lost link or a disabled phy, which the
 *                                   import would undo. Nothing has changed.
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
