#include "smpzone-sim/quirks/saves_shadow.h"

#include "smpzone-sim/firmware/firmware.h"
#include "smpzone-sim/model/row_tables.h"

#define ROWS_PER_FRAME 31U
#define PHY_DESCRIPTOR_SIZE 4U
#define PHYS_PER_FRAME 128U

/* The library saves what was staged. So stage the shadow values, in the lock holder's name. */
static void stage(struct expander *expander, const struct smpzone_request *request)
{
    const struct smpzone_requester holder = {.sas_address = zoning_state(expander).lock_holder,
                                             .phy = SMPZONE_PHY_SELF};
    struct frame frame;
    struct frame response;

    (void)smpzone_request_encode(SMPZONE_REVISION_SAS2, request, frame.bytes, sizeof frame.bytes,
                                 &frame.length);
    firmware_answer(expander, &holder, frame.bytes, frame.length, &response);
}

static void stage_enabled(struct expander *expander)
{
    struct smpzone_request request = {.function = SMPZONE_FN_ENABLE_DISABLE};

    request.body.enable_disable.save = SMPZONE_SAVE_SAVED;
    request.body.enable_disable.enable_disable_zoning =
        expander->shadow_enabled ? SMPZONE_ZONING_ENABLE : SMPZONE_ZONING_DISABLE;
    stage(expander, &request);
}

static void stage_table(struct expander *expander)
{
    unsigned groups = expander->config.zone_groups;
    size_t size = SMPZONE_ROW_SIZE(groups);
    uint8_t rows[ROWS_PER_FRAME * SMPZONE_ROW_SIZE(SMPZONE_GROUPS_MAX)];
    struct smpzone_request request = {.function = SMPZONE_FN_CONFIGURE_TABLE};
    struct smpzone_configure_table_request *load = &request.body.configure_table;

    load->save = SMPZONE_SAVE_SAVED;
    load->number_of_zone_groups =
        groups == SMPZONE_GROUPS_MAX ? SMPZONE_GROUPS_CODE_256 : SMPZONE_GROUPS_CODE_128;
    load->rows.data = rows;
    for (unsigned source = 0; source < groups; source++) {
        (void)smpzone_expander_get_row(expander->zoning, SMPZONE_REPORT_SHADOW, source,
                                       &rows[load->rows.count++ * size], size);
        if (load->rows.count == ROWS_PER_FRAME || source + 1 == groups) {
            stage(expander, &request);
            load->starting_source_zone_group = (uint8_t)(source + 1);
            load->rows.count = 0;
        }
    }
    if (expander->row_tables != NULL) {
        expander->row_tables->staged = expander->row_tables->shadow;
    }
}

static void stage_phys(struct expander *expander)
{
    uint8_t bytes[PHYS_PER_FRAME * PHY_DESCRIPTOR_SIZE];
    struct smpzone_request request = {.function = SMPZONE_FN_CONFIGURE_PHYS};
    struct smpzone_list *list = &request.body.configure_phys.descriptors;
    struct smpzone_phy_state state;
    size_t length = 0;

    request.body.configure_phys.save = SMPZONE_SAVE_SAVED;
    list->data = bytes;
    for (uint8_t phy = 0; phy < expander->phy_count; phy++) {
        (void)smpzone_expander_get_phy(expander->zoning, SMPZONE_REPORT_SHADOW, phy, &state);
        const struct smpzone_phy_descriptor descriptor = {.phy_identifier = phy,
                                                          .info = state.info};
        if (!expander->phys[phy].vacant) {
            (void)smpzone_phy_descriptor_encode(SMPZONE_REVISION_SAS2, &descriptor,
                                                &bytes[(size_t)list->count++ * PHY_DESCRIPTOR_SIZE],
                                                PHY_DESCRIPTOR_SIZE, &length);
        }
        if (list->count == PHYS_PER_FRAME || phy + 1 == expander->phy_count) {
            stage(expander, &request);
            list->count = 0;
        }
    }
}

