#include "domain/policy/empty_phys.h"

#include "common/phys.h"
#include "domain/policy/inquiry.h"
#include "domain/policy/numbering.h"

static size_t larger(size_t a, size_t b)
{
    return a > b ? a : b;
}

size_t width_at(const struct survey *survey, struct smpzone_place place)
{
    struct phy_list port;

    find_port(survey->members[place.member].before, place.phy, &port);
    return port.count;
}

/*
 * The widest host port's, since hosts are mostly cabled alike. A lone port may have lanes down that
 * no other shows, so it is taken to fill a connector.
 */
static size_t find_usual_width(const struct survey *survey)
{
    size_t widest = 0;
    size_t ports = 0;

    FOR_EACH_PLACE (survey, survey->count, at) {
        if (is_host(survey_link(survey, at)) && survey_starts_port(survey, at)) {
            widest = larger(widest, width_at(survey, at));
            ports++;
        }
    }
    return ports < 2 || widest > CONNECTOR_LANES ? CONNECTOR_LANES : widest;
}

bool is_named_port(const struct inquiry *inquiry, struct smpzone_place place)
{
    const struct smpzone_phy_link *link = survey_link(inquiry->survey, place);

    return *basis_at(inquiry, place) == BASIS_ATTACHED && !is_disk(link) && !link->virtual_phy &&
           survey_starts_port(inquiry->survey, place);
}

size_t whole_width(const struct inquiry *inquiry, struct smpzone_place port)
{
    const struct survey *survey = inquiry->survey;
    size_t width = 0;

    FOR_EACH_PLACE (survey, survey->chosen, at) {
        if (*class_at(inquiry, at) == *class_at(inquiry, port) && is_named_port(inquiry, at)) {
            width = larger(width, width_at(survey, at));
        }
    }
    return width + (width % CONNECTOR_LANES == CONNECTOR_LANES - 1);
}

static size_t count_lanes_down(const struct inquiry *inquiry, struct smpzone_place port)
{
    return larger(whole_width(inquiry, port), inquiry->usual_width) -
           width_at(inquiry->survey, port);
}

/* An empty phy that has been given a group, and is no link. Some factories put all in group 1. */
static bool is_held(const struct inquiry *inquiry, struct smpzone_place place)
{
    const struct smpzone_phy_info *info = info_at(inquiry, place);
    bool is_given =
        info->zone_group >= SMPZONE_GROUP_FIRST_USER ||
        (info->zone_group != SMPZONE_GROUP_ISOLATED && inquiry->own[place.member].enabled);

    return is_empty(survey_link(inquiry->survey, place)) && is_given &&
           !info->requested_inside_zpsds;
}

static bool is_unclaimed(const struct inquiry *inquiry, struct smpzone_place place)
{
    return is_held(inquiry, place) && *basis_at(inquiry, place) == BASIS_NONE;
}

/* Where hosts have slot numbers too, as blades may, a number does not mark a disk's bay. */
static bool is_bay(const struct inquiry *inquiry, struct smpzone_place place)
{
    const struct expander_info *expander = inquiry->survey->expanders[place.member];

    for (uint8_t phy = 0; phy < survey_phys(inquiry->survey, place.member); phy++) {
        if (expander->bays[phy].has_slot && is_host(&expander->snapshot.links[phy])) {
            return false;
        }
    }
    return expander->bays[place.phy].has_slot;
}

/* A bay that passed for a lane would give its next disk to the zone that has lost the bay. */
static bool may_be_lane(const struct inquiry *inquiry, struct smpzone_place place)
{
    return is_unclaimed(inquiry, place) && !is_bay(inquiry, place);
}

/* An expander's phys that are in one group now. */
struct peers {
    size_t possible_lanes;
    size_t lanes_down;           /* of the named ports */
    struct zone_class *of_lanes; /* of those that have any down; NULL if they differ */
    bool has_named_port;
};

static struct peers find_peers(const struct inquiry *inquiry, struct smpzone_place place)
{
    struct peers peers = {0};

