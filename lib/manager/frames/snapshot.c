/* Reading an expander's whole zoning state, and comparing states. */
#include "manager/frames/fetch.h"

#include <string.h>

#define READ_ATTEMPTS 8U
#define WITH_EACH_PHY (SMPZONE_SETTING_ENABLED | SMPZONE_SETTING_PHYS)

/* The response just received, as the latest revision reads it, may have what a draft reserves. */
static bool is_later_than_its_draft(const struct smpzone_client *client)
{
    struct smpzone_response latest;

    (void)smpzone_response_decode(SMPZONE_REVISION_SAS2, client->response, sizeof client->response,
                                  &latest);
    return latest.body.report_general.long_response ||
           (smpzone_saves_at_activate(client->revision) &&
            latest.body.report_general.saving_supported != 0);
}

static enum smpzone_status judge(const struct smpzone_report_general_response *general)
{
    return general->zoning_supported && general->number_of_phys != 0 ? SMPZONE_OK
                                                                     : SMPZONE_E_NO_ZONING;
}

enum smpzone_status smpzone_manager_probe(struct smpzone_client *client,
                                          struct smpzone_report_general_response *general)
{
    /* SAS-1.1 reserves request bytes 2 and 3, and some expanders insist. */
    const struct smpzone_request request = {.function = SMPZONE_FN_REPORT_GENERAL};
    const struct smpzone_line line = smpzone_plain_line(client);
    struct smpzone_response response;
    enum smpzone_status status = smpzone_fetch(&line, &request, &response);

    *general = response.body.report_general;
    if (status != SMPZONE_OK) {
        return status;
    }
    if (client->revision != SMPZONE_REVISION_SAS2) {
        return is_later_than_its_draft(client) ? SMPZONE_E_REVISION : judge(general);
    }
    if (!general->long_response) {
        return general->zoning_supported ? SMPZONE_E_DRAFT_REVISION : SMPZONE_E_NO_ZONING;
    }
    status = smpzone_fetch_general(&line, general);
    return status == SMPZONE_OK ? judge(general) : status;
}

/* The rows, not REPORT GENERAL, say how wide the table is. */
static enum smpzone_status read_table(struct smpzone_pager *pager, struct smpzone_table *table)
{
    for (unsigned source = 0; source == 0 || source < table->groups; source++) {
        const uint8_t *row = NULL;
        size_t size = 0;
        enum smpzone_status status = smpzone_fetch_row(pager, source, &row, &size);

        if (status != SMPZONE_OK) {
            return status;
        }
        if (source == 0) {
            (void)smpzone_table_init(table, (unsigned)size * 8U);
        }
        if (smpzone_table_set_row(table, source, row, size) != SMPZONE_OK) {
            return SMPZONE_E_RESPONSE;
        }
    }
    return SMPZONE_OK;
}

static enum smpzone_status read_phys(struct smpzone_pager *pager, struct smpzone_snapshot *snapshot,
                                     struct smpzone_bay *bays, bool *enabled_by_default)
{
    snapshot->saved_phys_are_defaults = pager->type == SMPZONE_REPORT_SAVED;
    for (uint8_t phy = 0; phy < snapshot->general.number_of_phys; phy++) {
        struct smpzone_phy_report found;
        enum smpzone_status status = smpzone_fetch_phy(pager, phy, &found);

        if (status != SMPZONE_OK) {
            return status;
        }
        if (bays != NULL) {
            bays[phy] = found.bay;
        }
        snapshot->links[phy] = found.link;
        snapshot->current.phys[phy] = found.current;
        if (pager->type == SMPZONE_REPORT_SAVED && !found.link.vacant) {
            snapshot->saved.phys[phy] = found.info;
            snapshot->saved.enabled = found.enabled;
            snapshot->saved_phys_are_defaults &=
                smpzone_phy_info_equal(&found.info, &found.defaults);
            *enabled_by_default = found.enabled_by_default;
        }
    }
    return SMPZONE_OK;
}

