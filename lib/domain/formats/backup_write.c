#include "domain/formats/backup.h"

#include "common/phys.h"

static const char *truth(bool flag)
{
    return flag ? "true" : "false";
}

/* A vacant phy has no values, and is written with zeros. */
static struct smpzone_phy_info info_of(const struct smpzone_snapshot *snapshot,
                                       const struct smpzone_zoning *zoning, uint8_t phy)
{
    return snapshot->links[phy].vacant ? (struct smpzone_phy_info){0} : zoning->phys[phy];
}

static void write_phys(FILE *out, const struct smpzone_snapshot *snapshot,
                       const struct smpzone_zoning *zoning)
{
    bool written[SMPZONE_PHYS_MAX] = {false};

    fputs("        \"phys\": [", out);
    for (uint8_t first = 0; first < snapshot->general.number_of_phys; first++) {
        const struct smpzone_phy_info info = info_of(snapshot, zoning, first);
        struct phy_list alike = {0};

        for (uint8_t phy = first; !written[first] && phy < snapshot->general.number_of_phys;
             phy++) {
            const struct smpzone_phy_info other = info_of(snapshot, zoning, phy);

            if (smpzone_phy_info_equal(&info, &other)) {
                alike.phys[alike.count++] = phy;
                written[phy] = phy != first;
            }
        }
        if (alike.count != 0) {
            fprintf(out,
                    "%s\n          {\"phys\": \"%s\", \"zone_group\": %u, "
                    "\"zone_group_persistent\": %s,\n"
                    "           \"requested_inside_zpsds\": %s, \"inside_zpsds_persistent\": %s}",
                    first != 0 ? "," : "", format_phys(&alike).text, info.zone_group,
                    truth(info.zone_group_persistent), truth(info.requested_inside_zpsds),
                    truth(info.inside_zpsds_persistent));
        }
    }
    fputs("\n        ],\n", out);
}

static void write_rows(FILE *out, const struct smpzone_table *table)
{
    struct smpzone_table usual;
    uint8_t row[SMPZONE_ROW_SIZE(SMPZONE_GROUPS_MAX)];
    bool any = false;

    (void)smpzone_table_init(&usual, table->groups);
    fputs("        \"rows\": {", out);
    for (unsigned source = 0; source < table->groups; source++) {
        if (smpzone_table_row_equal(table, &usual, source)) {
            continue;
        }
        (void)smpzone_table_get_row(table, source, row, sizeof row);
        fprintf(out, "%s\n          \"%u\": \"", any ? "," : "", source);
        for (size_t i = 0; i < SMPZONE_ROW_SIZE(table->groups); i++) {
            fprintf(out, "%02x", row[i]);
        }
        fputc('"', out);
        any = true;
    }
    fputs(any ? "\n        }\n" : "}\n", out);
}

static void write_zoning(FILE *out, const char *key, const struct smpzone_snapshot *snapshot,
                         const struct smpzone_zoning *zoning)
{
    fprintf(out, ",\n      \"%s\": {\n        \"zoning_enabled\": %s,\n", key,
            truth(zoning->enabled));
    write_phys(out, snapshot, zoning);
    write_rows(out, &zoning->table);
    fputs("      }", out);
}

static void write_cables(FILE *out, const struct smpzone_snapshot *snapshot)
{
    struct phy_list port;
    bool any = false;

    fputs("      \"attached\": {", out);
    for (uint8_t phy = 0; phy < snapshot->general.number_of_phys; phy++) {
        const struct smpzone_phy_link *link = &snapshot->links[phy];

        find_port(snapshot, phy, &port);
        if ((is_host(link) || is_expander(link)) && port.phys[0] == phy) {
            fprintf(out, "%s\n        \"" ADDRESS_FORMAT "\": \"%s\"", any ? "," : "",
                    link->attached_sas_address, format_phys(&port).text);
            any = true;
        }
    }
    fputs(any ? "\n      }" : "}", out);
}

void backup_write(FILE *out, const struct survey *survey)
{
    fprintf(out, "{\n  \"format\": \"" BACKUP_FORMAT "\",\n  \"version\": %u,\n  \"expanders\": [",
            BACKUP_VERSION);
    for (size_t i = 0; i < survey->chosen; i++) {
        const struct smpzone_snapshot *snapshot = &survey->expanders[i]->snapshot;

        fprintf(out,
                "%s\n    {\n      \"sas_address\": \"" ADDRESS_FORMAT
                "\",\n      \"number_of_phys\": %u,\n      \"zone_groups\": %u,\n",
                i != 0 ? "," : "", snapshot->sas_address, snapshot->general.number_of_phys,
                snapshot->current.table.groups);
        write_cables(out, snapshot);
        write_zoning(out, "current", snapshot, &snapshot->current);
        write_zoning(out, "saved", snapshot,
                     snapshot->saves_at_activate ? &snapshot->current : &snapshot->saved);
        fputs("\n    }", out);
    }
    fputs("\n  ]\n}\n", out);
}
