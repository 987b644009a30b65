/* Loading what differs, and what must be stored whole, into the shadow values, the saved values or
 * both. */
#include "manager/executor/executor.h"

#define PHYS_OFFSET 8U /* in a request */
#define PHY_DESCRIPTOR_SIZE 4U
#define OLDS_MAX 4U

/* The loads of one setting with one SAVE code. Whatever differs from any of `olds` is sent. */
struct pass {
    struct smpzone_transaction *transaction;
    struct smpzone_line line;
    const struct smpzone_view *to;
    const struct smpzone_view *olds[OLDS_MAX];
    size_t old_count;
    unsigned whole; /* settings of which the rest is sent too */
    bool with_inside_links;
    uint16_t change_count;
    uint8_t save;
};

static enum smpzone_status write_enabled(const struct pass *pass)
{
    struct smpzone_request request = {.function = SMPZONE_FN_ENABLE_DISABLE};

    request.body.enable_disable = (struct smpzone_enable_disable_request){
        .expected_expander_change_count = pass->change_count,
        .save = pass->save,
        .enable_disable_zoning =
            smpzone_view_enabled(pass->to) ? SMPZONE_ZONING_ENABLE : SMPZONE_ZONING_DISABLE,
    };
    return smpzone_send_locked(&pass->line, &request, NULL);
}

static enum smpzone_status write_rows(const struct pass *pass, unsigned first, unsigned count)
{
    unsigned groups = smpzone_view_groups(pass->to);
    size_t size = SMPZONE_ROW_SIZE(groups);
    struct smpzone_request request = {.function = SMPZONE_FN_CONFIGURE_TABLE};
    uint8_t rows[USUAL_FRAME_MAX];

    for (unsigned i = 0; i < count; i++) {
        const struct smpzone_groups row = smpzone_view_row(pass->to, first + i);

        smpzone_row_to_wire(row.words, groups, &rows[i * size]);
    }
    request.body.configure_table = (struct smpzone_configure_table_request){
        .rows = {.data = rows, .count = (uint8_t)count},
        .expected_expander_change_count = pass->change_count,
        .save = pass->save,
        .number_of_zone_groups = groups == 256 ? SMPZONE_GROUPS_CODE_256 : SMPZONE_GROUPS_CODE_128,
        .starting_source_zone_group = (uint8_t)first,
    };
    return smpzone_send_locked(&pass->line, &request, NULL);
}

static bool must_write_row(const struct pass *pass, unsigned source)
{
    bool must = (pass->whole & SMPZONE_SETTING_TABLE) != 0;

    for (size_t i = 0; !must && i < pass->old_count; i++) {
        must = smpzone_row_differs(pass->to, pass->olds[i], source);
    }
    return must;
}

/*
 * Both rows of a changed pair differ, so both are sent: some expanders do not write columns. Rows
 * between two that differ ride along when that spares a frame.
 */
static enum smpzone_status write_table(const struct pass *pass)
{
    unsigned groups = smpzone_view_groups(pass->to);
    unsigned most = smpzone_per_frame(pass->line.client, ROWS_OFFSET, SMPZONE_ROW_SIZE(groups));
    enum smpzone_status status = SMPZONE_OK;

    for (unsigned first = 0, count; first < groups && status == SMPZONE_OK; first += count) {
        count = 1;
        if (must_write_row(pass, first)) {
            count = groups - first < most ? groups - first : most;
            while (!must_write_row(pass, first + count - 1)) {
                count--;
            }
            status = write_rows(pass, first, count);
        }
    }
    return status;
}

/* An expander may report values that it would refuse to load. */
static bool is_loadable(const struct smpzone_view *view, uint8_t phy)
{
    const struct smpzone_phy_info info = smpzone_view_phy(view, phy);

    return !smpzone_member_of(view)->before->links[phy].vacant &&
           info.zone_group < smpzone_view_groups(view) && !info.zone_address_resolved;
}

static bool must_write_phy(const struct pass *pass, uint8_t phy)
{
    bool must = ((pass->whole & SMPZONE_SETTING_PHYS) != 0 && is_loadable(pass->to, phy)) ||
                (pass->with_inside_links && smpzone_view_is_inside(pass->to, phy));

    for (size_t i = 0; !must && i < pass->old_count; i++) {
        must = smpzone_phy_differs(pass->to, pass->olds[i], phy);
    }
    return must;
}

static enum smpzone_status send_phys(const struct pass *pass, const struct smpzone_request *request)
{
    enum smpzone_status status = smpzone_has_phy_zone(pass->line.client->revision)
                                     ? smpzone_confirm_lock(pass->transaction, pass->to->member)
                                     : SMPZONE_OK;

