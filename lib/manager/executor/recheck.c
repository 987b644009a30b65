/* Finding out whether a change count has moved for a reason that matters. */
#include "manager/executor/transaction.h"

/* Once values have changed, finishing is safer than stopping for a disk that came or went. */
static bool has_same_device(const struct smpzone_transaction *transaction,
                            const struct smpzone_phy_link *old, const struct smpzone_phy_link *now)
{
    bool is_same = old->attached_sas_address == now->attached_sas_address &&
                   old->attached_device_type == now->attached_device_type;

    return old->vacant == now->vacant &&
           (is_same || (transaction->committed && !smpzone_leads_to_expander(old) &&
                        !smpzone_leads_to_expander(now)));
}

static bool phy_is_as_left(struct smpzone_transaction *transaction, const struct smpzone_view *view,
                           uint8_t phy, const struct smpzone_phy_report *found)
{
    const struct smpzone_phy_link *old = &smpzone_member_of(view)->before->links[phy];
    struct smpzone_phy_info expected = smpzone_view_phy(view, phy);
    bool has_crossed = found->link.inside_zpsds != old->inside_zpsds;

    if (has_crossed && (transaction->undoing || !smpzone_view_may_have_crossed(view, phy))) {
        return false;
    }
    transaction->no_return |= has_crossed;
    /* A link reset sets these groups, and one that has left is about to be closed in any case. */
    if (has_crossed ? found->link.inside_zpsds || view->stage == STAGE_START
                    : smpzone_view_is_inside(view, phy)) {
        expected.zone_group = found->current.zone_group;
    }
    return has_same_device(transaction, old, &found->link) &&
           (old->vacant || smpzone_phy_info_equal(&found->current, &expected)) &&
           (found->link.inside_zpsds || !smpzone_view_is_inside(view, phy));
}

static enum smpzone_status recheck_phys(struct smpzone_transaction *transaction,
                                        const struct smpzone_check *check)
{
    struct smpzone_pager pager = smpzone_pager_for(transaction, check);

    FOR_EACH_PHY (&transaction->plan, check->expected->member, place) {
        struct smpzone_phy_report found;
        enum smpzone_status status = smpzone_fetch_phy(&pager, place.phy, &found);

        if (status != SMPZONE_OK ||
            !phy_is_as_left(transaction, check->expected, place.phy, &found)) {
            return status != SMPZONE_OK ? status : SMPZONE_E_VERIFY;
        }
    }
    return SMPZONE_OK;
}

/* Without the lock, another manager may have been at the table and the saved values too. */
static enum smpzone_status recheck_unlocked(struct smpzone_transaction *transaction,
                                            const struct smpzone_check *current)
{
    const struct smpzone_view saved =
        smpzone_view_of(transaction, current->expected->member, STAGE_START, true);
    const struct smpzone_check check = {SMPZONE_REPORT_SAVED, &saved, NULL, current->change_count};
    enum smpzone_status status = smpzone_verify_table(transaction, current);

    return status == SMPZONE_OK && smpzone_saved_goal(smpzone_member_of(&saved)) != NULL
               ? smpzone_verify(transaction, &check)
               : status;
}

/* SMPZONE_E_VERIFY if something differs; SMPZONE_E_CHANGED if the count moves again meanwhile. */
static enum smpzone_status recheck_once(struct smpzone_transaction *transaction, size_t member,
                                        bool is_locked)
{
    struct smpzone_progress *progress = smpzone_progress_of(&transaction->plan, member);
    const struct smpzone_line line = smpzone_line_to(transaction, member);
    const struct smpzone_view view = smpzone_view_of(transaction, member, progress->stage, false);
    struct smpzone_report_general_response general;
    enum smpzone_status status = is_locked ? smpzone_confirm_lock(transaction, member) : SMPZONE_OK;

    if (status != SMPZONE_OK || (status = smpzone_fetch_general(&line, &general)) != SMPZONE_OK) {
        return status;
    }
    const struct smpzone_check check = {SMPZONE_REPORT_CURRENT, &view, NULL,
                                        general.expander_change_count};
    status = general.zoning_enabled == smpzone_view_enabled(&view)
                 ? recheck_phys(transaction, &check)
                 : SMPZONE_E_VERIFY;
    if (status == SMPZONE_OK && !is_locked) {
        status = recheck_unlocked(transaction, &check);
    }
    if (status == SMPZONE_OK) {
        progress->change_count = check.change_count;
    }
    return status;
}

enum smpzone_status smpzone_recheck(struct smpzone_transaction *transaction, size_t member,
                                    bool is_locked)
{
    enum smpzone_status status = SMPZONE_E_CHANGED;

    for (unsigned i = 0; i < RECHECKS && status == SMPZONE_E_CHANGED; i++) {
        status = recheck_once(transaction, member, is_locked);
    }
    return status == SMPZONE_E_VERIFY ? SMPZONE_E_CHANGED : status;
}
