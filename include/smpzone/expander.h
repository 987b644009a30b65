/** @file
 * The zoning state machine of one expander.
 *
 * Firmware feeds it SMP requests, link events and the time, and asks it about connections. It never
 * blocks, allocates or reads a clock. Calls on one expander must not overlap.
 *
 * Time is a free-running count of milliseconds that may wrap but never goes back. **After any call
 * that takes a non-const expander, call smpzone_expander_poll() soon**: there may be new work.
 */
#ifndef SMPZONE_EXPANDER_H
#define SMPZONE_EXPANDER_H

#include <smpzone/codec.h>
#include <smpzone/store.h>

#ifdef __cplusplus
extern "C" {
#endif

/** An expander. Opaque; it lives in the caller's memory, and must not be moved. */
struct smpzone_expander;

/** Something for an audit log. See events.h. */
struct smpzone_event;

/** In place of a phy: the expander's own SMP ports, which are in group 1. */
#define SMPZONE_PHY_SELF 0xFFU

/** A Broadcast on its way through the expander. It may be copied and queued. */
struct smpzone_broadcast {
    /** Its source groups: group g is bit `g % 32` of word `g / 32`. */
    uint32_t source_groups[SMPZONE_GROUPS_MAX / 32U];
    uint8_t type;        /**< An #smpzone_broadcast_type. */
    uint8_t phy;         /**< The phy that it came in on or is about, or #SMPZONE_PHY_SELF. */
    bool to_own_port;    /**< It also goes to the port of #phy. Revision 2006 only. */
    uint8_t reserved[5]; /**< Zero. */
};

/** @name Setting up
 * @{ */

/**
 * Firmware's callbacks. Any may be NULL.
 *
 * Each runs inside the call that causes it, and must not call a function that takes a non-const
 * expander. None can fail, and only #approve can refuse.
 */
struct smpzone_expander_ops {
    /**
     * Fills in the fields of REPORT GENERAL that are not about zoning. Called while handling that
     * function and DISCOVER LIST. The struct comes zeroed. The library then sets the change count,
     * the number of phys, LONG RESPONSE, CONFIGURING and every zoning field. A value too large for
     * its field makes the request fail; one that the revision lacks is left out.
     */
    void (*report_general)(void *context, struct smpzone_report_general_response *general);
    /**
     * The same for DISCOVER and DISCOVER LIST, for one phy that exists and that the requester may
     * see. The struct comes zeroed, but for slot numbers of FFh. The library then sets the change
     * count, the phy identifier and every zoning field, the two attached ZPSDS bits included.
     */
    void (*discover)(void *context, uint8_t phy, struct smpzone_discover_response *discover);
    /**
     * Any of the current values may have changed: program them all into hardware. Called for an
     * activate, reduced functionality, restored defaults, an import and the dropping of one; and
     * for a reload and the end of a load, unless imported zoning stays in force.
     *
     * Return #SMPZONE_PENDING to finish later with smpzone_expander_activation_done(), and else
     * #SMPZONE_OK. Until then ZONE UNLOCK is answered BUSY and the lock does not expire. If it is
     * called again meanwhile, start over: only its latest return value counts.
     */
    enum smpzone_status (*activate)(void *context);
    /**
     * The current zone phy information of `phy`, or its INSIDE ZPSDS, may have changed: program
     * that phy. Called for each link event, for a reset that was due and changes the group
     * outside an activate, and for revision 2006's unlocked CONFIGURE PHY ZONE.
     */
    void (*phy_changed)(void *context, uint8_t phy);
    /**
     * Sends a Broadcast: smpzone_expander_route_broadcast_all() says by which ports. Called
     * for those that the expander originates and for those that it passes on.
     */
    void (*broadcast)(void *context, const struct smpzone_broadcast *broadcast);
    /**
     * The values for power on are in force, and phys may be enabled. Called from
     * smpzone_expander_poll(), once for each load. Blank storage is #SMPZONE_OK.
     *
     * Any other status is #SMPZONE_E_STORAGE or one of the `SMPZONE_E_RECORD_` errors. The expander
     * then **fails closed**: all four settings, savable or not, take their strictest values (zoning
     * enabled, the usual table, every phy in group 0, password DISABLED). Those are also reported
     * as the saved values, and are what reduced functionality goes back to. A link event that
     * resets a phy's group gives group 0, in every revision. Physical presence or local authority
     * can rezone the expander. There are two exceptions:
     *
     * - A default password that is not savable and not ZERO stays the password, unless a load since
     *   smpzone_expander_init() has ended in a fault after reading an intact header, of a known
     *   format, that was the newest so far and says that its record holds a password.
     * - Imported values may stay current: see smpzone_expander_import().
     *
     * The fault lasts until a reload, a factory reset or a save succeeds, and meanwhile no save may
     * cost a good record:
     *
     * | Fault | A save |
     * |---|---|
     * | #SMPZONE_E_STORAGE | Fails. Call smpzone_expander_reload(). |
     * | #SMPZONE_E_RECORD_GEOMETRY, #SMPZONE_E_RECORD_VERSION | Fails without table or phys |
     * | #SMPZONE_E_RECORD_DAMAGED | Goes ahead |
     *
     * One that fails so ends at its first poll, and touches no storage. One that goes ahead also
     * stores the strictest value of each other savable setting.
     */
    void (*loaded)(void *context, enum smpzone_status status);
    /**
     * A save has ended, with #SMPZONE_OK or #SMPZONE_E_STORAGE. Called from
     * smpzone_expander_poll(). Either way, the settings that it held are now reported as storage
     * has them. Another save may be queued behind it. A save that fails once its record is in
     * storage counts as one that succeeds, both for ending a load fault and for a shut state (see
     * smpzone_expander_import()). If a failure spoils a record that had only its witness left, or
     * one that a factory reset was erasing, and storage is not left blank, the old values are still
     * reported. If the new header was written without an error and the read that checks it fails,
     * the new values are reported, though a device that lost the write still has the old.
     *
     * Storage holds only the settings that were saved since it was blank or reset; the others
     * follow the defaults of whatever firmware runs. But a table or phys protect nothing with
     * zoning off. So a save that leaves either in storage also stores zoning enabled, if that is
     * savable and its saved value, be it only the default, is "enabled". A save ends at its first
     * poll if storage is known to hold just those values already, for as many phys and groups,
     * with all three copies of its header intact.
     */
    void (*saved)(void *context, enum smpzone_status status);
    /**
     * Something has happened that an audit log would want. Whatever changes the verdict on a
     * connection is followed, within the same call, by this, #activate or #phy_changed.
     */
    void (*event)(void *context, const struct smpzone_event *event);
    /**
     * An activate has passed every other check; `event` is what #event gets if it goes ahead. Look
     * at the shadow values and at the staged ones (see events.h), and return false to refuse it.
     * The lock, its timer, shadow and what is staged for saving then stay as they are. ZONE
     * ACTIVATE is answered SMP FUNCTION FAILED; Broadcast (Zone Activate) is accepted and passed on
     * all the same.
     *
     * What is refused is not saved, unless it is put to this callback again and approved. If the
     * refused activate had anything staged and, before one is approved, shadow is changed without
     * the staged values, **all that is staged is dropped**: else correcting shadow alone would get
     * the refused values saved. That is so for a load with SAVE 0 that is not empty, and for
     * a link event or a due reset that changes a shadow value. Loads that stage afterwards start
     * from the saved values again, and are safe from this until the next refusal. SAVE 2 drops
     * nothing, even for a setting that is not savable.
     *
     * Two revisions get round this callback. **07-305r2 saves a load when it is accepted**, so what
     * is refused may be saved already, and SAVE 1 needs no activate at all. 2006's CONFIGURE PHY
     * ZONE needs none while unlocked.
     */
    bool (*approve)(void *context, const struct smpzone_event *event);
    /** NULL. */
    void (*reserved[3])(void);
};

/**
 * How an expander is built. All zero is a `sas2` expander with 128 groups and the usual defaults,
 * which saves nothing. The struct is copied; what it points to must outlive the expander.
 */
struct smpzone_expander_config {
    const struct smpzone_expander_ops *ops; /**< Firmware's callbacks, or NULL. */
    const struct smpzone_storage *storage;  /**< Needed if anything is #savable. */
    void *context;                          /**< Passed to every callback of both tables. */
    /** All the rows of the default table, which must be valid; NULL for the usual one. */
    const uint8_t *default_table;
    /**
     * The default of each phy; NULL for group 0 with no flags. 07-305r0 allows only that where
     * zoning may be enabled at power on and the phys cannot be saved.
     */
    const struct smpzone_phy_info *default_phys;
    /** The default password; NULL for ZERO. */
    const struct smpzone_password *default_password;
    uint16_t zone_groups; /**< 128 or 256; 0 means 128. Revision 2006 has 128. */
    uint8_t revision;     /**< An #smpzone_revision. */
    /**
     * What can be saved: a mask of #smpzone_setting. With 0, storage is never read: **whatever
     * zoning earlier firmware saved is ignored**, with no fault, and the defaults are in force.
     */
    uint8_t savable;
    bool default_zoning_enabled;      /**< The default of zoning enabled. */
    bool physical_presence_supported; /**< Firmware can detect physical presence. */
    /**
     * Follow the proposals' link rules to the letter, as the draft revisions always do: a phy that
     * falls out of the ZPSDS keeps group 1, which **opens every disk to whatever is attached**.
     * For imitating other expanders. See smpzone_expander_link_reset().
     */
    bool literal_link_rules;
    /**
     * Load what firmware with fewer phys or groups has saved. The new phys, and the entries of the
     * new groups, take their defaults. Storage stays as it is until something is saved. The record
     * goes by phy number, so **every old phy must keep its number**.
     */
    bool accept_smaller_record;
    uint8_t reserved[24]; /**< Zero. */
};

/**
 * The bytes of memory, at any alignment, for an expander with @p groups zone groups (128 or 256)
 * and @p phys phys that can save @p savable. A constant expression.
 */
#define SMPZONE_EXPANDER_SIZE(groups, phys, savable)                                            \
    ((size_t)(groups) * ((groups) / 16U + 2U) * (((savable)&SMPZONE_SETTING_TABLE) ? 4U : 2U) + \
     (size_t)(phys)*32U + 448U + 32U * sizeof(void *))

/**
 * Powers an expander on. It calls no callback.
 *
 * Then poll until smpzone_expander_ops::loaded is called. Until that moment every phy is in group 0
 * with zoning enabled, and requests are answered BUSY. No storage operation of an earlier expander
 * in the same memory may still be under way.
 *
 * @param expander Set to the new expander, or to NULL on an error.
 * @param memory   Where it lives. There is nothing to release.
 * @param size     The size of @p memory: at least SMPZONE_EXPANDER_SIZE().
 * @param phys     The number of phys, from 1 to 255, virtual and vacant ones included.
 * @param config   The rest of its description.
 * @return #SMPZONE_OK, #SMPZONE_E_ARGUMENT, #SMPZONE_E_SPACE or #SMPZONE_E_REVISION.
 */
enum smpzone_status smpzone_expander_init(struct smpzone_expander **expander, void *memory,
                                          size_t size, unsigned phys,
                                          const struct smpzone_expander_config *config);

/** @}
 * @name Requests and time
 * @{ */

/** Who sent a request, from the OPEN address frame of its connection. */
struct smpzone_requester {
    uint64_t sas_address;      /**< The frame's source SAS address. */
    uint8_t phy;               /**< The phy that it came in on, or #SMPZONE_PHY_SELF. */
    uint8_t source_zone_group; /**< The frame's claim, which counts on an inside phy only. */
    uint8_t reserved[6];       /**< Zero. */
};

/**
 * Answers one SMP request. It touches no storage, and a refused request changes no zoning value.
 *
 * The library answers REPORT GENERAL, DISCOVER, DISCOVER LIST and the zoning functions.
 *
 * @param expander        The expander.
 * @param now_ms          The time.
 * @param requester       Who is asking.
 * @param request         The request, without its CRC, which the caller has checked.
 * @param request_length  Its length.
 * @param response        Where the response goes. It may be the request's buffer.
 * @param response_size   The size of @p response: at least #SMPZONE_FRAME_MAX.
 * @param response_length Set to the response's length, or to 0 if there is none.
 * @retval SMPZONE_OK            Send the response, whatever result it holds.
 * @retval SMPZONE_NOT_MINE      Firmware answers, if only with UNKNOWN SMP FUNCTION.
 * @retval SMPZONE_E_FRAME_SHORT Send nothing.
 * @retval SMPZONE_E_FRAME_TYPE  Send nothing.
 * @retval SMPZONE_E_SPACE       @p response_size is too small.
 * @retval SMPZONE_E_ARGUMENT    The requester's phy does not exist.
 */
enum smpzone_status smpzone_expander_handle(struct smpzone_expander *expander, uint32_t now_ms,
                                            const struct smpzone_requester *requester,
                                            const uint8_t *request, size_t request_length,
                                            uint8_t *response, size_t response_size,
                                            size_t *response_length);

/** From smpzone_expander_poll(): nothing is due until some other call is made. */
#define SMPZONE_POLL_IDLE 0xFFFFFFFFU

/**
 * Runs @p expander's inactivity timer up to @p now_ms, and starts at most one storage operation.
 * @return The milliseconds until it must be called again: 0 for at once, or #SMPZONE_POLL_IDLE.
 *         It may be sooner than is needed.
 */
uint32_t smpzone_expander_poll(struct smpzone_expander *expander, uint32_t now_ms);

/** Ends the storage operation that returned #SMPZONE_PENDING, with #SMPZONE_OK or an error. */
void smpzone_expander_storage_done(struct smpzone_expander *expander, enum smpzone_status status);

/** Says that hardware now holds the current values. See smpzone_expander_ops::activate. */
void smpzone_expander_activation_done(struct smpzone_expander *expander);

/** @}
 * @name Events
 * Those that take a phy give #SMPZONE_E_ARGUMENT, and do nothing, if it does not exist.
 * @{ */

/** What a link reset sequence found at the other end. */
struct smpzone_attached {
    /**
     * From the IDENTIFY frame received. For SATA, that of the STP/SATA bridge, or 0: it serves only
     * smpzone_routes_connect(), and does not tell whether the device is the same.
     */
    uint64_t sas_address;
    struct smpzone_identify identify; /**< From the IDENTIFY frame received. Not for SATA. */
    bool sata;                        /**< It is a SATA device. */
    /** SATA only: there was a hot-plug timeout, or another sign that it may be a new device. */
    bool sata_maybe_replaced;
    uint8_t reserved[11]; /**< Zero. */
};

/**
 * The zoning bits for the IDENTIFY frame that @p phy is about to send. Ask at each link reset.
 *
 * smpzone_expander_link_reset() assumes that the frame had the bits that this would give at that
 * moment. If they have changed since it was sent, reset the link again, or its two ends may
 * disagree on whether it is inside the ZPSDS.
 */
enum smpzone_status smpzone_expander_get_identify(const struct smpzone_expander *expander,
                                                  uint8_t phy, struct smpzone_identify *bits);

/**
 * A link reset sequence has completed on @p phy. This may move the phy into or out of the ZPSDS and
 * reset its group. It originates Broadcast (Change).
 *
 * In `sas2`, the group 1 that came with being inside is taken back. A phy that was inside at its
 * last link reset and ends this one outside gets its saved group, if until now it asked to be
 * inside, was in group 1 and was not ZONE GROUP PERSISTENT.
 *
 * The current and the shadow group are each judged by their own values. The reset of either is
 * *due* until it has been made with zoning enabled and the saved group known. So a fall out of the
 * ZPSDS while zoning is disabled, though no other event of that time, takes effect when zoning is
 * enabled. And a reset while loading or failed closed gives group 0, and is made again once a load
 * or a save has succeeded.
 *
 * With zoning enabled, a due reset is made at each link event on its phy, at an activate (which may
 * itself save a new group), at the end of a save, and at the end of a load that succeeds. It ceases
 * to be due if a link reset gives the phy group 1, or if the saved values or the defaults are made
 * current. Loading the phy's shadow values, by a host or a profile, cancels shadow's, and revision
 * 2006's unlocked CONFIGURE PHY ZONE cancels current's. A lock copies what is due from current to
 * shadow, and an activate from shadow to current.
 *
 * A due reset that changes the current group is #SMPZONE_EVENT_GROUP_CHANGED. In an activate that
 * comes between its event and the `activate` callback, and is not `by_host`. At the end of a load
 * or save, `phy_changed` comes before it, a phy at a time, and one Broadcast (Change) from group 1
 * follows the last.
 */
enum smpzone_status smpzone_expander_link_reset(struct smpzone_expander *expander, uint8_t phy,
                                                const struct smpzone_attached *attached);

/** @p phy has lost its link and leaves the ZPSDS. If it had one, Broadcast (Change) follows. */
enum smpzone_status smpzone_expander_link_lost(struct smpzone_expander *expander, uint8_t phy);

/** PHY CONTROL has disabled @p phy: a lost link, which may also reset a SATA device's group. */
enum smpzone_status smpzone_expander_phy_disabled(struct smpzone_expander *expander, uint8_t phy);

/** Marks @p phy as vacant or not. None is vacant at first. */
enum smpzone_status smpzone_expander_set_vacant(struct smpzone_expander *expander, uint8_t phy,
                                                bool vacant);

/**
 * Asserts physical presence, or ends it. While it is asserted, **any** host may rezone.
 * @return #SMPZONE_OK, or #SMPZONE_E_ARGUMENT for asserting it where it is not supported.
 */
enum smpzone_status smpzone_expander_set_presence(struct smpzone_expander *expander, bool asserted);

/**
 * A period of reduced functionality has ended. The saved values, or else the defaults, become
 * current, the lock is dropped and every phy leaves the ZPSDS. A save under way goes on. Firmware
 * then resets its links or originates Broadcast (Change).
 * @return #SMPZONE_OK, or #SMPZONE_E_BUSY while the values are still being loaded, or while a save
 *         is under way and the expander has failed closed.
 */
enum smpzone_status smpzone_expander_reduced_functionality(struct smpzone_expander *expander);

/**
 * A factory reset: as smpzone_expander_reduced_functionality(), but the defaults become current,
 * and a save starts that leaves storage holding no setting and nothing of older records. It is
 * never skipped, and succeeds even if reads fail or return rubbish, so long as writes and erases
 * work. If it has to erase both slots, it then reads all six places for a header again, even if an
 * erase or a read fails, and itself fails if an erase did or a header is intact. Meanwhile the
 * defaults are reported as saved, but after a load fault a table that is not savable stays strict.
 *
 * If an erase fails but all six places are then blank, the save ends with #SMPZONE_E_STORAGE, yet
 * the defaults are reported as saved and a load fault ends. A body may be left in slot 1, which the
 * next load can take for a lost record and give #SMPZONE_E_RECORD_DAMAGED: reset again.
 * @return #SMPZONE_OK, or #SMPZONE_E_BUSY while a load or save is under way.
 */
enum smpzone_status smpzone_expander_restore_defaults(struct smpzone_expander *expander);

/**
 * Loads the saved values again after a load fault. As at power on, zoning is enabled with every phy
 * in group 0, and requests are answered BUSY, until `loaded` is called. Any lock is dropped, every
 * phy leaves the ZPSDS, and `activate` is called now as well as then. Links and the change count
 * are kept. Firmware then resets its links or originates Broadcast (Change).
 *
 * While smpzone_expander_state::imported is set, none of that happens but the BUSY. The zoning in
 * force stays, with any changes since, and the load ends as the one after the import does.
 * @return #SMPZONE_OK; #SMPZONE_E_BUSY while a load or save is under way; or else
 *         #SMPZONE_E_ARGUMENT unless the expander has failed closed.
 */
enum smpzone_status smpzone_expander_reload(struct smpzone_expander *expander);

/** @}
 * @name Access
 * With zoning disabled everything is allowed. With it enabled, a phy that does not exist and a
 * group past the table have no access.
 * @{ */

/** What to do with a connection request. */
enum smpzone_verdict {
    SMPZONE_OPEN_ACCEPT = 0,         /**< Zoning allows it. */
    SMPZONE_OPEN_ZONE_VIOLATION = 1, /**< Send OPEN_REJECT (ZONE VIOLATION). */
    SMPZONE_OPEN_RETRY = 2,          /**< Send OPEN_REJECT (RETRY): the expander is locked. */
    SMPZONE_OPEN_NO_ROUTE = 3        /**< From smpzone_routes_connect() only: no way is known. */
};

/**
 * Judges a connection that is routed directly or subtractively.
 *
 * @param expander          The expander.
 * @param source_phy        Where the OPEN frame came in, or #SMPZONE_PHY_SELF.
 * @param source_zone_group The frame's SOURCE ZONE GROUP, which counts on an inside phy only.
 * @param destination_phy   Where it would go out, or #SMPZONE_PHY_SELF.
 * @return The verdict.
 */
enum smpzone_verdict smpzone_expander_connect(const struct smpzone_expander *expander,
                                              uint8_t source_phy, uint8_t source_zone_group,
                                              uint8_t destination_phy);

/** As smpzone_expander_connect(), for table routing: @p route_zone_group is the entry's group. */
enum smpzone_verdict smpzone_expander_connect_routed(const struct smpzone_expander *expander,
                                                     uint8_t source_phy, uint8_t source_zone_group,
                                                     uint8_t route_zone_group);

/** The SOURCE ZONE GROUP to put in an accepted OPEN frame as it leaves by @p destination_phy. */
uint8_t smpzone_expander_forwarded_group(const struct smpzone_expander *expander,
                                         uint8_t source_phy, uint8_t source_zone_group,
                                         uint8_t destination_phy);

/** Whether @p requester may use CONFIGURE GENERAL. If not, answer SMP ZONE VIOLATION. */
bool smpzone_expander_may_configure(const struct smpzone_expander *expander,
                                    const struct smpzone_requester *requester);

/** The same for PHY CONTROL, PHY TEST FUNCTION and CONFIGURE PHY EVENT on @p phy. */
bool smpzone_expander_may_control_phy(const struct smpzone_expander *expander,
                                      const struct smpzone_requester *requester, uint8_t phy);

/** @}
 * @name Broadcasts
 * @{ */

/** How a Broadcast leaves by a port. */
enum smpzone_delivery {
    SMPZONE_DELIVER_NONE = 0,      /**< It does not. */
    SMPZONE_DELIVER_PRIMITIVE = 1, /**< As the BROADCAST primitive. */
    SMPZONE_DELIVER_ZONED = 2      /**< As a ZONED BROADCAST request to the attached expander. */
};

/** How @p broadcast leaves by @p phy. It never takes a dead link, or the port that it came from. */
enum smpzone_delivery smpzone_expander_route_broadcast(const struct smpzone_expander *expander,
                                                       const struct smpzone_broadcast *broadcast,
                                                       uint8_t phy);

/**
 * The same for every phy at once. It reads the table once, and not once for each phy.
 *
 * @param expander   The expander.
 * @param broadcast  The Broadcast.
 * @param deliveries Byte p is set to the #smpzone_delivery that smpzone_expander_route_broadcast()
 *                   gives for phy p. Send on only one phy of each wide port.
 * @param size       The size of @p deliveries: at least the number of phys. The rest is left alone.
 * @return #SMPZONE_OK, or #SMPZONE_E_SPACE with nothing written.
 */
enum smpzone_status smpzone_expander_route_broadcast_all(const struct smpzone_expander *expander,
                                                         const struct smpzone_broadcast *broadcast,
                                                         uint8_t *deliveries, size_t size);

/**
 * Passes on a BROADCAST primitive of @p type that arrived on @p phy, from that phy's group.
 * @return #SMPZONE_OK, or #SMPZONE_E_ARGUMENT for no such phy or a type that has no primitive.
 */
enum smpzone_status smpzone_expander_forward_broadcast(struct smpzone_expander *expander,
                                                       uint8_t phy,
                                                       enum smpzone_broadcast_type type);

/**
 * Originates a Broadcast for a reason of firmware's own, from the group of @p phy, which may be
 * #SMPZONE_PHY_SELF. A Broadcast (Change) raises the change count.
 * @return As smpzone_expander_forward_broadcast().
 */
enum smpzone_status smpzone_expander_originate_broadcast(struct smpzone_expander *expander,
                                                         uint8_t phy,
                                                         enum smpzone_broadcast_type type);

/** @}
 * @name Reading the state
 * For programming hardware and answering firmware's own functions. A phy, group or type that does
 * not exist gives #SMPZONE_E_ARGUMENT. While the expander is loading, saved values read as current.
 * @{ */

/** What is true of the whole expander. */
struct smpzone_expander_state {
    uint64_t lock_holder;  /**< The holder's SAS address while #zone_locked, else 0. */
    uint16_t change_count; /**< EXPANDER CHANGE COUNT. */
    bool zoning_enabled;   /**< The current value. */
    bool zone_locked;      /**< A zone manager holds the lock. */
    bool zone_configuring; /**< It has loaded something. */
    bool loading;          /**< smpzone_expander_ops::loaded has not been called yet. */
    bool saving;           /**< A save is not yet durable. */
    /**
     * The load ended in a fault, and no load or save has succeeded since. The zoning in force is
     * then the strictest, unless it is #imported or has been set anew.
     */
    bool failed_closed;
    /**
     * The zoning in force goes back to an import. That ends if the import is dropped, and with
     * reduced functionality or a factory reset. It is never set for a state that was shut.
     */
    bool imported;
    uint8_t reserved[15]; /**< Zero. */
};

/** What is true of one phy. */
struct smpzone_phy_state {
    struct smpzone_phy_info info; /**< The programmed values of the type asked for. */
    bool inside_zpsds;            /**< The phy is inside now, whatever type was asked for. */
    uint8_t effective_group;      /**< Its group for access now: 1 if inside, else current. */
    /**
     * Its link must be reset before the current values hold. Either it is inside and no longer asks
     * to be; or it is outside, has a SAS link and asks to be inside, and at the last reset the
     * other end asked or this one did not. A phy asks if zoning is enabled and it has REQUESTED
     * INSIDE ZPSDS. Leave the resets to a zone manager that made the change: it has an order for
     * them.
     */
    bool needs_link_reset;
    uint8_t reserved[5]; /**< Zero. */
};

/** Fills in @p state for @p expander. */
void smpzone_expander_get_state(const struct smpzone_expander *expander,
                                struct smpzone_expander_state *state);

/** Fills in @p state for @p phy, with its values of @p type. */
enum smpzone_status smpzone_expander_get_phy(const struct smpzone_expander *expander,
                                             enum smpzone_report_type type, uint8_t phy,
                                             struct smpzone_phy_state *state);

/**
 * Copies the row of group @p source in the table of @p type to @p row, of @p size bytes.
 * @return #SMPZONE_OK, #SMPZONE_E_ARGUMENT or #SMPZONE_E_SPACE.
 */
enum smpzone_status smpzone_expander_get_row(const struct smpzone_expander *expander,
                                             enum smpzone_report_type type, unsigned source,
                                             uint8_t *row, size_t size);

/**
 * The same for @p count rows from @p start, one after another in @p rows. To read a whole table,
 * ask for 32 at a time from a multiple of 32: that is several times quicker than single rows.
 * @return #SMPZONE_OK, #SMPZONE_E_ARGUMENT or #SMPZONE_E_SPACE.
 */
enum smpzone_status smpzone_expander_get_rows(const struct smpzone_expander *expander,
                                              enum smpzone_report_type type, unsigned start,
                                              unsigned count, uint8_t *rows, size_t size);

/** @} */

#ifdef __cplusplus
}
#endif
#endif
