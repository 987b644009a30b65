/* `list` and `show`. */
#include "tool.h"

#include <string.h>

static const char *const password_words[] = {"unknown", "zero", "set", "disabled"};
static const char *const setting_words[] = {"enabled", "table", "phys", "password"};

static void print_identity(const struct smpzone_bsg_node *node)
{
    printf(ADDRESS_FORMAT "  %s  %s %s %s\n", node->sas_address, node->path,
           device_text(node->vendor, sizeof node->vendor).text,
           device_text(node->product, sizeof node->product).text,
           device_text(node->revision, sizeof node->revision).text);
}

enum exit_status command_list(struct tool *tool)
{
    enum exit_status status = expanders_find(tool);
    json_object *array = array_if_json(tool, "expanders");

    for (size_t i = 0; i < tool->node_count; i++) {
        if (array != NULL) {
            put_expander(array, &tool->nodes[i]);
        } else {
            print_identity(&tool->nodes[i]);
        }
    }
    if (status == EXIT_DONE && tool->node_count == 0) {
        warn(tool, NO_EXPANDERS);
    }
    return status;
}

/* The group of a phy inside the ZPSDS comes from its link reset, and will again after power on. */
static unsigned unsaved_settings(const struct smpzone_snapshot *snapshot)
{
    struct smpzone_zoning restored = snapshot->saved;

    for (size_t phy = 0; phy < snapshot->general.number_of_phys; phy++) {
        if (snapshot->links[phy].inside_zpsds) {
            restored.phys[phy].zone_group = snapshot->current.phys[phy].zone_group;
        }
    }
    return smpzone_manager_compare(snapshot, &snapshot->current, &restored);
}

static void print_settings(const char *before, unsigned settings, const char *after)
{
    const char *separator = "";

    fputs(before, stdout);
    for (size_t i = 0; i < LENGTH_OF(setting_words); i++) {
        if ((settings >> i & 1) != 0) {
            printf("%s%s", separator, setting_words[i]);
            separator = ", ";
        }
    }
    printf("%s%s", settings == 0 ? "nothing" : "", after);
}

static void print_state(const struct expander *expander)
{
    const struct smpzone_report_general_response *general = &expander->snapshot.general;
    unsigned unsaved = unsaved_settings(&expander->snapshot);

    printf("  Zoning:    %s, %u groups%s\n", general->zoning_enabled ? "enabled" : "disabled",
           expander->snapshot.current.table.groups,
           general->physical_presence_asserted ? "; physical presence is asserted" : "");
    if (!general->zone_locked) {
        printf("  Lock:      free\n");
    } else {
        printf("  Lock:      locked by " ADDRESS_FORMAT "%s, %s\n",
               general->active_zone_manager_sas_address,
               general->active_zone_manager_sas_address == expander->node.host_address
                   ? " (this host)"
                   : "",
               general->zone_lock_inactivity_time_limit != 0 ? "with a time limit"
                                                             : "with no time limit");
    }
    printf("  Password:  %s\n", expander->password == PASSWORD_UNKNOWN
                                    ? "this host may not read it"
                                    : password_words[expander->password]);
    if (unsaved != 0) {
        print_settings("  Saved:     no; power on would change: ", unsaved, "");
    } else {
        printf("  Saved:     power on gives the same zoning");
    }
    print_settings(general->saving ? "; saving now (can save: " : " (can save: ",
                   general->saving_supported, ")\n");
}

/* Phys share a line if they are one port, or are alike and have no device. */
static bool share_a_line(const struct smpzone_snapshot *snapshot, size_t a, size_t b)
{
    return snapshot->links[a].attached_sas_address == snapshot->links[b].attached_sas_address &&
           strcmp(device_kind(&snapshot->links[a]), device_kind(&snapshot->links[b])) == 0 &&
           snapshot->links[a].inside_zpsds == snapshot->links[b].inside_zpsds &&
           smpzone_phy_info_equal(&snapshot->current.phys[a], &snapshot->current.phys[b]);
}

