#include "domain/json/policy.h"

#include "domain/policy/compile.h"
#include "domain/survey/names.h"
#include "domain/survey/state.h"

#include <string.h>

/* Those that are as they would be in no zone need none, and nor do links. Returns how many. */
static size_t find_members(const struct survey *survey, size_t member, unsigned group,
                           struct membership *members, bool *persistent)
{
    const struct smpzone_snapshot *snapshot = survey->members[member].before;
    size_t count = 0;

    for (uint8_t phy = 0; phy < snapshot->general.number_of_phys; phy++) {
        const struct smpzone_phy_info *info = &snapshot->current.phys[phy];
        bool is_link = survey_is_link(survey, (struct smpzone_place){.member = member, .phy = phy});

        if (!snapshot->links[phy].vacant && info->zone_group == group && !is_link &&
            !smpzone_phy_info_equal(info, &survey->wanted[member].phys[phy])) {
            members->has[phy] = true;
            count++;
            *persistent = *persistent && info->zone_group_persistent;
        }
    }
    return count;
}

/* A pair of a zone with group 2 or 3 is written as the zone's right, and needs no second zone. */
static bool has_permissions(const struct smpzone_table *table, unsigned group)
{
    unsigned end = group < SMPZONE_GROUP_FIRST_USER ? SMPZONE_GROUP_FIRST_USER : table->groups;

    for (unsigned other = 0; other < end; other++) {
        if (is_granted(table, group, other)) {
            return true;
        }
    }
    return false;
}

static void put_rights(json_object *zone, const struct smpzone_table *table, unsigned group)
{
    bool manage = is_granted(table, group, SMPZONE_GROUP_MANAGEMENT);
    bool broadcast = is_granted(table, group, SMPZONE_GROUP_BROADCAST);

    if (manage) {
        put_flag(zone, "manage", true);
    }
    if (broadcast != manage) {
        put_flag(zone, "broadcast", broadcast);
    }
}

static void put_zone(const struct survey *survey, struct wording wording, json_object *zones,
                     const char *name, unsigned group)
{
    const struct smpzone_table *table = &survey->members[0].before->current.table;
    struct membership *members = heap_allocate(survey->heap, survey->chosen, sizeof *members);
    bool persistent = true;
    size_t count = 0;

    for (size_t i = 0; i < survey->chosen; i++) {
        count += find_members(survey, i, group, &members[i], &persistent);
    }
    if (count != 0 || has_permissions(table, group)) {
        json_object *zone = put_object(zones, name);

        put_members(zone, survey, members, wording);
        put_number(zone, "group", group);
        put_rights(zone, table, group);
        if (!persistent) {
            put_flag(zone, "persistent", false);
        }
    }
    heap_release(members);
}

/* An expander with no zone of its own must still be named. */
static void name_every_expander(const struct survey *survey, json_object *zones)
{
    struct json_object_iterator first = json_object_iter_begin(zones);
    json_object *phys = json_object_object_length(zones) != 0
                            ? json_object_object_get(json_object_iter_peek_value(&first), "phys")
                            : NULL;
    const char *all = document_text(zones);

    for (size_t i = 0; phys != NULL && i < survey->chosen; i++) {
        struct address_text address = format_address(survey->members[i].before->sas_address);

        if (strstr(all, address.text) == NULL) {
            put_text(phys, address.text, "");
        }
    }
}

static void put_zones(const struct survey *survey, struct wording wording, json_object *policy)
{
    const struct smpzone_table *table = &survey->members[0].before->current.table;
    json_object *zones = put_object(policy, "zones");
    json_object *allow = put_array(policy, "allow");
    struct group_names names;

    name_groups(survey, SMPZONE_MOMENT_BEFORE, &names);
    for (unsigned group = SMPZONE_GROUP_FIRST_USER; group < SMPZONE_GROUPS_MAX; group++) {
        put_zone(survey, wording, zones, names.of[group].text, group);
        for (unsigned other = group; other < table->groups; other++) {
            if (smpzone_table_allows(table, group, other)) {
                json_object *pair = put_array(allow, NULL);

                put_text(pair, NULL, names.of[group].text);
                put_text(pair, NULL, names.of[other].text);
            }
        }
    }
    for (unsigned group = 0; group <= SMPZONE_GROUP_BROADCAST; group++) {
        put_zone(survey, wording, zones, names.of[group].text, group);
    }
    if (wording.by_address && !wording.portable) {
        name_every_expander(survey, zones);
    }
}

