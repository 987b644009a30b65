#include "expectation.h"

enum answer {
    NO,
    YES,
    UNKNOWN
};

void expect_done(struct expectation *expectation, const struct command *line,
                 const struct expectation *backed_up)
{
    expectation->last_serial++;
    for (size_t i = 0; i < EXPANDERS_MAX; i++) {
        struct expected_zoning *zoning = &expectation->expanders[i];

        if (!is_in(line->expanders, i)) {
            continue;
        }
        if (line->verb == VERB_APPLY) {
            *zoning = (struct expected_zoning){
                .is_enabled = true, .policy = line->policy, .serial = expectation->last_serial};
        } else if (line->verb == VERB_RESTORE) {
            *zoning = backed_up->expanders[i];
        } else {
            zoning->is_enabled = line->verb == VERB_ENABLE;
        }
    }
}

void expect_anything(struct expectation *expectation)
{
    for (size_t i = 0; i < EXPANDERS_MAX; i++) {
        expectation->expanders[i].is_unknown = true;
    }
}

bool is_all_known(const struct expectation *expectation, const struct tree *tree)
{
    for (size_t i = 0; i < tree->count; i++) {
        if (expectation->expanders[i].is_unknown) {
            return false;
        }
    }
    return true;
}

static size_t next_hop(const struct tree *tree, size_t from, size_t to)
{
    if (!is_under(tree, to, from)) {
        return tree->expanders[from].parent;
    }
    while (tree->expanders[to].parent != from) {
        to = tree->expanders[to].parent;
    }
    return to;
}

/* A link is inside the ZPSDS if both its ends ask for that. */
static bool asks_to_join(const struct expected_zoning *zoning, size_t neighbour)
{
    return zoning->is_enabled && zoning->policy.covers[neighbour];
}

/* Of a link that is outside. One that was meant to be inside is closed. */
static unsigned zone_of_link(const struct expected_zoning *zoning, size_t neighbour)
{
    return zoning->policy.covers[neighbour] ? NO_ZONE : zoning->policy.link_zone[neighbour];
}

static bool lets_through(const struct expected_zoning *zoning, unsigned from, unsigned to)
{
    return !zoning->is_enabled ||
           (from != NO_ZONE && to != NO_ZONE && zoning->policy.allows[from][to]);
}

static bool grants(const struct expected_zoning *zoning, unsigned zone, struct spot target)
{
    if (target.phy == RIGHTS) {
        return zoning->is_enabled && zone != NO_ZONE && zoning->policy.manages[zone];
    }
    return lets_through(zoning, zone, zoning->policy.zone_of[target.expander][target.phy]);
}

/* Takes a connection over one link. At a boundary, it gets the zone of the far end. */
static enum answer cross(const struct expectation *expectation, size_t from, size_t to,
                         unsigned *zone)
{
    const struct expected_zoning *near = &expectation->expanders[from];
    const struct expected_zoning *far = &expectation->expanders[to];

    if (asks_to_join(near, to) && (far->is_unknown || asks_to_join(far, from))) {
        return !far->is_unknown && far->serial == near->serial ? YES : UNKNOWN;
    }
    if (!lets_through(near, *zone, zone_of_link(near, to))) {
        return NO;
    }
    *zone = zone_of_link(far, from);
    return far->is_unknown ? UNKNOWN : YES;
}

static enum answer gives(const struct expectation *expectation, const struct tree *tree,
                         struct spot host, struct spot target)
{
    size_t at = host.expander;
    unsigned zone = expectation->expanders[at].policy.zone_of[at][host.phy];
    enum answer answer = expectation->expanders[at].is_unknown ? UNKNOWN : YES;

    while (answer == YES && at != target.expander) {
        size_t next = next_hop(tree, at, target.expander);

        answer = cross(expectation, at, next, &zone);
        at = next;
    }
    return answer == YES && !grants(&expectation->expanders[at], zone, target) ? NO : answer;
}

struct bounds expected_bounds(const struct expectation *expectation, const struct tree *tree)
{
    struct bounds bounds = {{{0}}, {{0}}};

    for (size_t host = 0; host < count_hosts(tree); host++) {
        for (unsigned i = 0; i < tree->count * TARGETS_EACH; i++) {
            enum answer answer = gives(expectation, tree, host_at(tree, host), target_at(i));

            bounds.must.of[host] |= answer == YES ? 1U << i : 0U;
            bounds.may.of[host] |= answer != NO ? 1U << i : 0U;
        }
    }
    return bounds;
}
