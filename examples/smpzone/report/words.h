/* Words that several reports share. They go by the wanted values, which are at first the current.
 */
#ifndef TOOL_REPORT_WORDS_H
#define TOOL_REPORT_WORDS_H

#include "common/memory.h"
#include "common/notation.h"
#include "common/places.h"
#include "common/words.h"
#include "report/page.h"

/* Whether each disk gets a line: under --verbose, or where there are only a few. */
bool lists_each_disk(const struct page *page, const struct smpzone_overview *view);

const struct smpzone_phy_link *link_at(const struct smpzone_overview *view,
                                       struct smpzone_place place);
bool reaches(const struct smpzone_overview_host *host, enum smpzone_moment moment,
             struct smpzone_place target);
bool is_ours(const struct smpzone_overview *view, uint64_t address);
bool is_zoned(const struct smpzone_overview *view, struct smpzone_place place);
uint8_t group_at(const struct smpzone_overview *view, struct smpzone_place place);
/* The name of the phy's group, or "not zoned". Phys of one zone give the same pointer. */
const char *zone_at(const struct smpzone_overview *view, struct smpzone_place place);
/* As device_kind(), but it knows a disabled phy from an empty one. */
const char *phy_kind(const struct smpzone_phy_link *link);
/* As phy_kind() and is_disk(), but they know a tape drive or a changer if this host has it. */
const char *kind_at(const struct smpzone_overview *view, struct smpzone_place place);
bool is_disk_at(const struct smpzone_overview *view, struct smpzone_place place);

/* Like "disks (group 9, persistent)". */
struct sentence describe_info(const char *const *names, const struct smpzone_phy_info *info);
/* Like "0x...  /dev/bsg/expander-0:0  VENDOR PRODUCT REVISION". */
struct sentence describe_expander(const char *address, const char *path, const char *vendor,
                                  const char *product, const char *revision);
struct sentence describe_node(const struct smpzone_bsg_node *node);
/* Like "phys 16-19", and whose if there are several expanders: the port that `place` is in. */
void describe_port(struct phrase *phrase, const struct smpzone_overview *view,
                   struct smpzone_place place);
/*
 * Whether the phy is the unused side of a bay that holds a disk, and adds nothing to what the other
 * side says. In another zone it does: a SAS disk's second port may only be down.
 */
bool is_unused_side(const struct smpzone_overview *view, struct smpzone_place place);
/* This host's name for a unit of the device there, if it has it; else NULL. */
const struct smpzone_overview_disk *disk_at(const struct smpzone_overview *view,
                                            struct smpzone_place place);
/* Whether they are units of one device, as one port of this host sees it. */
bool are_siblings(const struct smpzone_overview_disk *a, const struct smpzone_overview_disk *b);

#endif
