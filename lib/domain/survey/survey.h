/* The expanders as they were read, and the values wanted for them. Plain data: no device is open.
 */
#ifndef DOMAIN_SURVEY_SURVEY_H
#define DOMAIN_SURVEY_SURVEY_H

#include <smpzone/overview.h>

#include "common/notation.h"
#include "common/places.h"
#include "domain/survey/disks.h"

#define ZONING_SETTINGS (SMPZONE_SETTING_ENABLED | SMPZONE_SETTING_TABLE | SMPZONE_SETTING_PHYS)

enum password_state {
    PASSWORD_UNKNOWN,
    PASSWORD_ZERO,
    PASSWORD_SET,
    PASSWORD_DISABLED
};

/* Whether power on would load the password that is in force. */
enum password_saving {
    PASSWORD_MAYBE_UNSAVED,
    PASSWORD_UNSAVED,
    PASSWORD_SAVED
};

enum host_knowledge {
    HOST_UNKNOWN,  /* sysfs gives no address, or one that is not attached */
    HOST_ASSUMED,  /* sysfs gives one that is attached, or there is only one host */
    HOST_CONFIRMED /* the user or an expander said so */
};

struct expander_info {
    struct smpzone_bsg_node node;
    struct smpzone_snapshot snapshot;
    struct smpzone_bay bays[SMPZONE_PHYS_MAX];
    const char *serials[SMPZONE_PHYS_MAX]; /* of the disks that this host's kernel has, or NULL */
    bool bays_from_kernel; /* it reports no slot numbers, so only this host's disks have one */
    bool bays_are_its_own; /* another expander of its enclosure has other disks in the same slots */
    enum password_state password;
    enum password_saving password_saving;
    uint64_t host_address; /* of the port by which this host reaches it; see this_host.h */
    enum host_knowledge host_knowledge;
    size_t domain; /* expanders that are cabled together have the same; set by survey_seal() */
};

/* With only its heap set it is empty. The arrays are in one order. */
struct survey {
    struct heap *heap;
    struct expander_info **expanders;
    size_t chosen; /* the first so many are the command's; the rest are only read */
    size_t count;
    struct local_disks disks;
    struct survey *elsewhere; /* those in other domains of this host, if they were read */

    /* From survey_seal() on: */
    struct smpzone_member *members;
    struct smpzone_zoning *wanted;              /* at first the current values */
    struct smpzone_zoning *wanted_saved;        /* NULL unless any are to be saved */
    bool wants_what_is_saved;                   /* seen to be so: power on would give `wanted` */
    struct smpzone_overview_expander *outlines; /* enough of each to say where a phy is */
    struct smpzone_overview overview;           /* of those alone */
};

/* A new last expander, all zero, for the caller to fill in. */
struct expander_info *survey_add(struct survey *survey);
void survey_drop_last(struct survey *survey);
/* Once all are read and `chosen` is set. The members have no client or password yet. */
void survey_seal(struct survey *survey);
void survey_free(struct survey *survey);

/* Makes `wanted_saved`, from the saved values as they were read. */
void survey_want_saved(struct survey *survey);
/* Makes it from `wanted`. */
void survey_save_wanted(struct survey *survey);
/* The same for one expander, which need not be chosen. */
void survey_save_one(struct survey *survey, size_t member);
/* The saved values that bring these current ones back at power on. */
void saved_form(const struct smpzone_snapshot *before, const struct smpzone_zoning *current,
                struct smpzone_zoning *saved);
/* The early drafts save what they can at every change, and report nothing of it. */
static inline bool saves_unasked(const struct smpzone_report_general_response *general)
{
    return !SMPZONE_HAS(general, saving_supported) && SMPZONE_HAS(general, zoning_supported);
}

/* False unless every chosen expander can save these settings. */
bool survey_can_save(const struct survey *survey, unsigned settings, struct problem *problem);

/* Whether a change involves the expander: it is chosen, or see plan/team.h. */
static inline bool survey_is_planned(const struct survey *survey, size_t member)
{
    return survey->members[member].wanted != NULL;
}

static inline uint8_t survey_phys(const struct survey *survey, size_t member)
{
    return survey->expanders[member]->snapshot.general.number_of_phys;
}

/* Every phy of the first `members` expanders. */
#define FOR_EACH_PLACE(survey, members, place)                                           \
    for (struct smpzone_place place = {0}; (place).member < (members); (place).member++) \
        for ((place).phy = 0; (place).phy < survey_phys(survey, (place).member); (place).phy++)

/* The index of the expander with this address, or `count`. */
size_t survey_find(const struct survey *survey, uint64_t address);
const struct smpzone_phy_link *survey_link(const struct survey *survey, struct smpzone_place place);
/* Whether the phy is the lowest of its port. */
bool survey_starts_port(const struct survey *survey, struct smpzone_place place);
/* Whether the phy is cabled to another chosen expander. */
bool survey_is_link(const struct survey *survey, struct smpzone_place place);

/* Whether it is cabled to an expander that could not be read. */
bool survey_is_blind(const struct survey *survey, struct smpzone_place place);

/* Whether the member's wanted table differs from that of `old`, once its loans are taken back. */
bool survey_wants_other_table(const struct survey *survey, size_t member,
                              const struct smpzone_zoning *old);
/* Whether a host on one of the first `members` expanders is wanted in another group. */
bool survey_moves_a_host(const struct survey *survey, size_t members);

/* Where the places are, by phy or by bay, or NULL for none. It takes them. Release the text. */
char *survey_name_phys(const struct survey *survey, struct places *places);
char *survey_name_bays(const struct survey *survey, struct places *places);

#endif
