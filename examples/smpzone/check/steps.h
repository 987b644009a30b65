/* What rules do on the way to their point. A step that does not work skips the rule. */
#ifndef TOOL_CHECK_STEPS_H
#define TOOL_CHECK_STEPS_H

#include "check/spares.h"

#define LOCK_LIMIT_USUAL 300U /* 30 s, after which a check that was killed lets go */

/* Loads that change nothing that matters, even if they come into force. */

/* The spare group's row, with access to the next. */
struct request load_of_pair(struct probe *probe, unsigned save);
/* The spare phy, in the spare group. */
struct request load_of_spare_phy(struct probe *probe, unsigned flags, unsigned save);
/* Some phy, as it was found. */
struct request load_of_same_phy(struct probe *probe, unsigned save);
/* The spare group's row, as it was found. */
struct request load_of_same_row(struct probe *probe, unsigned save);
/* Zoning enabled, as it was found. */
struct request load_of_same_enabled(struct probe *probe, unsigned save);

struct phy_values found_values(const struct probe *probe, unsigned phy);
/* Whether the first of the spare groups reaches the second. */
bool pair_is_allowed(struct probe *probe, unsigned type);
/* Not the expander's change count, nor 0, nor one that it will soon have. */
unsigned stale_change_count(struct probe *probe);

/* The groups that this host may be in: those of its phys if it is attached here, or else all. */
struct row host_groups(const struct probe *probe);

void step_be_unlocked(struct probe *probe);
void step_lock(struct probe *probe);
/* Judged by the outcome, since a driver may send the request twice. */
void step_unlock(struct probe *probe);
/* Sends a load of phys. In 2006 that would act at once without the lock, so it looks first. */
struct reply step_send_phys(struct probe *probe, struct request request);
void step_load_phys(struct probe *probe, struct request request);
/* Loads the phys that are `chosen`, with `values` or, if that is NULL, as they were found. */
void step_load_many_phys(struct probe *probe, const bool *chosen, const struct phy_values *values,
                         unsigned save);

/*
 * Locks, and sees to it that an activate will change nothing but what the rule then loads. Every
 * rule that activates or saves starts here, and is skipped if the expander keeps zoning.
 */
void step_prepare_to_activate(struct probe *probe);
void step_activate(struct probe *probe);
/* Its second half, for a rule that activates in another way. */
void step_await_activation(struct probe *probe);
/* Prepares, and enables zoning if it is not, with every phy in one group that reaches itself. */
void step_prepare_zoned(struct probe *probe);
/* All of that but the load and the activate that enable it. */
void step_prepare_to_enable(struct probe *probe);

#endif
