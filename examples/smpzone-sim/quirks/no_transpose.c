#include "smpzone-sim/quirks/no_transpose.h"

#include "smpzone-sim/firmware/firmware.h"
#include "smpzone-sim/model/row_tables.h"

/* The library loads each row into a scratch table, which settles its fixed entries. */
static void write_rows(struct smpzone_table *table,
                       const struct smpzone_configure_table_request *request)
{
    size_t size = SMPZONE_ROW_SIZE(smpzone_groups_from_code(request->number_of_zone_groups));
    uint8_t row[SMPZONE_ROW_SIZE(SMPZONE_GROUPS_MAX)];
    struct smpzone_table scratch;

    (void)smpzone_table_init(&scratch, table->groups);
    for (size_t i = 0; i < request->rows.count; i++) {
        unsigned source = request->starting_source_zone_group + (unsigned)i;

        (void)smpzone_table_load(&scratch, source, 1, &request->rows.data[i * request->rows.stride],
                                 size);
        (void)smpzone_table_get_row(&scratch, source, row, sizeof row);
        (void)smpzone_table_set_row(table, source, row, SMPZONE_ROW_SIZE(table->groups));
    }
}

static void load(struct expander *expander, const struct smpzone_configure_table_request *request)
{
    if (request->save != SMPZONE_SAVE_SAVED) {
        write_rows(&expander->row_tables->shadow, request);
    }
    if (request->save != SMPZONE_SAVE_SHADOW &&
        (expander->config.savable & SMPZONE_SETTING_TABLE) != 0) {
        write_rows(&expander->row_tables->staged, request);
    }
}

static void replace_rows(const struct expander *expander,
                         const struct smpzone_report_table_response *report, struct frame *out)
{
    const struct row_tables *tables = expander->row_tables;
    const struct smpzone_table *table = &tables->current;

    if (report->report_type == SMPZONE_REPORT_DEFAULT) {
        return;
    }
    if (report->report_type == SMPZONE_REPORT_SAVED) {
        table = &tables->saved;
    } else if (report->report_type == SMPZONE_REPORT_SHADOW && report->zone_locked) {
        table = &tables->shadow;
    }
    for (size_t i = 0; i < report->rows.count; i++) {
        size_t offset = (size_t)(report->rows.data - out->bytes) + i * report->rows.stride;

        (void)smpzone_table_get_row(table, report->starting_source_zone_group + (unsigned)i,
                                    &out->bytes[offset], report->rows.stride);
    }
}

void no_transpose_answer(struct expander *expander, const struct smpzone_requester *requester,
                         const uint8_t *request, size_t length, struct frame *response)
{
    struct row_tables *tables = expander->row_tables;
    bool was_locked = zoning_state(expander).zone_locked;
    struct smpzone_request asked;
    struct smpzone_response answered;

    firmware_answer(expander, requester, request, length, response);
    if (smpzone_request_decode(SMPZONE_REVISION_SAS2, request, length, &asked) != SMPZONE_OK ||
        smpzone_response_decode(SMPZONE_REVISION_SAS2, response->bytes, response->length,
                                &answered) != SMPZONE_OK ||
        answered.result != SMPZONE_RESULT_ACCEPTED) {
        return;
    }
    if (asked.function == SMPZONE_FN_ZONE_LOCK && !was_locked) {
        tables->shadow = tables->current;
        tables->staged = tables->saved;
    } else if (asked.function == SMPZONE_FN_CONFIGURE_TABLE) {
        load(expander, &asked.body.configure_table);
    } else if (asked.function == SMPZONE_FN_REPORT_TABLE) {
        replace_rows(expander, &answered.body.report_table, response);
    }
}