/* Every name and value was made here, so only the lists of phys and slots need quotes. */
static void write_value(struct phrase *out, json_object *value)
{
    if (json_object_is_type(value, json_type_string)) {
        phrase_add(out, " \"%s\"\n", json_object_get_string(value));
    } else if (json_object_is_type(value, json_type_int)) {
        phrase_add(out, " %d\n", json_object_get_int(value));
    } else if (json_object_is_type(value, json_type_boolean)) {
        phrase_add(out, " %s\n", json_object_get_boolean(value) ? "true" : "false");
    } else if (json_object_is_type(value, json_type_array)) {
        for (size_t i = 0; i < json_object_array_length(value); i++) {
            phrase_add(out, "%s%s", i == 0 ? " [" : ", ",
                       json_object_get_string(json_object_array_get_idx(value, i)));
        }
        phrase_add(out, "]\n");
    } else {
        phrase_add(out, "%s\n", json_object_object_length(value) == 0 ? " {}" : "");
        json_object_object_foreach(value, address, phys)
        {
            phrase_add(out, "      %s: \"%s\"\n", address, json_object_get_string(phys));
        }
    }
}

static void write_zone(struct phrase *out, const char *name, json_object *zone)
{
    phrase_add(out, "  %s:\n", name);
    json_object_object_foreach(zone, key, value)
    {
        phrase_add(out, "    %s:", key);
        write_value(out, value);
    }
}

void policy_write_yaml(struct phrase *out, const struct survey *survey, json_object *policy)
{
    json_object *zones = json_object_object_get(policy, "zones");
    json_object *allow = json_object_object_get(policy, "allow");

    for (size_t i = 0; i < survey->chosen; i++) {
        const struct smpzone_bsg_node *node = &survey->expanders[i]->node;

        phrase_add(out, "# Expander " ADDRESS_FORMAT ", %s %s\n", node->sas_address,
                   device_text(node->vendor, sizeof node->vendor).text,
                   device_text(node->product, sizeof node->product).text);
    }
    phrase_add(out, "zones:%s\n", json_object_object_length(zones) == 0 ? " {}" : "");
    json_object_object_foreach(zones, name, zone)
    {
        write_zone(out, name, zone);
    }
    phrase_add(out, "allow:%s\n", json_object_array_length(allow) == 0 ? " []" : "");
    for (size_t i = 0; i < json_object_array_length(allow); i++) {
        json_object *pair = json_object_array_get_idx(allow, i);

        phrase_add(out, "  - [%s, %s]\n",
                   json_object_get_string(json_object_array_get_idx(pair, 0)),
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

static bool compile_text(const char *text, struct survey *survey, struct problem *cause)
{
    struct placement placement = {0};
    struct warnings unheard = {.heap = survey->heap};
    struct policy *policy = policy_parse(survey->heap, NULL, text, cause);
    bool ok = policy != NULL && policy_compile(policy, survey, false, &placement, &unheard, cause);

    warnings_free(&unheard);
    placement_free(&placement);
    policy_free(policy);
    return ok;
}

/* The proof of an export is that reading it back gives the present state. */
static bool check_round_trip(struct survey *survey, json_object *exported, struct problem *cause)
{
    bool ok = compile_text(document_text(exported), survey, cause);

    for (size_t i = 0; ok && i < survey->chosen; i++) {
        ok = check_same(survey->members[i].before, &survey->wanted[i], cause);
    }
    return ok;
}

/* A policy brings a link inside the ZPSDS only if it configures both ends. */
static bool check_whole(const struct survey *survey, struct problem *problem)
{
    for (struct smpzone_place at = {0}; at.member < survey->chosen; at.member++) {
        const struct smpzone_snapshot *snapshot = survey->members[at.member].before;

        for (at.phy = 0; snapshot->current.enabled && at.phy < snapshot->general.number_of_phys;
             at.phy++) {
            if (snapshot->links[at.phy].inside_zpsds && !survey_is_link(survey, at)) {
                return fail_with(
                    problem,
                    "only part of a cascade is named: expander " ADDRESS_FORMAT
                    " is in one ZPSDS with " ADDRESS_FORMAT "; name it too, or pass --all",
                    snapshot->links[at.phy].attached_sas_address, snapshot->sas_address);
            }
        }
    }
    return true;
}

/* An empty policy is compiled first, to learn what each phy would be in no zone. */
bool put_policy(json_object *policy, struct survey *survey, struct wording wording,
                struct problem *problem)
{
    struct problem cause;

    if (!check_whole(survey, problem)) {
        return false;
    }
    bool ok = compile_text("zones: {}", survey, &cause);
    if (ok) {
        put_zones(survey, wording, policy);
    }
    if (!ok || !check_round_trip(survey, policy, &cause)) {
        problem_set(problem, NULL, 0,
                    "no policy can express this state (%.800s); use backup, or --permf FILE and "
                    "--pconf FILE",
                    cause.text);
        return false;
    }
    return true;
}
