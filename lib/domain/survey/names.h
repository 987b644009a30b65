/* What to call devices and groups in front of people. */
#ifndef DOMAIN_SURVEY_NAMES_H
#define DOMAIN_SURVEY_NAMES_H

#include "domain/survey/survey.h"

struct name {
    char text[96];
};

struct sentence {
    char text[400];
};

struct group_names {
    struct name of[SMPZONE_GROUPS_MAX];
};

/* Text from a device, with all but printable ASCII as \xNN. */
struct name device_text(const char *bytes, size_t size);
/* Names each group for its members, like "disks-9". */
void name_groups(const struct survey *survey, enum smpzone_moment moment,
                 struct group_names *names);
/* Like "disks (group 9, persistent)". */
struct sentence describe_info(const struct group_names *names, const struct smpzone_phy_info *info);

#endif
