/* Keeping every lock alive while the transaction waits for one expander. */
#include "manager/executor/executor.h"

#define LIMIT_UNIT_MS UINT32_C(100)
#define MISSES_MAX 2U /* after which a member is not worth the others' time */

/* A load that changes nothing. Locking again would not do: it would hide an expiry. */
static const struct smpzone_request keep_alive = {.function = SMPZONE_FN_ENABLE_DISABLE};

/* What smpzone_report::internal holds. */
enum {
    BYTE_SILENT, /* see struct smpzone_line */
    BYTE_MISSED  /* keep-alive frames lost in a row */
};

static bool is_worth_a_frame(const struct smpzone_transaction *transaction, size_t member)
{
    const struct smpzone_report *report = &smpzone_member_at(transaction, member)->report;

    return report->maybe_locked && report->internal[BYTE_SILENT] == 0 &&
           report->internal[BYTE_MISSED] < MISSES_MAX &&
           !smpzone_is_shut_off(&transaction->planner, transaction->round, member);
}

/* False if it may have cost time. A refusal can wait: the lock's next request will meet it. */
static bool refresh(struct smpzone_member *member)
{
    struct smpzone_response response;

    if (!smpzone_was_lost(smpzone_client_call(member->client, &keep_alive, &response))) {
        member->report.internal[BYTE_MISSED] = 0;
    } else if (!member->client->transport_busy) {
        member->report.internal[BYTE_MISSED]++;
        return false;
    }
    return true;
}

/* A lost frame here takes as long as any other, so those that answered before it get another. */
static void keep_locks_alive(struct smpzone_transaction *transaction, size_t except)
{
    const struct smpzone_plan *plan = &transaction->planner.plan;

    FOR_EACH_IN_ORDER (plan, NEAREST_FIRST, member) {
        if (member == except || !is_worth_a_frame(transaction, member) ||
            refresh(&plan->members[member])) {
            continue;
        }
        FOR_EACH_IN_ORDER (plan, NEAREST_FIRST, earlier) {
            if (earlier == member) {
                break;
            }
            if (earlier != except && is_worth_a_frame(transaction, earlier) &&
                plan->members[earlier].report.internal[BYTE_MISSED] == 0) {
                (void)refresh(&plan->members[earlier]);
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
        keep_locks_alive(transaction, transaction->planner.plan.count);
    }
    return smpzone_announce(transaction, line->member, SMPZONE_STEP_WAIT);
}

struct smpzone_line smpzone_line_to(struct smpzone_transaction *transaction, size_t member)
{
    static const struct smpzone_line_ops ops = {.lost = lost, .pausing = pausing};

    return (struct smpzone_line){
        .client = smpzone_member_at(transaction, member)->client,
        .timeout_ms = transaction->options.timeout_ms,
        .ops = &ops,
        .context = transaction,
        .member = member,
        .silent = &smpzone_member_at(transaction, member)->report.internal[BYTE_SILENT],
    };
}

enum smpzone_status smpzone_confirm_lock(struct smpzone_transaction *transaction, size_t member)
{
    const struct smpzone_line line = smpzone_line_to(transaction, member);

    return smpzone_send_locked(&line, &keep_alive, NULL);
}
