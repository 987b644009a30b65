#include "domain/policy/inquiry.h"

#include "common/phys.h"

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

/*
 * The first that is homeless, or else the first whose zone is known by its rights alone: the phys
 * that were kept for it may be those of a zone that is gone, and had the same rights.
 */
static const struct absence *find_unplaced(const struct placement *placement)
{
    const struct absences *absences = &placement->absences;
    const struct absence *found = find_homeless(absences);

    for (size_t i = 0; found == NULL && i < absences->count; i++) {
        const struct zone *zone = absences->all[i].zone;

        if (absences->all[i].has_phys && !zone->group_given &&
            !placement->classes[zone - placement->policy->zones]->has_phys) {
            found = &absences->all[i];
        }
    }
    return found;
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
        if (*class_at(inquiry, at) == members && is_inferred(*basis_at(inquiry, at))) {
            places_add(&kept, at.member, at.phy);
        }
    }
    char *phys = survey_name_phys(survey, &kept);
    const struct name name = class_name(inquiry->placement->policy, members);
    const struct absence *homeless = find_homeless(&inquiry->placement->absences);
    bool has_spare = inquiry->has_spare_places[members->first - inquiry->placement->policy->zones];
    const struct zone *rival = has_spare && homeless != NULL ? homeless->zone : newcomer;

    if (phys != NULL && rival != NULL) {
        warn_of_hazard(warnings, HAZARD_ABSENT_DEVICE,
                       "%s: empty, and stays in the zone \"%s\", but may be where a device of the "
                       "zone \"%s\" returns; apply this again when that is back",
                       phys, name.text, rival->name);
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
    const struct absence *homeless = find_unplaced(inquiry->placement);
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

/* Whether an empty phy that could be in the port's connector is in no zone, and none in its own. */
static bool may_leave_a_lane(const struct inquiry *inquiry, struct smpzone_place port)
{
    bool has_spare_neighbour = false;

    for (struct smpzone_place at = {.member = port.member};
         at.phy < survey_phys(inquiry->survey, port.member); at.phy++) {
        if (!is_empty(survey_link(inquiry->survey, at))) {
            continue;
        }
        if (*class_at(inquiry, at) == *class_at(inquiry, port)) {
            return false;
        }
        has_spare_neighbour |= *class_at(inquiry, at) == NULL &&
                               at.phy + CONNECTOR_LANES > port.phy &&
                               at.phy < port.phy + whole_width(inquiry, port);
    }
    return has_spare_neighbour;
}

/* A lane that is in group 0 looks like any spare phy, so it cannot be zoned with its port. */
static void warn_of_narrowed(const struct inquiry *inquiry, struct warnings *warnings)
{
    const struct survey *survey = inquiry->survey;
    struct places narrowed = {.heap = survey->heap};

    FOR_EACH_PLACE (survey, survey->chosen, at) {
        if (is_named_port(inquiry, at) && width_at(survey, at) < whole_width(inquiry, at) &&
            info_at(inquiry, at)->zone_group != (*class_at(inquiry, at))->group &&
            may_leave_a_lane(inquiry, at)) {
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

void review_inquiry(struct inquiry *inquiry, struct warnings *warnings)
{
    const struct zone *newcomer = find_newcomer(inquiry);

    for (size_t i = 0; i < inquiry->placement->class_count; i++) {
        warn_of_kept(inquiry, inquiry->placement->classes[i], newcomer, warnings);
    }
    warn_of_left_out(inquiry, warnings);
    warn_of_narrowed(inquiry, warnings);
}
