#include "manager/frames/fetch.h"

#include <string.h>

#define DESCRIPTORS_OFFSET 48U /* in a DISCOVER LIST response */
#define SHORT_DESCRIPTOR_SIZE 24U
#define LONG_DESCRIPTOR_SIZE 120U
#define NO_SLOT 0xFFU
#define RATE_PHY_DISABLED 0x1U

static struct smpzone_request request_for(enum smpzone_function function)
{
    return (struct smpzone_request){.function = (uint8_t)function,
                                    .allocated_response_length = SMPZONE_WHOLE_RESPONSE};
}

enum smpzone_status smpzone_fetch_general(const struct smpzone_line *line,
                                          struct smpzone_report_general_response *general)
{
    const struct smpzone_request request = request_for(SMPZONE_FN_REPORT_GENERAL);
    struct smpzone_response response;
    enum smpzone_status status = smpzone_fetch(line, &request, &response);

    *general = response.body.report_general;
    return status == SMPZONE_OK && !SMPZONE_HAS(general, zone_lock_inactivity_time_limit)
               ? SMPZONE_E_RESPONSE
               : status;
}

enum smpzone_status smpzone_await_durable(const struct smpzone_line *line)
{
    struct smpzone_report_general_response general;
    uint32_t waited_ms = 0;

    for (;;) {
        enum smpzone_status status = smpzone_fetch_general(line, &general);

        if (status != SMPZONE_OK || !general.saving ||
            (status = smpzone_wait(line, &waited_ms)) != SMPZONE_OK) {
            return status;
        }
    }
}

static enum smpzone_status check_count(const struct smpzone_pager *pager, uint16_t change_count)
{
    return pager->change_count == 0 || pager->change_count == change_count ? SMPZONE_OK
                                                                           : SMPZONE_E_CHANGED;
}

/* What cannot be saved need have no saved value to report. Power on loads its default. */
static uint8_t table_type(const struct smpzone_pager *pager)
{
    return pager->type == SMPZONE_REPORT_SAVED && (pager->savable & SMPZONE_SETTING_TABLE) == 0
               ? SMPZONE_REPORT_DEFAULT
               : pager->type;
}

static bool holds_row(const struct smpzone_pager *pager, unsigned source)
{
    const struct smpzone_report_table_response *page = &pager->page.body.report_table;

    return pager->page.function == SMPZONE_FN_REPORT_TABLE &&
           page->report_type == table_type(pager) && source >= page->starting_source_zone_group &&
           source - page->starting_source_zone_group < page->rows.count;
}

/* The rows' width is not known yet, and a draft does not cut its response to fit. */
static uint8_t rows_to_ask_for(const struct smpzone_client *client)
{
    bool must_fit = client->revision != SMPZONE_REVISION_SAS2 && client->max_frame != 0;

    return (uint8_t)smpzone_per_frame(client, ROWS_OFFSET,
                                      SMPZONE_ROW_SIZE(must_fit ? 256U : 128U));
}

enum smpzone_status smpzone_fetch_row(struct smpzone_pager *pager, unsigned source,
                                      const uint8_t **row, size_t *size)
{
    const struct smpzone_report_table_response *page = &pager->page.body.report_table;

    if (!holds_row(pager, source)) {
        struct smpzone_request request = request_for(SMPZONE_FN_REPORT_TABLE);

        request.body.report_table = (struct smpzone_report_table_request){
            .report_type = table_type(pager),
            .starting_source_zone_group = (uint8_t)source,
            .maximum_descriptors = rows_to_ask_for(pager->line.client),
        };
        enum smpzone_status status = smpzone_fetch(&pager->line, &request, &pager->page);
        if (status != SMPZONE_OK || !holds_row(pager, source)) {
            return status != SMPZONE_OK ? status : SMPZONE_E_RESPONSE;
        }
    }
    *row =
        &page->rows.data[(size_t)(source - page->starting_source_zone_group) * page->rows.stride];
    *size = SMPZONE_ROW_SIZE(smpzone_groups_from_code(page->number_of_zone_groups));
    return check_count(pager, page->expander_change_count);
}

/* False unless the page is a DISCOVER LIST that has this phy in its place, vacant or described. */
static bool find_in_list(const struct smpzone_pager *pager, uint8_t phy, bool *vacant,
                         struct smpzone_discover_response *discover)
{
    const struct smpzone_discover_list_response *page = &pager->page.body.discover_list;
    uint16_t result = 0;

    if (pager->page.function != SMPZONE_FN_DISCOVER_LIST || phy < page->starting_phy_identifier ||
        smpzone_discover_descriptor_decode((enum smpzone_revision)pager->line.client->revision,
                                           page, (size_t)(phy - page->starting_phy_identifier),
                                           &result, discover) != SMPZONE_OK) {
        return false;
    }
    discover->expander_change_count = page->expander_change_count;
    discover->zoning_enabled = page->zoning_enabled;
    *vacant = result == SMPZONE_RESULT_PHY_VACANT;
    return discover->phy_identifier == phy && (*vacant || result == SMPZONE_RESULT_ACCEPTED);
}

