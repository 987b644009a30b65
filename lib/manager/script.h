/* A plan as data: its steps, and the values that they put in force. It is all that the checker
 * sees. */
#ifndef SMPZONE_MANAGER_SCRIPT_H
#define SMPZONE_MANAGER_SCRIPT_H

#include "manager/routing/groups.h"

/* One member's current or saved values at one stage. Stage 0 is its snapshot. */
struct smpzone_values_id {
    size_t member;
    uint8_t stage;
    bool saved;
};

struct smpzone_script {
    /*
     * Moves `step` on to the next, or returns false after the last. From a step that is all zero
     * but for its round, it finds the first at or after that round.
     */
    bool (*next_step)(void *context, struct smpzone_plan_step *step);
    bool (*is_enabled)(void *context, struct smpzone_values_id values);
    struct smpzone_phy_info (*phy)(void *context, struct smpzone_values_id values, uint8_t phy);
    struct smpzone_groups (*row)(void *context, struct smpzone_values_id values, unsigned source);
    void *context;
};

#endif
