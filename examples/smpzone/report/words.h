/* Words that several reports share. They go by the wanted values, which are at first the current.
 */
#ifndef TOOL_REPORT_WORDS_H
#define TOOL_REPORT_WORDS_H

#include "domain/survey/access.h"
#include "domain/survey/names.h"
#include "report/page.h"

/* What the reports are made from. */
struct view {
    const struct survey *survey;
    const struct access *access;
    const struct group_names *names;
};

/* Whether each disk gets a line: under --verbose, or where there are only a few. */
bool lists_each_disk(const struct page *page, const struct access *access);

bool is_zoned(const struct survey *survey, struct smpzone_place place);
uint8_t group_at(const struct survey *survey, struct smpzone_place place);
/* The name of the phy's group, or "not zoned". Phys of one zone give the same pointer. */
const char *zone_at(const struct view *view, struct smpzone_place place);
/* As device_kind(), but it knows a disabled phy from an empty one. */
const char *phy_kind(const struct smpzone_phy_link *link);

/* Like "0x...  /dev/bsg/expander-0:0  VENDOR PRODUCT REVISION". */
struct sentence describe_node(const struct smpzone_bsg_node *node);
/* Like "phys 16-19", and whose if there are several expanders: the port that `place` is in. */
void describe_port(struct phrase *phrase, const struct survey *survey, struct smpzone_place place);
/* This host's name for the disk there, if it has it; else NULL. */
const struct local_disk *disk_at(const struct survey *survey, struct smpzone_place place);

#endif
