/* Reading values back, and comparing them as they arrive. */
#include "manager/executor/transaction.h"

struct smpzone_pager smpzone_pager_for(struct smpzone_transaction *transaction,
                                       const struct smpzone_check *check)
{
    return (struct smpzone_pager){
        .line = smpzone_line_to(transaction, check->expected->member),
        .change_count = check->change_count,
        .type = (uint8_t)check->type,
        .savable = smpzone_member_of(check->expected)->before->general.saving_supported,
    };
}

enum smpzone_status smpzone_verify_table(struct smpzone_transaction *transaction,
                                         const struct smpzone_check *check)
{
    const struct smpzone_recipe recipe = smpzone_recipe_for(check->expected);
    const struct smpzone_recipe known =
        check->known != NULL ? smpzone_recipe_for(check->known) : recipe;
    struct smpzone_pager pager = smpzone_pager_for(transaction, check);
    uint8_t expected[ROW_SIZE_MAX];

    for (unsigned source = 0; source < recipe.base->groups; source++) {
        const uint8_t *row = NULL;
        size_t size = 0;

        if (check->known != NULL && !smpzone_row_differs(&recipe, &known, source)) {
            continue;
        }
        enum smpzone_status status = smpzone_fetch_row(&pager, source, &row, &size);
        if (status != SMPZONE_OK) {
            return status;
        }
        smpzone_recipe_row(&recipe, source, expected);
        if (size != SMPZONE_ROW_SIZE(recipe.base->groups) ||
            !smpzone_rows_agree(source, row, expected, size)) {
            return SMPZONE_E_VERIFY;
        }
    }
    return SMPZONE_OK;
}

/* An expander may hold an inside phy in group 1, whatever was loaded. */
static bool phy_agrees(const struct smpzone_check *check, uint8_t phy,
                       const struct smpzone_phy_report *found)
{
    const struct smpzone_view *view = check->expected;
    struct smpzone_phy_info expected = smpzone_view_phy(view, phy);
    bool enabled = smpzone_view_enabled(view);

    if (smpzone_view_is_inside(view, phy) && !view->saved) {
        expected.zone_group = found->info.zone_group;
    } else if (smpzone_view_is_inside(view, phy) && found->info.zone_group == SMPZONE_GROUP_OPEN) {
        view->plan->members[view->member].report.saved_open_link |=
            expected.zone_group != SMPZONE_GROUP_OPEN;
        expected.zone_group = SMPZONE_GROUP_OPEN;
    }
    return !found->link.vacant && smpzone_phy_info_equal(&found->info, &expected) &&
           (found->enabled == enabled || (check->type == SMPZONE_REPORT_SHADOW && enabled));
}

/* Zoning enabled has no report of its own: it comes with every phy. */
static enum smpzone_status verify_phys(struct smpzone_transaction *transaction,
                                       const struct smpzone_check *check)
{
    const struct smpzone_view *view = check->expected;
    struct smpzone_pager pager = smpzone_pager_for(transaction, check);
    bool enabled_known =
        check->known != NULL && smpzone_view_enabled(check->known) == smpzone_view_enabled(view);

    FOR_EACH_PHY (view->plan, view->member, place) {
        struct smpzone_phy_report found;

        if (smpzone_link_at(view->plan->members, place)->vacant ||
            (check->known != NULL && enabled_known &&
             !smpzone_phy_differs(view, check->known, place.phy))) {
            continue;
        }
        enum smpzone_status status = smpzone_fetch_phy(&pager, place.phy, &found);
        if (status != SMPZONE_OK || !phy_agrees(check, place.phy, &found)) {
            return status != SMPZONE_OK ? status : SMPZONE_E_VERIFY;
        }
        enabled_known = true;
    }
    return SMPZONE_OK;
}

enum smpzone_status smpzone_verify(struct smpzone_transaction *transaction,
                                   const struct smpzone_check *check)
{
    enum smpzone_status status = smpzone_verify_table(transaction, check);

    return status == SMPZONE_OK ? verify_phys(transaction, check) : status;
}
