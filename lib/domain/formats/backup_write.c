#include "domain/formats/backup.h"

#include "common/phys.h"

/* A vacant phy has no values, and is written with zeros. */
static struct smpzone_phy_info info_of(const struct smpzone_snapshot *snapshot,
                                       const struct smpzone_zoning *zoning, uint8_t phy)
{
    return snapshot->links[phy].vacant ? (struct smpzone_phy_info){0} : zoning->phys[phy];
}

static void put_phys(json_object *array, const struct smpzone_snapshot *snapshot,
                     const struct smpzone_zoning *zoning)
{
    bool written[SMPZONE_PHYS_MAX] = {false};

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
            json_object *object = put_object(array, NULL);

            put_text(object, "phys", format_phys(&alike).text);
            put_info(object, &info);
        }
    }
}

static void put_rows(json_object *rows, const struct smpzone_table *table)
{
    struct smpzone_table usual;
    uint8_t row[SMPZONE_ROW_SIZE(SMPZONE_GROUPS_MAX)];
    char digits[2 * sizeof row + 1];
    char key[sizeof "4294967295"];

    (void)smpzone_table_init(&usual, table->groups);
    for (unsigned source = 0; source < table->groups; source++) {
        if (smpzone_table_row_equal(table, &usual, source)) {
            continue;
        }
        (void)smpzone_table_get_row(table, source, row, sizeof row);
        for (size_t i = 0; i < SMPZONE_ROW_SIZE(table->groups); i++) {
            snprintf(&digits[2 * i], sizeof "00", "%02x", row[i]);
        }
        snprintf(key, sizeof key, "%u", source);
        put_text(rows, key, digits);
    }
}

static void put_zoning(json_object *object, const struct smpzone_snapshot *snapshot,
                       const struct smpzone_zoning *zoning)
{
    put_flag(object, "zoning_enabled", zoning->enabled);
    put_phys(put_array(object, "phys"), snapshot, zoning);
    put_rows(put_object(object, "rows"), &zoning->table);
}

static void put_cables(json_object *attached, const struct smpzone_snapshot *snapshot)
{
    struct phy_list port;

    for (uint8_t phy = 0; phy < snapshot->general.number_of_phys; phy++) {
        const struct smpzone_phy_link *link = &snapshot->links[phy];

        find_port(snapshot, phy, &port);
        if ((is_host(link) || is_expander(link)) && port.phys[0] == phy) {
            put_text(attached, format_address(link->attached_sas_address).text,
                     format_phys(&port).text);
        }
    }
}

void put_backup(json_object *document, const struct survey *survey)
{
    put_text(document, "format", BACKUP_FORMAT);
    put_number(document, "version", BACKUP_VERSION);
    json_object *expanders = put_array(document, "expanders");
    for (size_t i = 0; i < survey->chosen; i++) {
        const struct smpzone_snapshot *snapshot = &survey->expanders[i]->snapshot;
        json_object *object = put_object(expanders, NULL);

        put_address(object, "sas_address", snapshot->sas_address);
        put_number(object, "number_of_phys", snapshot->general.number_of_phys);
        put_number(object, "zone_groups", snapshot->current.table.groups);
        put_cables(put_object(object, "attached"), snapshot);
        put_zoning(put_object(object, "current"), snapshot, &snapshot->current);
        put_zoning(put_object(object, "saved"), snapshot,
                   snapshot->saves_at_activate ? &snapshot->current : &snapshot->saved);
    }
}
