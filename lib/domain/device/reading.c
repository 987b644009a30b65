#include "domain/device/reading.h"

#include "common/phys.h"
#include "domain/device/disks.h"
#include "domain/device/wipe.h"
#include "domain/survey/bays.h"
#include "domain/survey/this_host.h"

#include <string.h>

/* Bays come with the saved phys. Without those they cost frames, which a lone expander is spared.
 */
static enum smpzone_status read_one(struct fabric *fabric, size_t index, unsigned saved)
{
    struct smpzone_client *client = &fabric->connections[index]->client;
    struct expander_info *expander = fabric->survey.expanders[index];
    enum smpzone_status status =
        saved != 0 || fabric->node_count > 1
            ? smpzone_manager_read_bays(client, saved, &expander->snapshot, expander->bays)
            : smpzone_manager_read(client, saved, &expander->snapshot);

    settle_bays(expander, &fabric->survey.disks);
    return status;
}

/* They tell who is behind a link. One that cannot be read is just a device on a phy. */
static void read_neighbours(struct fabric *fabric, const struct smpzone_snapshot *snapshot,
                            unsigned saved)
{
    struct problem ignored;

    for (uint8_t phy = 0; phy < snapshot->general.number_of_phys; phy++) {
        const struct smpzone_phy_link *link = &snapshot->links[phy];
        const struct smpzone_bsg_node *node =
            is_expander(link) ? fabric_node(fabric, link->attached_sas_address) : NULL;

        if (node != NULL && !fabric_has_tried(fabric, node->sas_address) &&
            fabric_add(fabric, node, &ignored) == SMPZONE_OK &&
            read_one(fabric, fabric->survey.count - 1, saved) != SMPZONE_OK) {
            fabric_drop_last(fabric);
        }
    }
}

enum smpzone_status fabric_read(struct fabric *fabric, unsigned saved, struct problem *problem)
{
    struct survey *survey = &fabric->survey;

    if (fabric->wiring->own_count == 0) {
        survey->disks = disks_find(survey->heap);
    }
    for (size_t i = 0; i < survey->chosen; i++) {
        enum smpzone_status status = read_one(fabric, i, saved);

        if (status != SMPZONE_OK) {
            fabric->misses_one = fabric->node_count > 1 &&
                                 (status == SMPZONE_E_TRANSPORT || status == SMPZONE_E_RESPONSE);
            return give_up(problem, SMPZONE_E_FAILED, "%s",
                           explain(fabric->connections[i], status).text);
        }
    }
    for (size_t i = 0; i < survey->count; i++) {
        read_neighbours(fabric, &survey->expanders[i]->snapshot,
                        saved == ZONING_SETTINGS ? saved : 0);
    }
    survey_seal(survey);
    for (size_t i = 0; i < survey->count; i++) {
        survey->members[i].client = &fabric->connections[i]->client;
    }
    return SMPZONE_OK;
}

enum smpzone_status fabric_probe(struct fabric *fabric, struct problem *problem)
{
    for (size_t i = 0; i < fabric->survey.chosen; i++) {
        enum smpzone_status status = smpzone_manager_probe(
            &fabric->connections[i]->client, &fabric->survey.expanders[i]->snapshot.general);

        if (status != SMPZONE_OK) {
            return give_up(problem, SMPZONE_E_FAILED, "%s",
                           explain(fabric->connections[i], status).text);
        }
    }
    return SMPZONE_OK;
}

/* An expander shows it only under physical presence, or to a host that zoning gives the right. */
static bool read_password(struct smpzone_client *client,
                          const struct smpzone_report_general_response *general, uint8_t type,
                          struct smpzone_report_password_response *response)
{
    const struct smpzone_report_password_request request = {.report_type = type};

    return (general->zoning_enabled || general->physical_presence_asserted) &&
           smpzone_client_report_password(client, &request, response) == SMPZONE_OK &&
           SMPZONE_HAS(response, zone_manager_password);
}

/* Not inlined, so that its copy of the password is where wipe_frames() reaches. */
__attribute__((noinline)) static enum password_state
read_password_state(struct smpzone_client *client,
                    const struct smpzone_report_general_response *general)
{
    struct smpzone_report_password_response response;

    if (!read_password(client, general, SMPZONE_REPORT_CURRENT, &response)) {
        return PASSWORD_UNKNOWN;
    }
    if (smpzone_password_is_disabled(&response.zone_manager_password)) {
        return PASSWORD_DISABLED;
    }
    return smpzone_password_is_zero(&response.zone_manager_password) ? PASSWORD_ZERO : PASSWORD_SET;
}

void fabric_read_passwords(struct fabric *fabric)
{
    for (size_t i = 0; i < fabric->survey.chosen; i++) {
        struct expander_info *expander = fabric->survey.expanders[i];

        expander->password =
            read_password_state(&fabric->connections[i]->client, &expander->snapshot.general);
        wipe_frames(&fabric->connections[i]->client);
    }
}

