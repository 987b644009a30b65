/* Keeping every lock alive while the transaction waits for one expander. */
#include "manager/executor/transaction.h"

#define LIMIT_UNIT_MS UINT32_C(100)
#define MISSES_MAX 2U /* after which a member is not worth the others' time */

/* A load that changes nothing. Locking again would not do: it would hide an expiry. */
static const struct smpzone_request keep_alive = {.function = SMPZONE_FN_ENABLE_DISABLE};

static bool is_worth_a_frame(const struct smpzone_transaction *transaction, size_t member)
{
    const struct smpzone_plan *plan = &transaction->plan;

    return plan->members[member].report.maybe_locked &&
           smpzone_position_of(plan, member)->wave <= transaction->reach &&
           !smpzone_progress_of(plan, member)->silent &&
           smpzone_progress_of(plan, member)->missed < MISSES_MAX;
}

/* False if it may have cost time. A refusal can wait: the next request for that lock will meet it.
 */
static bool refresh(const struct smpzone_plan *plan, size_t member)
{
    struct smpzone_client *client = plan->members[member].client;
    struct smpzone_progress *progress = smpzone_progress_of(plan, member);
    struct smpzone_response response;

    if (!smpzone_was_lost(smpzone_client_call(client, &keep_alive, &response))) {
        progress->missed = 0;
    } else if (!client->transport_busy) {
        progress->missed++;
        return false;
    }
    return true;
}

/* A lost frame here takes as long as any other, so those that answered before it get another. */
static void keep_locks_alive(struct smpzone_transaction *transaction, size_t except)
{
    const struct smpzone_plan *plan = &transaction->plan;

    FOR_EACH_IN_ORDER (plan, NEAREST_FIRST, member) {
        if (member == except || !is_worth_a_frame(transaction, member) || refresh(plan, member)) {
            continue;
        }
        FOR_EACH_IN_ORDER (plan, NEAREST_FIRST, earlier) {
            if (earlier == member) {
                break;
            }
            if (earlier != except && is_worth_a_frame(transaction, earlier) &&
                smpzone_progress_of(plan, earlier)->missed == 0) {
                (void)refresh(plan, earlier);
            }
        }
    }
    transaction->idle_ms = 0;
}

static void lost(const struct smpzone_line *line)
{
    keep_locks_alive(line->context, line->member);
}

static enum smpzone_status pausing(const struct smpzone_line *line)
{
    struct smpzone_transaction *transaction = line->context;

    transaction->idle_ms += PAUSE_MS;
    if (transaction->idle_ms >= transaction->options.inactivity_limit * LIMIT_UNIT_MS / 4U) {
        keep_locks_alive(transaction, transaction->plan.count);
    }
    return smpzone_announce(transaction, line->member, SMPZONE_STEP_WAIT);
}

struct smpzone_line smpzone_line_to(struct smpzone_transaction *transaction, size_t member)
{
    static const struct smpzone_line_ops ops = {.lost = lost, .pausing = pausing};

    return (struct smpzone_line){
        .client = transaction->plan.members[member].client,
        .timeout_ms = transaction->options.timeout_ms,
        .ops = &ops,
        .context = transaction,
        .member = member,
        .silent = &smpzone_progress_of(&transaction->plan, member)->silent,
    };
}

enum smpzone_status smpzone_confirm_lock(struct smpzone_transaction *transaction, size_t member)
{
    const struct smpzone_line line = smpzone_line_to(transaction, member);

    return smpzone_send_locked(&line, &keep_alive);
}
