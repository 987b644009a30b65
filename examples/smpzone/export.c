/* `export`: the present zoning as a policy, or as smp_utils' files. */
#include "tool.h"

#include <errno.h>
#include <limits.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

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

/* Where the host has other expanders, the phys say whose they are, so that `plan` finds them. */
static void put_zone(const struct tool *tool, json_object *zones, const char *name, unsigned group)
{
    const struct smpzone_table *table = &tool->members[0].before->current.table;
    json_object *by_expander = json_object_new_object();
    bool persistent = true;
    struct phy_list phys = {0};

    for (size_t i = 0; i < tool->chosen; i++) {
        phys_in_group(tool->members[i].before, group, &phys, &persistent);
        if (phys.count != 0) {
            put_text(by_expander, format_address(tool->members[i].before->sas_address).text,
                     format_phys(&phys).text);
        }
    }
    if (json_object_object_length(by_expander) != 0 || has_permissions(table, group)) {
        json_object *zone = put_object(zones, name);

        put(zone, "phys",
            tool->node_count > 1 ? json_object_get(by_expander)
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
static void name_every_expander(const struct tool *tool, json_object *zones)
{
    struct json_object_iterator first = json_object_iter_begin(zones);
    json_object *phys = json_object_object_length(zones) != 0
                            ? json_object_object_get(json_object_iter_peek_value(&first), "phys")
                            : NULL;
    const char *all = json_object_to_json_string(zones);

    for (size_t i = 0; tool->node_count > 1 && phys != NULL && i < tool->chosen; i++) {
        struct address_text address = format_address(tool->members[i].before->sas_address);

        if (strstr(all, address.text) == NULL) {
            put_text(phys, address.text, "");
        }
    }
}

static void put_policy(const struct tool *tool, json_object *policy)
{
    const struct smpzone_table *table = &tool->members[0].before->current.table;
    json_object *zones = put_object(policy, "zones");
    json_object *allow = put_array(policy, "allow");
    struct group_names names;

    name_groups(tool, SMPZONE_MOMENT_BEFORE, &names);
    for (unsigned group = SMPZONE_GROUP_FIRST_USER; group < SMPZONE_GROUPS_MAX; group++) {
        put_zone(tool, zones, names.of[group].text, group);
        for (unsigned other = group; other < table->groups; other++) {
            if (smpzone_table_allows(table, group, other)) {
                json_object *pair = put_array(allow, NULL);

                put_text(pair, NULL, names.of[group].text);
                put_text(pair, NULL, names.of[other].text);
            }
        }
    }
    name_every_expander(tool, zones);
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

static void write_yaml(FILE *out, const struct tool *tool, json_object *policy)
{
    json_object *zones = json_object_object_get(policy, "zones");
    json_object *allow = json_object_object_get(policy, "allow");

    for (size_t i = 0; i < tool->chosen; i++) {
        const struct smpzone_bsg_node *node = &tool->expanders[i]->node;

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
static bool check_round_trip(struct tool *tool, json_object *exported)
{
    struct problem cause;
    struct policy *policy = policy_parse(NULL, json_object_to_json_string(exported), &cause);
    bool ok = policy != NULL &&
              policy_compile(policy, tool->members, tool->chosen, false, tool->wanted, &cause);

    for (size_t i = 0; ok && i < tool->chosen; i++) {
        ok = check_same(tool->members[i].before, &tool->wanted[i], &cause);
    }
    policy_free(policy);
    return ok ||
           fail_with(&tool->problem,
                     "no policy can express this state (%.800s); use --permf FILE and --pconf "
                     "FILE instead",
                     cause.text);
}

static enum exit_status export_policy(struct tool *tool)
{
    json_object *policy = json_object_new_object();

    put_policy(tool, policy);
    bool ok = check_round_trip(tool, policy);
    if (ok && tool->json != NULL) { /* JSON is YAML too, so this is the whole document */
        json_object_put(tool->json);
        tool->json = json_object_get(policy);
    } else if (ok) {
        write_yaml(stdout, tool, policy);
    }
    json_object_put(policy);
    return ok ? EXIT_DONE : EXIT_FAILED;
}

/* A file is written beside its place, and moved there only when both are whole. */
struct output {
    const char *path;
    void (*write)(FILE *out, const struct smpzone_snapshot *snapshot);
    char temporary[PATH_MAX];
};

static FILE *open_output(struct output *output)
{
    struct stat status;

    if (lstat(output->path, &status) == 0 && !S_ISREG(status.st_mode)) {
        return fopen(output->path,
                     "w"); /* a device, a pipe or a link, which must stay what it is */
    }
    snprintf(output->temporary, sizeof output->temporary, "%s.%ld.tmp", output->path,
             (long)getpid());
    return fopen(output->temporary, "wx");
}

static bool write_output(struct tool *tool, struct output *output)
{
    if (output->path == NULL) {
        return true;
    }
    FILE *out = strcmp(output->path, "-") == 0 ? stdout : open_output(output);
    if (out != NULL) {
        output->write(out, tool->members[0].before);
    }
    return out == stdout || (out != NULL && (ferror(out) | fclose(out)) == 0) ||
           fail_at(&tool->problem, output->path, 0, "%s", strerror(errno));
}

static enum exit_status export_files(struct tool *tool)
{
    struct output outputs[] = {{tool->options.permf, permf_write, ""},
                               {tool->options.pconf, pconf_write, ""}};

    if (tool->chosen != 1) {
        return give_up(tool, EXIT_USAGE, "--permf and --pconf hold one expander; name one DEVICE");
    }
    if (outputs[0].path != NULL && outputs[1].path != NULL &&
        strcmp(outputs[0].path, outputs[1].path) == 0) {
        return give_up(tool, EXIT_USAGE, "--permf and --pconf must be different files");
    }
    bool ok = write_output(tool, &outputs[0]) && write_output(tool, &outputs[1]);
    for (size_t i = 0; i < LENGTH_OF(outputs); i++) {
        if (outputs[i].temporary[0] != '\0') {
            ok = ok && (rename(outputs[i].temporary, outputs[i].path) == 0 ||
                        fail_at(&tool->problem, outputs[i].path, 0, "%s", strerror(errno)));
            unlink(outputs[i].temporary);
        }
    }
    if (ok && !tool->members[0].before->current.enabled) {
        warn(tool, "zoning is disabled now, but applying these files enables it");
    }
    return ok ? EXIT_DONE : EXIT_FAILED;
}

enum exit_status command_export(struct tool *tool)
{
    bool as_files = tool->options.permf != NULL || tool->options.pconf != NULL;
    enum exit_status status = expanders_choose(tool);

    if (status != EXIT_DONE ||
        (status = expanders_read(tool, as_files ? 0 : SMPZONE_SETTING_PHYS)) != EXIT_DONE) {
        return status;
    }
    return as_files ? export_files(tool) : export_policy(tool);
}