/* Nor is this inlined. Where no password can be saved, power on loads the default. */
__attribute__((noinline)) static enum password_saving
read_password_saving(struct smpzone_client *client,
                     const struct smpzone_report_general_response *general)
{
    bool can_save = (general->saving_supported & SMPZONE_SETTING_PASSWORD) != 0;
    uint8_t type = can_save ? SMPZONE_REPORT_SAVED : SMPZONE_REPORT_DEFAULT;
    struct smpzone_report_password_response now;
    struct smpzone_report_password_response at_power_on;

    if (saves_unasked(general) || !read_password(client, general, SMPZONE_REPORT_CURRENT, &now) ||
        !read_password(client, general, type, &at_power_on)) {
        return PASSWORD_MAYBE_UNSAVED;
    }
    bool same = memcmp(&now.zone_manager_password, &at_power_on.zone_manager_password,
                       sizeof now.zone_manager_password) == 0;
    return same ? PASSWORD_SAVED : PASSWORD_UNSAVED;
}

bool fabric_check_passwords_saved(struct fabric *fabric)
{
    bool all_saved = true;

    for (size_t i = 0; i < fabric->survey.chosen; i++) {
        struct expander_info *expander = fabric->survey.expanders[i];

        expander->password_saving =
            read_password_saving(&fabric->connections[i]->client, &expander->snapshot.general);
        wipe_frames(&fabric->connections[i]->client);
        all_saved = all_saved && expander->password_saving == PASSWORD_SAVED;
    }
    return all_saved;
}

/* Whether saving these values would change any of the saved ones that the snapshot holds. */
static bool differs_from_saved(const struct smpzone_snapshot *snapshot,
                               const struct smpzone_zoning *wanted)
{
    struct smpzone_zoning saved;

    saved_form(snapshot, wanted, &saved);
    return (smpzone_manager_compare(snapshot, &saved, &snapshot->saved) & snapshot->saved_read) !=
           0;
}

/* Saved values cost frames, so they are read only while those in hand leave it open. */
void fabric_compare_with_saved(struct fabric *fabric)
{
    struct survey *survey = &fabric->survey;
    struct smpzone_snapshot *whole = heap_allocate(survey->heap, 1, sizeof *whole);
    bool same = true;

    for (size_t i = 0; same && i < survey->count; i++) {
        const struct smpzone_snapshot *before = survey->members[i].before;

        same = !survey_is_planned(survey, i) ||
               (!before->saves_at_activate && !differs_from_saved(before, &survey->wanted[i]));
    }
    for (size_t i = 0; same && i < survey->count; i++) {
        if (survey_is_planned(survey, i)) {
            enum smpzone_status status =
                smpzone_manager_read(&fabric->connections[i]->client, ZONING_SETTINGS, whole);

            same = status == SMPZONE_OK && !differs_from_saved(whole, &survey->wanted[i]);
        }
    }
    survey->wants_what_is_saved = same;
    heap_release(whole);
}

static void read_other(const struct fabric *fabric, const struct smpzone_bsg_node *node,
                       struct survey *elsewhere, struct warnings *warnings)
{
    struct problem cause;
    struct connection *connection = connection_open(elsewhere->heap, node, fabric->wiring, &cause);
    struct expander_info *expander = survey_add(elsewhere);
    enum smpzone_status status = SMPZONE_E_SYSTEM;

    expander->node = *node;
    if (connection != NULL) {
        status =
            smpzone_manager_read_bays(&connection->client, 0, &expander->snapshot, expander->bays);
        problem_set(&cause, NULL, 0, "%s", explain(connection, status).text);
        connection_close(connection);
    }
    if (status == SMPZONE_OK) {
        settle_bays(expander, &fabric->survey.disks);
        return;
    }
    survey_drop_last(elsewhere);
    if (status != SMPZONE_E_NO_ZONING && status != SMPZONE_E_DRAFT_REVISION) {
        warn(warnings, "%s; if it has other ports of these disks, they were not checked",
             cause.text);
    }
}

void fabric_read_elsewhere(struct fabric *fabric, struct warnings *warnings)
{
    struct survey *elsewhere = heap_allocate(fabric->survey.heap, 1, sizeof *elsewhere);
    struct problem ignored;

    elsewhere->heap = fabric->survey.heap;
    for (size_t i = 0; i < fabric->node_count; i++) {
        if (!fabric_has_tried(fabric, fabric->nodes[i].sas_address)) {
            read_other(fabric, &fabric->nodes[i], elsewhere, warnings);
        }
    }
    survey_seal(elsewhere);
    (void)settle_host_addresses(elsewhere, NULL, 0, &ignored);
    fabric->survey.elsewhere = elsewhere;
}
