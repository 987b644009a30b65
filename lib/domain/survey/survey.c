#include "domain/survey/survey.h"

#include "common/phys.h"
#include "domain/survey/bays.h"

struct expander_info *survey_add(struct survey *survey)
{
    survey->expanders =
        heap_grow(survey->heap, survey->expanders, survey->count, sizeof(struct expander_info *));
    survey->expanders[survey->count] = heap_allocate(survey->heap, 1, sizeof(struct expander_info));
    return survey->expanders[survey->count++];
}

void survey_drop_last(struct survey *survey)
{
    heap_release(survey->expanders[--survey->count]);
}

static void join_domains(struct survey *survey, size_t a, size_t b)
{
    for (size_t i = 0; i < survey->count; i++) {
        if (survey->expanders[i]->domain == (a > b ? a : b)) {
            survey->expanders[i]->domain = a > b ? b : a;
        }
    }
}

/* Gives each expander the lowest index of those that it is cabled to, however indirectly. */
static void find_domains(struct survey *survey)
{
    for (size_t i = 0; i < survey->count; i++) {
        survey->expanders[i]->domain = i;
    }
    for (size_t i = 0; i < survey->count; i++) {
        const struct smpzone_snapshot *snapshot = &survey->expanders[i]->snapshot;

        for (uint8_t phy = 0; phy < snapshot->general.number_of_phys; phy++) {
            size_t far = is_expander(&snapshot->links[phy])
                             ? survey_find(survey, snapshot->links[phy].attached_sas_address)
                             : survey->count;

            if (far != survey->count) {
                join_domains(survey, survey->expanders[i]->domain, survey->expanders[far]->domain);
            }
        }
    }
}

static void outline(struct survey *survey)
{
    survey->outlines = heap_allocate(survey->heap, survey->count, sizeof *survey->outlines);
    for (size_t i = 0; i < survey->count; i++) {
        const struct expander_info *expander = survey->expanders[i];

        survey->outlines[i] =
            (struct smpzone_overview_expander){.node = &expander->node,
                                               .before = &expander->snapshot,
                                               .bays = expander->bays,
                                               .enclosure = enclosure_of(expander),
                                               .has_bays = has_bays(expander),
                                               .bays_from_kernel = expander->bays_from_kernel};
    }
    survey->overview = (struct smpzone_overview){
        .expanders = survey->outlines, .count = survey->count, .chosen = survey->chosen};
}

void survey_seal(struct survey *survey)
{
    survey->members = heap_allocate(survey->heap, survey->count, sizeof *survey->members);
    survey->wanted = heap_allocate(survey->heap, survey->count, sizeof *survey->wanted);
    for (size_t i = 0; i < survey->count; i++) {
        survey->wanted[i] = survey->expanders[i]->snapshot.current;
        survey->members[i].before = &survey->expanders[i]->snapshot;
        survey->members[i].wanted = i < survey->chosen ? &survey->wanted[i] : NULL;
    }
    find_domains(survey);
    settle_enclosures(survey);
    outline(survey);
}

static void free_parts(struct survey *survey)
{
    while (survey->count != 0) {
        survey_drop_last(survey);
    }
    heap_release(survey->expanders);
    heap_release(survey->disks.all);
    heap_release(survey->members);
    heap_release(survey->wanted);
    heap_release(survey->wanted_saved);
    heap_release(survey->outlines);
}

void survey_free(struct survey *survey)
{
    if (survey->elsewhere != NULL) {
        free_parts(survey->elsewhere);
        heap_release(survey->elsewhere);
    }
    free_parts(survey);
    *survey = (struct survey){.heap = survey->heap};
}

static void start_from_saved(struct survey *survey)
{
    survey->wanted_saved = heap_allocate(survey->heap, survey->count, sizeof *survey->wanted_saved);
    for (size_t i = 0; i < survey->count; i++) {
        survey->wanted_saved[i] = survey->members[i].before->saved;
    }
}

/* Where each activate saves, there are no saved values to tell apart. */
static void want_saved(struct survey *survey, size_t member)
{
    if (!survey->members[member].before->saves_at_activate) {
        survey->members[member].wanted_saved = &survey->wanted_saved[member];
    }
}

void survey_want_saved(struct survey *survey)
{
    heap_release(survey->wanted_saved);
    start_from_saved(survey);
    for (size_t i = 0; i < survey->chosen; i++) {
        want_saved(survey, i);
    }
}

