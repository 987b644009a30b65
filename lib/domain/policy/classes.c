#include "domain/policy/classes.h"

#include <string.h>

bool is_fixed(const struct zone *zone)
{
    return zone->group_given && zone->group < SMPZONE_GROUP_FIRST_USER;
}

bool may_overlap(const struct zone *a, const struct zone *b)
{
    return (a->overlap || b->overlap) && !is_fixed(a) && !is_fixed(b);
}

void class_join(const struct policy *policy, struct zone_class *draft, const struct zone *zone)
{
    draft->persistent = zone->persistent && (draft->first == NULL || draft->persistent);
    draft->first = draft->first != NULL ? draft->first : zone;
    draft->zones[zone - policy->zones] = true;
}

bool class_includes(const struct zone_class *whole, const struct zone_class *part)
{
    for (size_t i = 0; i < ZONES_MAX; i++) {
        if (part->zones[i] && !whole->zones[i]) {
            return false;
        }
    }
    return true;
}

bool classes_may_talk(const struct policy *policy, const struct zone_class *a,
                      const struct zone_class *b)
{
    for (size_t i = 0; i < policy->zone_count; i++) {
        for (size_t j = 0; a->zones[i] && j < policy->zone_count; j++) {
            if (b->zones[j] && policy->allowed[i][j]) {
                return true;
            }
        }
    }
    return false;
}

bool class_has_right(const struct policy *policy, const struct zone_class *members, unsigned group)
{
    for (size_t i = 0; i < policy->zone_count; i++) {
        const struct zone *zone = &policy->zones[i];

        if (members->zones[i] &&
            (group == SMPZONE_GROUP_MANAGEMENT ? zone->manage : zone->broadcast)) {
            return true;
        }
    }
    return false;
}

struct name class_name(const struct policy *policy, const struct zone_class *members)
{
    struct name name = {""};

    for (size_t i = 0; i < policy->zone_count; i++) {
        size_t used = strlen(name.text);

        if (!members->zones[i]) {
            continue;
        }
        if (used + strlen(policy->zones[i].name) + sizeof "++..." > sizeof name.text) {
            snprintf(&name.text[used], sizeof name.text - used, "+...");
            break;
        }
        snprintf(&name.text[used], sizeof name.text - used, "%s%s", used != 0 ? "+" : "",
                 policy->zones[i].name);
    }
    return name;
}
