/* What a policy or a backup names, and is not among the expanders that are being configured. */
#ifndef DOMAIN_POLICY_ABSENCES_H
#define DOMAIN_POLICY_ABSENCES_H

#include "domain/policy/policy.h"
#include "domain/survey/survey.h"

enum absence_kind {
    ABSENT_DEVICE,  /* the one at `address` */
    ABSENT_PATH,    /* a disk of this host's */
    ABSENT_DISKS,   /* those of slots `numbers`, which only the kernel can tell the phys of */
    ABSENT_SLOTS,   /* `numbers`, of the enclosure `address`, or of any if that is 0 */
    ABSENT_EXPANDER /* the one at `address`, with its phys `numbers` */
};

struct absence {
    enum absence_kind kind;
    uint64_t address;
    struct phy_list numbers;
    const struct zone *zone; /* NULL for a backup's */
    bool has_phys;           /* its zone has kept enough empty phys for all that it awaits */
};

/* With only its heap set it has none. Release `all`. */
struct absences {
    struct heap *heap;
    struct absence *all;
    size_t count;
};

void absences_add(struct absences *absences, const struct absence *absence);

/* Whether it may come back on a phy that is empty now. A shelf brings its own. */
static inline bool may_fill_a_phy(const struct absence *absence)
{
    return absence->kind != ABSENT_SLOTS && absence->kind != ABSENT_EXPANDER;
}

/* Whether it is found after all, on an expander that is only read. */
bool is_in_sight(const struct survey *survey, const struct absence *absence);
/* Like "the device 0x... of the zone "db"". */
struct sentence describe_absence(const struct absence *absence);

#endif
