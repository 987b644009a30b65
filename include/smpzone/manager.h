/** @file
 * The zone manager: read expanders, compare, and rezone them in one transaction.
 *
 * These calls block in the client's transport. They retry lost frames, wait out BUSY within a bound
 * and end whatever an expander answers. They speak the client's revision. Besides the errors named
 * below, each may give those of smpzone_client_call(), and #SMPZONE_E_BUSY.
 *
 * An expander knows its lock holder only by SAS address, so it cannot keep two programs on one host
 * apart. They must take turns by other means, such as smpzone_bsg_claim().
 */
#ifndef SMPZONE_MANAGER_H
#define SMPZONE_MANAGER_H

#include <smpzone/client.h>

#ifdef __cplusplus
extern "C" {
#endif

/** @name Reading
 * @{ */

/** One expander's zoning: current, saved or wanted. Copy it by assignment. */
struct smpzone_zoning {
    struct smpzone_table table;                     /**< The permission table. */
    struct smpzone_phy_info phys[SMPZONE_PHYS_MAX]; /**< Each phy's zone phy information. */
    bool enabled;                                   /**< Whether zoning is enabled. */
    uint8_t reserved[19];                           /**< Zero. */
};

/** What is on one phy. The attached fields are 0 unless a device is really there. */
struct smpzone_phy_link {
    uint64_t attached_sas_address;   /**< The device. */
    uint8_t attached_device_type;    /**< An #smpzone_device_type. */
    uint8_t attached_phy_identifier; /**< Its phy. */
    uint8_t attached_initiator;      /**< A mask of #smpzone_protocol. */
    uint8_t attached_target;         /**< A mask of #smpzone_protocol. */
    uint8_t routing_attribute;       /**< An #smpzone_routing. */
    bool virtual_phy;                /**< The device is inside the expander. */
    bool inside_zpsds;               /**< The phy is inside the ZPSDS. */
    bool vacant;                     /**< The phy cannot be used; its values are ignored. */
    bool disabled;                   /**< PHY CONTROL has disabled the phy. */
    uint8_t reserved[7];             /**< Zero. */
};

/** An expander as it was at one change count. */
struct smpzone_snapshot {
    uint64_t sas_address;                            /**< The client's expander address. */
    struct smpzone_report_general_response general;  /**< Phys, lock, saving and change count. */
    struct smpzone_phy_link links[SMPZONE_PHYS_MAX]; /**< Each phy's link. */
    struct smpzone_zoning current;                   /**< The values in force. */
    struct smpzone_zoning saved; /**< What power on would load, as far as #saved_read says. */
    uint8_t saved_read;          /**< Which of #saved were read: a mask of #smpzone_setting. */
    uint8_t revision;            /**< The client's #smpzone_revision. */
    /** As in 07-305r0 and 2006: each activate saves what can be saved, which cannot be read. */
    bool saves_at_activate;
    /** The saved phys were read and equal the defaults, so storage may not hold them at all. */
    bool saved_phys_are_defaults;
    /**
     * The same is true of all three settings, of which some are savable, and zoning is enabled in
     * them. A plan with saved values for this expander then saves, even if nothing differs.
     */
    bool only_defaults_saved;
    uint8_t reserved[27]; /**< Zero. */
};

/**
 * As smpzone_client_call(), for a @p request that can safely be repeated: it is sent through
 * @p client a few times if its @p response is lost, and BUSY is waited out.
 */
enum smpzone_status smpzone_manager_fetch(struct smpzone_client *client,
                                          const struct smpzone_request *request,
                                          struct smpzone_response *response);

/**
 * Asks through @p client for REPORT GENERAL, first in a way that any expander accepts.
 * @return #SMPZONE_OK, #SMPZONE_E_NO_ZONING, #SMPZONE_E_DRAFT_REVISION for a draft expander and a
 *         `sas2` client, or #SMPZONE_E_REVISION for an expander that is plainly later than the
 *         client's draft. With all four, @p general holds what the expander said.
 */
enum smpzone_status smpzone_manager_probe(struct smpzone_client *client,
                                          struct smpzone_report_general_response *general);

/**
 * Reads an expander's whole zoning state into @p snapshot, and starts again if its change count
 * moves. It changes nothing and needs no rights. A table is taken as reported, even if asymmetric.
 *
 * @param client   The expander.
 * @param saved    The settings whose saved values are wanted too, as a mask of #smpzone_setting.
 *                 They cost frames. The password is never read, nor what the revision cannot
 *                 report.
 * @param snapshot Where its state goes.
 * @return #SMPZONE_OK, #SMPZONE_E_CHANGED if it never held still, or as smpzone_manager_probe().
 */
enum smpzone_status smpzone_manager_read(struct smpzone_client *client, unsigned saved,
                                         struct smpzone_snapshot *snapshot);

/** What people know a phy's device by. */
struct smpzone_bay {
    uint64_t attached_device_name; /**< The same at both ports of a disk; 0 if there is none. */
    uint8_t slot;                  /**< DEVICE SLOT NUMBER, if #has_slot. */
    bool has_slot;                 /**< The expander reports one. SAS-2.0 expanders do not. */
    uint8_t reserved[6];           /**< Zero. */
};

/**
 * As smpzone_manager_read(), and fills in @p bays, one for each phy. They come in the same frames
 * as the saved phys.
 */
enum smpzone_status smpzone_manager_read_bays(struct smpzone_client *client, unsigned saved,
                                              struct smpzone_snapshot *snapshot,
                                              struct smpzone_bay bays[SMPZONE_PHYS_MAX]);

/** The mask of #smpzone_setting in which @p a and @p b differ, for the phys of @p snapshot. */
unsigned smpzone_manager_compare(const struct smpzone_snapshot *snapshot,
                                 const struct smpzone_zoning *a, const struct smpzone_zoning *b);

/** @}
 * @name Planning
 * A plan is an array of members, one for each expander, in any order.
 * @{ */

/** What became of an expander's current or saved values. */
enum smpzone_outcome {
    SMPZONE_OUTCOME_UNCHANGED = 0, /**< They are as they were. */
    SMPZONE_OUTCOME_APPLIED = 1,   /**< They are the wanted ones. */
    SMPZONE_OUTCOME_RESTORED = 2,  /**< They were applied, and then put back as they were. */
    SMPZONE_OUTCOME_UNKNOWN = 3    /**< They could not be read, or are neither. Read them again. */
};

/**
 * How a plan would break a promise of smpzone_manager_apply(), as bits of a mask. A host has
 * management rights where zoning is enabled and its requests have access to group 2.
 */
enum smpzone_finding_kind {
    SMPZONE_FINDING_LEAK = 0x01,          /**< A host reaches a disk that it should not. */
    SMPZONE_FINDING_RIGHTS_GAINED = 0x02, /**< A host has management rights that it should not. */
    SMPZONE_FINDING_LOSS = 0x04,          /**< A host does not reach a disk that it should. */
    SMPZONE_FINDING_RIGHTS_LOST = 0x08, /**< A host lacks management rights that it should have. */
    /** What happens depends on something that cannot be seen, so there may be a leak. */
    SMPZONE_FINDING_UNCHECKED = 0x10
};

/** What else must happen for a finding to come true. */
enum smpzone_trigger {
    SMPZONE_TRIGGER_NONE = 0,       /**< Nothing: the steps alone do it. */
    SMPZONE_TRIGGER_LINK_RESET = 1, /**< Links between expanders reset by themselves. */
    SMPZONE_TRIGGER_RESTART = 2     /**< Expanders restart. */
};

/**
 * Why a plan has findings, as bits of a mask. Most matter only if the run is stopped halfway, or
 * for as long as it lasts. A cause that does no harm in this plan is not reported.
 *
 * The causes of leaks are given for #SMPZONE_FINDING_RIGHTS_GAINED too. But no bit stands for
 * rights that are granted behind a boundary link before a host has lost its access to that link, so
 * look at smpzone_report::findings as well.
 */
enum smpzone_risk {
    /** Loss: too few groups are free, so some phys wait in group 0. */
    SMPZONE_RISK_NO_FREE_GROUP = 0x01,
    /** Loss, of management rights too: a link that leaves the ZPSDS is closed for a time. */
    SMPZONE_RISK_LINK_CLOSED = 0x02,
    /** Loss: zoning is enabled or disabled here and at the other end of an inside link in turn. */
    SMPZONE_RISK_HALF_ENABLED = 0x04,
    /** Leak: the plan hides this expander from this host, so it is rezoned before those nearer. */
    SMPZONE_RISK_CUT_OFF = 0x08,
    /** Leak or loss: a boundary link cannot hold back a device in group 1, or an unzoned one. */
    SMPZONE_RISK_OPEN_GROUP = 0x10,
    /** Leak: it is rezoned while it shares its ZPSDS with an expander that is not in the plan. */
    SMPZONE_RISK_STRANGER_INSIDE = 0x20,
    /** Leak or loss: it is rezoned without the reset that one of its links needs. */
    SMPZONE_RISK_LINK_NOT_RESET = 0x40,
    /** Leak, after a restart: its revision saves piece by piece, or does not say when it has. */
    SMPZONE_RISK_SAVE_RULE = 0x80
};

/** What smpzone_manager_apply() did to one expander. */
struct smpzone_report {
    uint64_t lock_holder; /**< With #SMPZONE_E_LOCKED or #SMPZONE_E_ALREADY_HELD: who has it. */
    int16_t status;       /**< The first #smpzone_status that went wrong here, or #SMPZONE_OK. */
    uint16_t result;      /**< With #SMPZONE_E_REFUSED: the #smpzone_result. */
    uint8_t function;     /**< With an error: the last #smpzone_function sent. */
    uint8_t current;      /**< An #smpzone_outcome. */
    uint8_t saved;        /**< An #smpzone_outcome. */
    bool maybe_locked;    /**< The unlock failed. The lock ends at its inactivity limit. */
    bool links_pending;   /**< It has changed, but its links may still need a reset. */
    uint8_t risks;        /**< A mask of #smpzone_risk. */
    /** It saved group 1 for an inside link, which will be open if it comes up outside. */
    bool saved_open_link;
    /**
     * For each #smpzone_trigger, a mask of #smpzone_finding_kind: what befalls this expander's
     * disks and management rights. A kind is given only for the first trigger that brings it about.
     */
    uint8_t findings[3];
    uint8_t reserved[6]; /**< Zero. */
    uint8_t internal[4]; /**< Private. */
};

/** One expander in a plan. */
struct smpzone_member {
    struct smpzone_client *client;         /**< The way to it. A prediction needs none. */
    const struct smpzone_snapshot *before; /**< It, as the plan found it. */
    /**
     * Its current values to be. In a prediction, NULL for a neighbour that is only read.
     *
     * A phy in group 1 that asks to be inside the ZPSDS, and will not be, gets group 0 instead,
     * unless it lets everything through already.
     */
    const struct smpzone_zoning *wanted;
    /**
     * Its saved values to be, or NULL to leave them. #before must hold all three.
     *
     * A phy in group 1 that asks to be inside the ZPSDS is saved in group 0. It still comes up
     * inside, but a host that is cabled there instead gets nothing. A phy with an end device keeps
     * group 1 if it is saved that way already; if not, what the device loses is a finding.
     *
     * An expander reports its default for whatever it has not stored, and other firmware may have
     * other defaults. So a run that saves here sends the whole of each setting that it changes, and
     * of each other savable one that is to be the same in the current values, inside links aside.
     * Where the phys neither change nor are all defaults, and an inside link has another current
     * group than saved, they are left: that would take a second activate.
     *
     * With smpzone_snapshot::saves_at_activate they follow #wanted in any case, and their outcome
     * is unknown. Inside links are then left in group 0, so that group 1 is not saved.
     */
    const struct smpzone_zoning *wanted_saved;
    const struct smpzone_password *password; /**< For the lock; NULL for ZERO. */
    struct smpzone_report report;            /**< Set by smpzone_manager_apply(). */
    uint64_t internal[3];                    /**< Private. */
    uint64_t reserved[1];                    /**< Zero. */
};

/** One phy of one member. */
struct smpzone_place {
    size_t member;       /**< An index into the plan. */
    uint8_t phy;         /**< One of that expander's phys. */
    uint8_t reserved[7]; /**< Zero. */
};

/** Whether @p place is cabled to another of the @p count @p members; if so, sets @p far. */
bool smpzone_manager_find_far_end(const struct smpzone_member *members, size_t count,
                                  struct smpzone_place place, struct smpzone_place *far);

/**
 * Whether the link at @p place must be reset before the wanted values of the @p count @p members
 * hold: a link enters or leaves the ZPSDS only then.
 */
bool smpzone_manager_needs_link_reset(const struct smpzone_member *members, size_t count,
                                      struct smpzone_place place);

/**
 * Whether the phy at @p place would be inside the ZPSDS after a link reset, by the wanted values of
 * the @p count @p members. An expander that is not one of them goes on as it does now.
 */
bool smpzone_manager_will_be_inside(const struct smpzone_member *members, size_t count,
                                    struct smpzone_place place);

/** Whether the tables @p a and @p b agree on every entry that both have and that can be written. */
bool smpzone_manager_tables_agree(const struct smpzone_table *a, const struct smpzone_table *b);

/** Whether @p table gives @p group any access besides the fixed entries. */
bool smpzone_manager_has_rights(const struct smpzone_table *table, unsigned group);

/** Which values a prediction goes by. */
enum smpzone_moment {
    SMPZONE_MOMENT_BEFORE = 0, /**< The snapshots'. */
    SMPZONE_MOMENT_AFTER = 1   /**< The wanted ones, with links reset where they need it. */
};

/** What a device may do at one member. */
struct smpzone_reach {
    bool phys[SMPZONE_PHYS_MAX]; /**< It can open a connection to what is on each phy. */
    bool smp_port;               /**< It can send the expander requests. */
    bool manages;                /**< And zoning is disabled there, or it has access to group 2. */
    uint8_t reserved[15];        /**< Zero. */
    uint64_t internal[4];        /**< Private. */
};

/**
 * Works out what the device at @p source can reach, along the cables between members. A wide
 * link whose phys differ is judged by its lowest.
 *
 * @param members The plan.
 * @param count   Its number of members.
 * @param moment  Before the plan or after it.
 * @param source  Where the device is attached.
 * @param reach   @p count results, one for each member.
 * @return #SMPZONE_OK, or #SMPZONE_E_ARGUMENT if there is no such place.
 */
enum smpzone_status smpzone_manager_predict(const struct smpzone_member *members, size_t count,
                                            enum smpzone_moment moment, struct smpzone_place source,
                                            struct smpzone_reach *reach);

/**
 * Plans the way to an expander that zoning hides from this host, so that it can be read.
 *
 * The link gets a free group, with the rights that it had and with access for this host's port. If
 * that port shares its group, it gets a free one too. Apply these values, read the expander, and
 * then apply the plan for all, which ends the use of both groups. smpzone_manager_take_back()
 * gives the values that close the way, if there was room to record the loan: see
 * smpzone_manager_is_borrowed().
 *
 * @param members The expanders on the way, with all that share a ZPSDS with them. Groups that their
 *                wanted values use, if they have any, are not taken.
 * @param count   Their number.
 * @param link    A phy that leads to the hidden expander.
 * @param wanted  @p count results, at which the members' wanted values are then pointed.
 * @return #SMPZONE_OK, #SMPZONE_E_ARGUMENT, #SMPZONE_E_HOST_ADDRESS if this host's port is on none
 *         of them, or #SMPZONE_E_UNSAFE. Then too few groups are free; or the link or this host's
 *         port is in a group from 1 to 7, to which no loan can be taken back; or else the report of
 *         the link's member has #SMPZONE_FINDING_LEAK: this host enters the ZPSDS by a link, and
 *         other hosts or disks on its side of that would share the way.
 */
enum smpzone_status smpzone_manager_open_way(struct smpzone_member *members, size_t count,
                                             struct smpzone_place link,
                                             struct smpzone_zoning *wanted);

/**
 * Whether @p group is borrowed in @p zoning, or is the tag that says so.
 *
 * A way borrows groups, and so does a run until it ends. Each loan is recorded in the table, by
 * entries of the group below it, which has no phy; but not where too few groups are free from 64
 * up.
 */
bool smpzone_manager_is_borrowed(const struct smpzone_zoning *zoning, unsigned group);

/**
 * Ends the loans that a way, or a run that was stopped, has left in @p zoning, a copy of an
 * expander's current or saved values. Start from the result, on every expander that can be read, to
 * want "the zoning as it is".
 *
 * Phys go back to their own groups, and links to group 0. A phy that was on its way from one group
 * to another stays where it is, since only the plan that was stopped can finish that.
 *
 * A link may then be in group 0 and INSIDE ZPSDS PERSISTENT without asking to be inside. That is
 * how a run leaves one whose request it is withholding for the time being.
 *
 * @return Whether @p zoning has changed.
 */
bool smpzone_manager_take_back(struct smpzone_zoning *zoning);

/** @}
 * @name Changing
 * @{ */

/** The steps of a transaction. Those from loading to saving come round once for each stage. */
enum smpzone_step {
    SMPZONE_STEP_LOCK = 0,       /**< Locking. */
    SMPZONE_STEP_LOAD = 1,       /**< Writing what differs. */
    SMPZONE_STEP_VERIFY = 2,     /**< Reading the shadow values back. */
    SMPZONE_STEP_ACTIVATE = 3,   /**< Activating. */
    SMPZONE_STEP_RESTORE = 4,    /**< Undoing an activate, because another failed. */
    SMPZONE_STEP_RESET_LINK = 5, /**< Resetting a link. */
    SMPZONE_STEP_SAVE = 6,       /**< Waiting for the save, and reading it back. */
    SMPZONE_STEP_UNLOCK = 7,     /**< Unlocking. */
    SMPZONE_STEP_WAIT = 8        /**< Within any of them: about to wait for the expander. */
};

/** One step of a plan. Locking, loading and reading back are part of carrying it out. */
struct smpzone_plan_step {
    size_t number;              /**< They count from 1. */
    size_t round;               /**< Steps with the same one may take effect in any order. */
    struct smpzone_place place; /**< The member and, for a link reset, its phy. */
    const char *purpose;        /**< In a few lower-case words. */
    /**
     * #SMPZONE_STEP_ACTIVATE, #SMPZONE_STEP_RESET_LINK, #SMPZONE_STEP_VERIFY to read the member
     * again, or #SMPZONE_STEP_UNLOCK for one that is about to be hidden from this host.
     */
    uint8_t action;
    uint8_t stage;        /**< Names the values that an activate puts in force, within this plan. */
    bool awaits_saves;    /**< Every save of an earlier round ends first. */
    uint8_t reserved[13]; /**< Zero. */
};

/** A promise that a plan would break. Behind an expander outside the plan may be hosts and disks.
 */
struct smpzone_finding {
    struct smpzone_place host;   /**< Where the host is attached. */
    struct smpzone_place target; /**< Where the disk is. For rights, only the member counts. */
    size_t step;                 /**< The first after which it can happen; 0 if there is none. */
    uint8_t kind;                /**< An #smpzone_finding_kind. */
    uint8_t trigger;             /**< An #smpzone_trigger. */
    bool lasts;                  /**< It is so once the plan is carried out; #step is the last. */
    uint8_t reserved[13];        /**< Zero. */
};

/** How to run a transaction. All zero is the usual way. */
struct smpzone_apply_options {
    /**
     * Called before each step on each member, and before each wait; may be NULL. It must not use
     * the clients. Returning false cancels. Before the first activate, nothing then changes. After
     * it, the transaction goes on to its end, but its last save is no longer waited for.
     */
    bool (*progress)(void *context, enum smpzone_step step, size_t member);
    void *context; /**< Passed to the callbacks. */
    /** The most to wait for any one thing; 0 means 30 s. Lost frames are tried for twice that. */
    uint32_t timeout_ms;
    uint16_t inactivity_limit; /**< For the locks, in 100 ms units; 0 means 3 min + 1 s a member. */
    bool reset_links; /**< Reset the links that smpzone_manager_needs_link_reset() names. */
    /**
     * The snapshots were read a moment ago, so read back only what was written. Otherwise all is
     * read back, which also exposes a restart that brought the change count round to its old value.
     */
    bool verify_changes_only;
    /**
     * The plan rests on each client's host address. If a ZONE LOCK response gives another, change
     * nothing and return #SMPZONE_E_HOST_ADDRESS. With or without this, the client is corrected.
     */
    bool check_host_address;
    bool refuse_findings;      /**< A plan with any finding is refused, as #SMPZONE_E_UNSAFE. */
    uint8_t reserved_bytes[6]; /**< Zero. */
    /**
     * Called for each step, in order, while the plan is checked; may be NULL. That is before the
     * first frame, and again if a ZONE LOCK response corrects this host's address. It must not use
     * the members.
     */
    void (*step)(void *context, const struct smpzone_plan_step *step);
    /** The same for each finding: one for each bit that is set in smpzone_report::findings. */
    void (*finding)(void *context, const struct smpzone_finding *finding);
    uint64_t reserved[3 - sizeof(void (*)(void)) / 4]; /**< Zero. */
};

/**
 * Plans the steps and checks them, as smpzone_manager_apply() would, and sends nothing. After each
 * step it works out who reaches what, also if links reset or expanders restart. Restarts are
 * checked for the members whose snapshots hold all their saved values.
 *
 * Each member's report gets its findings and risks, and its status if the plan is refused there.
 * #SMPZONE_E_UNSAFE has these causes:
 * - A link is to join the ZPSDS, and too few groups are free.
 * - A changing expander lies behind first a link that leaves and then another boundary. Take the
 *   link out by a plan of its own.
 * - There is a finding, and smpzone_apply_options::refuse_findings is set.
 * - The steps leak even without a restart, and no #smpzone_risk accounts for that.
 *
 * @return #SMPZONE_OK, #SMPZONE_E_ARGUMENT, #SMPZONE_E_CANNOT_SAVE, #SMPZONE_E_UNSAFE, or
 *         #SMPZONE_E_NOT_CARRIED for saved values that the revision cannot keep apart from the
 *         current ones.
 */
enum smpzone_status smpzone_manager_assess(struct smpzone_member *members, size_t count,
                                           const struct smpzone_apply_options *options);

/**
 * Takes every member from its snapshot to its wanted values, as one transaction.
 *
 * It may be stopped after any frame. If each member saves the values that it is to have, any of
 * them may restart too. Then, but for what smpzone_manager_assess() reports:
 * 1. no host has a disk or management rights that neither the old values nor the wanted ones give;
 * 2. each host reaches every disk that both give it, once the locks have ended;
 * 3. each host keeps the rights that both give it, so that a new plan can finish the job.
 *
 * Give it every expander of each ZPSDS that changes, with its current values as the wanted ones if
 * it is to stay as it is. It locks those ZPSDSs, in address order, and takes them through stages
 * that borrow free groups. In each it writes what differs, reads it back, activates, and waits for
 * the saves. A lone expander, or a change of permissions alone, takes one stage. If nothing differs
 * it sends nothing, but see smpzone_snapshot::only_defaults_saved.
 *
 * When a change count moves it reads that expander again, and goes on if its values are the same.
 * Before the first activate, so must its attached devices be.
 *
 * A failure before the first activate leaves every expander unchanged. After it, the stages are
 * walked back as far as every member can follow, unless a link has been reset or only the last save
 * failed. In every case all locks are released if they can be, and each member's report says what
 * it holds.
 *
 * @param members The plan. No expander may be in it twice.
 * @param count   Its number of members.
 * @param options How to run, or NULL for the usual way.
 * @return #SMPZONE_OK, or the first error: one of smpzone_manager_assess(), #SMPZONE_E_LOCKED,
 *         #SMPZONE_E_ALREADY_HELD, #SMPZONE_E_HOST_ADDRESS, #SMPZONE_E_CHANGED,
 *         #SMPZONE_E_LOCK_LOST, #SMPZONE_E_VERIFY, #SMPZONE_E_LINK, #SMPZONE_E_SAVE_FAILED or
 *         #SMPZONE_E_CANCELLED.
 */
enum smpzone_status smpzone_manager_apply(struct smpzone_member *members, size_t count,
                                          const struct smpzone_apply_options *options);

/**
 * Makes sure that the host of @p client does not hold the lock. Whatever it had loaded is dropped.
 * @return #SMPZONE_OK, whether the expander is now unlocked or held by another.
 */
enum smpzone_status smpzone_manager_release(struct smpzone_client *client);

/**
 * Sets smpzone_client::host_address to the address that the expander sees, which some drivers do
 * not know. Only a ZONE LOCK response tells, so this locks and at once unlocks. Nothing changes.
 *
 * @param client   The expander.
 * @param password For the lock; NULL for ZERO.
 * @return #SMPZONE_OK, #SMPZONE_E_LOCKED if any host holds the lock, or #SMPZONE_E_REFUSED.
 */
enum smpzone_status smpzone_manager_learn_host_address(struct smpzone_client *client,
                                                       const struct smpzone_password *password);

/**
 * Changes the password, even if frames are lost or repeated.
 *
 * @param client      The expander.
 * @param old         The present password.
 * @param replacement The new one.
 * @param saved       NULL to leave the saved password. Otherwise the new one is saved and waited
 *                    for, and this is set to #SMPZONE_OUTCOME_APPLIED if it was read back. That
 *                    takes management rights; without them it is #SMPZONE_OUTCOME_UNKNOWN. So it is
 *                    in 07-305r0 and 2006, which save it even for NULL.
 * @return #SMPZONE_OK, #SMPZONE_E_SAVE_FAILED, or #SMPZONE_E_REFUSED with nothing changed.
 */
enum smpzone_status smpzone_manager_change_password(struct smpzone_client *client,
                                                    const struct smpzone_password *old,
                                                    const struct smpzone_password *replacement,
                                                    enum smpzone_outcome *saved);

/** @} */

#ifdef __cplusplus
}
#endif
#endif
