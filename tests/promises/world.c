#include "world.h"

#include <inttypes.h>
#include <stdlib.h>

size_t children_of(const struct tree *tree, size_t expander)
{
    size_t children = 0;

    for (size_t i = 1; i < tree->count; i++) {
        children += tree->expanders[i].parent == expander;
    }
    return children;
}

bool is_under(const struct tree *tree, size_t expander, size_t top)
{
    while (expander > top) {
        expander = tree->expanders[expander].parent;
    }
    return expander == top;
}

unsigned covered_by(const struct zoning_policy *policy)
{
    unsigned set = 0;

    for (size_t i = 0; i < EXPANDERS_MAX; i++) {
        set |= policy->covers[i] ? 1U << i : 0U;
    }
    return set;
}

void tree_generate(struct tree *tree, uint64_t *rng)
{
    *tree = (struct tree){.count = one_in(rng, 12) ? 1 : 2 + below(rng, EXPANDERS_MAX - 1)};
    tree->literal_links = one_in(rng, 2);
    tree->saves_shadow = one_in(rng, 2);
    tree->is_old = one_in(rng, 4);
    tree->save_ms = one_in(rng, 2) ? 30 : 0;
    for (size_t i = 0; i < tree->count; i++) {
        tree->expanders[i].parent = i != 0 ? below(rng, (unsigned)i) : 0;
        tree->expanders[i].lanes = 1 + below(rng, 2);
        tree->expanders[i].hosts = i == 0 ? 1 + below(rng, 2) : below(rng, 3);
        tree->expanders[i].is_wide = one_in(rng, 6);
    }
}

static unsigned any_zone(uint64_t *rng)
{
    return one_in(rng, 8) ? NO_ZONE : below(rng, ZONES);
}

static void choose_cover(struct zoning_policy *policy, const struct tree *tree, uint64_t *rng)
{
    bool is_whole = one_in(rng, 2);

    for (size_t i = 0; i < tree->count; i++) {
        policy->covers[i] =
            i == 0 || (policy->covers[tree->expanders[i].parent] && (is_whole || !one_in(rng, 3)));
        policy->link_zone[i] = one_in(rng, 2) ? NO_ZONE : any_zone(rng);
    }
}

/* Pinned groups make zones trade numbers. */
static void choose_groups(struct zoning_policy *policy, uint64_t *rng)
{
    unsigned turn = below(rng, ZONES);
    bool pins = one_in(rng, 3);

    policy->first_zone = below(rng, ZONES);
    for (unsigned zone = 0; zone < ZONES; zone++) {
        policy->pinned[zone] = pins && !one_in(rng, 4) ? 8 + (zone + turn) % ZONES : 0;
    }
}

static void choose_zone(struct zoning_policy *policy, struct spot spot, uint64_t *rng)
{
    bool is_manager = spot.expander == 0 && spot.phy == HOST_PHY;

    policy->zone_of[spot.expander][spot.phy] = is_manager ? below(rng, ZONES) : any_zone(rng);
}

static void choose_managers(struct zoning_policy *policy, uint64_t *rng)
{
    for (unsigned zone = 0; zone < ZONES; zone++) {
        policy->manages[zone] = zone == policy->zone_of[0][HOST_PHY] || one_in(rng, 6);
    }
}

void policy_generate(struct zoning_policy *policy, const struct tree *tree, uint64_t *rng)
{
    *policy = (struct zoning_policy){.first_zone = 0};
    choose_cover(policy, tree, rng);
    choose_groups(policy, rng);
    for (struct spot spot = {0, 0}; spot.expander < tree->count; spot.expander++) {
        for (spot.phy = 0; spot.phy < UPLINK; spot.phy++) {
            choose_zone(policy, spot, rng);
        }
    }
    for (unsigned a = 0; a < ZONES; a++) {
        for (unsigned b = a; b < ZONES; b++) {
            policy->allows[a][b] = policy->allows[b][a] = below(rng, 5) < 2;
        }
    }
    choose_managers(policy, rng);
}

void policy_vary(struct zoning_policy *policy, const struct tree *tree, uint64_t *rng)
{
    for (unsigned changes = 1 + below(rng, 4); changes != 0; changes--) {
        unsigned a = below(rng, ZONES);
        unsigned b = below(rng, ZONES);
        unsigned what = below(rng, 7);

        if (what == 0) {
            choose_cover(policy, tree, rng);
        } else if (what == 1) {
            choose_groups(policy, rng);
        } else if (what == 2) {
            choose_managers(policy, rng);
        } else if (what < 5) {
            policy->allows[a][b] = policy->allows[b][a] = !policy->allows[a][b];
        } else {
            size_t expander = below(rng, (unsigned)tree->count);

            choose_zone(policy, (struct spot){expander, below(rng, UPLINK)}, rng);
        }
    }
    policy->manages[policy->zone_of[0][HOST_PHY]] = true;
}

