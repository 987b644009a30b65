/* The three functions that load shadow and saved values under the lock. */
#include "expander/handlers.h"
#include "expander/link.h"
#include "expander/lock.h"
#include "expander/save.h"
#include "model/matrix.h"

/* Marks a load as accepted. One that is `empty` changes no value, and so stages nothing. */
static struct smpzone_targets accept_load(struct smpzone_expander *expander, unsigned save,
                                          unsigned setting, bool empty)
{
    expander->lock.configuring = true;
    expander->lock.activated = false;
    if (empty) {
        return (struct smpzone_targets){false, false};
    }
    if (save == SMPZONE_SAVE_SHADOW) {
        smpzone_drop_refused(expander);
    }
    return smpzone_open_targets(expander, save, setting);
}

enum smpzone_result smpzone_handle_enable_disable(struct smpzone_expander *expander,
                                                  struct smpzone_exchange *exchange)
{
    const struct smpzone_enable_disable_request *request = &exchange->request.body.enable_disable;
    bool empty = request->enable_disable_zoning == SMPZONE_ZONING_NO_CHANGE;

    if (!smpzone_holds_lock(expander, exchange->requester)) {
        return SMPZONE_RESULT_ZONE_LOCK_VIOLATION;
    }
    if (request->enable_disable_zoning > SMPZONE_ZONING_DISABLE) {
        return SMPZONE_RESULT_UNKNOWN_ENABLE_VALUE;
    }
    if (smpzone_count_is_stale(expander, request->expected_expander_change_count)) {
        return SMPZONE_RESULT_INVALID_CHANGE_COUNT;
    }
    if (smpzone_save_is_unsupported(expander, request->save, SMPZONE_SETTING_ENABLED)) {
        return SMPZONE_RESULT_SAVING_NOT_SUPPORTED;
    }
    if (!empty && smpzone_save_is_busy(expander, request->save, SMPZONE_SETTING_ENABLED)) {
        return SMPZONE_RESULT_BUSY;
    }
    struct smpzone_targets targets =
        accept_load(expander, request->save, SMPZONE_SETTING_ENABLED, empty);
    bool enabled = request->enable_disable_zoning == SMPZONE_ZONING_ENABLE;
    if (targets.live) {
        expander->shadow.enabled = enabled;
    }
    if (targets.staged) {
        expander->staged.enabled = enabled;
    }
    return SMPZONE_RESULT_ACCEPTED;
}

/* Cannot fail: the list came from the decoder, and the index is within it. */
static void get_descriptor(const struct smpzone_expander *expander, const struct smpzone_list *list,
                           size_t index, struct smpzone_phy_descriptor *descriptor)
{
    (void)smpzone_phy_descriptor_decode((enum smpzone_revision)expander->revision, list, index,
                                        descriptor);
}

unsigned smpzone_phy_faults(const struct smpzone_expander *expander,
                            const struct smpzone_list *descriptors)
{
    struct smpzone_phy_descriptor descriptor;
    unsigned faults = 0;

    for (size_t i = 0; i < descriptors->count; i++) {
        get_descriptor(expander, descriptors, i, &descriptor);
        if (!smpzone_is_phy(expander, descriptor.phy_identifier)) {
            faults |= PHY_FAULT_MISSING;
        } else if (expander->links[descriptor.phy_identifier].vacant) {
            faults |= PHY_FAULT_VACANT;
        }
        if (descriptor.info.zone_group >= expander->geometry.groups) {
            faults |= PHY_FAULT_GROUP;
        }
    }
    return faults;
}

void smpzone_load_phys(struct smpzone_expander *expander,
                       const struct smpzone_configure_phys_request *request)
{
    struct smpzone_targets targets =
        accept_load(expander, request->save, SMPZONE_SETTING_PHYS, request->descriptors.count == 0);
    struct smpzone_phy_descriptor descriptor;

    for (size_t i = 0; i < request->descriptors.count; i++) {
        get_descriptor(expander, &request->descriptors, i, &descriptor);
        struct smpzone_packed_phy info = smpzone_phy_pack(&descriptor.info);
        if (targets.live) {
            expander->shadow.phys[descriptor.phy_identifier] = info;
            smpzone_cancel_due_reset(expander, descriptor.phy_identifier);
        }
        if (targets.staged) {
            expander->staged.phys[descriptor.phy_identifier] = info;
        }
    }
}