    for (struct smpzone_place at = {.member = place.member};
         at.phy < survey_phys(inquiry->survey, at.member); at.phy++) {
        if (info_at(inquiry, at)->zone_group != info_at(inquiry, place)->zone_group) {
            continue;
        }
        peers.possible_lanes += may_be_lane(inquiry, at);
        peers.has_named_port |= is_named_port(inquiry, at);
        if (is_named_port(inquiry, at) && inquiry->lanes_down[at.phy] != 0) {
            bool agrees = peers.lanes_down == 0 || peers.of_lanes == *class_at(inquiry, at);

            peers.of_lanes = agrees ? *class_at(inquiry, at) : NULL;
            peers.lanes_down += inquiry->lanes_down[at.phy];
        }
    }
    return peers;
}

bool had_its_group(const struct inquiry *inquiry, const struct zone_class *members, size_t member)
{
    const struct smpzone_table *table = &inquiry->own[member].table;

    if (members->is_pinned || rows_agree(table, &inquiry->table, members->group)) {
        return true;
    }
    FOR_EACH_PLACE (inquiry->survey, inquiry->survey->chosen, at) {
        if (*class_at(inquiry, at) == members && !is_inferred(*basis_at(inquiry, at)) &&
            info_at(inquiry, at)->zone_group == members->group &&
            rows_agree(table, &inquiry->own[at.member].table, members->group)) {
            return true;
        }
    }
    return false;
}

static bool is_attached_in(const struct survey *survey, size_t domain, uint64_t address)
{
    FOR_EACH_PLACE (survey, survey->count, at) {
        if (survey->expanders[at.member]->domain == domain &&
            survey_link(survey, at)->attached_sas_address == address) {
            return true;
        }
    }
    return false;
}

static bool any_host_spans_domains(const struct survey *survey)
{
    FOR_EACH_PLACE (survey, survey->count, at) {
        const struct smpzone_phy_link *link = survey_link(survey, at);

        /* A domain's number is the index of its first expander. */
        for (size_t domain = 0; is_host(link) && domain < survey->expanders[at.member]->domain;
             domain++) {
            if (survey->expanders[domain]->domain == domain &&
                is_attached_in(survey, domain, link->attached_sas_address)) {
                return true;
            }
        }
    }
    return false;
}

/* Where hosts have one address on both modules, one is found although a cable of it is out. */
static bool may_be_missing_port(const struct inquiry *inquiry, const struct zone_class *members,
                                struct smpzone_place place)
{
    const struct survey *survey = inquiry->survey;

    if (!inquiry->hosts_span_domains || is_bay(inquiry, place)) {
        return false;
    }
    FOR_EACH_PLACE (survey, survey->chosen, at) {
        if (*class_at(inquiry, at) == members && is_named_port(inquiry, at) &&
            !is_attached_in(survey, survey->expanders[place.member]->domain,
                            survey_link(survey, at)->attached_sas_address)) {
            return true;
        }
    }
    return false;
}

/* The class that has this phy's group and awaits a device, or NULL. It has the phy's own zones. */
static struct zone_class *find_awaiting(const struct inquiry *inquiry, struct smpzone_place place)
{
    const struct zone_class *named = *class_at(inquiry, place);

    for (size_t i = 0; i < inquiry->placement->class_count; i++) {
        struct zone_class *members = inquiry->placement->classes[i];

        if (members->group == info_at(inquiry, place)->zone_group && members != named &&
            (named == NULL || class_includes(members, named)) &&
            (members->awaits_device || may_be_missing_port(inquiry, members, place)) &&
            had_its_group(inquiry, members, place.member)) {
            return members;
        }
    }
    return NULL;
}

