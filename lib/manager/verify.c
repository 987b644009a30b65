/* Reading values back, and comparing them as they arrive. */
#include "manager/transaction.h"

#include <string.h>

static enum smpzone_status verify_table(struct smpzone_pager *pager,
                                        const struct smpzone_check *check)
{
    const struct smpzone_table *table = &check->expected->table;
    uint8_t expected[SMPZONE_ROW_SIZE(SMPZONE_GROUPS_MAX)];

    for (unsigned source = 0; source < table->groups; source++) {
        const uint8_t *row = NULL;
        size_t size = 0;

        if (check->known != NULL && smpzone_table_row_equal(table, &check->known->table, source)) {
            continue;
        }
        enum smpzone_status status = smpzone_fetch_row(pager, source, &row, &size);
        if (status != SMPZONE_OK) {
            return status;
        }
        (void)smpzone_table_get_row(table, source, expected, sizeof expected);
        if (size != SMPZONE_ROW_SIZE(table->groups) || memcmp(row, expected, size) != 0) {
            return SMPZONE_E_VERIFY;
        }
    }
    return SMPZONE_OK;
}

/* Zoning enabled has no report of its own: it comes with every phy. */
static enum smpzone_status verify_phys(struct smpzone_pager *pager,
                                       const struct smpzone_snapshot *before,
                                       const struct smpzone_check *check)
{
    const struct smpzone_zoning *expected = check->expected;
    bool enabled_known = check->known != NULL && check->known->enabled == expected->enabled;

    for (uint8_t phy = 0; phy < before->general.number_of_phys; phy++) {
        struct smpzone_phy_view view;

        if (before->links[phy].vacant ||
            (check->known != NULL && enabled_known &&
             smpzone_phy_info_equal(&expected->phys[phy], &check->known->phys[phy]))) {
            continue;
        }
        enum smpzone_status status = smpzone_fetch_phy(pager, phy, &view);
        if (status != SMPZONE_OK) {
            return status;
        }
        if (view.link.vacant || view.enabled != expected->enabled ||
            !smpzone_phy_info_equal(&view.info, &expected->phys[phy])) {
            return SMPZONE_E_VERIFY;
        }
        enabled_known = true;
    }
    return SMPZONE_OK;
}

enum smpzone_status smpzone_verify(const struct smpzone_member *member,
                                   const struct smpzone_check *check)
{
    struct smpzone_pager pager = {
        .client = member->client,
        .change_count = check->change_count,
        .type = (uint8_t)check->type,
    };
    enum smpzone_status status = verify_table(&pager, check);

    return status == SMPZONE_OK ? verify_phys(&pager, member->before, check) : status;
}
