/* The transaction's steps in order, and those of them that change nothing yet. */
#include "manager/transaction.h"

#include <string.h>

#define USUAL_LIMIT 300U     /* in 100 ms units */
#define LIMIT_PER_MEMBER 10U /* each waits its turn while the others are loaded */

/* Before anything is sent */

static bool fits(const struct smpzone_snapshot *before, const struct smpzone_zoning *old,
                 const struct smpzone_zoning *wanted)
{
    unsigned groups = before->current.table.groups;

    for (size_t phy = 0; phy < before->general.number_of_phys; phy++) {
        const struct smpzone_phy_info *info = &wanted->phys[phy];

        if (!before->links[phy].vacant && !smpzone_phy_info_equal(info, &old->phys[phy]) &&
            (info->zone_group >= groups || info->zone_address_resolved)) {
            return false;
        }
    }
    return groups != 0 && wanted->table.groups == groups && old->table.groups == groups;
}

static enum smpzone_status check_member(struct smpzone_transaction *transaction,
                                        struct smpzone_member *member)
{
    const struct smpzone_snapshot *before = member->before;

    for (const struct smpzone_member *other = transaction->members; other < member; other++) {
        if (other->before->sas_address == before->sas_address) {
            return SMPZONE_E_ARGUMENT;
        }
    }
    if (member->wanted == NULL || before->sas_address != member->client->expander_address ||
        !fits(before, &before->current, member->wanted) ||
        (member->wanted_saved != NULL && (before->saved_read != ZONING_SETTINGS ||
                                          !fits(before, &before->saved, member->wanted_saved)))) {
        return SMPZONE_E_ARGUMENT;
    }
    return (smpzone_saved_changes(member) & ~(unsigned)before->general.saving_supported) != 0
               ? SMPZONE_E_CANNOT_SAVE
               : SMPZONE_OK;
}

static bool has_work(const struct smpzone_transaction *transaction)
{
    for (size_t i = 0; i < transaction->count; i++) {
        const struct smpzone_member *member = &transaction->members[i];

        if (smpzone_changes(member) || smpzone_awaits_save(member) ||
            (transaction->options.reset_links && smpzone_has_links_to_reset(transaction, member))) {
            return true;
        }
    }
    return false;
}

/* Steps that change nothing yet */

static enum smpzone_status lock(struct smpzone_transaction *transaction,
                                struct smpzone_member *member)
{
    enum smpzone_status status = smpzone_announce(transaction, member, SMPZONE_STEP_LOCK);

    return status == SMPZONE_OK ? smpzone_take_lock(transaction, member) : status;
}

static enum smpzone_status load(struct smpzone_transaction *transaction,
                                struct smpzone_member *member)
{
    const struct smpzone_snapshot *before = member->before;
    const struct smpzone_move move = {&before->current, member->wanted, &before->saved,
                                      member->wanted_saved, before->general.expander_change_count};
    enum smpzone_status status = smpzone_announce(transaction, member, SMPZONE_STEP_LOAD);

    return status == SMPZONE_OK ? smpzone_write_move(transaction, member, &move) : status;
}

static enum smpzone_status verify(struct smpzone_transaction *transaction,
                                  struct smpzone_member *member)
{
    const struct smpzone_snapshot *before = member->before;
    const struct smpzone_check check = {SMPZONE_REPORT_SHADOW, member->wanted,
                                        transaction->options.verify_changes_only ? &before->current
                                                                                 : NULL,
                                        before->general.expander_change_count};
    enum smpzone_status status = smpzone_announce(transaction, member, SMPZONE_STEP_VERIFY);

    if (status == SMPZONE_OK) {
        status = smpzone_verify(member, &check);
    }
    /* An expiry also moves the count and drops the shadow values. Name the cause, not those. */
    if ((status == SMPZONE_E_CHANGED || status == SMPZONE_E_VERIFY) &&
        smpzone_confirm_lock(transaction, member) == SMPZONE_E_LOCK_LOST) {
        return SMPZONE_E_LOCK_LOST;
    }
    return status == SMPZONE_OK ? smpzone_keep_parked(transaction, member, member->wanted) : status;
}

/* The last chance to find a lock gone while nothing has changed. */
static enum smpzone_status confirm(struct smpzone_transaction *transaction,
                                   struct smpzone_member *member)
{
    return transaction->count > 1 ? smpzone_confirm_lock(transaction, member) : SMPZONE_OK;
}

static enum smpzone_status unlock(struct smpzone_transaction *transaction,
                                  struct smpzone_member *member)
{
    if (!member->report.maybe_locked) {
        return SMPZONE_OK;
    }
    (void)smpzone_announce(transaction, member, SMPZONE_STEP_UNLOCK);
    enum smpzone_status status = smpzone_manager_release(member->client);
    member->report.maybe_locked = status != SMPZONE_OK;
    return status;
}

static struct smpzone_apply_options with_defaults(const struct smpzone_apply_options *given,
                                                  size_t count)
{
    struct smpzone_apply_options options =
        given != NULL ? *given : (struct smpzone_apply_options){0};

    if (options.timeout_ms == 0) {
        options.timeout_ms = USUAL_TIMEOUT_MS;
    }
    if (options.inactivity_limit == 0) {
        size_t most = (UINT16_MAX - USUAL_LIMIT) / LIMIT_PER_MEMBER;

        options.inactivity_limit =
            (uint16_t)(USUAL_LIMIT + LIMIT_PER_MEMBER * (count < most ? count : most));
    }
    return options;
}

enum smpzone_status smpzone_manager_apply(struct smpzone_member *members, size_t count,
                                          const struct smpzone_apply_options *options)
{
    struct smpzone_transaction transaction = {
        .members = members, .count = count, .options = with_defaults(options, count)};

    for (size_t i = 0; i < count; i++) {
        memset(&members[i].report, 0, sizeof members[i].report);
        (void)smpzone_note(&transaction, &members[i], check_member(&transaction, &members[i]));
    }
    if (transaction.status != SMPZONE_OK || !has_work(&transaction)) {
        return transaction.status;
    }
    smpzone_measure_depths(&transaction);
    smpzone_each_until_failure(&transaction, smpzone_by_address, lock);
    smpzone_park(&transaction);
    smpzone_each_until_failure(&transaction, smpzone_by_address, load);
    smpzone_each_until_failure(&transaction, smpzone_by_address, verify);
    smpzone_each_until_failure(&transaction, smpzone_by_address, confirm);
    smpzone_commit(&transaction);
    smpzone_each_regardless(&transaction, smpzone_farthest_first, unlock);
    return transaction.status;
}