enum smpzone_result smpzone_handle_configure_phys(struct smpzone_expander *expander,
                                                  struct smpzone_exchange *exchange)
{
    const struct smpzone_configure_phys_request *request = &exchange->request.body.configure_phys;
    unsigned faults = smpzone_phy_faults(expander, &request->descriptors);

    if ((faults & PHY_FAULT_MISSING) != 0) {
        return SMPZONE_RESULT_PHY_DOES_NOT_EXIST;
    }
    if ((faults & PHY_FAULT_VACANT) != 0) {
        return SMPZONE_RESULT_PHY_VACANT;
    }
    if (!smpzone_holds_lock(expander, exchange->requester)) {
        return SMPZONE_RESULT_ZONE_LOCK_VIOLATION;
    }
    if (smpzone_count_is_stale(expander, request->expected_expander_change_count)) {
        return SMPZONE_RESULT_INVALID_CHANGE_COUNT;
    }
    if (smpzone_save_is_unsupported(expander, request->save, SMPZONE_SETTING_PHYS)) {
        return SMPZONE_RESULT_SAVING_NOT_SUPPORTED;
    }
    if ((faults & PHY_FAULT_GROUP) != 0) {
        return SMPZONE_RESULT_ZONE_GROUP_OUT_OF_RANGE;
    }
    if (request->descriptors.count != 0 &&
        smpzone_save_is_busy(expander, request->save, SMPZONE_SETTING_PHYS)) {
        return SMPZONE_RESULT_BUSY;
    }
    smpzone_load_phys(expander, request);
    return SMPZONE_RESULT_ACCEPTED;
}

static void load_rows(struct smpzone_expander *expander, unsigned save,
                      const struct smpzone_rows *rows)
{
    const struct smpzone_tables *tables = &expander->tables;
    unsigned groups = expander->geometry.groups;
    struct smpzone_targets targets =
        accept_load(expander, save, SMPZONE_SETTING_TABLE, rows->count == 0);

    if (targets.live) {
        smpzone_matrix_load(tables->shadow, groups, rows);
    }
    if (targets.live && targets.staged) { /* a second load would take too long */
        smpzone_matrix_copy_rows(tables->pending, tables->shadow, groups, rows->start, rows->count);
    } else if (targets.staged) {
        smpzone_matrix_load(tables->pending, groups, rows);
    }
}

enum smpzone_result smpzone_handle_configure_table(struct smpzone_expander *expander,
                                                   struct smpzone_exchange *exchange)
{
    const struct smpzone_configure_table_request *request = &exchange->request.body.configure_table;
    const struct smpzone_rows rows = {
        .data = request->rows.data,
        .stride = request->rows.stride,
        .width = smpzone_groups_from_code(request->number_of_zone_groups),
        .start = request->starting_source_zone_group,
        .count = request->rows.count,
    };

    if (!smpzone_holds_lock(expander, exchange->requester)) {
        return SMPZONE_RESULT_ZONE_LOCK_VIOLATION;
    }
    if (smpzone_count_is_stale(expander, request->expected_expander_change_count)) {
        return SMPZONE_RESULT_INVALID_CHANGE_COUNT;
    }
    if (smpzone_save_is_unsupported(expander, request->save, SMPZONE_SETTING_TABLE)) {
        return SMPZONE_RESULT_SAVING_NOT_SUPPORTED;
    }
    if (rows.width == 0 || rows.width > expander->geometry.groups ||
        rows.start + rows.count > rows.width) {
        return SMPZONE_RESULT_ZONE_GROUP_OUT_OF_RANGE;
    }
    if (rows.count != 0 && smpzone_save_is_busy(expander, request->save, SMPZONE_SETTING_TABLE)) {
        return SMPZONE_RESULT_BUSY;
    }
    load_rows(expander, request->save, &rows);
    return SMPZONE_RESULT_ACCEPTED;
}
