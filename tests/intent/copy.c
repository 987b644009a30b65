/* Hardware acts on what it was last programmed with, so a change with no callback does not count.
 */
#include "board.h"

#include <string.h>

#define ROWS 32U /* enough for every group that the table is ever told of */

static struct copy {
    uint8_t rows[ROWS * SMPZONE_ROW_SIZE(SMPZONE_GROUPS_MAX)];
    struct smpzone_phy_state phys[PHYS_MOST];
    bool enabled;
    bool locked;
} copy;

static void read_phy(struct copy *into, uint8_t phy)
{
    (void)smpzone_expander_get_phy(board.expander, SMPZONE_REPORT_CURRENT, phy, &into->phys[phy]);
}

static void read_all(struct copy *into)
{
    memset(into, 0, sizeof *into);
    (void)smpzone_expander_get_rows(board.expander, SMPZONE_REPORT_CURRENT, 0, ROWS, into->rows,
                                    sizeof into->rows);
    for (uint8_t phy = 0; phy < (uint8_t)board.phys; phy++) {
        read_phy(into, phy);
    }
    into->enabled = board_state().zoning_enabled;
    into->locked = board_state().zone_locked;
}

void copy_all(void)
{
    read_all(&copy);
}

void copy_phy(uint8_t phy)
{
    read_phy(&copy, phy);
}

void copy_lock(void)
{
    copy.locked = board_state().zone_locked;
}

const char *copy_check(void)
{
    struct copy now;

    read_all(&now);
    if (now.enabled != copy.enabled || memcmp(now.rows, copy.rows, sizeof now.rows) != 0) {
        return "the zoning changed with no callback";
    }
    for (unsigned phy = 0; phy < board.phys; phy++) {
        if (now.phys[phy].effective_group != copy.phys[phy].effective_group ||
            now.phys[phy].inside_zpsds != copy.phys[phy].inside_zpsds) {
            return "a phy changed with no callback";
        }
    }
    return now.locked != copy.locked ? "the lock changed with no callback" : NULL;
}
