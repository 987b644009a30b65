/* The permission table at each stage, a row at a time. */
#include "manager/planner/stages.h"

/* A view's table is one of the caller's, in which some entries may be worked out anew. */
enum entries {
    ENTRIES_AS_GIVEN,
    ENTRIES_OLD,       /* each cohort's number has its old rights */
    ENTRIES_HELD_BACK, /* its new rights, but for those that are held back */
    ENTRIES_NEW
};

static const struct smpzone_table *table_of(const struct smpzone_view *view)
{
    const struct smpzone_member *member = smpzone_member_of(view);
    const struct smpzone_zoning *given = smpzone_view_given(view);

    if (given != NULL) {
        return &given->table;
    }
    return smpzone_view_has_switched(view) ? &member->wanted->table
                                           : &member->before->current.table;
}

/* A member that changes at once has cohorts only for the sake of a link that joins. */
static enum entries entries_of(const struct smpzone_view *view)
{
    bool has_switched = smpzone_view_has_switched(view);
    bool has_begun = view->position.changes_at_once ? has_switched && view->position.gains_link
                                                    : view->stage >= STAGE_BORROW;

    if (smpzone_view_given(view) != NULL || !smpzone_needs_interim_tables(view->cohorts) ||
        !has_begun || view->stage >= STAGE_RETURN) {
        return ENTRIES_AS_GIVEN;
    }
    if (!has_switched) {
        return ENTRIES_OLD;
    }
    return view->cohorts->holds_any_back && view->stage < STAGE_GRANT ? ENTRIES_HELD_BACK
                                                                      : ENTRIES_NEW;
}

/* The source or the destination of an entry. */
struct party {
    const struct smpzone_cohort *cohort; /* that has this number, or NULL */
    unsigned number;
    unsigned old_group;
    unsigned new_group;
};

static bool is_local(const struct smpzone_view *view, const struct smpzone_cohort *cohort)
{
    return cohort->old_zpsds == view->position.old_zpsds;
}

/* Another ZPSDS's cohorts can arrive only once the links have joined, with the new table. */
static struct party party_of(const struct smpzone_view *view, enum entries entries, unsigned number)
{
    const struct smpzone_cohort *cohort = smpzone_owner_of(view->cohorts, number);
    bool admits_others = entries != ENTRIES_OLD && view->position.gains_link;

    if (cohort != NULL && (admits_others || is_local(view, cohort))) {
        return (struct party){cohort, number, cohort->old_group, cohort->new_group};
    }
    return (struct party){NULL, number, number, number};
}

static bool is_link(struct party party)
{
    return party.cohort != NULL && party.cohort->is_link;
}

static struct smpzone_place place_of(const struct smpzone_cohort *cohort)
{
    return (struct smpzone_place){.member = cohort->member, .phy = cohort->phy};
}

/* Connections run from hosts, through links, to disks. */
static unsigned distance_from_a_host(const struct smpzone_cohort *cohort)
{
    if (cohort->is_link) {
        return 1;
    }
    return cohort->is_host ? 0 : 2;
}

/* End to end, through any boundaries. It is taken one way only, to keep the table symmetric. */
static bool were_connected(const struct smpzone_view *view, const struct smpzone_cohort *a,
                           const struct smpzone_cohort *b)
{
    unsigned distance_a = distance_from_a_host(a);
    unsigned distance_b = distance_from_a_host(b);
    bool towards_a = distance_a != distance_b ? distance_a > distance_b : a > b;
    const struct smpzone_cohort *from = towards_a ? b : a;
    const struct smpzone_cohort *to = towards_a ? a : b;
    const struct smpzone_arrival arrival =
        smpzone_prepared_arrival(view->plan, place_of(from), to->member);

    return smpzone_groups_have(&arrival.destinations.may, to->old_group);
}

static bool old_table_allows(const struct smpzone_view *view, struct party from, struct party to)
{
    return smpzone_table_allows(&smpzone_member_of(view)->before->current.table, from.old_group,
                                to.old_group);
}

/*
 * Within one ZPSDS the member's own old table decides. Following a connection would not do: it goes
 * to one phy of a cohort, and another may be on a member whose table says otherwise.
 */
static bool was_allowed(const struct smpzone_view *view, struct party from, struct party to)
{
    if (from.cohort != NULL && to.cohort != NULL &&
        !(is_local(view, from.cohort) && is_local(view, to.cohort))) {
        return were_connected(view, from.cohort, to.cohort);
    }
    return !smpzone_member_of(view)->before->current.enabled || old_table_allows(view, from, to);
}

/* With zoning disabled, management took the password. A link must not now hand it to everyone. */
static bool link_had(const struct smpzone_view *view, struct party link, struct party other)
{
    if (smpzone_is_a_right(other.number)) {
        const struct smpzone_arrival arrival =
            smpzone_prepared_arrival(view->plan, place_of(link.cohort), view->member);

        return smpzone_groups_have(&arrival.rights.may, other.number);
    }
    return other.cohort != NULL && was_allowed(view, link, other);
}

