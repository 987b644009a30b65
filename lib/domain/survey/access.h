/* Who reaches whom, before and after a plan. */
#ifndef DOMAIN_SURVEY_ACCESS_H
#define DOMAIN_SURVEY_ACCESS_H

#include "common/places.h"
#include "domain/survey/survey.h"

struct host_access {
    uint64_t address;
    struct smpzone_place place;     /* its first phy */
    struct smpzone_reach *reach[2]; /* by moment, and then by member; over all of its ports */
};

struct access {
    enum smpzone_moment shown; /* that the grid and the JSON go by */
    struct host_access *hosts;
    size_t count;
    struct smpzone_place *targets; /* the first phy of each disk and enclosure */
    size_t target_count;
    struct places blind; /* and of each link to an expander that could not be read */
};

void access_compute(const struct survey *survey, enum smpzone_moment shown, struct access *access);
void access_free(struct access *access);
bool access_reaches(const struct host_access *host, enum smpzone_moment moment,
                    struct smpzone_place target);

/* Whether any host gains or loses anything. */
bool access_changes(const struct access *access);

#endif
