#include "json/state.h"

#include "survey/phys.h"
#include "survey/state.h"

static void put_settings(json_object *object, const char *key, unsigned settings)
{
    json_object *array = put_array(object, key);

    for (unsigned i = 0; i < SETTING_COUNT; i++) {
        if ((settings >> i & 1) != 0) {
            put_text(array, NULL, setting_word(i));
        }
    }
}

static void put_phys(json_object *array, const struct smpzone_snapshot *snapshot,
                     const struct group_names *names)
{
    for (size_t phy = 0; phy < snapshot->general.number_of_phys; phy++) {
        const struct smpzone_phy_link *link = &snapshot->links[phy];
        json_object *object = put_object(array, NULL);

        put_number(object, "phy", phy);
        put_text(object, "device", device_kind(link));
        if (link->attached_device_type != SMPZONE_DEVICE_NONE) {
            put_address(object, "sas_address", link->attached_sas_address);
        }
        if (!link->vacant) {
            put_text(object, "zone", names->of[snapshot->current.phys[phy].zone_group].text);
            put_info(object, &snapshot->current.phys[phy]);
            put_flag(object, "inside_zpsds", link->inside_zpsds);
            put_info(put_object(object, "saved"), &snapshot->saved.phys[phy]);
        }
    }
}

static void put_permissions(json_object *array, const struct smpzone_table *table)
{
    for (unsigned source = 0; source < table->groups; source++) {
        json_object *groups = NULL;

        for (unsigned group = 0; group < table->groups; group++) {
            if (!is_granted(table, source, group)) {
                continue;
            }
            if (groups == NULL) {
                json_object *row = put_object(array, NULL);

                put_number(row, "zone_group", source);
                groups = put_array(row, "reaches");
            }
            put_number(groups, NULL, group);
        }
    }
}

void put_state(json_object *array, const struct expander_info *expander,
               const struct group_names *names)
{
    const struct smpzone_snapshot *snapshot = &expander->snapshot;
    const struct smpzone_report_general_response *general = &snapshot->general;
    json_object *object = put_expander(array, &expander->node);

    put_flag(object, "zoning_enabled", general->zoning_enabled);
    put_number(object, "zone_groups", snapshot->current.table.groups);
    put_number(object, "change_count", general->expander_change_count);
    put_flag(object, "physical_presence", general->physical_presence_asserted);
    put_flag(object, "locked", general->zone_locked);
    if (general->zone_locked) {
        put_address(object, "lock_holder", general->active_zone_manager_sas_address);
        put_number(object, "lock_limit_ms",
                   (uint64_t)general->zone_lock_inactivity_time_limit * 100U);
    }
    put_text(object, "password_state", password_word(expander->password));
    put_flag(object, "saving", general->saving);
    put_settings(object, "can_save", general->saving_supported);
    put_settings(object, "unsaved", unsaved_settings(snapshot));
    put_phys(put_array(object, "phys"), snapshot, names);
    put_permissions(put_array(object, "permissions"), &snapshot->current.table);
}

void put_hosts(json_object *document, const struct survey *survey, const struct access *access,
               bool with_changes)
{
    json_object *hosts = put_array(document, "hosts");

    for (const struct host_access *host = access->hosts; host < access->hosts + access->count;
         host++) {
        json_object *object = put_object(hosts, NULL);

        put_address(object, "sas_address", host->address);
        json_object *reached = put_array(object, "reaches");
        json_object *gains = with_changes ? put_array(object, "gains") : NULL;
        json_object *loses = with_changes ? put_array(object, "loses") : NULL;
        for (size_t i = 0; i < access->target_count; i++) {
            uint64_t address = survey_link(survey, access->targets[i])->attached_sas_address;
            bool after = access_reaches(host, access->shown, access->targets[i]);

            if (after) {
                put_address(reached, NULL, address);
            }
            if (with_changes &&
                after != access_reaches(host, SMPZONE_MOMENT_BEFORE, access->targets[i])) {
                put_address(after ? gains : loses, NULL, address);
            }
        }
    }
}
