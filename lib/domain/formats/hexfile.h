/* smp_utils' files: permission rows (permf) and zone phy descriptors (pconf). */
#ifndef DOMAIN_FORMATS_HEXFILE_H
#define DOMAIN_FORMATS_HEXFILE_H

#include <smpzone/manager.h>

#include "common/notation.h"
#include "common/phrase.h"

struct permf {
    const char *file;
    size_t ignored_line;  /* the first that holds an option for smp_utils, or 0 */
    size_t disputed_line; /* the first row that smp_utils would give to another group, or 0 */
    unsigned our_source;
    unsigned their_source;
    size_t row_size; /* 16 or 32 */
    size_t count;
    struct permf_row {
        uint8_t bytes[SMPZONE_ROW_SIZE(SMPZONE_GROUPS_MAX)];
        unsigned source;
        size_t line;
    } * rows;
};

struct pconf {
    const char *file;
    size_t ignored_line;
    struct smpzone_phy_info phys[UINT8_MAX + 1];
    size_t lines[UINT8_MAX + 1]; /* 0 for a phy that is not listed */
};

/* These cut `text` up. Release a permf's rows whether or not it succeeds. */
bool permf_parse(struct permf *permf, struct heap *heap, const char *file, char *text,
                 struct problem *problem);
bool pconf_parse(struct pconf *pconf, struct heap *heap, const char *file, char *text,
                 struct problem *problem);

/* Lay a file over `wanted`, as the expander would load it. */
bool permf_overlay(const struct permf *permf, const struct smpzone_snapshot *snapshot,
                   struct smpzone_zoning *wanted, struct problem *problem);
bool pconf_overlay(const struct pconf *pconf, const struct smpzone_snapshot *snapshot,
                   struct smpzone_zoning *wanted, struct problem *problem);

void permf_write(struct phrase *out, const struct smpzone_snapshot *snapshot);
void pconf_write(struct phrase *out, const struct smpzone_snapshot *snapshot);

#endif
