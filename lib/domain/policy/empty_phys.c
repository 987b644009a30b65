#include "domain/policy/empty_phys.h"

#include "common/phys.h"
#include "common/places.h"
#include "domain/policy/numbering.h"

struct inquiry {
    struct placement *placement;
    const struct survey *survey;
    struct smpzone_zoning *own; /* each chosen expander's current values, with no loans */
    struct smpzone_table table; /* the policy's */
    size_t usual_width;         /* of a host's port */
    struct places left_out;     /* they lose their group */
    struct places doubtful;     /* those of them that may be lanes of a host's port */
};

static struct zone_class **class_at(const struct inquiry *inquiry, struct smpzone_place place)
{
    return &inquiry->placement->phys[place.member].of[place.phy];
}

static enum basis *basis_at(const struct inquiry *inquiry, struct smpzone_place place)
{
    return &inquiry->placement->phys[place.member].basis[place.phy];
}

static const struct smpzone_phy_info *info_at(const struct inquiry *inquiry,
                                              struct smpzone_place place)
{
    return &inquiry->own[place.member].phys[place.phy];
}

static size_t width_at(const struct survey *survey, struct smpzone_place place)
{
    struct phy_list port;

    find_port(survey->members[place.member].before, place.phy, &port);
    return port.count;
}

/* Hosts are mostly cabled alike, so the widest port is taken to be whole. One alone shows nothing.
 */
static size_t find_usual_width(const struct survey *survey)
{
    size_t widest = 0;
    size_t ports = 0;

    FOR_EACH_PLACE (survey, survey->count, at) {
        if (is_host(survey_link(survey, at)) && survey_starts_port(survey, at)) {
            widest = width_at(survey, at) > widest ? width_at(survey, at) : widest;
            ports++;
        }
    }
    return ports < 2 && widest < CONNECTOR_LANES ? CONNECTOR_LANES : widest;
}

/* No cable has three lanes. */
static bool lacks_a_lane(size_t width)
{
    return width % CONNECTOR_LANES == CONNECTOR_LANES - 1;
}

static size_t count_lanes_down(const struct inquiry *inquiry, struct smpzone_place port)
{
    size_t width = width_at(inquiry->survey, port);

    return width < inquiry->usual_width ? inquiry->usual_width - width : lacks_a_lane(width);
}

/* The first phy of a port that the policy names by its address, and that may have more lanes. */
static bool is_named_port(const struct inquiry *inquiry, struct smpzone_place place)
{
    return *basis_at(inquiry, place) == BASIS_ATTACHED &&
           !is_disk(survey_link(inquiry->survey, place)) &&
           survey_starts_port(inquiry->survey, place);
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

/* An expander's phys that are in one group now. */
struct peers {
    size_t unclaimed;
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
        peers.unclaimed += is_unclaimed(inquiry, at);
        peers.has_named_port |= is_named_port(inquiry, at);
        if (is_named_port(inquiry, at) && count_lanes_down(inquiry, at) != 0) {
            bool agrees = peers.lanes_down == 0 || peers.of_lanes == *class_at(inquiry, at);

            peers.of_lanes = agrees ? *class_at(inquiry, at) : NULL;
            peers.lanes_down += count_lanes_down(inquiry, at);
        }
    }
    return peers;
}

/*
 * Whether the class's group stood for it on this expander already. A module that was zoned
 * elsewhere may use that number for something else.
 */
