/* The orders in which members are taken, and the transaction's bookkeeping. */
#include "manager/executor/transaction.h"

static bool precedes(const struct smpzone_plan *plan, enum smpzone_order order, size_t a, size_t b)
{
    unsigned depth_a = smpzone_position_of(plan, a)->depth;
    unsigned depth_b = smpzone_position_of(plan, b)->depth;

    if (order != BY_ADDRESS && depth_a != depth_b) {
        return (depth_a > depth_b) == (order == FARTHEST_FIRST);
    }
    return plan->members[a].before->sas_address < plan->members[b].before->sas_address;
}

size_t smpzone_next(const struct smpzone_plan *plan, enum smpzone_order order, size_t previous)
{
    size_t found = plan->count;

    for (size_t i = 0; i < plan->count; i++) {
        if (smpzone_position_of(plan, i)->touched &&
            (previous == plan->count || precedes(plan, order, previous, i)) &&
            (found == plan->count || precedes(plan, order, i, found))) {
            found = i;
        }
    }
    return found;
}

enum smpzone_status smpzone_note(struct smpzone_transaction *transaction, size_t member,
                                 enum smpzone_status status)
{
    const struct smpzone_client *client = transaction->plan.members[member].client;
    struct smpzone_report *report = &transaction->plan.members[member].report;

    if (status != SMPZONE_OK && report->status == SMPZONE_OK) {
        report->status = (int16_t)status;
        report->function = client->function;
        report->result = client->result;
    }
    if (transaction->status == SMPZONE_OK) {
        transaction->status = status;
    }
    return status;
}

enum smpzone_status smpzone_announce(struct smpzone_transaction *transaction, size_t member,
                                     enum smpzone_step step)
{
    const struct smpzone_apply_options *options = &transaction->options;

    if (options->progress != NULL && !options->progress(options->context, step, member)) {
        transaction->cancelled = true;
    }
    return transaction->cancelled && !transaction->must_finish ? SMPZONE_E_CANCELLED : SMPZONE_OK;
}

struct smpzone_view smpzone_view_of(struct smpzone_transaction *transaction, size_t member,
                                    unsigned stage, bool saved)
{
    smpzone_load_classes(&transaction->plan, member, &transaction->classes);
    return (struct smpzone_view){.plan = &transaction->plan,
                                 .classes = &transaction->classes,
                                 .member = member,
                                 .stage = (enum smpzone_stage)stage,
                                 .saved = saved};
}