/* Short descriptors hold the current values, and five times as many phys. */
static enum smpzone_status fetch_list(struct smpzone_pager *pager, uint8_t phy)
{
    struct smpzone_request request = request_for(SMPZONE_FN_DISCOVER_LIST);
    bool is_short = pager->type == SMPZONE_REPORT_CURRENT && !pager->with_bays &&
                    !smpzone_has_phy_zone(pager->line.client->revision); /* which adds a flag */
    unsigned most = smpzone_per_frame(pager->line.client, DESCRIPTORS_OFFSET,
                                      is_short ? SHORT_DESCRIPTOR_SIZE : LONG_DESCRIPTOR_SIZE);

    if (most == 0) {
        return SMPZONE_OK;
    }
    request.body.discover_list = (struct smpzone_discover_list_request){
        .starting_phy_identifier = phy,
        .maximum_descriptors = (uint8_t)most,
        .ignore_zone_group = true,
        .descriptor_type = is_short ? SMPZONE_DESCRIPTOR_SHORT : SMPZONE_DESCRIPTOR_LONG,
    };
    enum smpzone_status status = smpzone_fetch(&pager->line, &request, &pager->page);
    pager->without_list = status == SMPZONE_E_REFUSED;
    return pager->without_list ? SMPZONE_OK : status;
}

static enum smpzone_status fetch_one(struct smpzone_pager *pager, uint8_t phy, bool *vacant,
                                     struct smpzone_discover_response *discover)
{
    struct smpzone_request request = request_for(SMPZONE_FN_DISCOVER);

    request.body.discover.ignore_zone_group = true;
    request.body.discover.phy_identifier = phy;
    enum smpzone_status status = smpzone_fetch(&pager->line, &request, &pager->page);
    *discover = pager->page.body.discover;
    *vacant = smpzone_was_refused(pager->line.client, status, SMPZONE_RESULT_PHY_VACANT);
    if (status == SMPZONE_OK && discover->phy_identifier != phy) {
        return SMPZONE_E_RESPONSE;
    }
    return *vacant ? SMPZONE_OK : status;
}

/* A phy that a list skips or garbles is asked about by itself. */
static enum smpzone_status discover_phy(struct smpzone_pager *pager, uint8_t phy, bool *vacant,
                                        struct smpzone_discover_response *discover)
{
    if (find_in_list(pager, phy, vacant, discover)) {
        return SMPZONE_OK;
    }
    enum smpzone_status status = pager->without_list ? SMPZONE_OK : fetch_list(pager, phy);
    if (status != SMPZONE_OK || find_in_list(pager, phy, vacant, discover)) {
        return status;
    }
    return fetch_one(pager, phy, vacant, discover);
}

static void describe_link(const struct smpzone_discover_response *discover,
                          struct smpzone_phy_link *link)
{
    link->routing_attribute = discover->routing_attribute;
    link->virtual_phy = discover->virtual_phy;
    link->inside_zpsds = discover->inside_zpsds;
    link->disabled = discover->negotiated_logical_link_rate == RATE_PHY_DISABLED;
    if (discover->attached_device_type != SMPZONE_DEVICE_NONE) { /* else the rest may be stale */
        link->attached_sas_address = discover->attached_sas_address;
        link->attached_device_type = discover->attached_device_type;
        link->attached_phy_identifier = discover->attached_phy_identifier;
        link->attached_initiator = discover->attached_initiator;
        link->attached_target = discover->attached_target;
    }
}

static void describe_bay(const struct smpzone_discover_response *discover, struct smpzone_bay *bay)
{
    bay->has_slot =
        SMPZONE_HAS(discover, device_slot_number) && discover->device_slot_number != NO_SLOT;
    bay->slot = bay->has_slot ? discover->device_slot_number : 0;
    if (discover->attached_device_type != SMPZONE_DEVICE_NONE) {
        bay->attached_device_name = discover->attached_device_name;
    }
}

enum smpzone_status smpzone_fetch_phy(struct smpzone_pager *pager, uint8_t phy,
                                      struct smpzone_phy_report *report)
{
    struct smpzone_discover_response discover;

    memset(report, 0, sizeof *report);
    enum smpzone_status status = discover_phy(pager, phy, &report->link.vacant, &discover);
    if (status != SMPZONE_OK || report->link.vacant) {
        return status;
    }
    const struct smpzone_phy_info *info = &discover.current;
    report->enabled = discover.zoning_enabled;
    if (pager->type == SMPZONE_REPORT_SHADOW) {
        info = &discover.shadow;
        report->enabled = discover.shadow_zoning_enabled;
    } else if (pager->type == SMPZONE_REPORT_SAVED) {
        info = (pager->savable & SMPZONE_SETTING_PHYS) != 0 ? &discover.saved : &discover.defaults;
        report->enabled = (pager->savable & SMPZONE_SETTING_ENABLED) != 0
                              ? discover.saved_zoning_enabled
                              : discover.default_zoning_enabled;
        report->defaults = discover.defaults;
        report->enabled_by_default = discover.default_zoning_enabled;
    }
    if (!smpzone_is_present(&discover.present, &info->zone_group) ||
        !SMPZONE_HAS(&discover, attached_sas_address)) {
        return SMPZONE_E_RESPONSE;
    }
    report->current = discover.current;
    report->info = *info;
    describe_link(&discover, &report->link);
    describe_bay(&discover, &report->bay);
    return check_count(pager, discover.expander_change_count);
}