/* All are judged before any is placed, since placing one changes the count of its peers. */
static void place_on(struct inquiry *inquiry, size_t member)
{
    struct phy_classes placed = inquiry->placement->phys[member];

    for (struct smpzone_place at = {.member = member};
         at.phy < survey_phys(inquiry->survey, member); at.phy++) {
        inquiry->lanes_down[at.phy] =
            is_named_port(inquiry, at) ? count_lanes_down(inquiry, at) : 0;
    }
    for (struct smpzone_place at = {.member = member};
         at.phy < survey_phys(inquiry->survey, member); at.phy++) {
        if (!is_held(inquiry, at)) {
            continue;
        }
        const struct peers peers = find_peers(inquiry, at);
        struct zone_class *awaiting = find_awaiting(inquiry, at);

        if (may_be_lane(inquiry, at) && peers.of_lanes != NULL &&
            peers.possible_lanes <= peers.lanes_down) {
            placed.of[at.phy] = peers.of_lanes;
            placed.basis[at.phy] = BASIS_LANE;
        } else if (awaiting != NULL) {
            placed.of[at.phy] = awaiting;
            placed.basis[at.phy] = BASIS_AWAITED;
        } else if (is_unclaimed(inquiry, at)) {
            places_add(&inquiry->left_out, member, at.phy);
            if (peers.has_named_port && may_be_lane(inquiry, at)) {
                places_add(&inquiry->doubtful, member, at.phy);
            }
        }
    }
    inquiry->placement->phys[member] = placed;
}

/* How many devices fit on the empty phys that a zone has kept for them. */
static size_t count_places(const struct inquiry *inquiry, const struct zone *zone)
{
    const struct survey *survey = inquiry->survey;
    size_t places = 0;

    for (size_t i = 0; i < survey->chosen; i++) {
        size_t lanes = 0;

        for (struct smpzone_place at = {.member = i}; at.phy < survey_phys(survey, i); at.phy++) {
            if (*basis_at(inquiry, at) == BASIS_AWAITED &&
                (*class_at(inquiry, at))->zones[zone - inquiry->placement->policy->zones]) {
                places += survey->expanders[i]->bays[at.phy].has_slot;
                lanes += !survey->expanders[i]->bays[at.phy].has_slot;
            }
        }
        places += (lanes + inquiry->usual_width - 1) / inquiry->usual_width;
    }
    return places;
}

/* A zone's absences are side by side in the list. */
static void count_off_absences(struct inquiry *inquiry)
{
    const struct absences *absences = &inquiry->placement->absences;

    for (size_t first = 0, end = 0; first < absences->count; first = end) {
        const struct zone *zone = absences->all[first].zone;
        size_t awaited = 0;

        for (; end < absences->count && absences->all[end].zone == zone; end++) {
            awaited += may_fill_a_phy(&absences->all[end]);
        }
        size_t places = count_places(inquiry, zone);

        if (places > awaited && awaited != 0) {
            inquiry->has_spare_places[zone - inquiry->placement->policy->zones] = true;
        }
        for (size_t i = first; i < end; i++) {
            absences->all[i].has_phys = places >= awaited && may_fill_a_phy(&absences->all[i]);
        }
    }
}

void place_empty_phys(struct placement *placement, const struct survey *survey,
                      struct warnings *warnings)
{
    struct inquiry inquiry = {.placement = placement,
                              .survey = survey,
                              .own =
                                  heap_allocate(survey->heap, survey->chosen, sizeof *inquiry.own),
                              .usual_width = find_usual_width(survey),
                              .hosts_span_domains = any_host_spans_domains(survey),
                              .left_out.heap = survey->heap,
                              .doubtful.heap = survey->heap};

    make_table(placement, SMPZONE_GROUPS_MAX, &inquiry.table);
    for (size_t i = 0; i < survey->chosen; i++) {
        inquiry.own[i] = survey->members[i].before->current;
        (void)smpzone_manager_take_back(&inquiry.own[i]);
    }
    for (size_t i = 0; i < survey->chosen; i++) {
        place_on(&inquiry, i);
    }
    count_off_absences(&inquiry);
    review_inquiry(&inquiry, warnings);
    heap_release(inquiry.own);
}
