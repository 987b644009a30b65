#include "report/expander.h"

#include "survey/phys.h"
#include "survey/state.h"

#include <string.h>

void print_identity(FILE *out, const struct smpzone_bsg_node *node)
{
    fprintf(out, ADDRESS_FORMAT "  %s  %s %s %s\n", node->sas_address, node->path,
            device_text(node->vendor, sizeof node->vendor).text,
            device_text(node->product, sizeof node->product).text,
            device_text(node->revision, sizeof node->revision).text);
}

static void print_settings(FILE *out, const char *before, unsigned settings, const char *after)
{
    const char *separator = "";

    fputs(before, out);
    for (unsigned i = 0; i < SETTING_COUNT; i++) {
        if ((settings >> i & 1) != 0) {
            fprintf(out, "%s%s", separator, setting_word(i));
            separator = ", ";
        }
    }
    fprintf(out, "%s%s", settings == 0 ? "nothing" : "", after);
}

static void print_state(FILE *out, const struct expander_info *expander)
{
    const struct smpzone_report_general_response *general = &expander->snapshot.general;
    unsigned unsaved = unsaved_settings(&expander->snapshot);

    fprintf(out, "  Zoning:    %s, %u groups%s\n", general->zoning_enabled ? "enabled" : "disabled",
            expander->snapshot.current.table.groups,
            general->physical_presence_asserted ? "; physical presence is asserted" : "");
    if (!general->zone_locked) {
        fprintf(out, "  Lock:      free\n");
    } else {
        fprintf(out, "  Lock:      locked by " ADDRESS_FORMAT "%s, %s\n",
                general->active_zone_manager_sas_address,
                general->active_zone_manager_sas_address == expander->host_address ? " (this host)"
                                                                                   : "",
                general->zone_lock_inactivity_time_limit != 0 ? "with a time limit"
                                                              : "with no time limit");
    }
    fprintf(out, "  Password:  %s\n",
            expander->password == PASSWORD_UNKNOWN ? "this host may not read it"
                                                   : password_word(expander->password));
    if (unsaved != 0) {
        print_settings(out, "  Saved:     no; power on would change: ", unsaved, "");
    } else {
        fprintf(out, "  Saved:     power on gives the same zoning");
    }
    print_settings(out, general->saving ? "; saving now (can save: " : " (can save: ",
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

static void print_phys(FILE *out, const struct expander_info *expander,
                       const struct group_names *names)
{
    const struct smpzone_snapshot *snapshot = &expander->snapshot;

    fprintf(out, "\n  %-9s %-10s %-18s  %s\n", "Phys", "Device", "Address", "Zone");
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
        fprintf(
            out, "  %-9s %-10s %-18s  %s%s%s\n", format_phys(&phys).text, device_kind(link),
            address.text,
            link->vacant ? "-" : describe_info(names, &snapshot->current.phys[phys.phys[0]]).text,
            link->inside_zpsds ? ", inside the ZPSDS" : "",
            is_host(link) && link->attached_sas_address == expander->host_address ? ", this host"
                                                                                  : "");
    }
}

static void print_permissions(FILE *out, const struct smpzone_table *table,
                              const struct group_names *names)
{
    const char *heading = "\n  Permissions:\n";

    for (unsigned source = 0; source < table->groups; source++) {
        bool any = false;

        for (unsigned group = 0; group < table->groups; group++) {
            if (!is_granted(table, source, group)) {
                continue;
            }
            if (!any) {
                fprintf(out, "%s    %s reaches ", heading, names->of[source].text);
            }
            fprintf(out, "%s%s%s", any ? ", " : "", names->of[group].text,
                    smpzone_table_allows(table, group, source) ? "" : " (one way)");
            heading = "";
            any = true;
        }
        fputs(any ? "\n" : "", out);
    }
}

void print_expander(FILE *out, const struct expander_info *expander,
                    const struct group_names *names)
{
    fputs("Expander ", out);
    print_identity(out, &expander->node);
    print_state(out, expander);
    print_phys(out, expander, names);
    print_permissions(out, &expander->snapshot.current.table, names);
    fputc('\n', out);
}
