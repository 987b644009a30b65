/*
 * The executor: it sends the planner's steps and no others, with locks, retries and reading back.
 * Each of its files, in this order, calls only those before it.
 */
#ifndef SMPZONE_MANAGER_EXECUTOR_H
#define SMPZONE_MANAGER_EXECUTOR_H

#include "manager/frames/fetch.h"
#include "manager/planner/planner.h"

#define RECHECKS 8U    /* of one member in one step, when its change count keeps moving */
#define NO_STAGE 0xFFU /* as smpzone_progress::saved_stage: read all of them back */

struct smpzone_transaction {
    struct smpzone_planner planner;
    struct smpzone_apply_options options; /* with the defaults filled in */
    enum smpzone_status status;           /* the first error */
    size_t round;                         /* the one under way */
    size_t resets_left;
    uint32_t idle_ms; /* paused since the locks were last kept alive */
    bool cancelled;
    bool must_finish; /* a cancel is noted, but stops nothing */
    bool committed;   /* an activate has been sent */
    bool undoing;
    bool no_return; /* a link has crossed, or a member is out of reach: walking back is not safe */
};

/* How far the transaction has taken a member. */
struct smpzone_progress {
    uint16_t change_count; /* at which it is known to hold `stage` */
    uint8_t stage;
    uint8_t loaded;      /* its shadow values may be partly those of this stage */
    uint8_t saved_stage; /* the last at which its saved values were read back */
    bool has_step : 1;   /* in the round under way */
    bool in_doubt : 1;   /* its current values may be those of `loaded` */
    bool saving : 1;     /* its saved values are yet to be read back */
    uint8_t stored : 3;  /* the settings that have been saved whole */
};

STATIC_ASSERT(progress_fits, sizeof(struct smpzone_progress) <= NOTE_SIZE);

static inline struct smpzone_member *
smpzone_member_at(const struct smpzone_transaction *transaction, size_t member)
{
    return &transaction->planner.plan.members[member];
}

/* transaction.c */

struct smpzone_progress smpzone_progress_of(const struct smpzone_transaction *transaction,
                                            size_t member);
void smpzone_set_progress(const struct smpzone_transaction *transaction, size_t member,
                          struct smpzone_progress progress);
/* Records an error against a member and the transaction, unless they have one. Returns `status`. */
enum smpzone_status smpzone_note(struct smpzone_transaction *transaction, size_t member,
                                 enum smpzone_status status);
/* Reports progress. Returns SMPZONE_OK or SMPZONE_E_CANCELLED. */
enum smpzone_status smpzone_announce(struct smpzone_transaction *transaction, size_t member,
                                     enum smpzone_step step);

/* keep_alive.c */

/* A line that keeps every lock alive while it is held up. */
struct smpzone_line smpzone_line_to(struct smpzone_transaction *transaction, size_t member);
/* Proves that the lock has not expired, and restarts its timer. */
enum smpzone_status smpzone_confirm_lock(struct smpzone_transaction *transaction, size_t member);

/* verify.c */

struct smpzone_reading {
    enum smpzone_report_type type;
    const struct smpzone_view *expected;
    const struct smpzone_view *known; /* if given, what is the same in this is not read */
    uint16_t change_count;            /* that the expander must still have, or 0 */
};

/* Returns SMPZONE_E_VERIFY if the expander's values are not the expected ones. */
enum smpzone_status smpzone_verify(struct smpzone_transaction *transaction,
                                   const struct smpzone_reading *reading);
/* The same for the table alone. */
enum smpzone_status smpzone_verify_table(struct smpzone_transaction *transaction,
                                         const struct smpzone_reading *reading);
/* Whether smpzone_verify() can tell two views of current values apart. */
bool smpzone_reading_tells(const struct smpzone_view *a, const struct smpzone_view *b);
struct smpzone_pager smpzone_pager_for(struct smpzone_transaction *transaction,
                                       const struct smpzone_reading *reading);

/* recheck.c */

/*
 * Reads a member whose change count may have moved, and adopts the new count if it is still as the
 * transaction left it. Otherwise SMPZONE_E_CHANGED or SMPZONE_E_LOCK_LOST.
 */
enum smpzone_status smpzone_recheck(struct smpzone_transaction *transaction, size_t member,
                                    bool is_locked);

/* locks.c */

enum smpzone_status smpzone_take_lock(struct smpzone_transaction *transaction, size_t member);
/* Notes any failure, and leaves `maybe_locked` set then. */
void smpzone_drop_lock(struct smpzone_transaction *transaction, size_t member);

/* write.c */

/* What one activate changes in a member's current values, or in its saved ones. */
struct smpzone_change {
    struct smpzone_view from;
    struct smpzone_view loaded; /* what an earlier load may have left instead */
    struct smpzone_view to;
    unsigned settings; /* in which `to` differs from either, or that are written whole */
};

struct smpzone_move {
    struct smpzone_change current;
    struct smpzone_change saved;
    unsigned whole;         /* the saved settings of which every part is written, changed or not */
    bool with_inside_links; /* they are written whatever they seem to hold */
};

enum smpzone_status smpzone_write_move(struct smpzone_transaction *transaction,
                                       const struct smpzone_move *move);
/* What that leaves until after the activate, in a revision that saves at the request. */
enum smpzone_status smpzone_write_saved(struct smpzone_transaction *transaction,
                                        const struct smpzone_move *move);

/* move.c: taking one member to a stage. Each phase needs those before it. */

enum smpzone_phase {
    PHASE_LOAD,
    PHASE_VERIFY,
    PHASE_ACTIVATE
};

enum smpzone_status smpzone_run_phase(struct smpzone_transaction *transaction, size_t member,
                                      unsigned stage, enum smpzone_phase phase);

/* reset.c */

/* Notes any failure. */
enum smpzone_status smpzone_reset_link(struct smpzone_transaction *transaction,
                                       struct smpzone_place near);

/* outcome.c */

/* Waits for every save under way, and reads the saved values back. Notes any failure. */
enum smpzone_status smpzone_finish_saves(struct smpzone_transaction *transaction);
/* Sets the member's outcome for its current values, and `links_pending`. */
void smpzone_conclude(struct smpzone_transaction *transaction, size_t member);

/* execute.c. Both note any failure. */

enum smpzone_status smpzone_send_steps(struct smpzone_transaction *transaction);
/* Takes the rounds back, as far as every member can follow. */
void smpzone_walk_back(struct smpzone_transaction *transaction);

#endif
