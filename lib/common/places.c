#include "common/places.h"

#include "common/phys.h"

/* Phys of one expander, or slots of one enclosure. */
struct number_set {
    bool has[SMPZONE_PHYS_MAX + 1];
};

void places_add(struct places *places, size_t member, uint8_t phy)
{
    places->all = heap_grow(places->heap, places->all, places->count, sizeof *places->all);
    places->all[places->count++] = (struct smpzone_place){.member = member, .phy = phy};
}

void places_add_port(struct places *places, const struct smpzone_overview *view,
                     struct smpzone_place place)
{
    struct phy_list port;

    find_port(view->expanders[place.member].before, place.phy, &port);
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
static size_t first_in_enclosure(const struct smpzone_overview *view, size_t member)
{
    size_t first = 0;

    while (first < member &&
           (view->expanders[first].enclosure != view->expanders[member].enclosure ||
            !view->expanders[first].has_bays)) {
        first++;
    }
    return first;
}

static size_t count_enclosures(const struct smpzone_overview *view)
{
    size_t count = 0;

    for (size_t i = 0; i < view->count; i++) {
        count += view->expanders[i].has_bays && first_in_enclosure(view, i) == i;
    }
    return count;
}

/* Returns a set of phys for each expander, and after those a set of slots for each. */
static struct number_set *sort_out(const struct smpzone_overview *view, const struct places *places,
                                   bool by_bay)
{
    struct number_set *sets = heap_allocate(places->heap, 2 * view->count, sizeof *sets);

    for (size_t i = 0; i < places->count; i++) {
        struct smpzone_place place = places->all[i];
        const struct smpzone_bay *bay = &view->expanders[place.member].bays[place.phy];

        if (by_bay && bay->has_slot) {
            sets[view->count + first_in_enclosure(view, place.member)].has[bay->slot] = true;
        } else {
            sets[place.member].has[place.phy] = true;
        }
    }
    return sets;
}

static void describe(struct phrase *phrase, const struct smpzone_overview *view,
                     const struct places *places, bool by_bay)
{
    struct number_set *sets = sort_out(view, places, by_bay);
    const char *separator = "";

    for (size_t i = 0; i < 2 * view->count; i++) {
        bool are_slots = i >= view->count;
        const struct smpzone_overview_expander *expander =
            &view->expanders[are_slots ? i - view->count : i];
        struct phy_list list = list_of(&sets[i]);

        if (list.count == 0) {
            continue;
        }
        phrase_add(phrase, "%s%s%s %s", separator, are_slots ? "bay" : "phy", plural(list.count),
                   format_phys(&list).text);
        if (are_slots && count_enclosures(view) > 1) {
            phrase_add(phrase, " of enclosure " ADDRESS_FORMAT, expander->enclosure);
        } else if (!are_slots && view->count > 1) {
            phrase_add(phrase, " of " ADDRESS_FORMAT, expander->before->sas_address);
        }
        separator = "; ";
    }
    heap_release(sets);
}

void describe_phys(struct phrase *phrase, const struct smpzone_overview *view,
                   const struct places *places)
{
    describe(phrase, view, places, false);
}

void describe_bays(struct phrase *phrase, const struct smpzone_overview *view,
                   const struct places *places)
{
    describe(phrase, view, places, true);
}

size_t count_bays(const struct smpzone_overview *view, const struct places *places)
{
    struct number_set *sets = sort_out(view, places, true);
    size_t count = 0;

    for (size_t i = 0; i < 2 * view->count; i++) {
        count += list_of(&sets[i]).count;
    }
    heap_release(sets);
    return count;
}
