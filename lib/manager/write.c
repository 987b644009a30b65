/* Loading only what differs, into the shadow values, the saved values or both. */
#include "manager/transaction.h"

#define PHY_DESCRIPTOR_SIZE 4U

/* The loads that share one SAVE code. Whatever differs from `old` or `also_old` is sent. */
struct pass {
    struct smpzone_transaction *transaction;
    struct smpzone_member *member;
    const struct smpzone_zoning *to;
    const struct smpzone_zoning *old;
    const struct smpzone_zoning *also_old;
    uint16_t change_count;
    uint8_t save;
};

static enum smpzone_status write_enabled(const struct pass *pass)
{
    struct smpzone_request request = {.function = SMPZONE_FN_ENABLE_DISABLE};

    request.body.enable_disable = (struct smpzone_enable_disable_request){
        .expected_expander_change_count = pass->change_count,
        .save = pass->save,
        .enable_disable_zoning = pass->to->enabled ? SMPZONE_ZONING_ENABLE : SMPZONE_ZONING_DISABLE,
    };
    return smpzone_send_locked(pass->transaction, pass->member, &request);
}

static bool row_differs(const struct pass *pass, unsigned source)
{
    return !smpzone_table_row_equal(&pass->to->table, &pass->old->table, source) ||
           !smpzone_table_row_equal(&pass->to->table, &pass->also_old->table, source);
}

static enum smpzone_status write_rows(const struct pass *pass, unsigned first, unsigned count)
{
    const struct smpzone_table *table = &pass->to->table;
    size_t size = SMPZONE_ROW_SIZE(table->groups);
    struct smpzone_request request = {.function = SMPZONE_FN_CONFIGURE_TABLE};
    uint8_t rows[USUAL_FRAME_MAX];

    for (unsigned i = 0; i < count; i++) {
        (void)smpzone_table_get_row(table, first + i, &rows[i * size], size);
    }
    request.body.configure_table = (struct smpzone_configure_table_request){
        .rows = {.data = rows, .count = (uint8_t)count},
        .expected_expander_change_count = pass->change_count,
        .save = pass->save,
        .number_of_zone_groups =
            table->groups == 256 ? SMPZONE_GROUPS_CODE_256 : SMPZONE_GROUPS_CODE_128,
        .starting_source_zone_group = (uint8_t)first,
    };
    return smpzone_send_locked(pass->transaction, pass->member, &request);
}

/*
 * Both rows of a changed pair differ, so both are sent: some expanders do not write columns. Rows
 * between two that differ ride along when that spares a frame.
 */
static enum smpzone_status write_table(const struct pass *pass)
{
    unsigned groups = pass->to->table.groups;
    unsigned most = smpzone_per_frame(pass->member->client, ROWS_OFFSET, SMPZONE_ROW_SIZE(groups));
    enum smpzone_status status = SMPZONE_OK;

    for (unsigned first = 0, count; first < groups && status == SMPZONE_OK; first += count) {
        count = 1;
        if (row_differs(pass, first)) {
            count = groups - first < most ? groups - first : most;
            while (!row_differs(pass, first + count - 1)) {
                count--;
            }
            status = write_rows(pass, first, count);
        }
    }
    return status;
}

/* The phys of a pass, which need not come from whole sets of values. */
struct phys {
    const struct smpzone_phy_info *to;
    const struct smpzone_phy_info *old;
    const struct smpzone_phy_info *also_old;
};

static bool phy_differs(const struct pass *pass, struct phys values, unsigned phy)
{
    return !pass->member->before->links[phy].vacant &&
           (!smpzone_phy_info_equal(&values.to[phy], &values.old[phy]) ||
            !smpzone_phy_info_equal(&values.to[phy], &values.also_old[phy]));
}

static enum smpzone_status write_phys(const struct pass *pass, struct phys values)
{
    unsigned phys = pass->member->before->general.number_of_phys;
    struct smpzone_request request = {.function = SMPZONE_FN_CONFIGURE_PHYS};
    struct smpzone_list *list = &request.body.configure_phys.descriptors;
    uint8_t bytes[USUAL_FRAME_MAX];
    enum smpzone_status status = SMPZONE_OK;
    size_t length = 0;

    request.body.configure_phys.expected_expander_change_count = pass->change_count;
    request.body.configure_phys.save = pass->save;
    list->data = bytes;
    for (uint8_t phy = 0; phy < phys && status == SMPZONE_OK; phy++) {
        const struct smpzone_phy_descriptor descriptor = {.phy_identifier = phy,
                                                          .info = values.to[phy]};

        if (phy_differs(pass, values, phy)) {
            status = smpzone_phy_descriptor_encode(
                SMPZONE_REVISION_SAS2, &descriptor,
                &bytes[(size_t)list->count++ * PHY_DESCRIPTOR_SIZE], PHY_DESCRIPTOR_SIZE, &length);
        }
        if (status == SMPZONE_OK &&
            (list->count == smpzone_per_frame(pass->member->client, 8, PHY_DESCRIPTOR_SIZE) ||
             (list->count != 0 && phy + 1U == phys))) {
            status = smpzone_send_locked(pass->transaction, pass->member, &request);
            list->count = 0;
        }
    }
    return status;
}

static enum smpzone_status write_setting(const struct pass *pass, unsigned setting)
{
    if (setting == SMPZONE_SETTING_ENABLED) {
        return write_enabled(pass);
    }
    return setting == SMPZONE_SETTING_TABLE
               ? write_table(pass)
               : write_phys(pass,
                            (struct phys){pass->to->phys, pass->old->phys, pass->also_old->phys});
}

enum smpzone_status smpzone_write_move(struct smpzone_transaction *transaction,
                                       struct smpzone_member *member,
                                       const struct smpzone_move *move)
{
    const struct smpzone_snapshot *before = member->before;
    bool saves = move->saved_to != NULL;
    unsigned shadow = smpzone_manager_compare(before, move->from, move->to);
    unsigned saved = saves ? smpzone_manager_compare(before, move->saved_from, move->saved_to) : 0;
    unsigned both =
        saves ? shadow & saved & ~smpzone_manager_compare(before, move->to, move->saved_to) : 0;
    const struct {
        unsigned settings;
        struct pass pass;
    } passes[] = {
        {both,
         {transaction, member, move->to, move->from, move->saved_from, move->change_count,
          SMPZONE_SAVE_BOTH}},
        {shadow & ~both,
         {transaction, member, move->to, move->from, move->from, move->change_count,
          SMPZONE_SAVE_SHADOW}},
        {saved & ~both,
         {transaction, member, move->saved_to, move->saved_from, move->saved_from,
          move->change_count, SMPZONE_SAVE_SAVED}},
    };
    enum smpzone_status status = SMPZONE_OK;

    for (size_t i = 0; i < sizeof passes / sizeof passes[0]; i++) {
        for (unsigned setting = 1; setting <= passes[i].settings && status == SMPZONE_OK;
             setting <<= 1) {
            if ((passes[i].settings & setting) != 0) {
                status = write_setting(&passes[i].pass, setting);
            }
        }
    }
    return status;
}

enum smpzone_status smpzone_write_phys(struct smpzone_transaction *transaction,
                                       struct smpzone_member *member,
                                       const struct smpzone_phy_info *from,
                                       const struct smpzone_phy_info *to)
{
    const struct pass pass = {
        .transaction = transaction, .member = member, .save = SMPZONE_SAVE_SHADOW};

    return write_phys(&pass, (struct phys){to, from, from});
}