static bool asks_in_group_1(const struct smpzone_phy_info *info)
{
    return info->requested_inside_zpsds && info->zone_group == SMPZONE_GROUP_OPEN;
}

/*
 * A link's group 1 is saved as 0, so that a host plugged in there later gets nothing. A host that
 * is there already, and is saved so, would be locked out by that.
 */
void saved_form(const struct smpzone_snapshot *before, const struct smpzone_zoning *current,
                struct smpzone_zoning *saved)
{
    *saved = *current;
    for (size_t phy = 0; phy < SMPZONE_PHYS_MAX; phy++) {
        bool is_relied_on = before->links[phy].attached_device_type == SMPZONE_DEVICE_END &&
                            asks_in_group_1(&before->saved.phys[phy]);

        if (asks_in_group_1(&saved->phys[phy]) && !is_relied_on) {
            saved->phys[phy].zone_group = SMPZONE_GROUP_ISOLATED;
        }
    }
}

void survey_save_one(struct survey *survey, size_t member)
{
    if (survey->wanted_saved == NULL) {
        start_from_saved(survey);
    }
    saved_form(survey->members[member].before, &survey->wanted[member],
               &survey->wanted_saved[member]);
    want_saved(survey, member);
}

void survey_save_wanted(struct survey *survey)
{
    for (size_t i = 0; i < survey->chosen; i++) {
        survey_save_one(survey, i);
    }
}

bool survey_can_save(const struct survey *survey, unsigned settings, struct problem *problem)
{
    static const char *const words[] = {"zoning enabled", "the permission table",
                                        "zone phy information", "the password"};

    for (size_t i = 0; i < survey->chosen; i++) {
        const struct expander_info *expander = survey->expanders[i];

        for (size_t bit = 0; !saves_unasked(&expander->snapshot.general) && bit < LENGTH_OF(words);
             bit++) {
            if (((settings & ~(unsigned)expander->snapshot.general.saving_supported) >> bit & 1) !=
                0) {
                return fail_with(problem, "--save: expander " ADDRESS_FORMAT " cannot save %s",
                                 expander->node.sas_address, words[bit]);
            }
        }
    }
    return true;
}

size_t survey_find(const struct survey *survey, uint64_t address)
{
    size_t index = 0;

    while (index < survey->count && survey->expanders[index]->snapshot.sas_address != address) {
        index++;
    }
    return index;
}

const struct smpzone_phy_link *survey_link(const struct survey *survey, struct smpzone_place place)
{
    return &survey->expanders[place.member]->snapshot.links[place.phy];
}

bool survey_starts_port(const struct survey *survey, struct smpzone_place place)
{
    return first_of_port(&survey->expanders[place.member]->snapshot, place.phy) == place.phy;
}

bool survey_is_link(const struct survey *survey, struct smpzone_place place)
{
    struct smpzone_place far;

    return smpzone_manager_find_far_end(survey->members, survey->chosen, place, &far);
}

bool survey_is_blind(const struct survey *survey, struct smpzone_place place)
{
    const struct smpzone_phy_link *link = survey_link(survey, place);

    return is_expander(link) && survey_find(survey, link->attached_sas_address) == survey->count;
}

bool survey_wants_other_table(const struct survey *survey, size_t member,
                              const struct smpzone_zoning *old)
{
    struct smpzone_zoning *own = heap_allocate(survey->heap, 1, sizeof *own);

    *own = *old;
    (void)smpzone_manager_take_back(own);
    bool differs = !smpzone_manager_tables_agree(&own->table, &survey->wanted[member].table);
    heap_release(own);
    return differs;
}

bool survey_moves_a_host(const struct survey *survey, size_t members)
{
    FOR_EACH_PLACE (survey, members, at) {
        if (is_host(survey_link(survey, at)) &&
            survey->wanted[at.member].phys[at.phy].zone_group !=
                survey->members[at.member].before->current.phys[at.phy].zone_group) {
            return true;
        }
    }
    return false;
}

char *survey_name_phys(const struct survey *survey, struct places *places)
{
    struct phrase phrase = {.heap = survey->heap};

    describe_phys(&phrase, &survey->overview, places);
    heap_release(places->all);
    return phrase.text;
}

char *survey_name_bays(const struct survey *survey, struct places *places)
{
    struct phrase phrase = {.heap = survey->heap};

    describe_bays(&phrase, &survey->overview, places);
    heap_release(places->all);
    return phrase.text;
}
