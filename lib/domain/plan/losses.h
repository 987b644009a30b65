/* What a plan does to this host's own disks. */
#ifndef DOMAIN_PLAN_LOSSES_H
#define DOMAIN_PLAN_LOSSES_H

#include "domain/plan/plan.h"
#include "domain/survey/warnings.h"

enum loss {
    LOSS_NONE,
    LOSS_POSSIBLE, /* it loses an expander that cannot be read, and the driver hides what is behind
                      it */
    LOSS_CERTAIN
};

/* Whether this host reaches the disk by this path now, and would not afterwards. */
enum loss plan_loses_disk(const struct plan *plan, const struct local_disk *disk);
/* Losing one that is or may be in use is a hazard, unless multipath is seen to have another path.
 */
void review_losses(const struct plan *plan, struct warnings *warnings);

#endif
