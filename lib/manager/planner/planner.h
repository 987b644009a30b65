/* The planner: it gives a plan's steps in their order, and the values of each. It sends no frame.
 */
#ifndef SMPZONE_MANAGER_PLANNER_H
#define SMPZONE_MANAGER_PLANNER_H

#include "manager/planner/loans.h"
#include "manager/planner/stages.h"
#include "manager/script.h"

struct smpzone_planner {
    struct smpzone_plan plan;
    struct smpzone_cohorts cohorts; /* of the tree last looked at */
    int first_turn;
    int last_turn;
};

/* planner.c */

/* There is at least one member. SMPZONE_E_UNSAFE, in its report too, if one cannot be got to. */
enum smpzone_status smpzone_make_plan(struct smpzone_planner *planner,
                                      struct smpzone_member *members, size_t count,
                                      bool resets_links);
/* It holds until a view of another tree's member is made. */
struct smpzone_view smpzone_view_of(struct smpzone_planner *planner, size_t member, unsigned stage,
                                    bool saved);
/* The stage to which a member goes back from one that it has activated. */
uint8_t smpzone_stage_before(const struct smpzone_plan *plan, size_t member, unsigned stage);
struct smpzone_script smpzone_script_of(struct smpzone_planner *planner);

/* open_way.c */

/* Changes `wanted`, which the members point to. Returns as smpzone_manager_open_way(). */
enum smpzone_status smpzone_plan_way(const struct smpzone_plan *plan, struct smpzone_place link,
                                     const struct smpzone_pool *pool,
                                     struct smpzone_zoning *wanted);

/* rounds.c */

/* See smpzone_script::next_step. */
bool smpzone_next_step(const struct smpzone_planner *planner, struct smpzone_plan_step *step);
/* Whether a link that has left still closes the way to the member in that round. */
bool smpzone_is_shut_off(const struct smpzone_planner *planner, size_t round, size_t member);

/* The orders in which touched members are taken. */
enum smpzone_order {
    BY_ADDRESS,     /* every manager locks so, and so no two can each hold what the other needs */
    FARTHEST_FIRST, /* a change near this host may cut the path to those behind */
    NEAREST_FIRST
};

/* The member after `previous`. The plan's count stands before the first and after the last. */
size_t smpzone_next_member(const struct smpzone_plan *plan, enum smpzone_order order,
                           size_t previous);

#define FOR_EACH_IN_ORDER(plan, order, index)                                                      \
    for (size_t index = smpzone_next_member(plan, order, (plan)->count); (index) != (plan)->count; \
         (index) = smpzone_next_member(plan, order, index))

#endif
