/* What rules may change on an expander without changing who reaches which disk. */
#ifndef TOOL_CHECK_SPARES_H
#define TOOL_CHECK_SPARES_H

#include "check/state.h"

struct spares {
    unsigned group;   /* this and the next have no phys and no rights; 0 if there are no such two */
    unsigned phy;     /* whose group does not matter, or NO_PHY */
    unsigned disk;    /* the phy of a SAS disk, which keeps its group over a reset; or NO_PHY */
    unsigned any_phy; /* the first that is not vacant, or NO_PHY */
};

struct spares spares_choose(const struct state *state, bool keeps_zoning);

/* Each skips the rule if there is none. */
unsigned spare_group(struct probe *probe);
unsigned spare_phy(struct probe *probe);
unsigned spare_disk(struct probe *probe);
unsigned some_phy(struct probe *probe);

#endif
