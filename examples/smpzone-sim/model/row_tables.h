/* The tables of an expander with the quirk no-transpose, whose rows need not match its columns. */
#ifndef SIM_MODEL_ROW_TABLES_H
#define SIM_MODEL_ROW_TABLES_H

#include "smpzone-sim/model/domain.h"

struct row_tables {
    struct smpzone_table current;
    struct smpzone_table shadow;
    struct smpzone_table staged;
    struct smpzone_table saved; /* as reported: the newest, durable or not */
    struct smpzone_table durable;
};

/* The library has activated, or has loaded its values at power on. */
void row_tables_activate(struct expander *expander);
/* A save has ended, or has been cut. */
void row_tables_saved(struct expander *expander, bool durable);
bool row_tables_allow(const struct expander *expander, unsigned source, unsigned destination);

#endif
