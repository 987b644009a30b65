/* What the parts of smpzone_manager_apply() share. */
#ifndef SMPZONE_MANAGER_TRANSACTION_H
#define SMPZONE_MANAGER_TRANSACTION_H

#include "manager/fetch.h"

struct smpzone_transaction {
    struct smpzone_member *members;
    size_t count;
    struct smpzone_apply_options options; /* with the defaults filled in */
    enum smpzone_status status;           /* the first error */
    uint32_t idle_ms;                     /* waited since the locks were last kept alive */
    bool cancelled;
    bool must_finish; /* a cancel is noted, but stops nothing */
    bool undone;      /* something failed before all were activated */
};

/* Kept in a member's report: its hops from the host, and whether its moving hosts are in group 0.
 */
#define DEPTH(member) ((member)->report.internal[0])
#define PARKED(member) ((member)->report.internal[1])

/* A move from one set of values to another: the plan, or its undoing. */
struct smpzone_move {
    const struct smpzone_zoning *from;
    const struct smpzone_zoning *to;
    const struct smpzone_zoning *saved_from; /* both NULL to leave the saved values */
    const struct smpzone_zoning *saved_to;
    uint16_t change_count; /* that the expander must still have, or 0 */
};

/* members.c */

/* The settings that differ, as masks. */
unsigned smpzone_current_changes(const struct smpzone_member *member);
unsigned smpzone_saved_changes(const struct smpzone_member *member);
bool smpzone_changes(const struct smpzone_member *member);
bool smpzone_awaits_save(const struct smpzone_member *member);

typedef bool smpzone_order(const struct smpzone_member *a, const struct smpzone_member *b);
smpzone_order smpzone_by_address;
smpzone_order smpzone_farthest_first;
smpzone_order smpzone_nearest_first;

/* Run a step on each member in turn, and note what it returns. */
typedef enum smpzone_status smpzone_step_function(struct smpzone_transaction *transaction,
                                                  struct smpzone_member *member);
void smpzone_each_until_failure(struct smpzone_transaction *transaction, smpzone_order *precedes,
                                smpzone_step_function *step);
void smpzone_each_regardless(struct smpzone_transaction *transaction, smpzone_order *precedes,
                             smpzone_step_function *step);

/* commit.c: activates every member, and then resets links and finishes saves. After a failure,
 * here or earlier, it restores whatever has been activated. */
void smpzone_commit(struct smpzone_transaction *transaction);

/* session.c: locks, and requests made under them. */

/* Records an error against a member and the transaction, unless they have one. Returns `status`. */
enum smpzone_status smpzone_note(struct smpzone_transaction *transaction,
                                 struct smpzone_member *member, enum smpzone_status status);
/* Reports progress. Returns SMPZONE_OK or SMPZONE_E_CANCELLED. */
enum smpzone_status smpzone_announce(struct smpzone_transaction *transaction,
                                     const struct smpzone_member *member, enum smpzone_step step);
/* Waits a little and keeps every lock alive. SMPZONE_E_BUSY once `*waited_ms` is at the limit. */
enum smpzone_status smpzone_wait(struct smpzone_transaction *transaction,
                                 const struct smpzone_member *member, uint32_t *waited_ms);
enum smpzone_status smpzone_take_lock(struct smpzone_transaction *transaction,
                                      struct smpzone_member *member);
/* Sends a request that needs the lock and can be repeated. */
enum smpzone_status smpzone_send_locked(struct smpzone_transaction *transaction,
                                        struct smpzone_member *member,
                                        const struct smpzone_request *request);
enum smpzone_status smpzone_send_activate(struct smpzone_transaction *transaction,
                                          struct smpzone_member *member, uint16_t change_count);
/* Proves that the lock has not expired, and restarts its timer. */
enum smpzone_status smpzone_confirm_lock(struct smpzone_transaction *transaction,
                                         struct smpzone_member *member);

/* write.c: loads what differs. */
enum smpzone_status smpzone_write_move(struct smpzone_transaction *transaction,
                                       struct smpzone_member *member,
                                       const struct smpzone_move *move);

/* The same for phys alone, and for the shadow values alone. */
enum smpzone_status smpzone_write_phys(struct smpzone_transaction *transaction,
                                       struct smpzone_member *member,
                                       const struct smpzone_phy_info *from,
                                       const struct smpzone_phy_info *to);

/* park.c: keeps hosts that change their group in group 0 while the expanders disagree. */

/* Moves them there, if the plan has any. */
void smpzone_park(struct smpzone_transaction *transaction);
/* After a move to `values` has been loaded, keeps them there. */
enum smpzone_status smpzone_keep_parked(struct smpzone_transaction *transaction,
                                        struct smpzone_member *member,
                                        const struct smpzone_zoning *values);
/* Moves them on, if every member now has its wanted values or every one its old ones. */
void smpzone_unpark(struct smpzone_transaction *transaction);

/* verify.c */

struct smpzone_check {
    enum smpzone_report_type type;
    const struct smpzone_zoning *expected;
    const struct smpzone_zoning *known; /* if given, what is the same in this is not read */
    uint16_t change_count;              /* as in a move */
};

/* Returns SMPZONE_E_VERIFY if the expander's values are not the expected ones. */
enum smpzone_status smpzone_verify(const struct smpzone_member *member,
                                   const struct smpzone_check *check);

/* predict.c: INSIDE ZPSDS after a link reset. An expander outside the plan goes on as it does now.
 */
bool smpzone_will_be_inside(const struct smpzone_member *members, size_t count,
                            struct smpzone_place place);

/* links.c */

/* Sets each member's DEPTH. */
void smpzone_measure_depths(struct smpzone_transaction *transaction);
bool smpzone_has_links_to_reset(const struct smpzone_transaction *transaction,
                                const struct smpzone_member *member);
/* Sets `links_pending` where they were not asked for, or failed. */
void smpzone_reset_links(struct smpzone_transaction *transaction);

#endif
