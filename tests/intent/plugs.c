/* What happens to the cables, and at their other ends. */
#include "steps.h"

enum {
    HOST_A,
    HOST_B,
    DISK,
    SATA_DISK,
    NEIGHBOUR,
    UNZONED_NEIGHBOUR,
    WARY_NEIGHBOUR,
    OTHER_NEIGHBOUR,
    OTHER_DISK,
    OTHER_SATA_DISK,
    DEVICES
};

static const struct device devices[DEVICES] = {
    [HOST_A] = {"host A", {.sas_address = 0xA}},
    [HOST_B] = {"host B", {.sas_address = 0xB}},
    [DISK] = {"a disk", {.sas_address = 0xD}},
    [SATA_DISK] = {"a SATA disk", {.sata = true}},
    [NEIGHBOUR] = {"the neighbour, zoned",
                   {.sas_address = 0xE,
                    .identify = {.requested_inside_zpsds = true, .inside_zpsds_persistent = true}}},
    [UNZONED_NEIGHBOUR] = {"the neighbour, unzoned", {.sas_address = 0xE}},
    [WARY_NEIGHBOUR] = {"the neighbour, zoned but not persistently",
                        {.sas_address = 0xE, .identify = {.requested_inside_zpsds = true}}},
    [OTHER_NEIGHBOUR] = {"another zoned expander",
                         {.sas_address = 0xF, .identify = {.requested_inside_zpsds = true}}},
    [OTHER_DISK] = {"another disk", {.sas_address = 0xC}},
    [OTHER_SATA_DISK] = {"a SATA disk that may be new",
                         {.sata = true, .sata_maybe_replaced = true}},
};

void plug_in_usual_devices(void)
{
    for (size_t phy = 0; phy <= PHY_NEIGHBOUR; phy++) {
        board.devices[phy] = &devices[phy];
    }
    board.devices[PHY_NEIGHBOUR + 1] = &devices[OTHER_NEIGHBOUR];
}

static bool is_inside(uint8_t phy)
{
    struct smpzone_phy_state state;

    (void)smpzone_expander_get_phy(board.expander, SMPZONE_REPORT_CURRENT, phy, &state);
    return state.inside_zpsds;
}

void reset_link(uint8_t phy)
{
    if (!board.phys_enabled || board.devices[phy] == NULL) {
        return;
    }
    const struct smpzone_attached *attached = &board.devices[phy]->attached;
    bool was_inside = is_inside(phy);

    if (smpzone_expander_link_reset(board.expander, phy, attached) != SMPZONE_OK) {
        board_fail("a link reset was refused");
    }
    intent_link_reset(phy, attached);
    if (is_inside(phy) != was_inside) {
        say("      phy %u is now %s", phy, was_inside ? "outside" : "inside");
        tally(!was_inside                    ? LINK_WENT_INSIDE
              : board_state().zoning_enabled ? LINK_FELL_OUT
                                             : LINK_FELL_OUT_UNZONED);
    }
    if (board.imported && board_state().loading) {
        tally(CABLE_MOVED_BEFORE_LOADED);
    }
}

uint8_t move_cable(uint8_t phy_choice, uint8_t device_choice)
{
    uint8_t phy = (uint8_t)(phy_choice % board.phys);

    board.devices[phy] = &devices[device_choice % DEVICES];
    say("phy %u is cabled to %s", phy, board.devices[phy]->name);
    return phy;
}

void device_is_plugged(const uint8_t choices[CHOICES])
{
    reset_link(move_cable(choices[0], choices[1]));
}

void neighbour_restarts(const uint8_t choices[CHOICES])
{
    reset_link(move_cable(PHY_NEIGHBOUR, (uint8_t)(NEIGHBOUR + choices[0] % 3)));
}

void link_is_reset(const uint8_t choices[CHOICES])
{
    uint8_t phy = (uint8_t)(choices[0] % board.phys);

    say("the link on phy %u is reset", phy);
    reset_link(phy);
}

void link_goes_down(const uint8_t choices[CHOICES])
{
    uint8_t phy = (uint8_t)(choices[0] % board.phys);
    bool disabled = choices[1] % 2 == 1;

    if (board.phys_enabled) {
        say("phy %u %s", phy, disabled ? "is disabled" : "loses its link");
        (void)(disabled ? smpzone_expander_phy_disabled(board.expander, phy)
                        : smpzone_expander_link_lost(board.expander, phy));
        intent_link_lost(phy, disabled);
    }
}
