#include "tally_links.h"

#include "tally.h"

#include <stdio.h>

#define GROUP_OPEN 1U

/* Only the first takes group 1 back. */
enum rules {
    RULES_SAS2,
    RULES_LITERAL,
    RULES_DRAFT,
    RULE_SETS
};

enum link_case {
    INSIDE_OPENS_SHADOW,
    INSIDE_SPARES_SHADOW,
    SWAP_RESETS_SHADOW_ALONE,
    SWAP_SPARES_SHADOW,
    FALL,
    FALL_AFTER_LOSS,
    FALL_PERSISTENT,
    FALL_NOT_REQUESTED,
    FALL_IN_OTHER_GROUP,
    FALL_OF_SHADOW,
    FALL_SPARES_SHADOW,
    LINK_CASES
};

static unsigned counts[LINK_CASES][RULE_SETS];

struct phy_snapshot snapshot_phy(const struct ref_expander *model, unsigned phy)
{
    const struct phy_snapshot snapshot = {
        .link = model->state.links[phy],
        .current = model->current.phys[phy],
        .shadow = ref_values_of(model, REF_SHADOW)->phys[phy],
    };
    return snapshot;
}

static void count(const struct ref_expander *model, enum link_case link_case, bool happened)
{
    const enum rules in_sas2 = model->config.literal_link_rules ? RULES_LITERAL : RULES_SAS2;

    if (happened) {
        counts[link_case][model->config.revision == REF_SAS2 ? in_sas2 : RULES_DRAFT]++;
    }
}

static void count_inside(const struct ref_expander *model, const struct phy_snapshot *before)
{
    const bool visible = model->state.lock.held && before->shadow.group != GROUP_OPEN;

    count(model, INSIDE_OPENS_SHADOW, visible && before->shadow.requested_inside);
    count(model, INSIDE_SPARES_SHADOW, visible && !before->shadow.requested_inside);
}

static void count_swap(const struct ref_expander *model, const struct phy_snapshot *before,
                       uint8_t reset_value)
{
    const bool visible = before->shadow.group != reset_value &&
                         before->shadow.group_persistent != before->current.group_persistent;

    count(model, SWAP_RESETS_SHADOW_ALONE, visible && before->current.group_persistent);
    count(model, SWAP_SPARES_SHADOW, visible && before->shadow.group_persistent);
}

/* How many of the conditions for taking group 1 back these values fail. */
static int obstacles(struct ref_phy_info info)
{
    return !info.requested_inside + (info.group != GROUP_OPEN) + info.group_persistent;
}

static void count_fall(const struct ref_expander *model, const struct phy_snapshot *before,
                       uint8_t reset_value)
{
    const struct ref_phy_info current = before->current;
    const bool falls = obstacles(current) == 0 && current.group != reset_value;
    const bool nearly = obstacles(current) == 1 && current.group != reset_value;
    const bool shadow_visible = model->state.lock.held && before->shadow.group != reset_value;

    count(model, FALL, falls);
    count(model, FALL_AFTER_LOSS, falls && !before->link.up);
    count(model, FALL_PERSISTENT, nearly && current.group_persistent);
    count(model, FALL_NOT_REQUESTED, nearly && !current.requested_inside);
    count(model, FALL_IN_OTHER_GROUP, nearly && current.group != GROUP_OPEN);
    count(model, FALL_OF_SHADOW, shadow_visible && obstacles(before->shadow) == 0);
    count(model, FALL_SPARES_SHADOW, shadow_visible && falls && obstacles(before->shadow) > 0);
}

void tally_link_reset(const struct ref_expander *model, unsigned phy,
                      const struct phy_snapshot *before)
{
    const struct ref_link *link = &model->state.links[phy];
    const struct ref_attached *last = &before->link.last;
    const bool same_device =
        link->last.device == last->device && link->last.address == last->address;

    tally(SEEN_INSIDE, link->inside);
    tally(SEEN_REQUEST_CLEARED, link->request_cleared);
    tally(SEEN_GROUP_RESET,
          !link->inside && model->current.phys[phy].group != before->current.group);
    if (!model->current.enabled) {
        return;
    }
    /* Table 34 would hide the effect of a fall, so only one with the same device counts. */
    if (link->inside) {
        count_inside(model, before);
    } else if (last->device == REF_SAS_DEVICE && !same_device) {
        count_swap(model, before, ref_reset_value(model, phy));
    } else if (before->link.was_inside) {
        count_fall(model, before, ref_reset_value(model, phy));
    }
}

bool reached_link_rules(void)
{
    static const char *const names[LINK_CASES] = {
        [INSIDE_OPENS_SHADOW] = "ends inside; the shadow requests that",
        [INSIDE_SPARES_SHADOW] = "ends inside; the shadow does not request that",
        [SWAP_RESETS_SHADOW_ALONE] = "another device; only the current group persists",
        [SWAP_SPARES_SHADOW] = "another device; only the shadow group persists",
        [FALL] = "falls out, with a group 1 to take back",
        [FALL_AFTER_LOSS] = "the same, after the link was lost",
        [FALL_PERSISTENT] = "falls out, but the group persists",
        [FALL_NOT_REQUESTED] = "falls out, but no longer requests inside",
        [FALL_IN_OTHER_GROUP] = "falls out, but has left group 1",
        [FALL_OF_SHADOW] = "falls out, with a group 1 to take back in the shadow",
        [FALL_SPARES_SHADOW] = "falls out, with a group 1 to take back, but not in the shadow",
    };
    bool all = true;

    printf("%8s%8s%8s  link resets\n", "sas2", "literal", "drafts");
    for (unsigned i = 0; i < LINK_CASES; i++) {
        const unsigned *row = counts[i];
        const bool seen =
            row[RULES_SAS2] > 0 && row[RULES_LITERAL] > 0 && (row[RULES_DRAFT] > 0 || !WITH_DRAFTS);

        printf("%8u%8u%8u  %s%s\n", row[RULES_SAS2], row[RULES_LITERAL], row[RULES_DRAFT],
               seen ? "" : "never reached: ", names[i]);
        all = all && seen;
    }
    return all;
}
