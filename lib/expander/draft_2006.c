/* The two functions of the 2006 proposals whose rules differ from their successors'. */
#include "expander/access.h"
#include "expander/handlers.h"
#include "expander/lock.h"
#include "expander/notify.h"
#include "model/rows.h"

static enum smpzone_result activate_zone_update(struct smpzone_expander *expander,
                                                struct smpzone_exchange *exchange)
{
    if (!smpzone_holds_lock(expander, exchange->requester) &&
        !smpzone_has_access(expander, exchange->requester, SMPZONE_GROUP_MANAGEMENT)) {
        return SMPZONE_RESULT_ZONE_VIOLATION;
    }
    return smpzone_handle_activate(expander, exchange);
}

/*
 * A phy with access to group 3 tells those who could reach it before or can now, and its own port.
 * Any other tells everyone.
 */
static void announce_change(struct smpzone_expander *expander, uint8_t phy, unsigned old_group)
{
    struct smpzone_broadcast broadcast = {.phy = phy, .to_own_port = true};
    unsigned group = smpzone_group_of(expander, phy);

    if (smpzone_reaches(expander, group, SMPZONE_GROUP_BROADCAST)) {
        smpzone_set_add(broadcast.source_groups, old_group);
        smpzone_set_add(broadcast.source_groups, group);
    } else {
        smpzone_set_add(broadcast.source_groups, SMPZONE_GROUP_OPEN);
    }
    smpzone_originate(expander, &broadcast);
}

static void change_current_phys(struct smpzone_expander *expander,
                                const struct smpzone_requester *requester,
                                const struct smpzone_list *descriptors)
{
    struct smpzone_phy_descriptor descriptor;

    for (size_t i = 0; i < descriptors->count; i++) {
        (void)smpzone_phy_descriptor_decode(SMPZONE_REVISION_2006, descriptors, i, &descriptor);
        uint8_t phy = descriptor.phy_identifier;
        struct smpzone_packed_phy old = expander->current.phys[phy];
        struct smpzone_packed_phy wanted = smpzone_phy_pack(&descriptor.info);
        unsigned old_group = smpzone_group_of(expander, phy);

        expander->links[phy].resets_due = 0;
        if (!smpzone_phy_equal(old, wanted)) {
            expander->current.phys[phy] = wanted;
            smpzone_stop_awaiting(expander, SHADOWED_SETTINGS);
            smpzone_program_phy(expander, phy);
            smpzone_log_group(expander, requester, phy, old.group);
            announce_change(expander, phy, old_group);
        }
    }
}

static enum smpzone_result configure_phy_zone(struct smpzone_expander *expander,
                                              const struct smpzone_exchange *exchange)
{
    const struct smpzone_configure_phys_request *request = &exchange->request.body.configure_phys;
    unsigned faults = smpzone_phy_faults(expander, &request->descriptors);
    bool locked = expander->lock.held;

    if ((faults & PHY_FAULT_MISSING) != 0) {
        return SMPZONE_RESULT_PHY_DOES_NOT_EXIST;
    }
    if (!locked && !smpzone_has_access(expander, exchange->requester, SMPZONE_GROUP_MANAGEMENT)) {
        return SMPZONE_RESULT_ZONE_VIOLATION;
    }
    if (locked && !smpzone_holds_lock(expander, exchange->requester)) {
        return SMPZONE_RESULT_ZONE_LOCK_VIOLATION;
    }
    if (smpzone_count_is_stale(expander, request->expected_expander_change_count)) {
        return SMPZONE_RESULT_INVALID_CHANGE_COUNT;
    }
    if ((faults & PHY_FAULT_GROUP) != 0) {
        return SMPZONE_RESULT_FAILED;
    }
    if (locked) {
        smpzone_load_phys(expander, request);
    } else {
        change_current_phys(expander, exchange->requester, &request->descriptors);
    }
    return SMPZONE_RESULT_ACCEPTED;
}

bool smpzone_2006_intercept(struct smpzone_expander *expander, struct smpzone_exchange *exchange,
                            enum smpzone_result *result)
{
    bool well_formed = *result == SMPZONE_RESULT_ACCEPTED;

    if (exchange->request.function == SMPZONE_FN_ZONE_ACTIVATE && well_formed) {
        *result = activate_zone_update(expander, exchange);
        return true;
    }
    if (exchange->request.function != SMPZONE_FN_CONFIGURE_PHYS) {
        return false;
    }
    *result =
        well_formed ? configure_phy_zone(expander, exchange) : SMPZONE_RESULT_INVALID_FRAME_LENGTH;
    if (*result != SMPZONE_RESULT_ACCEPTED && smpzone_holds_lock(expander, exchange->requester)) {
        /* The client must now unlock, and that must broadcast even if nothing was loaded. */
        expander->lock.configuring = true;
    }
    return true;
}
