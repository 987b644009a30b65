#include "json/policy.h"

#include "policy/compile.h"
#include "survey/names.h"

#include <string.h>

static void phys_in_group(const struct smpzone_snapshot *snapshot, unsigned group,
                          struct phy_list *phys, bool *persistent)
{
    phys->count = 0;
    for (uint8_t phy = 0; phy < snapshot->general.number_of_phys; phy++) {
        if (!snapshot->links[phy].vacant && snapshot->current.phys[phy].zone_group == group) {
            phys->phys[phys->count++] = phy;
            *persistent = *persistent && snapshot->current.phys[phy].zone_group_persistent;
        }
    }
}

static bool has_permissions(const struct smpzone_table *table, unsigned group)
{
    for (unsigned other = SMPZONE_GROUP_MANAGEMENT; other < table->groups; other++) {
        if (smpzone_table_allows(table, group, other)) {
            return true;
        }
    }
    return false;
}

static void put_zone(const struct survey *survey, bool by_address, json_object *zones,
                     const char *name, unsigned group)
{
    const struct smpzone_table *table = &survey->members[0].before->current.table;
    json_object *by_expander = json_object_new_object();
    bool persistent = true;
    struct phy_list phys = {0};

    for (size_t i = 0; i < survey->chosen; i++) {
        phys_in_group(survey->members[i].before, group, &phys, &persistent);
        if (phys.count != 0) {
            put_text(by_expander, format_address(survey->members[i].before->sas_address).text,
                     format_phys(&phys).text);
        }
    }
    if (json_object_object_length(by_expander) != 0 || has_permissions(table, group)) {
        json_object *zone = put_object(zones, name);

        put(zone, "phys",
            by_address ? json_object_get(by_expander)
                       : json_object_new_string(format_phys(&phys).text));
        put_number(zone, "group", group);
        if (smpzone_table_allows(table, group, SMPZONE_GROUP_MANAGEMENT)) {
            put_flag(zone, "manage", true);
        }
        if (!persistent) {
            put_flag(zone, "persistent", false);
        }
    }
    json_object_put(by_expander);
}

/* An expander with no zone of its own must still be named. */
static void name_every_expander(const struct survey *survey, json_object *zones)
{
    struct json_object_iterator first = json_object_iter_begin(zones);
    json_object *phys = json_object_object_length(zones) != 0
                            ? json_object_object_get(json_object_iter_peek_value(&first), "phys")
                            : NULL;
    const char *all = json_object_to_json_string(zones);

    for (size_t i = 0; phys != NULL && i < survey->chosen; i++) {
        struct address_text address = format_address(survey->members[i].before->sas_address);

        if (strstr(all, address.text) == NULL) {
            put_text(phys, address.text, "");
        }
    }
}

static void put_policy(const struct survey *survey, bool by_address, json_object *policy)
{
    const struct smpzone_table *table = &survey->members[0].before->current.table;
    json_object *zones = put_object(policy, "zones");
    json_object *allow = put_array(policy, "allow");
    struct group_names names;

    name_groups(survey, SMPZONE_MOMENT_BEFORE, &names);
    for (unsigned group = SMPZONE_GROUP_FIRST_USER; group < SMPZONE_GROUPS_MAX; group++) {
        put_zone(survey, by_address, zones, names.of[group].text, group);
        for (unsigned other = group; other < table->groups; other++) {
            if (smpzone_table_allows(table, group, other)) {
                json_object *pair = put_array(allow, NULL);

                put_text(pair, NULL, names.of[group].text);
                put_text(pair, NULL, names.of[other].text);
            }
        }
    }
    if (by_address) {
        name_every_expander(survey, zones);
    }
}

