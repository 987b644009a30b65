/* What the parts of smpzone_manager_apply() share. */
#ifndef SMPZONE_MANAGER_TRANSACTION_H
#define SMPZONE_MANAGER_TRANSACTION_H

#include "manager/frames/fetch.h"
#include "manager/planner/stages.h"

#define RECHECKS 8U    /* of one member in one step, when its change count keeps moving */
#define NO_STAGE 0xFFU /* as smpzone_progress::saved_stage: read all of them back */

struct smpzone_transaction {
    struct smpzone_plan plan;
    struct smpzone_apply_options options; /* with the defaults filled in */
    struct smpzone_classes classes;       /* of the tree last looked at */
    enum smpzone_status status;           /* the first error */
    uint32_t idle_ms;                     /* paused since the locks were last kept alive */
    unsigned reach;                       /* the last wave that frames get through to */
    bool cancelled;
    bool must_finish; /* a cancel is noted, but stops nothing */
    bool committed;   /* an activate has been sent */
    bool undoing;
    bool links_are_out; /* those that leave the ZPSDS have been reset */
    bool no_return; /* a link has crossed, or a member is out of reach: the way back is not safe */
};

/* transaction.c */

/* The orders in which touched members are taken. */
enum smpzone_order {
    BY_ADDRESS,     /* every manager locks so, and so no two can each hold what the other needs */
    FARTHEST_FIRST, /* a change near this host may cut the way to those behind */
    NEAREST_FIRST
};

/* The member that follows `previous`, or the first for the plan's count. That count after the last.
 */
size_t smpzone_next(const struct smpzone_plan *plan, enum smpzone_order order, size_t previous);

#define FOR_EACH_IN_ORDER(plan, order, index)                                               \
    for (size_t index = smpzone_next(plan, order, (plan)->count); (index) != (plan)->count; \
         (index) = smpzone_next(plan, order, index))

/* Records an error against a member and the transaction, unless they have one. Returns `status`. */
enum smpzone_status smpzone_note(struct smpzone_transaction *transaction, size_t member,
                                 enum smpzone_status status);
/* Reports progress. Returns SMPZONE_OK or SMPZONE_E_CANCELLED. */
enum smpzone_status smpzone_announce(struct smpzone_transaction *transaction, size_t member,
                                     enum smpzone_step step);
/* It holds until a view of another tree's member is made. */
struct smpzone_view smpzone_view_of(struct smpzone_transaction *transaction, size_t member,
                                    unsigned stage, bool saved);

/* keep_alive.c */

/* A line that keeps every lock alive while it is held up. */
struct smpzone_line smpzone_line_to(struct smpzone_transaction *transaction, size_t member);
/* Proves that the lock has not expired, and restarts its timer. */
enum smpzone_status smpzone_confirm_lock(struct smpzone_transaction *transaction, size_t member);

/* locks.c */

enum smpzone_status smpzone_take_lock(struct smpzone_transaction *transaction, size_t member);
/* Notes any failure, and leaves `maybe_locked` set then. */
void smpzone_drop_lock(struct smpzone_transaction *transaction, size_t member);
/* Sends a request that needs the lock and can be repeated. */
enum smpzone_status smpzone_send_locked(const struct smpzone_line *line,
                                        const struct smpzone_request *request);

/* write.c */

/* One member's way from the stage that it holds to another. Arrays are by `saved` of a view. */
struct smpzone_move {
    struct smpzone_view to[2];
    struct smpzone_view from[2];
    struct smpzone_view loaded[2]; /* what an earlier move may have left in shadow */
    unsigned changes[2];           /* masks of enum smpzone_setting */
    bool with_links;               /* inside links are written whatever they seem to hold */
};

enum smpzone_status smpzone_write_move(const struct smpzone_line *line,
                                       const struct smpzone_move *move);

/* What that leaves until after the activate, in a revision that saves at the request. */
enum smpzone_status smpzone_write_saved(const struct smpzone_line *line,
                                        const struct smpzone_move *move);

/* verify.c */

struct smpzone_check {
    enum smpzone_report_type type;
    const struct smpzone_view *expected;
    const struct smpzone_view *known; /* if given, what is the same in this is not read */
    uint16_t change_count;            /* that the expander must still have, or 0 */
};

/* Returns SMPZONE_E_VERIFY if the expander's values are not the expected ones. */
enum smpzone_status smpzone_verify(struct smpzone_transaction *transaction,
                                   const struct smpzone_check *check);
/* The same for the table alone. */
enum smpzone_status smpzone_verify_table(struct smpzone_transaction *transaction,
                                         const struct smpzone_check *check);
struct smpzone_pager smpzone_pager_for(struct smpzone_transaction *transaction,
                                       const struct smpzone_check *check);

/* recheck.c */

/*
 * Reads a member whose change count has moved, and adopts the new count if it is still as the
 * transaction left it. Otherwise SMPZONE_E_CHANGED or SMPZONE_E_LOCK_LOST.
 */
enum smpzone_status smpzone_recheck(struct smpzone_transaction *transaction, size_t member,
                                    bool is_locked);

/* move.c: one member and one stage. A move to the stage that it holds only raises its links. */

bool smpzone_needs_move(struct smpzone_transaction *transaction, size_t member, unsigned stage);
enum smpzone_status smpzone_load(struct smpzone_transaction *transaction, size_t member,
                                 unsigned stage);
enum smpzone_status smpzone_check_load(struct smpzone_transaction *transaction, size_t member,
                                       unsigned stage);
enum smpzone_status smpzone_activate_load(struct smpzone_transaction *transaction, size_t member,
                                          unsigned stage);

/* outcome.c */

/* Waits for every save under way, and reads the saved values back. Notes any failure. */
enum smpzone_status smpzone_finish_saves(struct smpzone_transaction *transaction);
/* Sets the member's outcome for its current values, and `links_pending`. */
void smpzone_conclude(struct smpzone_transaction *transaction, size_t member);

/* steps.c: every member and one stage. Both note any failure. */

#define EVERY_WAVE 0x100U
enum smpzone_status smpzone_step_forward(struct smpzone_transaction *transaction, unsigned wave,
                                         unsigned stage);
/* Walks back as far as every member can follow. */
void smpzone_undo(struct smpzone_transaction *transaction);

/* links.c. Both note any failure. */

enum smpzone_status smpzone_take_links_out(struct smpzone_transaction *transaction);
/* Takes a wave from STAGE_ARM to STAGE_JOINED. */
enum smpzone_status smpzone_bring_links_in(struct smpzone_transaction *transaction, unsigned wave);

#endif
