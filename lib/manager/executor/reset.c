/* Resetting one lane of a link between expanders. */
#include "manager/executor/executor.h"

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

/* It waits for the lane, so that the rest of a wide port keeps carrying frames. */
enum smpzone_status smpzone_reset_link(struct smpzone_transaction *transaction,
                                       struct smpzone_place near)
{
    const struct smpzone_plan *plan = &transaction->planner.plan;
    const struct smpzone_line line = smpzone_line_to(transaction, near.member);
    bool joins = smpzone_role_of(plan, near) == ROLE_JOINS;
    struct smpzone_request request = {.function = SMPZONE_FN_PHY_CONTROL};
    struct smpzone_response response;
    struct smpzone_place far;

    request.body.phy_control.phy_identifier = near.phy;
    request.body.phy_control.phy_operation = SMPZONE_PHY_LINK_RESET;
    (void)smpzone_announce(transaction, near.member, SMPZONE_STEP_RESET_LINK);
    transaction->committed = transaction->must_finish = transaction->no_return = true;
    enum smpzone_status status =
        smpzone_note(transaction, near.member, smpzone_fetch(&line, &request, &response));
    if (status == SMPZONE_OK) {
        status = await_end(transaction, near, joins);
    }
    /* One that has left is closed, and lets no frame through to its far end. */
    return status == SMPZONE_OK && joins &&
                   smpzone_manager_find_far_end(plan->members, plan->count, near, &far)
               ? await_end(transaction, far, true)
               : status;
}
