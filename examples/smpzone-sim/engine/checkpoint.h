/* Putting a running domain back as it was, in place. */
#ifndef SIM_ENGINE_CHECKPOINT_H
#define SIM_ENGINE_CHECKPOINT_H

#include "smpzone-sim/model/domain.h"

struct checkpoint;

/* Settles the domain, and copies all of its state. A state directory's files are no part of that.
 */
struct checkpoint *checkpoint_take(struct domain *domain);
/* Takes it anew, in the memory that it has. */
void checkpoint_retake(struct checkpoint *checkpoint);
/* Any number of times. Pointers into the domain stay good. */
void checkpoint_restore(const struct checkpoint *checkpoint);
/* It may be NULL, and may outlive its domain. */
void checkpoint_free(struct checkpoint *checkpoint);

#endif
