/* Which layouts each function has. */
#include "codec/layouts.h"

const struct smpzone_layout smpzone_layout_header_only = {.size = SMPZONE_HEADER_SIZE};

/* clang-format off */
#define FUNCTION(name, request, response) \
    {&smpzone_layout_##request, &smpzone_layout_##response, SMPZONE_FN_##name}

const struct smpzone_function_layouts smpzone_zoning_functions[] = {
    FUNCTION(REPORT_GENERAL,      header_only,                general_response),
    FUNCTION(REPORT_TABLE,        report_table_request,       report_table_response),
    FUNCTION(REPORT_PASSWORD,     report_password_request,    report_password_response),
    FUNCTION(DISCOVER,            discover_request,           discover_response),
    FUNCTION(DISCOVER_LIST,       discover_list_request,      discover_list_response),
    FUNCTION(ENABLE_DISABLE,      enable_request,             header_only),
    FUNCTION(ZONED_BROADCAST,     broadcast_request,          header_only),
    FUNCTION(ZONE_LOCK,           lock_request,               lock_response),
    FUNCTION(ZONE_ACTIVATE,       activate_request,           header_only),
    FUNCTION(ZONE_UNLOCK,         unlock_request,             header_only),
    FUNCTION(CONFIGURE_PASSWORD,  configure_password_request, header_only),
    FUNCTION(CONFIGURE_PHYS,      configure_phys_request,     header_only),
    FUNCTION(CONFIGURE_TABLE,     configure_table_request,    header_only),
    {0},
};

const struct smpzone_function_layouts smpzone_other_functions[] = {
    FUNCTION(REPORT_MANUFACTURER, header_only,                manufacturer_response),
    FUNCTION(REPORT_ROUTES,       routes_request,             routes_response),
    FUNCTION(PHY_CONTROL,         phy_control_request,        header_only),
    {0},
};
/* clang-format on */

const struct smpzone_function_layouts *
smpzone_find_function(const struct smpzone_function_layouts *table, unsigned function)
{
    for (; table->request != NULL; table++) {
        if (table->function == function) {
            return table;
        }
    }
    return NULL;
}

const struct smpzone_function_layouts *smpzone_function_layouts(unsigned function)
{
    const struct smpzone_function_layouts *found =
        smpzone_find_function(smpzone_zoning_functions, function);

    return found != NULL ? found : smpzone_find_function(smpzone_other_functions, function);
}

unsigned smpzone_groups_from_code(unsigned code)
{
    return code <= SMPZONE_GROUPS_CODE_256 ? 128U << code : 0;
}
