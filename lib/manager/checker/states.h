/*
 * The states that a domain may be in, once some of a plan's steps have been sent.
 *
 * A member that has activated in the present round may hold its new values or still its old ones:
 * the frame may have been lost, or the step taken back. So these states include every one that
 * walking back passes through.
 */
#ifndef SMPZONE_MANAGER_STATES_H
#define SMPZONE_MANAGER_STATES_H

#include "manager/routing/route.h"
#include "manager/script.h"

struct smpzone_states {
    struct smpzone_member *members;
    const struct smpzone_trees *trees;
    const struct smpzone_script *script;
    enum smpzone_trigger trigger; /* what may happen besides the steps */
    bool at_start;                /* the steps so far are left out */
    bool by_lowest_lanes;         /* connections take no other */
};

/* It holds for as long as `states` does. */
struct smpzone_world smpzone_world_of(const struct smpzone_states *states);

void smpzone_forget_steps(const struct smpzone_states *states);
void smpzone_await_saves(const struct smpzone_states *states);
void smpzone_take_step(const struct smpzone_states *states, const struct smpzone_plan_step *step);
/* Every step of the round has taken effect. */
void smpzone_end_round(const struct smpzone_states *states);

#endif
