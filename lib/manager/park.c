/*
 * Within a ZPSDS, a connection is judged by the group that the host has on its own expander and the
 * table of the one with the disk. Between two activates those come from different plans, so a host
 * whose group changes could reach what neither plan gives it. In group 0 it reaches nothing.
 */
#include "manager/transaction.h"

#include <string.h>

/* Whatever is behind a phy that is not inside takes that phy's group, expanders included. */
static bool moves(const struct smpzone_member *member, size_t phy)
{
    const struct smpzone_snapshot *before = member->before;

    return before->current.enabled && before->links[phy].attached_initiator != 0 &&
           !before->links[phy].inside_zpsds &&
           before->current.phys[phy].zone_group != member->wanted->phys[phy].zone_group;
}

static bool has_moving_host(const struct smpzone_member *member)
{
    for (size_t phy = 0; phy < member->before->general.number_of_phys; phy++) {
        if (moves(member, phy)) {
            return true;
        }
    }
    return false;
}

/*
 * Groups travel only over links that are inside. And this host may be among the parked, so every
 * link between members must let group 0 through.
 */
static bool is_needed_and_possible(const struct smpzone_transaction *transaction)
{
    size_t changing = 0;
    bool shares_groups = false;
    struct smpzone_place far;

    for (size_t i = 0; i < transaction->count; i++) {
        const struct smpzone_snapshot *before = transaction->members[i].before;

        changing += smpzone_current_changes(&transaction->members[i]) != 0;
        for (struct smpzone_place at = {.member = i}; at.phy < before->general.number_of_phys;
             at.phy++) {
            if (!before->current.enabled ||
                !smpzone_manager_find_far_end(transaction->members, transaction->count, at, &far)) {
                continue;
            }
            if (!before->links[at.phy].inside_zpsds &&
                (before->current.phys[at.phy].zone_group != SMPZONE_GROUP_OPEN ||
                 moves(&transaction->members[i], at.phy))) {
                return false;
            }
            shares_groups = shares_groups || before->links[at.phy].inside_zpsds;
        }
    }
    return shares_groups && changing > 1;
}

/* Loads the step between `values` and the same with the moving hosts in group 0, either way. */
static enum smpzone_status load(struct smpzone_transaction *transaction,
                                struct smpzone_member *member, const struct smpzone_zoning *values,
                                bool to_parked)
{
    struct smpzone_phy_info parked[SMPZONE_PHYS_MAX];

    memcpy(parked, values->phys, sizeof parked);
    for (size_t phy = 0; phy < member->before->general.number_of_phys; phy++) {
        if (moves(member, phy)) {
            parked[phy].zone_group = SMPZONE_GROUP_ISOLATED;
        }
    }
    return to_parked ? smpzone_write_phys(transaction, member, values->phys, parked)
                     : smpzone_write_phys(transaction, member, parked, values->phys);
}

static enum smpzone_status park(struct smpzone_transaction *transaction,
                                struct smpzone_member *member)
{
    if (!has_moving_host(member)) {
        return SMPZONE_OK;
    }
    enum smpzone_status status = smpzone_announce(transaction, member, SMPZONE_STEP_ACTIVATE);
    if (status != SMPZONE_OK ||
        (status = load(transaction, member, &member->before->current, true)) != SMPZONE_OK) {
        return status;
    }
    PARKED(member) = true;
    return smpzone_send_activate(transaction, member,
                                 member->before->general.expander_change_count);
}

void smpzone_park(struct smpzone_transaction *transaction)
{
    if (is_needed_and_possible(transaction)) {
        smpzone_each_until_failure(transaction, smpzone_by_address, park);
    }
}

enum smpzone_status smpzone_keep_parked(struct smpzone_transaction *transaction,
                                        struct smpzone_member *member,
                                        const struct smpzone_zoning *values)
{
    return PARKED(member) ? load(transaction, member, values, true) : SMPZONE_OK;
}

static enum smpzone_status unpark(struct smpzone_transaction *transaction,
                                  struct smpzone_member *member)
{
    if (!PARKED(member)) {
        return SMPZONE_OK;
    }
    enum smpzone_status status =
        load(transaction, member, transaction->undone ? &member->before->current : member->wanted,
             false);
    if (status == SMPZONE_OK) {
        status = smpzone_send_activate(transaction, member, 0);
    }
    PARKED(member) = status != SMPZONE_OK;
    return status;
}

void smpzone_unpark(struct smpzone_transaction *transaction)
{
    bool agree = true;

    for (size_t i = 0; transaction->undone && i < transaction->count; i++) {
        unsigned outcome = transaction->members[i].report.current;

        agree =
            agree && (outcome == SMPZONE_OUTCOME_UNCHANGED || outcome == SMPZONE_OUTCOME_RESTORED);
    }
    if (agree) {
        smpzone_each_regardless(transaction, smpzone_farthest_first, unpark);
    }
    for (size_t i = 0; i < transaction->count; i++) {
        if (PARKED(&transaction->members[i])) {
            transaction->members[i].report.current = SMPZONE_OUTCOME_UNKNOWN;
        }
    }
}
