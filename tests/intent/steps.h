/*
 * The steps of a history. Each makes sense whatever came before it, so any can be left out, and 0
 * is the plainest value of each choice.
 */
#ifndef INTENT_STEPS_H
#define INTENT_STEPS_H

#include "board.h"

#define CHOICES 5U

/* A step reduces each of its choices to the range that it needs. */
typedef void step_function(const uint8_t choices[CHOICES]);

/* hosts.c */
step_function host_applies_plan, host_loads_phy, host_loads_pair, host_loads_enabled,
    host_activates, host_unlocks, host_falls_silent, host_changes_password;

/* console.c */
step_function console_sets_profile, console_sets_password, console_breaks_lock,
    console_switches_veto, console_reloads, console_reduces_functionality, console_resets_all;

/* plugs.c */
step_function device_is_plugged, neighbour_restarts, link_is_reset, link_goes_down;
/* Only moves the cable. Returns its phy. */
uint8_t move_cable(uint8_t phy_choice, uint8_t device_choice);

/* power.c */
step_function power_cycles, restarts_warm, restarts_without_import, resets_softly;

/* faults.c */
step_function power_will_fail, storage_will_fail, storage_is_damaged, board_changes;

#endif
