/* Counts the link resets at which each rule about groups made a difference. */
#ifndef REFERENCE_TALLY_LINKS_H
#define REFERENCE_TALLY_LINKS_H

#include "model/reference.h"

struct phy_snapshot {
    struct ref_link link;
    struct ref_phy_info current;
    struct ref_phy_info shadow;
};

struct phy_snapshot snapshot_phy(const struct ref_expander *model, unsigned phy);

/* The model has just taken a link reset on `phy`. */
void tally_link_reset(const struct ref_expander *model, unsigned phy,
                      const struct phy_snapshot *before);

/* Prints the counts. False unless every case has come up under every set of rules. */
bool reached_link_rules(void);

#endif
