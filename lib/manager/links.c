/* Resetting the links between expanders, from the end nearer the host. */
#include "manager/transaction.h"

#define FARTHEST UINT8_MAX
#define LOOKS_AT_A_LOST_LINK 16U

static bool has_phy(const struct smpzone_transaction *transaction, struct smpzone_place place)
{
    return place.phy < transaction->members[place.member].before->general.number_of_phys;
}

static const struct smpzone_phy_link *link_at(const struct smpzone_transaction *transaction,
                                              struct smpzone_place place)
{
    return &transaction->members[place.member].before->links[place.phy];
}

/* One more than its nearest neighbour's, or 0 where the host is attached. */
static unsigned best_depth(const struct smpzone_transaction *transaction, size_t member)
{
    const struct smpzone_member *members = transaction->members;
    unsigned depth = FARTHEST;
    struct smpzone_place far;

    for (struct smpzone_place at = {.member = member}; has_phy(transaction, at); at.phy++) {
        if (link_at(transaction, at)->attached_device_type != SMPZONE_DEVICE_NONE &&
            link_at(transaction, at)->attached_sas_address ==
                members[member].client->host_address) {
            return 0;
        }
        if (smpzone_manager_find_far_end(members, transaction->count, at, &far) &&
            DEPTH(&members[far.member]) < depth) {
            depth = DEPTH(&members[far.member]) + 1U;
        }
    }
    return depth;
}

void smpzone_measure_depths(struct smpzone_transaction *transaction)
{
    for (size_t i = 0; i < transaction->count; i++) {
        DEPTH(&transaction->members[i]) = FARTHEST;
    }
    for (bool improved = true; improved;) {
        improved = false;
        for (size_t i = 0; i < transaction->count; i++) {
            unsigned depth = best_depth(transaction, i);

            if (depth < DEPTH(&transaction->members[i])) {
                DEPTH(&transaction->members[i]) = (uint8_t)depth;
                improved = true;
            }
        }
    }
}

/* Where the host is not among the members' devices, the end that routes by table is upstream. */
static bool is_nearer(const struct smpzone_transaction *transaction, struct smpzone_place a,
                      struct smpzone_place b)
{
    unsigned depth_a = DEPTH(&transaction->members[a.member]);
    unsigned depth_b = DEPTH(&transaction->members[b.member]);
    unsigned routing_a = link_at(transaction, a)->routing_attribute;
    unsigned routing_b = link_at(transaction, b)->routing_attribute;

    if (depth_a != depth_b) {
        return depth_a < depth_b;
    }
    return routing_a != routing_b ? routing_a > routing_b : a.member < b.member;
}

static bool needs_reset(const struct smpzone_transaction *transaction, struct smpzone_place place)
{
    return smpzone_manager_needs_link_reset(transaction->members, transaction->count, place);
}

bool smpzone_has_links_to_reset(const struct smpzone_transaction *transaction,
                                const struct smpzone_member *member)
{
    struct smpzone_place at = {.member = (size_t)(member - transaction->members)};

    while (has_phy(transaction, at) && !needs_reset(transaction, at)) {
        at.phy++;
    }
    return has_phy(transaction, at);
}

/*
 * A link that is still coming up shows no device, and may lose frames. Each lost one can cost the
 * transport's whole timeout, so after those the next look comes much later.
 */
static enum smpzone_status await_end(struct smpzone_transaction *transaction,
                                     struct smpzone_place place, bool inside)
{
    struct smpzone_member *member = &transaction->members[place.member];
    uint32_t waited_ms = 0;
    uint32_t lost_at_ms = 0;
    enum smpzone_status status = SMPZONE_OK;

    do {
        struct smpzone_pager pager = {.client = member->client, .without_list = true};
        struct smpzone_phy_view view;

        if (status != SMPZONE_OK &&
            waited_ms - lost_at_ms < transaction->options.timeout_ms / LOOKS_AT_A_LOST_LINK) {
            continue;
        }
        status = smpzone_fetch_phy(&pager, place.phy, &view);
        lost_at_ms = waited_ms;
        if (status == SMPZONE_OK && view.link.attached_device_type != SMPZONE_DEVICE_NONE &&
            view.link.inside_zpsds == inside) {
            return SMPZONE_OK;
        }
    } while (status != SMPZONE_E_BUSY &&
             smpzone_wait(transaction, member, &waited_ms) == SMPZONE_OK);
    return smpzone_note(transaction, member, SMPZONE_E_LINK);
}

/* One phy at a time, so that the rest of a wide port keeps carrying frames. */
static enum smpzone_status reset_link(struct smpzone_transaction *transaction,
                                      struct smpzone_place near, const struct smpzone_place *far)
{
    struct smpzone_member *member = &transaction->members[near.member];
    struct smpzone_request request = {.function = SMPZONE_FN_PHY_CONTROL};
    struct smpzone_response response;
    bool inside = smpzone_will_be_inside(transaction->members, transaction->count, near);

    request.body.phy_control.phy_identifier = near.phy;
    request.body.phy_control.phy_operation = SMPZONE_PHY_LINK_RESET;
    (void)smpzone_announce(transaction, member, SMPZONE_STEP_RESET_LINK);
    enum smpzone_status status =
        smpzone_note(transaction, member, smpzone_fetch(member->client, &request, &response));
    if (status == SMPZONE_OK) {
        status = await_end(transaction, near, inside);
    }
    /* A link that has left the ZPSDS may no longer let the host through. */
    return status == SMPZONE_OK && far != NULL && inside ? await_end(transaction, *far, true)
                                                         : status;
}

static enum smpzone_status reset_own_links(struct smpzone_transaction *transaction,
                                           struct smpzone_member *member)
{
    enum smpzone_status status = SMPZONE_OK;
    struct smpzone_place far;

    for (struct smpzone_place at = {.member = (size_t)(member - transaction->members)};
         status == SMPZONE_OK && has_phy(transaction, at); at.phy++) {
        bool joins_members =
            smpzone_manager_find_far_end(transaction->members, transaction->count, at, &far);

        if (needs_reset(transaction, at) && (!joins_members || is_nearer(transaction, at, far))) {
            status = reset_link(transaction, at, joins_members ? &far : NULL);
        }
    }
    return SMPZONE_OK; /* reset_link() has noted any failure, against the end that it was at */
}

void smpzone_reset_links(struct smpzone_transaction *transaction)
{
    if (transaction->options.reset_links) {
        smpzone_each_until_failure(transaction, smpzone_nearest_first, reset_own_links);
    }
    bool all_done = transaction->options.reset_links && transaction->status == SMPZONE_OK;
    for (struct smpzone_member *member = transaction->members;
         member < transaction->members + transaction->count; member++) {
        member->report.links_pending =
            !all_done && member->report.current != SMPZONE_OUTCOME_RESTORED &&
            !(transaction->undone && member->report.current == SMPZONE_OUTCOME_UNCHANGED) &&
            smpzone_has_links_to_reset(transaction, member);
    }
}
