/* Reading values back, and comparing them as they arrive. */
#include "manager/executor/executor.h"

struct smpzone_pager smpzone_pager_for(struct smpzone_transaction *transaction,
                                       const struct smpzone_reading *reading)
{
    return (struct smpzone_pager){
        .line = smpzone_line_to(transaction, reading->expected->member),
        .change_count = reading->change_count,
        .type = (uint8_t)reading->type,
        .savable = smpzone_member_of(reading->expected)->before->general.saving_supported,
    };
}

enum smpzone_status smpzone_verify_table(struct smpzone_transaction *transaction,
                                         const struct smpzone_reading *reading)
{
    unsigned groups = smpzone_view_groups(reading->expected);
    struct smpzone_pager pager = smpzone_pager_for(transaction, reading);

    for (unsigned source = 0; source < groups; source++) {
        struct smpzone_groups found = {{0}};
        const uint8_t *row = NULL;
        size_t size = 0;

        if (reading->known != NULL &&
            !smpzone_row_differs(reading->expected, reading->known, source)) {
            continue;
        }
        enum smpzone_status status = smpzone_fetch_row(&pager, source, &row, &size);
        if (status != SMPZONE_OK || size != SMPZONE_ROW_SIZE(groups)) {
            return status != SMPZONE_OK ? status : SMPZONE_E_VERIFY;
        }
        const struct smpzone_groups expected = smpzone_view_row(reading->expected, source);
        smpzone_row_from_wire(found.words, groups, row);
        if (!smpzone_rows_agree(source, &found, &expected, groups)) {
            return SMPZONE_E_VERIFY;
        }
    }
    return SMPZONE_OK;
}

/* An expander may hold an inside phy in group 1, whatever was loaded, and so save it there too. */
static bool has_saved_open_link(const struct smpzone_view *view, uint8_t phy,
                                const struct smpzone_phy_report *found)
{
    return view->saved && smpzone_view_is_inside(view, phy) &&
           found->info.zone_group == SMPZONE_GROUP_OPEN &&
           smpzone_view_phy(view, phy).zone_group != SMPZONE_GROUP_OPEN;
}

static bool phy_agrees(const struct smpzone_reading *reading, uint8_t phy,
                       const struct smpzone_phy_report *found)
{
    const struct smpzone_view *view = reading->expected;
    struct smpzone_phy_info expected = smpzone_view_phy(view, phy);
    bool enabled = smpzone_view_enabled(view);
    bool may_be_unreported = reading->type == SMPZONE_REPORT_SHADOW && enabled;

    if (view->saved ? has_saved_open_link(view, phy, found) : smpzone_view_is_inside(view, phy)) {
        expected.zone_group = found->info.zone_group;
    }
    return !found->link.vacant && smpzone_phy_info_equal(&found->info, &expected) &&
           (found->enabled == enabled || may_be_unreported);
}

/* Zoning enabled has no report of its own: it comes with every phy. */
static enum smpzone_status verify_phys(struct smpzone_transaction *transaction,
                                       const struct smpzone_reading *reading)
{
    const struct smpzone_view *view = reading->expected;
    struct smpzone_pager pager = smpzone_pager_for(transaction, reading);
    bool enabled_known = reading->known != NULL &&
                         smpzone_view_enabled(reading->known) == smpzone_view_enabled(view);

    FOR_EACH_PHY (view->plan, view->member, place) {
        struct smpzone_phy_report found;

        if (smpzone_link_at(view->plan->members, place)->vacant ||
            (reading->known != NULL && enabled_known &&
             !smpzone_phy_differs(view, reading->known, place.phy))) {
            continue;
        }
        enum smpzone_status status = smpzone_fetch_phy(&pager, place.phy, &found);
        if (status != SMPZONE_OK || !phy_agrees(reading, place.phy, &found)) {
            return status != SMPZONE_OK ? status : SMPZONE_E_VERIFY;
        }
        smpzone_member_at(transaction, view->member)->report.saved_open_link |=
            has_saved_open_link(view, place.phy, &found);
        enabled_known = true;
    }
    return SMPZONE_OK;
}

enum smpzone_status smpzone_verify(struct smpzone_transaction *transaction,
                                   const struct smpzone_reading *reading)
{
    enum smpzone_status status = smpzone_verify_table(transaction, reading);

    return status == SMPZONE_OK ? verify_phys(transaction, reading) : status;
}

/* The group of an inside phy proves nothing. */
bool smpzone_reading_tells(const struct smpzone_view *a, const struct smpzone_view *b)
{
    FOR_EACH_PHY (a->plan, a->member, place) {
        if (!smpzone_view_is_inside(b, place.phy) && smpzone_phy_differs(a, b, place.phy)) {
            return true;
        }
    }
    return (smpzone_view_changes(a, b) & ~(unsigned)SMPZONE_SETTING_PHYS) != 0;
}
