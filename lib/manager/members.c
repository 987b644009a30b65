/* What each member changes, and the orders in which members are taken. */
#include "manager/transaction.h"

unsigned smpzone_current_changes(const struct smpzone_member *member)
{
    return smpzone_manager_compare(member->before, &member->before->current, member->wanted);
}

unsigned smpzone_saved_changes(const struct smpzone_member *member)
{
    return member->wanted_saved != NULL
               ? smpzone_manager_compare(member->before, &member->before->saved,
                                         member->wanted_saved)
               : 0;
}

bool smpzone_changes(const struct smpzone_member *member)
{
    return (smpzone_current_changes(member) | smpzone_saved_changes(member)) != 0;
}

/* Saved values that were read during a save may yet be lost. */
bool smpzone_awaits_save(const struct smpzone_member *member)
{
    return smpzone_saved_changes(member) != 0 ||
           (member->wanted_saved != NULL && member->before->general.saving);
}

/* Every manager locks in this order, so that two cannot each hold what the other needs. */
bool smpzone_by_address(const struct smpzone_member *a, const struct smpzone_member *b)
{
    return a->before->sas_address < b->before->sas_address;
}

/* An activate near the host may cut the way to the expanders behind. */
bool smpzone_farthest_first(const struct smpzone_member *a, const struct smpzone_member *b)
{
    return DEPTH(a) != DEPTH(b) ? DEPTH(a) > DEPTH(b) : smpzone_by_address(a, b);
}

bool smpzone_nearest_first(const struct smpzone_member *a, const struct smpzone_member *b)
{
    return smpzone_farthest_first(b, a);
}

/* The member that follows `previous`, or the first for NULL. NULL after the last. */
static struct smpzone_member *next(const struct smpzone_transaction *transaction,
                                   smpzone_order *precedes, const struct smpzone_member *previous)
{
    struct smpzone_member *found = NULL;

    for (size_t i = 0; i < transaction->count; i++) {
        struct smpzone_member *member = &transaction->members[i];

        if ((previous == NULL || precedes(previous, member)) &&
            (found == NULL || precedes(member, found))) {
            found = member;
        }
    }
    return found;
}

void smpzone_each_until_failure(struct smpzone_transaction *transaction, smpzone_order *precedes,
                                smpzone_step_function *step)
{
    for (struct smpzone_member *member = next(transaction, precedes, NULL);
         member != NULL && transaction->status == SMPZONE_OK;
         member = next(transaction, precedes, member)) {
        (void)smpzone_note(transaction, member, step(transaction, member));
    }
}

void smpzone_each_regardless(struct smpzone_transaction *transaction, smpzone_order *precedes,
                             smpzone_step_function *step)
{
    for (struct smpzone_member *member = next(transaction, precedes, NULL); member != NULL;
         member = next(transaction, precedes, member)) {
        (void)smpzone_note(transaction, member, step(transaction, member));
    }
}
