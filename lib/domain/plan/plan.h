/* What a survey's wanted values would change. */
#ifndef DOMAIN_PLAN_PLAN_H
#define DOMAIN_PLAN_PLAN_H

#include "domain/plan/team.h"
#include "domain/survey/access.h"
#include "domain/survey/names.h"

struct plan {
    const struct survey *survey;
    struct access access;
    struct group_names names[2]; /* by moment */
    bool changes;                /* some value differs, or some link needs a reset */
    bool needs_resets;
    struct assessment assessment;
    const struct expander_info *loses_rights; /* the first that this host could no longer manage */
    const struct expander_info *cut_off; /* and the first that it could not even reach to unlock */
};

void plan_make(struct plan *plan, const struct survey *survey);
/* One that only describes the survey as it is. */
void plan_nothing(struct plan *plan, const struct survey *survey);
void plan_free(struct plan *plan);

/* Whether a value of the expander differs, or a link of it needs a reset. */
bool plan_changes_member(const struct survey *survey, size_t member);
bool plan_changes_any(const struct survey *survey);
/*
 * Last of all. An empty link that is still in group 1 is closed with any change, but is no reason
 * for one: switching a shelf off must not make an unchanged policy change something.
 */
void plan_spare_empty_links(struct survey *survey);
/* The phys of a member whose links need a reset. */
void plan_resets(const struct survey *survey, size_t member, struct phy_list *phys);

#endif
