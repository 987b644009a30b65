/* What empty_phys.c has found out, for inquiry.c to warn of. */
#ifndef DOMAIN_POLICY_INQUIRY_H
#define DOMAIN_POLICY_INQUIRY_H

#include "domain/policy/placement.h"

struct inquiry {
    struct placement *placement;
    const struct survey *survey;
    struct smpzone_zoning *own;          /* each chosen expander's current values, with no loans */
    struct smpzone_table table;          /* the policy's */
    size_t usual_width;                  /* of a host's port, up to one connector's */
    size_t lanes_down[SMPZONE_PHYS_MAX]; /* of each named port of the expander in hand */
    bool hosts_span_domains;             /* some host has one address on two IO modules */
    bool has_spare_places[ZONES_MAX];    /* it has kept phys for more devices than it misses */
    struct places left_out;              /* they lose their group */
    struct places doubtful;              /* those of them that may be lanes of a host's port */
};

static inline struct zone_class **class_at(const struct inquiry *inquiry,
                                           struct smpzone_place place)
{
    return &inquiry->placement->phys[place.member].of[place.phy];
}

static inline enum basis *basis_at(const struct inquiry *inquiry, struct smpzone_place place)
{
    return &inquiry->placement->phys[place.member].basis[place.phy];
}

static inline const struct smpzone_phy_info *info_at(const struct inquiry *inquiry,
                                                     struct smpzone_place place)
{
    return &inquiry->own[place.member].phys[place.phy];
}

static inline bool is_inferred(enum basis basis)
{
    return basis == BASIS_LANE || basis == BASIS_AWAITED;
}

size_t width_at(const struct survey *survey, struct smpzone_place place);
/* The first phy of a port that the policy names by its address, and that may have more lanes. */
bool is_named_port(const struct inquiry *inquiry, struct smpzone_place place);
/* The width that a named port surely has: that of the widest in its class. No cable has 3 lanes. */
size_t whole_width(const struct inquiry *inquiry, struct smpzone_place port);
/*
 * Whether the class's group stood for it on this expander already. A module that was zoned
 * elsewhere may use that number for something else.
 */
bool had_its_group(const struct inquiry *inquiry, const struct zone_class *members, size_t member);

/* Names the phys that were kept, and makes a hazard of each doubt. Frees the inquiry's places. */
void review_inquiry(struct inquiry *inquiry, struct warnings *warnings);

#endif
