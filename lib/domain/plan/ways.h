/* Ways to expanders that zoning hides from this host, and ending the loans of groups. */
#ifndef DOMAIN_PLAN_WAYS_H
#define DOMAIN_PLAN_WAYS_H

#include "domain/survey/survey.h"
#include "domain/survey/warnings.h"

/* Whether zoning lets this host through a link to an expander that could not be read. */
bool way_is_open(const struct survey *survey, struct smpzone_place link);
/* Whether the link is to such an expander, and in group 0. */
bool way_is_shut(const struct survey *survey, struct smpzone_place link);
/* Whether a run that was stopped has withheld the link's request to be inside the ZPSDS. */
bool awaits_request(const struct survey *survey, struct smpzone_place link);

/* Of ways that are open, and other phys that are in borrowed groups. */
void warn_of_loans(const struct survey *survey, struct warnings *warnings);

/* Sets the wanted values, in a survey that is all chosen. Returns as smpzone_manager_open_way(). */
enum smpzone_status want_way_open(struct survey *survey, struct smpzone_place link, bool save);
/* After that, under --save: of expanders that would not know this host's group after a restart. */
void warn_of_unsaved_way(const struct survey *survey, struct warnings *warnings);
/* Another host that the wanted values would let through the link too, or 0 if none is in sight. */
uint64_t way_admits_host(const struct survey *survey, struct smpzone_place link);

/*
 * Every change starts from these wanted values, on every expander that was read. So it closes the
 * ways that it has opened, and those that a run that was stopped has left open.
 */
void want_loans_ended(struct survey *survey);
/* After that: keeps the loans that a member had earlier, unless it has been rezoned since. */
void want_loans_as_in(struct survey *survey, size_t member, const struct smpzone_zoning *earlier);
/* After that: the links of the chosen ask again where a run that was stopped has withheld that. */
void want_requests_resumed(struct survey *survey);
/* Once the team is formed: a neighbour that is to be hidden keeps its table until it is next seen.
 */
void leave_rows_behind(struct survey *survey);
/*
 * Last, under --save. A neighbour whose zoning is saved as it is saves the stages too, or it would
 * not know the borrowed groups after a restart. And no loan stays saved.
 */
void want_saves_to_follow(struct survey *survey);

#endif
