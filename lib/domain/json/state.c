#include "domain/json/state.h"

#include "common/phys.h"
#include "domain/survey/bays.h"
#include "domain/survey/state.h"
#include "domain/survey/this_host.h"

static void put_settings(json_object *object, const char *key, unsigned settings)
{
    json_object *array = put_array(object, key);

    for (unsigned i = 0; i < SETTING_COUNT; i++) {
        if ((settings >> i & 1) != 0) {
            put_text(array, NULL, setting_word(i));
        }
    }
}

void put_local_disk(json_object *object, const struct local_disk *disk)
{
    char path[sizeof "/dev/" + DISK_NAME_SIZE];

    snprintf(path, sizeof path, "/dev/%s", disk->name);
    put_text(object, disk->kind == UNIT_BLOCK ? "block_device" : "character_device", path);
    put_text(object, "serial", disk->serial);
    if (disk->use[0] != '\0') {
        put_text(object, "in_use", disk->use);
    }
    if (disk->multipath[0] != '\0') {
        put_text(object, "multipath", disk->map_name);
    }
}

void put_local_unit(json_object *object, const struct local_disk *disk)
{
    put_number(object, "lun", disk->lun);
    put_text(object, "kind", unit_kind_word(disk->kind));
    put_local_disk(object, disk);
}

/* Every LUN of the device, by every path that this host has to this port of it. */
static void put_units(json_object *object, const struct local_disks *disks, uint64_t sas_address)
{
    json_object *units = NULL;

    for (size_t i = 0; i < disks->count; i++) {
        if (disks->all[i].sas_address == sas_address) {
            units = units != NULL ? units : put_array(object, "units");
            json_object *unit = put_object(units, NULL);
            put_number(unit, "host", disks->all[i].host);
            put_local_unit(unit, &disks->all[i]);
        }
    }
}

static void put_bay(json_object *object, const struct smpzone_bay *bay,
                    const struct local_disk *disk)
{
    if (bay->has_slot) {
        put_number(object, "slot", bay->slot);
    }
    if (bay->attached_device_name != 0) {
        put_address(object, "device_name", bay->attached_device_name);
    }
    if (disk != NULL) {
        put_local_disk(object, disk);
    }
}

static void put_phys(json_object *array, const struct expander_info *expander,
                     const struct local_disks *disks, const struct group_names *names)
{
    const struct smpzone_snapshot *snapshot = &expander->snapshot;

    for (size_t phy = 0; phy < snapshot->general.number_of_phys; phy++) {
        const struct smpzone_phy_link *link = &snapshot->links[phy];
        const char *local_kind = local_kind_at(disks, link->attached_sas_address);
        json_object *object = put_object(array, NULL);

        put_number(object, "phy", phy);
        put_text(object, "device", local_kind != NULL ? local_kind : device_kind(link));
        if (link->attached_device_type != SMPZONE_DEVICE_NONE) {
            put_address(object, "sas_address", link->attached_sas_address);
        }
        put_flag(object, "disabled", link->disabled);
        put_bay(object, &expander->bays[phy],
                local_disk_at(disks, link->attached_sas_address, expander->node.host));
        put_units(object, disks, link->attached_sas_address);
        if (!link->vacant) {
            put_text(object, "zone", names->of[snapshot->current.phys[phy].zone_group].text);
            put_info(object, &snapshot->current.phys[phy]);
            put_flag(object, "inside_zpsds", link->inside_zpsds);
        }
        if (!link->vacant && !snapshot->saves_at_activate) {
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
               const struct local_disks *disks, const struct group_names *names)
{
    const struct smpzone_snapshot *snapshot = &expander->snapshot;
    const struct smpzone_report_general_response *general = &snapshot->general;
    json_object *object = put_expander(array, &expander->node);

    put_address(object, "enclosure", enclosure_of(expander));
    if (expander->host_knowledge != HOST_UNKNOWN) {
        put_address(object, "host_address", expander->host_address);
    }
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
    if (!snapshot->saves_at_activate) {
        put_settings(object, "can_save", general->saving_supported);
        put_settings(object, "unsaved", unsaved_settings(expander));
    }
    put_settings(object, "maybe_unsaved", maybe_unsaved_settings(expander));
    put_phys(put_array(object, "phys"), expander, disks, names);
    put_permissions(put_array(object, "permissions"), &snapshot->current.table);
}

/* `keys` are those for what it reaches, gains and loses. Only the first is used without changes. */
static void put_reach(json_object *object, const char *const keys[3], const struct survey *survey,
                      const struct host_access *host, const struct places *places,
                      enum smpzone_moment shown)
{
    json_object *reached = put_array(object, keys[0]);
    json_object *gains = shown == SMPZONE_MOMENT_AFTER ? put_array(object, keys[1]) : NULL;
    json_object *loses = shown == SMPZONE_MOMENT_AFTER ? put_array(object, keys[2]) : NULL;

    for (size_t i = 0; i < places->count; i++) {
        uint64_t address = survey_link(survey, places->all[i])->attached_sas_address;
        bool after = access_reaches(host, shown, places->all[i]);

        if (after) {
            put_address(reached, NULL, address);
        }
        if (after != access_reaches(host, SMPZONE_MOMENT_BEFORE, places->all[i])) {
            put_address(after ? gains : loses, NULL, address);
        }
    }
}

void put_hosts(json_object *document, const struct survey *survey, const struct access *access)
{
    static const char *const of_targets[] = {"reaches", "gains", "loses"};
    static const char *const of_links[] = {"reaches_behind", "gains_behind", "loses_behind"};
    const struct places targets = {.all = access->targets, .count = access->target_count};
    json_object *hosts = put_array(document, "hosts");
    json_object *unseen = put_array(document, "unseen");

    for (size_t i = 0; i < access->count; i++) {
        json_object *object = put_object(hosts, NULL);

        put_address(object, "sas_address", access->hosts[i].address);
        put_flag(object, "this_host", is_this_host(survey, access->hosts[i].address));
        put_reach(object, of_targets, survey, &access->hosts[i], &targets, access->shown);
        put_reach(object, of_links, survey, &access->hosts[i], &access->blind, access->shown);
    }
    for (size_t i = 0; i < access->blind.count; i++) {
        struct smpzone_place place = access->blind.all[i];
        json_object *object = put_object(unseen, NULL);
        struct phy_list port;

        find_port(survey->members[place.member].before, place.phy, &port);
        put_address(object, "sas_address", survey_link(survey, place)->attached_sas_address);
        put_address(object, "behind", survey->members[place.member].before->sas_address);
        put_text(object, "phys", format_phys(&port).text);
    }
}