static void print_phys(const struct expander *expander, const struct group_names *names)
{
    const struct smpzone_snapshot *snapshot = &expander->snapshot;

    printf("\n  %-9s %-10s %-18s  %s\n", "Phys", "Device", "Address", "Zone");
    for (uint8_t phy = 0; phy < snapshot->general.number_of_phys;) {
        const struct smpzone_phy_link *link = &snapshot->links[phy];
        struct phy_list phys = {0};
        struct address_text address = {""};

        do {
            phys.phys[phys.count++] = phy++;
        } while (phy < snapshot->general.number_of_phys &&
                 share_a_line(snapshot, phys.phys[0], phy));
        if (link->attached_device_type != SMPZONE_DEVICE_NONE) {
            address = format_address(link->attached_sas_address);
        }
        printf("  %-9s %-10s %-18s  %s%s%s\n", format_phys(&phys).text, device_kind(link),
               address.text,
               link->vacant ? "-"
                            : describe_info(names, &snapshot->current.phys[phys.phys[0]]).text,
               link->inside_zpsds ? ", inside the ZPSDS" : "",
               is_host(link) && link->attached_sas_address == expander->node.host_address
                   ? ", this host"
                   : "");
    }
}

/* The fixed entries are the same on every expander, and are not shown. */
static bool is_granted(const struct smpzone_table *table, unsigned source, unsigned group)
{
    return smpzone_group_is_configurable(source) && smpzone_group_is_configurable(group) &&
           smpzone_table_allows(table, source, group);
}

static void print_permissions(const struct smpzone_table *table, const struct group_names *names)
{
    const char *heading = "\n  Permissions:\n";

    for (unsigned source = 0; source < table->groups; source++) {
        bool any = false;

        for (unsigned group = 0; group < table->groups; group++) {
            if (!is_granted(table, source, group)) {
                continue;
            }
            if (!any) {
                printf("%s    %s reaches ", heading, names->of[source].text);
            }
            printf("%s%s%s", any ? ", " : "", names->of[group].text,
                   smpzone_table_allows(table, group, source) ? "" : " (one way)");
            heading = "";
            any = true;
        }
        fputs(any ? "\n" : "", stdout);
    }
}

static void put_settings(json_object *object, const char *key, unsigned settings)
{
    json_object *array = put_array(object, key);

    for (size_t i = 0; i < LENGTH_OF(setting_words); i++) {
        if ((settings >> i & 1) != 0) {
            put_text(array, NULL, setting_words[i]);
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

static void put_state(json_object *array, const struct expander *expander,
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
    put_text(object, "password_state", password_words[expander->password]);
    put_flag(object, "saving", general->saving);
    put_settings(object, "can_save", general->saving_supported);
    put_settings(object, "unsaved", unsaved_settings(snapshot));
    put_phys(put_array(object, "phys"), snapshot, names);
    put_permissions(put_array(object, "permissions"), &snapshot->current.table);
}

enum exit_status command_show(struct tool *tool)
{
    enum exit_status status = load_policy(tool) ? expanders_choose(tool) : EXIT_USAGE;
    struct group_names names;
    struct access access;

    if (status != EXIT_DONE || (status = expanders_read(tool, SMPZONE_SETTING_ALL)) != EXIT_DONE) {
        return status;
    }
    name_groups(tool, SMPZONE_MOMENT_AFTER, &names);
    json_object *array = array_if_json(tool, "expanders");
    for (size_t i = 0; i < tool->chosen; i++) {
        tool->expanders[i]->password = read_password_state(tool->expanders[i]);
        if (array != NULL) {
            put_state(array, tool->expanders[i], &names);
            continue;
        }
        fputs("Expander ", stdout);
        print_identity(&tool->expanders[i]->node);
        print_state(tool->expanders[i]);
        print_phys(tool->expanders[i], &names);
        print_permissions(&tool->expanders[i]->snapshot.current.table, &names);
        fputc('\n', stdout);
    }
    access_compute(tool, SMPZONE_MOMENT_BEFORE, &access);
    if (array != NULL) {
        access_to_json(tool, &access, false);
    } else {
        access_print_grid(stdout, tool, &access, "Who reaches whom");
    }
    access_free(&access);
    warn_of_state(tool, true);
    return EXIT_DONE;
}