static bool had_its_group(const struct inquiry *inquiry, const struct zone_class *members,
                          size_t member)
{
    const struct smpzone_table *table = &inquiry->own[member].table;

    if (members->is_pinned || rows_agree(table, &inquiry->table, members->group)) {
        return true;
    }
    FOR_EACH_PLACE (inquiry->survey, inquiry->survey->chosen, at) {
        if (*class_at(inquiry, at) == members && *basis_at(inquiry, at) < BASIS_LANE &&
            info_at(inquiry, at)->zone_group == members->group &&
            rows_agree(table, &inquiry->own[at.member].table, members->group)) {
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

        if (members->awaits_device && members->group == info_at(inquiry, place)->zone_group &&
            members != named && (named == NULL || class_includes(members, named)) &&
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
        if (!is_held(inquiry, at)) {
            continue;
        }
        const struct peers peers = find_peers(inquiry, at);
        struct zone_class *awaiting = find_awaiting(inquiry, at);

        if (is_unclaimed(inquiry, at) && peers.of_lanes != NULL &&
            peers.unclaimed <= peers.lanes_down) {
            placed.of[at.phy] = peers.of_lanes;
            placed.basis[at.phy] = BASIS_LANE;
        } else if (awaiting != NULL) {
            placed.of[at.phy] = awaiting;
            placed.basis[at.phy] = BASIS_AWAITED;
        } else if (is_unclaimed(inquiry, at)) {
            places_add(&inquiry->left_out, member, at.phy);
            if (peers.has_named_port) {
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
static void count_off_absences(const struct inquiry *inquiry)
{
    const struct absences *absences = &inquiry->placement->absences;

    for (size_t first = 0, end = 0; first < absences->count; first = end) {
        const struct zone *zone = absences->all[first].zone;
        size_t awaited = 0;

        for (; end < absences->count && absences->all[end].zone == zone; end++) {
            awaited += may_fill_a_phy(&absences->all[end]);
        }
        bool has_phys = count_places(inquiry, zone) >= awaited;
        for (size_t i = first; i < end; i++) {
            absences->all[i].has_phys = has_phys && may_fill_a_phy(&absences->all[i]);
        }
    }
}

/* The first that may come back on an empty phy, and has none kept for it, or NULL. */
static const struct absence *find_homeless(const struct absences *absences)
{
    for (size_t i = 0; i < absences->count; i++) {
        if (may_fill_a_phy(&absences->all[i]) && !absences->all[i].has_phys) {
            return &absences->all[i];
        }
    }
    return NULL;
}

/* A zone that is new to the expanders, and none of whose devices is here to say where it is. */
static const struct zone *find_newcomer(const struct inquiry *inquiry)
{
    for (size_t i = 0; i < inquiry->placement->policy->zone_count; i++) {
        const struct zone_class *alone = inquiry->placement->classes[i];
        bool is_known = !alone->awaits_device || alone->has_phys;

        for (size_t member = 0; !is_known && member < inquiry->survey->chosen; member++) {
            is_known = had_its_group(inquiry, alone, member);
        }
        if (!is_known) {
            return alone->first;
        }
    }
    return NULL;
}

static void warn_of_kept(const struct inquiry *inquiry, const struct zone_class *members,
                         const struct zone *newcomer, struct warnings *warnings)
{
    const struct survey *survey = inquiry->survey;
    struct places kept = {.heap = survey->heap};

    FOR_EACH_PLACE (survey, survey->chosen, at) {
        if (*class_at(inquiry, at) == members && *basis_at(inquiry, at) >= BASIS_LANE) {
            places_add(&kept, at.member, at.phy);
        }
    }
    char *phys = survey_name_phys(survey, &kept);
    const struct name name = class_name(inquiry->placement->policy, members);

    if (phys != NULL && newcomer != NULL) {
        warn_of_hazard(warnings, HAZARD_ABSENT_DEVICE,
                       "%s: empty, and stays in the zone \"%s\", but may be where a device of the "
                       "new zone \"%s\" returns; apply this again when that is back",
                       phys, name.text, newcomer->name);
    } else if (phys != NULL) {
        warn(warnings,
             "%s: empty, and stays in the zone \"%s\" for a lane or a device that is down; to free "
             "it, name it in a zone with \"group: 0\"",
             phys, name.text);
    }
    heap_release(phys);
}

static void warn_of_left_out(struct inquiry *inquiry, struct warnings *warnings)
{
    const struct absence *homeless = find_homeless(&inquiry->placement->absences);
    char *left_out = survey_name_phys(inquiry->survey, &inquiry->left_out);
    char *doubtful = survey_name_phys(inquiry->survey, &inquiry->doubtful);

    if (left_out != NULL && homeless != NULL) {
        warn_of_hazard(warnings, HAZARD_ABSENT_DEVICE,
                       "%s: empty, and goes to no zone, but may be where %s returns; name it under "
                       "phys, or apply this again when that is back",
                       left_out, describe_absence(homeless).text);
    } else if (doubtful != NULL) {
        warn_of_hazard(warnings, HAZARD_ABSENT_DEVICE,
                       "%s: empty, and leaves the zone of a host that stays. That is right if "
                       "another device was there; if it is that host's, name it under phys",
                       doubtful);
    }
    heap_release(left_out);
    heap_release(doubtful);
}

static bool has_empty_phy_in(const struct inquiry *inquiry, size_t member,
                             const struct zone_class *members)
{
    for (struct smpzone_place at = {.member = member};
         at.phy < survey_phys(inquiry->survey, member); at.phy++) {
        if (is_empty(survey_link(inquiry->survey, at)) && *class_at(inquiry, at) == members) {
            return true;
        }
    }
    return false;
}

/* A lane that is in group 0 looks like any spare phy, so it cannot be zoned with its port. */
static void warn_of_narrowed(const struct inquiry *inquiry, struct warnings *warnings)
{
    const struct survey *survey = inquiry->survey;
    struct places narrowed = {.heap = survey->heap};

    FOR_EACH_PLACE (survey, survey->chosen, at) {
        if (is_named_port(inquiry, at) && lacks_a_lane(width_at(survey, at)) &&
            info_at(inquiry, at)->zone_group != (*class_at(inquiry, at))->group &&
            !has_empty_phy_in(inquiry, at.member, *class_at(inquiry, at))) {
            places_add_port(&narrowed, &survey->overview, at);
        }
    }
    char *phys = survey_name_phys(survey, &narrowed);

    if (phys != NULL) {
        warn_of_hazard(warnings, HAZARD_SPLIT_PORT,
                       "%s: a lane of this port seems to be down, and will be in no zone when it "
                       "returns; name it under phys, or apply this again then",
                       phys);
    }
    heap_release(phys);
}

void place_empty_phys(struct placement *placement, const struct survey *survey,
                      struct warnings *warnings)
{
    struct inquiry inquiry = {.placement = placement,
                              .survey = survey,
                              .own =
                                  heap_allocate(survey->heap, survey->chosen, sizeof *inquiry.own),
                              .usual_width = find_usual_width(survey),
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
    const struct zone *newcomer = find_newcomer(&inquiry);
    for (size_t i = 0; i < placement->class_count; i++) {
        warn_of_kept(&inquiry, placement->classes[i], newcomer, warnings);
    }
    warn_of_left_out(&inquiry, warnings);
    warn_of_narrowed(&inquiry, warnings);
    heap_release(inquiry.own);
}
