#include "smpzone-sim/model/row_tables.h"

/* A new run starts from the table in the library's store. */
static void create(struct expander *expander)
{
    struct row_tables *tables = domain_allocate(expander->domain, 1, sizeof *tables);
    unsigned groups = expander->config.zone_groups;
    uint8_t row[SMPZONE_ROW_SIZE(SMPZONE_GROUPS_MAX)];

    (void)smpzone_table_init(&tables->saved, groups);
    for (unsigned source = 0; source < groups; source++) {
        (void)smpzone_expander_get_row(expander->zoning, SMPZONE_REPORT_SAVED, source, row,
                                       sizeof row);
        (void)smpzone_table_set_row(&tables->saved, source, row, SMPZONE_ROW_SIZE(groups));
    }
    tables->durable = tables->saved;
    expander->row_tables = tables;
}

void row_tables_activate(struct expander *expander)
{
    if (expander->row_tables == NULL) {
        create(expander);
    }
    struct row_tables *tables = expander->row_tables;
    if (zoning_state(expander).zone_locked) {
        tables->current = tables->shadow;
        tables->saved = tables->staged;
    } else { /* power on */
        tables->current = tables->saved;
    }
}

void row_tables_saved(struct expander *expander, bool durable)
{
    struct row_tables *tables = expander->row_tables;

    if (!durable) {
        tables->saved = tables->staged = tables->durable;
    } else if (!zoning_state(expander).saving) {
        tables->durable = tables->saved;
    }
}

bool row_tables_allow(const struct expander *expander, unsigned source, unsigned destination)
{
    return smpzone_table_allows(&expander->row_tables->current, source, destination);
}