/* Staging restarts the lock's timer, so it is done only for a request that will be obeyed. */
static bool will_activate(const struct expander *expander,
                          const struct smpzone_requester *requester,
                          const struct smpzone_request *request)
{
    const struct smpzone_expander_state state = zoning_state(expander);
    struct smpzone_phy_state arrival = {0};

    if (request->function == SMPZONE_FN_ZONE_ACTIVATE) {
        uint16_t expected = request->body.zone_activate.expected_expander_change_count;

        return requester->sas_address == state.lock_holder &&
               (expected == 0 || expected == state.change_count);
    }
    (void)smpzone_expander_get_phy(expander->zoning, SMPZONE_REPORT_CURRENT, requester->phy,
                                   &arrival);
    return request->function == SMPZONE_FN_ZONED_BROADCAST &&
           request->body.zoned_broadcast.broadcast_type == SMPZONE_BROADCAST_ZONE_ACTIVATE &&
           (requester->sas_address == state.lock_holder ||
            (arrival.inside_zpsds &&
             requester->sas_address == expander->phys[requester->phy].peer.address));
}

void saves_shadow_prepare(struct expander *expander, const struct smpzone_requester *requester,
                          const uint8_t *frame, size_t length)
{
    const struct smpzone_expander_state state = zoning_state(expander);
    struct smpzone_request request;

    if (!state.zone_locked) {
        expander->saving_asked = 0;
        expander->shadow_enabled = state.zoning_enabled;
    }
    unsigned settings = expander->saving_asked & expander->config.savable;
    if (settings == 0 ||
        smpzone_request_decode(SMPZONE_REVISION_SAS2, frame, length, &request) != SMPZONE_OK ||
        !will_activate(expander, requester, &request)) {
        return;
    }
    firmware_hasten_save(expander); /* nothing can be staged during one */
    if ((settings & SMPZONE_SETTING_ENABLED) != 0) {
        stage_enabled(expander);
    }
    if ((settings & SMPZONE_SETTING_TABLE) != 0) {
        stage_table(expander);
    }
    if ((settings & SMPZONE_SETTING_PHYS) != 0) {
        stage_phys(expander);
    }
}

static void note_load(struct expander *expander, unsigned save, unsigned setting)
{
    if (save != SMPZONE_SAVE_SHADOW) {
        expander->saving_asked |= setting;
    }
}

void saves_shadow_observe(struct expander *expander, const uint8_t *frame, size_t length,
                          const struct frame *response)
{
    struct smpzone_request request;
    struct smpzone_response answer;

    if (smpzone_request_decode(SMPZONE_REVISION_SAS2, frame, length, &request) != SMPZONE_OK ||
        smpzone_response_decode(SMPZONE_REVISION_SAS2, response->bytes, response->length,
                                &answer) != SMPZONE_OK ||
        answer.result != SMPZONE_RESULT_ACCEPTED) {
        return;
    }
    if (request.function == SMPZONE_FN_CONFIGURE_TABLE) {
        note_load(expander, request.body.configure_table.save, SMPZONE_SETTING_TABLE);
    } else if (request.function == SMPZONE_FN_CONFIGURE_PHYS) {
        note_load(expander, request.body.configure_phys.save, SMPZONE_SETTING_PHYS);
    } else if (request.function == SMPZONE_FN_ENABLE_DISABLE) {
        const struct smpzone_enable_disable_request *load = &request.body.enable_disable;

        note_load(expander, load->save, SMPZONE_SETTING_ENABLED);
        if (load->save != SMPZONE_SAVE_SAVED &&
            load->enable_disable_zoning != SMPZONE_ZONING_NO_CHANGE) {
            expander->shadow_enabled = load->enable_disable_zoning == SMPZONE_ZONING_ENABLE;
        }
    }
}
