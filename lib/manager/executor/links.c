/* Resetting the links between expanders, from the end nearer this host. */
#include "manager/executor/transaction.h"

/* A link that is still coming up shows no device. */
static enum smpzone_status await_end(struct smpzone_transaction *transaction,
                                     struct smpzone_place place, bool inside)
{
    const struct smpzone_line line = smpzone_line_to(transaction, place.member);
    uint32_t waited_ms = 0;

    for (;;) {
        struct smpzone_pager pager = {.line = line, .without_list = true};
        struct smpzone_phy_report found;
        enum smpzone_status status = smpzone_fetch_phy(&pager, place.phy, &found);

        if (status == SMPZONE_OK && found.link.attached_device_type != SMPZONE_DEVICE_NONE &&
            found.link.inside_zpsds == inside) {
            return SMPZONE_OK;
        }
        if (status != SMPZONE_OK || smpzone_wait(&line, &waited_ms) != SMPZONE_OK) {
            return smpzone_note(transaction, place.member, SMPZONE_E_LINK);
        }
    }
}

/* One phy at a time, so that the rest of a wide port keeps carrying frames. */
static enum smpzone_status reset_link(struct smpzone_transaction *transaction,
                                      struct smpzone_place near)
{
    const struct smpzone_plan *plan = &transaction->plan;
    const struct smpzone_line line = smpzone_line_to(transaction, near.member);
    bool joins = smpzone_role_of(plan, near) == ROLE_JOINS;
    struct smpzone_request request = {.function = SMPZONE_FN_PHY_CONTROL};
    struct smpzone_response response;
    struct smpzone_place far;
    enum smpzone_status status = smpzone_finish_saves(transaction);

    if (status != SMPZONE_OK) {
        return status;
    }
    request.body.phy_control.phy_identifier = near.phy;
    request.body.phy_control.phy_operation = SMPZONE_PHY_LINK_RESET;
    (void)smpzone_announce(transaction, near.member, SMPZONE_STEP_RESET_LINK);
    transaction->committed = transaction->must_finish = transaction->no_return = true;
    status = smpzone_note(transaction, near.member, smpzone_fetch(&line, &request, &response));
    if (status == SMPZONE_OK) {
        status = await_end(transaction, near, joins);
    }
    /* One that has left is closed, and lets no frame through to its far end. */
    return status == SMPZONE_OK && joins &&
                   smpzone_manager_find_far_end(plan->members, plan->count, near, &far)
               ? await_end(transaction, far, true)
               : status;
}

static bool is_uplink(const struct smpzone_plan *plan, struct smpzone_place place)
{
    struct smpzone_place far;

    return smpzone_manager_find_far_end(plan->members, plan->count, place, &far) &&
           far.member == smpzone_position_of(plan, place.member)->parent;
}

static enum smpzone_status reset_downlinks(struct smpzone_transaction *transaction, size_t member,
                                           enum smpzone_role role)
{
    FOR_EACH_PHY (&transaction->plan, member, place) {
        if (smpzone_role_of(&transaction->plan, place) == role &&
            !is_uplink(&transaction->plan, place)) {
            enum smpzone_status status = reset_link(transaction, place);

            if (status != SMPZONE_OK) {
                return status;
            }
        }
    }
    return SMPZONE_OK;
}

enum smpzone_status smpzone_take_links_out(struct smpzone_transaction *transaction)
{
    if (!transaction->plan.resets_links) {
        return SMPZONE_OK;
    }
    FOR_EACH_IN_ORDER (&transaction->plan, FARTHEST_FIRST, member) {
        enum smpzone_status status = reset_downlinks(transaction, member, ROLE_LEAVES);

        if (status != SMPZONE_OK) {
            return status;
        }
    }
    transaction->links_are_out = true;
    return SMPZONE_OK;
}

enum smpzone_status smpzone_bring_links_in(struct smpzone_transaction *transaction, unsigned wave)
{
    const struct smpzone_plan *plan = &transaction->plan;

    FOR_EACH_IN_ORDER (plan, NEAREST_FIRST, member) {
        enum smpzone_status status = smpzone_position_of(plan, member)->wave == wave
                                         ? reset_downlinks(transaction, member, ROLE_JOINS)
                                         : SMPZONE_OK;

        if (status != SMPZONE_OK) {
            return status;
        }
    }
    FOR_EACH_IN_ORDER (plan, NEAREST_FIRST, member) {
        struct smpzone_progress *progress = smpzone_progress_of(plan, member);

        if (smpzone_position_of(plan, member)->wave == wave) {
            progress->stage = progress->loaded = STAGE_JOINED;
        }
    }
    return SMPZONE_OK;
}
