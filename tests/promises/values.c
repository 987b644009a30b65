#include "values.h"

#include "smpzone-sim/fabric/paths.h"

/* The policies pin low numbers, and so are those that new zones get. Borrowing is from the top. */
#define FIRST_BORROWED 64U

struct rows {
    unsigned count;
    uint8_t bytes[SMPZONE_GROUPS_MAX * SMPZONE_ROW_SIZE(SMPZONE_GROUPS_MAX)];
};

static void get_rows(const struct expander *expander, enum smpzone_report_type type,
                     struct rows *rows)
{
    rows->count = expander->config.zone_groups;
    (void)smpzone_expander_get_rows(expander->zoning, type, 0, rows->count, rows->bytes,
                                    sizeof rows->bytes);
}

static uint64_t digest_phy(const struct smpzone_phy_state *state)
{
    const struct smpzone_phy_info *info = &state->info;

    return (info->zone_group * 16U) + (state->inside_zpsds ? 8U : 0U) +
           (info->requested_inside_zpsds ? 4U : 0U) + (info->inside_zpsds_persistent ? 2U : 0U) +
           (info->zone_group_persistent ? 1U : 0U);
}

static uint64_t digest_one(uint64_t digest, const struct expander *expander,
                           enum smpzone_report_type type)
{
    struct smpzone_phy_state state;
    struct rows rows;

    get_rows(expander, type, &rows);
    for (size_t i = 0; i < rows.count * (size_t)SMPZONE_ROW_SIZE(rows.count); i++) {
        digest = mix(digest + rows.bytes[i] + 1);
    }
    for (uint8_t phy = 0; phy < expander->phy_count; phy++) {
        (void)smpzone_expander_get_phy(expander->zoning, type, phy, &state);
        digest = mix(digest + digest_phy(&state) + 1);
    }
    return digest;
}

uint64_t digest_values(const struct domain *domain)
{
    uint64_t digest = find_enabled(domain);

    for (size_t i = 0; i < domain->expander_count; i++) {
        digest = digest_one(digest, &domain->expanders[i], SMPZONE_REPORT_CURRENT);
        digest = digest_one(digest, &domain->expanders[i], SMPZONE_REPORT_SAVED);
    }
    return digest;
}

unsigned find_enabled(const struct domain *domain)
{
    unsigned set = 0;

    for (size_t i = 0; i < domain->expander_count; i++) {
        set |= zoning_state(&domain->expanders[i]).zoning_enabled ? 1U << i : 0U;
    }
    return set;
}

unsigned find_entered_by_boundary(const struct domain *domain)
{
    unsigned set = 0;

    for (size_t i = 1; i < domain->expander_count; i++) {
        set |= phy_state(&domain->expanders[i], UPLINK).inside_zpsds ? 0U : 1U << i;
    }
    return set & find_enabled(domain);
}

/* An unused group has access to group 1 alone, which is in the last byte of its row. */
static bool has_borrowed_row(const struct expander *expander)
{
    struct rows rows;

    get_rows(expander, SMPZONE_REPORT_CURRENT, &rows);
    size_t size = SMPZONE_ROW_SIZE(rows.count);
    for (size_t i = FIRST_BORROWED * size; i < rows.count * size; i++) {
        if (rows.bytes[i] != (i % size == size - 1 ? 1U << SMPZONE_GROUP_OPEN : 0U)) {
            return true;
        }
    }
    return false;
}

static bool has_borrowed_phy(const struct expander *expander)
{
    for (uint8_t phy = 0; phy < expander->phy_count; phy++) {
        if (phy_state(expander, phy).info.zone_group >= FIRST_BORROWED) {
            return true;
        }
    }
    return false;
}

unsigned find_borrowers(const struct domain *domain)
{
    unsigned set = 0;

    for (size_t i = 0; i < domain->expander_count; i++) {
        const struct expander *expander = &domain->expanders[i];

        set |= has_borrowed_phy(expander) || has_borrowed_row(expander) ? 1U << i : 0U;
    }
    return set;
}