/*
 * A right to send requests is never held back. A boundary on the way gates the SMP port too, so a
 * host may pass that by its old values and get the right by the new. The checker reports that.
 */
static bool is_held_back(const struct smpzone_view *view, struct party from, struct party to)
{
    return !smpzone_is_a_right(from.number) && !smpzone_is_a_right(to.number) &&
           (smpzone_groups_have(&view->cohorts->held_back, from.number) ||
            smpzone_groups_have(&view->cohorts->held_back, to.number));
}

static bool tag_allows(const struct smpzone_view *view, unsigned tag, unsigned group)
{
    const struct smpzone_groups row =
        smpzone_tag_row(tag + 1U, smpzone_owner_of(view->cohorts, tag + 1U)->home);

    return smpzone_groups_have(&row, group);
}

/* A tag of the caller's tables would no longer be one, if a cohort took over its entries. */
static bool would_spoil_tag(const struct smpzone_view *view, unsigned tag, unsigned group)
{
    return smpzone_groups_have(&view->cohorts->other_tags, tag) &&
           smpzone_groups_have(&view->cohorts->borrowed, group);
}

static bool entry(const struct smpzone_view *view, enum entries entries, struct party from,
                  struct party to)
{
    if (smpzone_groups_have(&view->cohorts->tags, from.number)) {
        return tag_allows(view, from.number, to.number);
    }
    if (smpzone_groups_have(&view->cohorts->tags, to.number)) {
        return tag_allows(view, to.number, from.number);
    }
    if (would_spoil_tag(view, from.number, to.number) ||
        would_spoil_tag(view, to.number, from.number)) {
        return false;
    }
    if (entries == ENTRIES_OLD) {
        return old_table_allows(view, from, to);
    }
    if (is_link(from) || is_link(to)) {
        return is_link(from) ? link_had(view, from, to) : link_had(view, to, from);
    }
    bool must_be_old = entries == ENTRIES_HELD_BACK && is_held_back(view, from, to);
    return smpzone_table_allows(&smpzone_member_of(view)->wanted->table, from.new_group,
                                to.new_group) &&
           (!must_be_old || was_allowed(view, from, to));
}

/* Only entries of a tag, or of a number that is borrowed or held back, can differ from the
 * caller's. */
struct smpzone_groups smpzone_view_row(const struct smpzone_view *view, unsigned source)
{
    struct smpzone_groups row = smpzone_row_of(table_of(view), source);
    struct smpzone_groups columns = view->cohorts->borrowed;
    enum entries entries = entries_of(view);
    unsigned groups = smpzone_view_groups(view);

    if (entries == ENTRIES_AS_GIVEN || !smpzone_group_is_configurable(source) || source >= groups) {
        return row;
    }
    smpzone_groups_unite(&columns, &view->cohorts->tags);
    smpzone_groups_unite(&columns, &view->cohorts->held_back);
    if (smpzone_groups_have(&columns, source)) {
        columns = smpzone_all_groups();
    }
    const struct party from = party_of(view, entries, source);
    for (unsigned group = smpzone_groups_next(&columns, 0); group < groups;
         group = smpzone_groups_next(&columns, group + 1U)) {
        if (smpzone_group_is_configurable(group)) {
            smpzone_groups_put(&row, group,
                               entry(view, entries, from, party_of(view, entries, group)));
        }
    }
    return row;
}

static bool have_one_table(const struct smpzone_view *a, const struct smpzone_view *b)
{
    return table_of(a) == table_of(b) && entries_of(a) == entries_of(b);
}

bool smpzone_row_differs(const struct smpzone_view *a, const struct smpzone_view *b,
                         unsigned source)
{
    if (have_one_table(a, b)) {
        return false;
    }
    const struct smpzone_groups row_a = smpzone_view_row(a, source);
    const struct smpzone_groups row_b = smpzone_view_row(b, source);
    return !smpzone_rows_agree(source, &row_a, &row_b, smpzone_view_groups(a));
}

static bool tables_differ(const struct smpzone_view *a, const struct smpzone_view *b)
{
    unsigned rows = have_one_table(a, b) ? 0 : smpzone_view_groups(a);

    for (unsigned source = 0; source < rows; source++) {
        if (smpzone_row_differs(a, b, source)) {
            return true;
        }
    }
    return false;
}

unsigned smpzone_view_changes(const struct smpzone_view *a, const struct smpzone_view *b)
{
    unsigned settings =
        (smpzone_view_enabled(a) != smpzone_view_enabled(b) ? SMPZONE_SETTING_ENABLED : 0U) |
        (tables_differ(a, b) ? SMPZONE_SETTING_TABLE : 0U);

    FOR_EACH_PHY (a->plan, a->member, place) {
        if (smpzone_phy_differs(a, b, place.phy)) {
            return settings | SMPZONE_SETTING_PHYS;
        }
    }
    return settings;
}
