/* Finding out whether a change count has moved for a reason that matters. */
#include "manager/executor/executor.h"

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

static bool has_crossed(const struct smpzone_view *view, uint8_t phy,
                        const struct smpzone_phy_report *found)
{
    return found->link.inside_zpsds != smpzone_member_of(view)->before->links[phy].inside_zpsds;
}

static bool link_is_as_left(const struct smpzone_transaction *transaction,
                            const struct smpzone_view *view, uint8_t phy,
                            const struct smpzone_phy_report *found)
{
    bool may_have_crossed = !transaction->undoing && smpzone_view_may_have_crossed(view, phy);

    return has_same_device(transaction, &smpzone_member_of(view)->before->links[phy],
                           &found->link) &&
           (may_have_crossed || !has_crossed(view, phy, found)) &&
           (found->link.inside_zpsds || !smpzone_view_is_inside(view, phy));
}

static bool values_are_as_left(const struct smpzone_view *view, uint8_t phy,
                               const struct smpzone_phy_report *found)
{
    struct smpzone_phy_info expected = smpzone_view_phy(view, phy);
    bool has_joined = has_crossed(view, phy, found) && found->link.inside_zpsds;
    /* Some expanders take group 1 back as a link leaves. It is about to be closed in any case. */
    bool has_left_early = has_crossed(view, phy, found) && view->stage == STAGE_START &&
                          expected.zone_group == SMPZONE_GROUP_OPEN;

    if (smpzone_view_is_inside(view, phy) || has_joined || has_left_early) {
        expected.zone_group = found->current.zone_group;
    }
    return found->link.vacant || smpzone_phy_info_equal(&found->current, &expected);
}

static enum smpzone_status recheck_phys(struct smpzone_transaction *transaction,
                                        const struct smpzone_reading *reading)
{
    const struct smpzone_view *view = reading->expected;
    struct smpzone_pager pager = smpzone_pager_for(transaction, reading);

    FOR_EACH_PHY (view->plan, view->member, place) {
        struct smpzone_phy_report found;
        enum smpzone_status status = smpzone_fetch_phy(&pager, place.phy, &found);

        if (status != SMPZONE_OK || !link_is_as_left(transaction, view, place.phy, &found)) {
            return status != SMPZONE_OK ? status : SMPZONE_E_VERIFY;
        }
        transaction->no_return |= has_crossed(view, place.phy, &found);
        if (!values_are_as_left(view, place.phy, &found)) {
            return SMPZONE_E_VERIFY;
        }
    }
    return SMPZONE_OK;
}

/* Without the lock, another manager may have been at the table and the saved values too. */
static enum smpzone_status recheck_unlocked(struct smpzone_transaction *transaction,
                                            const struct smpzone_reading *current)
{
    const struct smpzone_view saved =
        smpzone_view_of(&transaction->planner, current->expected->member, STAGE_START, true);
    const struct smpzone_reading reading = {SMPZONE_REPORT_SAVED, &saved, NULL,
                                            current->change_count};
    enum smpzone_status status = smpzone_verify_table(transaction, current);

    return status == SMPZONE_OK && smpzone_saved_goal(smpzone_member_of(&saved)) != NULL
               ? smpzone_verify(transaction, &reading)
               : status;
}

/* SMPZONE_E_VERIFY if something differs; SMPZONE_E_CHANGED if the count moves again meanwhile. */
static enum smpzone_status recheck_once(struct smpzone_transaction *transaction, size_t member,
                                        bool is_locked)
{
    struct smpzone_progress progress = smpzone_progress_of(transaction, member);
    const struct smpzone_line line = smpzone_line_to(transaction, member);
    const struct smpzone_view view =
        smpzone_view_of(&transaction->planner, member, progress.stage, false);
    struct smpzone_report_general_response general;
    enum smpzone_status status = is_locked ? smpzone_confirm_lock(transaction, member) : SMPZONE_OK;

    if (status != SMPZONE_OK || (status = smpzone_fetch_general(&line, &general)) != SMPZONE_OK) {
        return status;
    }
    const struct smpzone_reading reading = {SMPZONE_REPORT_CURRENT, &view, NULL,
                                            general.expander_change_count};
    status = general.zoning_enabled == smpzone_view_enabled(&view)
                 ? recheck_phys(transaction, &reading)
                 : SMPZONE_E_VERIFY;
    if (status == SMPZONE_OK && !is_locked) {
        status = recheck_unlocked(transaction, &reading);
    }
    if (status == SMPZONE_OK) {
        progress.change_count = reading.change_count;
        smpzone_set_progress(transaction, member, progress);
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
