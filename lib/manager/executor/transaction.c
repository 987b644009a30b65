/* The transaction's bookkeeping. */
#include "manager/executor/executor.h"

struct smpzone_progress smpzone_progress_of(const struct smpzone_transaction *transaction,
                                            size_t member)
{
    struct smpzone_progress progress;

    memcpy(&progress, smpzone_note_at(smpzone_member_at(transaction, member), NOTE_OF_EXECUTOR),
           sizeof progress);
    return progress;
}

void smpzone_set_progress(const struct smpzone_transaction *transaction, size_t member,
                          struct smpzone_progress progress)
{
    memcpy(smpzone_note_at(smpzone_member_at(transaction, member), NOTE_OF_EXECUTOR), &progress,
           sizeof progress);
}

enum smpzone_status smpzone_note(struct smpzone_transaction *transaction, size_t member,
                                 enum smpzone_status status)
{
    const struct smpzone_client *client = smpzone_member_at(transaction, member)->client;
    struct smpzone_report *report = &smpzone_member_at(transaction, member)->report;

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
