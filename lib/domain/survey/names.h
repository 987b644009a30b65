/* What to call groups in front of people. */
#ifndef DOMAIN_SURVEY_NAMES_H
#define DOMAIN_SURVEY_NAMES_H

#include "common/words.h"
#include "domain/survey/survey.h"

struct group_names {
    struct name of[SMPZONE_GROUPS_MAX];
};

/* Names each group for its members, like "disks-9". */
void name_groups(const struct survey *survey, enum smpzone_moment moment,
                 struct group_names *names);
#endif