/* Every name and value was made here, so only the lists of phys need quotes. */
static void write_zone(FILE *out, const char *name, json_object *zone)
{
    fprintf(out, "  %s:\n", name);
    json_object_object_foreach(zone, key, value)
    {
        if (!json_object_is_type(value, json_type_object) ||
            json_object_object_length(value) == 0) {
            fprintf(out, "    %s: %s\n", key,
                    json_object_to_json_string_ext(value, JSON_C_TO_STRING_PLAIN));
            continue;
        }
        fprintf(out, "    %s:\n", key);
        json_object_object_foreach(value, address, phys)
        {
            fprintf(out, "      %s: \"%s\"\n", address, json_object_get_string(phys));
        }
    }
}

void policy_write_yaml(FILE *out, const struct survey *survey, json_object *policy)
{
    json_object *zones = json_object_object_get(policy, "zones");
    json_object *allow = json_object_object_get(policy, "allow");

    for (size_t i = 0; i < survey->chosen; i++) {
        const struct smpzone_bsg_node *node = &survey->expanders[i]->node;

        fprintf(out, "# Expander " ADDRESS_FORMAT ", %s %s\n", node->sas_address,
                device_text(node->vendor, sizeof node->vendor).text,
                device_text(node->product, sizeof node->product).text);
    }
    fprintf(out, "zones:%s\n", json_object_object_length(zones) == 0 ? " {}" : "");
    json_object_object_foreach(zones, name, zone)
    {
        write_zone(out, name, zone);
    }
    fprintf(out, "allow:%s\n", json_object_array_length(allow) == 0 ? " []" : "");
    for (size_t i = 0; i < json_object_array_length(allow); i++) {
        json_object *pair = json_object_array_get_idx(allow, i);

        fprintf(out, "  - [%s, %s]\n", json_object_get_string(json_object_array_get_idx(pair, 0)),
                json_object_get_string(json_object_array_get_idx(pair, 1)));
    }
}

static bool check_same(const struct smpzone_snapshot *snapshot, const struct smpzone_zoning *wanted,
                       struct problem *cause)
{
    const struct smpzone_zoning *now = &snapshot->current;

    if (!now->enabled) {
        return fail_with(cause, "zoning is disabled on expander " ADDRESS_FORMAT,
                         snapshot->sas_address);
    }
    for (unsigned group = 0; group < now->table.groups; group++) {
        if (!smpzone_table_row_equal(&now->table, &wanted->table, group)) {
            return fail_with(cause, "the permissions of group %u on expander " ADDRESS_FORMAT,
                             group, snapshot->sas_address);
        }
    }
    for (unsigned phy = 0; phy < snapshot->general.number_of_phys; phy++) {
        if (!snapshot->links[phy].vacant &&
            !smpzone_phy_info_equal(&now->phys[phy], &wanted->phys[phy])) {
            return fail_with(cause, "the group or flags of phy %u on expander " ADDRESS_FORMAT, phy,
                             snapshot->sas_address);
        }
    }
    return true;
}

/* The proof of an export is that reading it back gives the present state. */
static bool check_round_trip(struct survey *survey, json_object *exported, struct problem *problem)
{
    struct placement placement = {0};
    struct warnings warnings = {0};
    struct problem cause;
    struct policy *policy = policy_parse(NULL, json_object_to_json_string(exported), &cause);
    bool ok =
        policy != NULL && policy_compile(policy, survey, false, &placement, &warnings, &cause);

    for (size_t i = 0; ok && i < survey->chosen; i++) {
        ok = check_same(survey->members[i].before, &survey->wanted[i], &cause);
    }
    warnings_free(&warnings);
    placement_free(&placement);
    policy_free(policy);
    return ok ||
           fail_with(problem,
                     "no policy can express this state (%.800s); use --permf FILE and --pconf "
                     "FILE instead",
                     cause.text);
}

json_object *policy_of_survey(struct survey *survey, bool by_address, struct problem *problem)
{
    json_object *policy = json_object_new_object();

    put_policy(survey, by_address, policy);
    if (!check_round_trip(survey, policy, problem)) {
        json_object_put(policy);
        return NULL;
    }
    return policy;
}