/* The default table costs frames, so it is read only when all else is at its default. */
static enum smpzone_status compare_with_defaults(struct smpzone_pager *pager,
                                                 struct smpzone_snapshot *snapshot,
                                                 bool enabled_by_default)
{
    const struct smpzone_table *table = &snapshot->saved.table;
    bool same = snapshot->saved_read == ZONING_SETTINGS &&
                (pager->savable & ZONING_SETTINGS) != 0 && snapshot->saved.enabled &&
                enabled_by_default && snapshot->saved_phys_are_defaults;

    pager->type = SMPZONE_REPORT_DEFAULT;
    for (unsigned source = 0; same && source < table->groups; source++) {
        uint8_t saved[SMPZONE_ROW_SIZE(SMPZONE_GROUPS_MAX)];
        const uint8_t *row = NULL;
        size_t size = 0;
        enum smpzone_status status = smpzone_fetch_row(pager, source, &row, &size);

        if (status == SMPZONE_E_REFUSED) { /* it will not say, so the table may be the default */
            break;
        }
        if (status != SMPZONE_OK) {
            return status;
        }
        same = size == SMPZONE_ROW_SIZE(table->groups) &&
               smpzone_table_get_row(table, source, saved, size) == SMPZONE_OK &&
               memcmp(row, saved, size) == 0;
    }
    snapshot->only_defaults_saved = same;
    return SMPZONE_OK;
}

static enum smpzone_status read_once(struct smpzone_client *client, unsigned saved,
                                     struct smpzone_snapshot *snapshot, struct smpzone_bay *bays)
{
    memset(snapshot, 0, sizeof *snapshot);
    snapshot->sas_address = client->expander_address;
    snapshot->revision = client->revision;
    snapshot->saves_at_activate = smpzone_saves_at_activate(client->revision);
    saved = snapshot->saves_at_activate ? 0 : saved;
    snapshot->saved_read = (uint8_t)saved;
    enum smpzone_status status = smpzone_manager_probe(client, &snapshot->general);
    struct smpzone_pager pager = {
        .line = smpzone_plain_line(client),
        .change_count = snapshot->general.expander_change_count,
        .type = (saved & WITH_EACH_PHY) != 0 ? SMPZONE_REPORT_SAVED : SMPZONE_REPORT_CURRENT,
        .savable = snapshot->general.saving_supported,
        .with_bays = bays != NULL,
    };
    bool enabled_by_default = false;

    snapshot->current.enabled = snapshot->general.zoning_enabled;
    if (status == SMPZONE_OK) {
        status = read_phys(&pager, snapshot, bays, &enabled_by_default);
    }
    pager.type = SMPZONE_REPORT_SAVED;
    if (status == SMPZONE_OK && (saved & SMPZONE_SETTING_TABLE) != 0) {
        status = read_table(&pager, &snapshot->saved.table);
    }
    if (status == SMPZONE_OK) {
        status = compare_with_defaults(&pager, snapshot, enabled_by_default);
    }
    pager.type = SMPZONE_REPORT_CURRENT;
    return status == SMPZONE_OK ? read_table(&pager, &snapshot->current.table) : status;
}

/* `bays` may be NULL. */
static enum smpzone_status read_until_still(struct smpzone_client *client, unsigned saved,
                                            struct smpzone_snapshot *snapshot,
                                            struct smpzone_bay *bays)
{
    enum smpzone_status status = SMPZONE_E_CHANGED;

    if (saved > SMPZONE_SETTING_ALL) {
        return SMPZONE_E_ARGUMENT;
    }
    for (unsigned attempt = 0; attempt < READ_ATTEMPTS && status == SMPZONE_E_CHANGED; attempt++) {
        if (attempt != 0) {
            client->transport->wait(client->context, PAUSE_MS);
        }
        status = read_once(client, saved & ZONING_SETTINGS, snapshot, bays);
    }
    return status;
}

enum smpzone_status smpzone_manager_read(struct smpzone_client *client, unsigned saved,
                                         struct smpzone_snapshot *snapshot)
{
    return read_until_still(client, saved, snapshot, NULL);
}

enum smpzone_status smpzone_manager_read_bays(struct smpzone_client *client, unsigned saved,
                                              struct smpzone_snapshot *snapshot,
                                              struct smpzone_bay bays[SMPZONE_PHYS_MAX])
{
    memset(bays, 0, SMPZONE_PHYS_MAX * sizeof *bays);
    return read_until_still(client, saved, snapshot, bays);
}

unsigned smpzone_manager_compare(const struct smpzone_snapshot *snapshot,
                                 const struct smpzone_zoning *a, const struct smpzone_zoning *b)
{
    unsigned settings = (a->enabled != b->enabled ? SMPZONE_SETTING_ENABLED : 0U) |
                        (smpzone_table_equal(&a->table, &b->table) ? 0U : SMPZONE_SETTING_TABLE);

    for (size_t phy = 0; phy < snapshot->general.number_of_phys; phy++) {
        if (!snapshot->links[phy].vacant && !smpzone_phy_info_equal(&a->phys[phy], &b->phys[phy])) {
            settings |= SMPZONE_SETTING_PHYS;
        }
    }
    return settings;
}