    return status == SMPZONE_OK ? smpzone_send_locked(&pass->line, request, NULL) : status;
}

static enum smpzone_status write_phys(const struct pass *pass)
{
    unsigned phys = smpzone_member_of(pass->to)->before->general.number_of_phys;
    unsigned most = smpzone_per_frame(pass->line.client, PHYS_OFFSET, PHY_DESCRIPTOR_SIZE);
    struct smpzone_request request = {.function = SMPZONE_FN_CONFIGURE_PHYS};
    struct smpzone_list *list = &request.body.configure_phys.descriptors;
    uint8_t bytes[USUAL_FRAME_MAX];
    enum smpzone_status status = SMPZONE_OK;
    size_t length = 0;

    request.body.configure_phys.expected_expander_change_count = pass->change_count;
    request.body.configure_phys.save = pass->save;
    list->data = bytes;
    for (uint8_t phy = 0; phy < phys && status == SMPZONE_OK; phy++) {
        if (must_write_phy(pass, phy)) {
            const struct smpzone_phy_descriptor descriptor = {
                .phy_identifier = phy, .info = smpzone_view_phy(pass->to, phy)};

            status = smpzone_phy_descriptor_encode(
                (enum smpzone_revision)pass->line.client->revision, &descriptor,
                &bytes[(size_t)list->count++ * PHY_DESCRIPTOR_SIZE], PHY_DESCRIPTOR_SIZE, &length);
        }
        if (status == SMPZONE_OK &&
            (list->count == most || (list->count != 0 && phy + 1U == phys))) {
            status = send_phys(pass, &request);
            list->count = 0;
        }
    }
    return status;
}

static void add_olds(struct pass *pass, const struct smpzone_change *change)
{
    pass->olds[pass->old_count++] = &change->from;
    if (change->loaded.stage != change->from.stage) {
        pass->olds[pass->old_count++] = &change->loaded;
    }
}

static struct pass pass_for(struct smpzone_transaction *transaction,
                            const struct smpzone_move *move, enum smpzone_save save)
{
    size_t member = move->current.to.member;
    struct pass pass = {
        .transaction = transaction,
        .line = smpzone_line_to(transaction, member),
        .to = save == SMPZONE_SAVE_SAVED ? &move->saved.to : &move->current.to,
        .whole = save == SMPZONE_SAVE_SHADOW ? 0 : move->whole,
        .with_inside_links = move->with_inside_links,
        .change_count = smpzone_progress_of(transaction, member).change_count,
        .save = (uint8_t)save,
    };

    if (save != SMPZONE_SAVE_SAVED) {
        add_olds(&pass, &move->current);
    }
    if (save != SMPZONE_SAVE_SHADOW) {
        add_olds(&pass, &move->saved);
    }
    return pass;
}

/* Where each request is saved by itself, zoning must be on only over a whole table and phys. */
static enum smpzone_status write_settings(struct pass pass, unsigned settings)
{
    bool switches = (settings & SMPZONE_SETTING_ENABLED) != 0;
    bool enables = switches && smpzone_view_enabled(pass.to);
    enum smpzone_status status = switches && !enables ? write_enabled(&pass) : SMPZONE_OK;

    if (status == SMPZONE_OK && (settings & SMPZONE_SETTING_TABLE) != 0) {
        status = write_table(&pass);
    }
    if (status == SMPZONE_OK && (settings & SMPZONE_SETTING_PHYS) != 0) {
        status = write_phys(&pass);
    }
    return status == SMPZONE_OK && enables ? write_enabled(&pass) : status;
}

enum smpzone_status smpzone_write_saved(struct smpzone_transaction *transaction,
                                        const struct smpzone_move *move)
{
    return write_settings(pass_for(transaction, move, SMPZONE_SAVE_SAVED), move->saved.settings);
}

/* Wherever it can, it saves the shadow value, since some expanders save nothing else. */
enum smpzone_status smpzone_write_move(struct smpzone_transaction *transaction,
                                       const struct smpzone_move *move)
{
    unsigned revision = smpzone_member_of(&move->current.to)->before->revision;
    unsigned saved = smpzone_saves_at_request(revision) ? 0 : move->saved.settings;
    unsigned both =
        saved != 0 ? saved & ~smpzone_view_changes(&move->current.to, &move->saved.to) : 0;
    enum smpzone_status status =
        write_settings(pass_for(transaction, move, SMPZONE_SAVE_BOTH), both);

    if (status == SMPZONE_OK) {
        status = write_settings(pass_for(transaction, move, SMPZONE_SAVE_SHADOW),
                                move->current.settings & ~both);
    }
    return status == SMPZONE_OK
               ? write_settings(pass_for(transaction, move, SMPZONE_SAVE_SAVED), saved & ~both)
               : status;
}
