#include "common/places.h"

#include "common/phys.h"
#include "domain/survey/bays.h"

#include <stdlib.h>

/* Phys of one expander, or slots of one enclosure. */
struct number_set {
    bool has[SMPZONE_PHYS_MAX + 1];
};

void places_add(struct places *places, size_t member, uint8_t phy)
{
    places->all = grow(places->all, places->count, sizeof *places->all);
    places->all[places->count++] = (struct smpzone_place){.member = member, .phy = phy};
}

void places_add_port(struct places *places, const struct survey *survey, struct smpzone_place place)
{
    struct phy_list port;

    find_port(&survey->expanders[place.member]->snapshot, place.phy, &port);
    for (size_t i = 0; i < port.count; i++) {
        places_add(places, place.member, port.phys[i]);
    }
}

static struct phy_list list_of(const struct number_set *set)
{
    struct phy_list list = {0};

    for (uint8_t number = 0; number < SMPZONE_PHYS_MAX; number++) {
        if (set->has[number]) {
            list.phys[list.count++] = number;
        }
    }
    return list;
}

/* The first expander with bays that is in the same enclosure, which stands for that. */
static size_t first_in_enclosure(const struct survey *survey, size_t member)
{
    size_t first = 0;

    while (first < member &&
           (enclosure_of(survey->expanders[first]) != enclosure_of(survey->expanders[member]) ||
            !has_bays(survey->expanders[first]))) {
        first++;
    }
    return first;
}

static size_t count_enclosures(const struct survey *survey)
{
    size_t count = 0;

    for (size_t i = 0; i < survey->count; i++) {
        count += has_bays(survey->expanders[i]) && first_in_enclosure(survey, i) == i;
    }
    return count;
}

/* Returns a set of phys for each expander, and after those a set of slots for each. */
static struct number_set *sort_out(const struct survey *survey, const struct places *places,
                                   bool by_bay)
{
    struct number_set *sets = allocate(2 * survey->count, sizeof *sets);

    for (size_t i = 0; i < places->count; i++) {
        struct smpzone_place place = places->all[i];
        const struct smpzone_bay *bay = &survey->expanders[place.member]->bays[place.phy];

        if (by_bay && bay->has_slot) {
            sets[survey->count + first_in_enclosure(survey, place.member)].has[bay->slot] = true;
        } else {
            sets[place.member].has[place.phy] = true;
        }
    }
    return sets;
}

static void describe(struct phrase *phrase, const struct survey *survey,
                     const struct places *places, bool by_bay)
{
    struct number_set *sets = sort_out(survey, places, by_bay);
    const char *separator = "";

    for (size_t i = 0; i < 2 * survey->count; i++) {
        bool are_slots = i >= survey->count;
        const struct expander_info *expander = survey->expanders[are_slots ? i - survey->count : i];
        struct phy_list list = list_of(&sets[i]);

        if (list.count == 0) {
            continue;
        }
        phrase_add(phrase, "%s%s%s %s", separator, are_slots ? "bay" : "phy", plural(list.count),
                   format_phys(&list).text);
        if (are_slots && count_enclosures(survey) > 1) {
            phrase_add(phrase, " of enclosure " ADDRESS_FORMAT, enclosure_of(expander));
        } else if (!are_slots && survey->count > 1) {
            phrase_add(phrase, " of " ADDRESS_FORMAT, expander->snapshot.sas_address);
        }
        separator = "; ";
    }
    free(sets);
}

void describe_phys(struct phrase *phrase, const struct survey *survey, const struct places *places)
{
    describe(phrase, survey, places, false);
}

void describe_bays(struct phrase *phrase, const struct survey *survey, const struct places *places)
{
    describe(phrase, survey, places, true);
}

size_t count_bays(const struct survey *survey, const struct places *places)
{
    struct number_set *sets = sort_out(survey, places, true);
    size_t count = 0;

    for (size_t i = 0; i < 2 * survey->count; i++) {
        count += list_of(&sets[i]).count;
    }
    free(sets);
    return count;
}
