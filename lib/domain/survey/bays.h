/* Enclosures and their bays, and which two ports are one disk. */
#ifndef DOMAIN_SURVEY_BAYS_H
#define DOMAIN_SURVEY_BAYS_H

#include "domain/survey/survey.h"

/* Its ENCLOSURE LOGICAL IDENTIFIER, or its own address if that does not tell its bays apart. */
uint64_t enclosure_of(const struct expander_info *expander);
/* They are if they say so, or if a disk has a port on each. */
bool in_one_enclosure(const struct expander_info *a, const struct expander_info *b);
bool has_bays(const struct expander_info *expander);

/* Notes the serials. Drops slot numbers that mean nothing, and takes the kernel's if none is left.
 */
void settle_bays(struct expander_info *expander, const struct local_disks *disks);
/* After that, for all, once their domains are known: sets `bays_are_its_own`. */
void settle_enclosures(struct survey *survey);

/* From the least sure to the most. */
enum pairing {
    PAIRED_NOT,
    PAIRED_BY_PLACE, /* a guess: neither name nor slot is known, but two domains are built alike */
    PAIRED_BY_SLOT,
    PAIRED_BY_NAME
};

/*
 * Whether `other`, which may be the same expander, has the other port of the disk on `phy`, and if
 * so on which of its phys. `cabled` says that the two are in one domain.
 */
enum pairing find_other_port(const struct expander_info *expander, uint8_t phy,
                             const struct expander_info *other, bool cabled, uint8_t *other_phy);
/* Whether another expander that was read has the other port of this disk, or of this empty bay. */
bool other_module_is_seen(const struct survey *survey, struct smpzone_place place);

#endif