FILE *open_text(char **text, size_t *size)
{
    FILE *out = open_memstream(text, size);

    if (out == NULL) {
        abort();
    }
    return out;
}

static void write_expander(FILE *out, const struct tree *tree, size_t index)
{
    fprintf(out,
            "- {name: e%zu, sas_address: 0x%" PRIx64
            ", phys: %d, zone_groups: %d, save_ms: %u, quirks: [%s%s%s], ports: [",
            index, expander_address(index), PHYS, tree->expanders[index].is_wide ? 256 : 128,
            tree->save_ms, tree->literal_links ? "literal-links, " : "",
            tree->saves_shadow ? "saves-shadow, " : "", tree->is_old ? "sas2.0, no-transpose" : "");
    for (unsigned phy = 0; phy < tree->expanders[index].hosts; phy++) {
        fprintf(out, "{phys: %u, host: h%zu_%u}, ", phy, index, phy);
    }
    for (size_t child = index + 1; child < tree->count; child++) {
        unsigned first = DOWNLINKS + 2U * (unsigned)child;
        unsigned more = tree->expanders[child].lanes - 1;

        if (tree->expanders[child].parent == index) {
            fprintf(out, "{phys: %u-%u, expander: e%zu, their_phys: %d-%u}, ", first, first + more,
                    child, UPLINK, UPLINK + more);
        }
    }
    fprintf(out, "{phys: %d-%d, device: sas, sas_address: 0x%" PRIx64 "}]}\n", FIRST_DISK_PHY,
            UPLINK - 1, device_address((struct spot){index, FIRST_DISK_PHY}));
}

char *tree_text(const struct tree *tree)
{
    char *text = NULL;
    size_t size = 0;
    FILE *out = open_text(&text, &size);

    fputs("hosts:\n", out);
    for (struct spot spot = {0, 0}; spot.expander < tree->count; spot.expander++) {
        for (spot.phy = 0; spot.phy < tree->expanders[spot.expander].hosts; spot.phy++) {
            fprintf(out, "- {name: h%zu_%u, sas_address: 0x%" PRIx64 "}\n", spot.expander, spot.phy,
                    device_address(spot));
        }
    }
    fputs("expanders:\n", out);
    for (size_t i = 0; i < tree->count; i++) {
        write_expander(out, tree, i);
    }
    fclose(out);
    return text;
}

static void write_phys(FILE *out, const struct zoning_policy *policy, const struct tree *tree,
                       size_t index, unsigned zone)
{
    fprintf(out, "0x%" PRIx64 ": [", expander_address(index));
    for (unsigned phy = 0; phy < UPLINK; phy++) {
        if (policy->zone_of[index][phy] == zone) {
            fprintf(out, "%u, ", phy);
        }
    }
    for (size_t child = index + 1; child < tree->count; child++) {
        for (unsigned lane = 0; lane < tree->expanders[child].lanes; lane++) {
            if (tree->expanders[child].parent == index && !policy->covers[child] &&
                policy->link_zone[child] == zone) {
                fprintf(out, "%zu, ", DOWNLINKS + 2 * child + lane);
            }
        }
    }
    fputs("], ", out);
}

char *policy_text(const struct zoning_policy *policy, const struct tree *tree)
{
    char *text = NULL;
    size_t size = 0;
    FILE *out = open_text(&text, &size);

    fputs("zones:\n", out);
    for (unsigned line = 0; line < ZONES; line++) {
        unsigned zone = (policy->first_zone + line) % ZONES;

        fprintf(out, "  z%u: {manage: %s, ", zone, policy->manages[zone] ? "true" : "false");
        if (policy->pinned[zone] != 0) {
            fprintf(out, "group: %u, ", policy->pinned[zone]);
        }
        fputs("phys: {", out);
        for (size_t i = 0; i < tree->count; i++) {
            if (policy->covers[i]) {
                write_phys(out, policy, tree, i, zone);
            }
        }
        fputs("}}\n", out);
    }
    fputs("allow: [", out);
    for (unsigned pair = 0; pair < ZONES * ZONES; pair++) {
        if (pair / ZONES <= pair % ZONES && policy->allows[pair / ZONES][pair % ZONES]) {
            fprintf(out, "[z%u, z%u], ", pair / ZONES, pair % ZONES);
        }
    }
    fputs("]\n", out);
    fclose(out);
    return text;
}
