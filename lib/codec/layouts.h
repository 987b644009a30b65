/* The layout of every message and descriptor, as `sas2` has it. */
#ifndef SMPZONE_CODEC_LAYOUTS_H
#define SMPZONE_CODEC_LAYOUTS_H

#include "codec/field.h"

/* layouts_general.c */
extern const struct smpzone_layout smpzone_layout_general_response;
extern const struct smpzone_layout smpzone_layout_manufacturer_response;
extern const struct smpzone_layout smpzone_layout_routes_request;
extern const struct smpzone_layout smpzone_layout_routes_response;
extern const struct smpzone_layout smpzone_layout_route_descriptor;

/* layouts_phy.c */
extern const struct smpzone_layout smpzone_layout_discover_request;
extern const struct smpzone_layout smpzone_layout_discover_response;
extern const struct smpzone_layout smpzone_layout_short_descriptor;
extern const struct smpzone_layout smpzone_layout_discover_list_request;
extern const struct smpzone_layout smpzone_layout_discover_list_response;
extern const struct smpzone_layout smpzone_layout_phy_control_request;

/* layouts_zoning.c */
extern const struct smpzone_layout smpzone_layout_report_table_request;
extern const struct smpzone_layout smpzone_layout_report_table_response;
extern const struct smpzone_list_layout smpzone_layout_report_table_list;
extern const struct smpzone_layout smpzone_layout_report_password_request;
extern const struct smpzone_layout smpzone_layout_report_password_response;
extern const struct smpzone_layout smpzone_layout_enable_request;
extern const struct smpzone_layout smpzone_layout_broadcast_request;
extern const struct smpzone_layout smpzone_layout_lock_request;
extern const struct smpzone_layout smpzone_layout_lock_response;
extern const struct smpzone_layout smpzone_layout_activate_request;
extern const struct smpzone_layout smpzone_layout_unlock_request;
extern const struct smpzone_layout smpzone_layout_configure_password_request;
extern const struct smpzone_layout smpzone_layout_configure_phys_request;
extern const struct smpzone_list_layout smpzone_layout_configure_phys_list;
extern const struct smpzone_layout smpzone_layout_phy_descriptor;
extern const struct smpzone_layout smpzone_layout_configure_table_request;
extern const struct smpzone_list_layout smpzone_layout_configure_table_list;

/* functions.c */
extern const struct smpzone_layout smpzone_layout_header_only;

struct smpzone_function_layouts {
    const struct smpzone_layout *request; /* NULL ends a table */
    const struct smpzone_layout *response;
    uint8_t function;
};

/* Those that the expander answers, and the rest, which it need not carry in its flash. */
extern const struct smpzone_function_layouts smpzone_zoning_functions[];
extern const struct smpzone_function_layouts smpzone_other_functions[];

/* The row for an enum smpzone_function in one table, or in either. NULL if there is none. */
const struct smpzone_function_layouts *
smpzone_find_function(const struct smpzone_function_layouts *table, unsigned function);
const struct smpzone_function_layouts *smpzone_function_layouts(unsigned function);

#endif
