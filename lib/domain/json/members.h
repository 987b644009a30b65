/* Writing a zone's members: as phys, or in words that outlast the expander. */
#ifndef DOMAIN_JSON_MEMBERS_H
#define DOMAIN_JSON_MEMBERS_H

#include "common/put.h"
#include "domain/survey/survey.h"

/* How members are written. */
struct wording {
    bool
        by_address; /* each list of phys says whose it is, as a host with several expanders needs */
    bool portable;  /* `slots` and `devices`, wherever they stand for the same phys */
};

/* Of one expander, by phy. */
struct membership {
    bool has[SMPZONE_PHYS_MAX];
};

/* Adds the keys that list them to `zone`. There is one of `members` for each chosen expander. */
void put_members(json_object *zone, const struct survey *survey, const struct membership *members,
                 struct wording wording);

#endif
