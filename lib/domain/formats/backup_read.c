/* JSON is YAML too, so the policy's reader serves, with its limits and its line numbers. */
#include "domain/formats/backup.h"

#include "common/document.h"
#include "domain/formats/hexfile.h"

#include <string.h>

#define EXPANDERS_MAX 1024U

/* Reads a list of phys that the expander has. Each must be new to `seen`. */
static bool read_own_phys(const struct document *document, const struct node *node, uint8_t count,
                          bool *seen, struct phy_list *phys)
{
    phys->count = 0;
    if (!read_phys(document, node, phys)) {
        return false;
    }
    for (size_t i = 0; i < phys->count; i++) {
        if (phys->phys[i] >= count || seen[phys->phys[i]]) {
            return fail_on(document, node, "phy %u is %s", phys->phys[i],
                           phys->phys[i] >= count ? "past number_of_phys" : "listed twice");
        }
        seen[phys->phys[i]] = true;
    }
    return true;
}

static bool read_phy_values(const struct document *document, const struct node *node, uint8_t count,
                            bool *seen, struct smpzone_zoning *zoning)
{
    const struct node *values[5];
    struct smpzone_phy_info info = {0};
    struct phy_list phys;
    unsigned group = 0;

    if (!read_map(document, node, "an entry of phys",
                  "phys, zone_group, zone_group_persistent, requested_inside_zpsds, "
                  "inside_zpsds_persistent",
                  LENGTH_OF(values), values) ||
        !read_own_phys(document, values[0], count, seen, &phys) ||
        !read_number(document, values[1], "zone_group", 0, zoning->table.groups - 1U, &group) ||
        !read_flag(document, values[2], "zone_group_persistent", &info.zone_group_persistent) ||
        !read_flag(document, values[3], "requested_inside_zpsds", &info.requested_inside_zpsds) ||
        !read_flag(document, values[4], "inside_zpsds_persistent", &info.inside_zpsds_persistent)) {
        return false;
    }
    info.zone_group = (uint8_t)group;
    for (size_t i = 0; i < phys.count; i++) {
        zoning->phys[phys.phys[i]] = info;
    }
    return true;
}

static bool read_all_phys(const struct document *document, const struct node *node, uint8_t count,
                          struct smpzone_zoning *zoning)
{
    bool seen[SMPZONE_PHYS_MAX] = {false};
    bool ok = expect_kind(document, node, NODE_LIST, "phys");

    for (size_t i = 0; ok && i < item_count(node); i++) {
        ok = read_phy_values(document, item_at(node, i), count, seen, zoning);
    }
    for (uint8_t phy = 0; ok && phy < count; phy++) {
        ok = seen[phy] || fail_on(document, node, "phy %u is missing", phy);
    }
    return ok;
}

static bool read_rows(const struct document *document, const struct node *node,
                      struct smpzone_table *table)
{
    bool seen[SMPZONE_GROUPS_MAX] = {false};
    uint8_t row[SMPZONE_ROW_SIZE(SMPZONE_GROUPS_MAX)];
    size_t size = SMPZONE_ROW_SIZE(table->groups);

    if (!expect_kind(document, node, NODE_MAP, "rows")) {
        return false;
    }
    for (size_t i = 0; i < node->count; i += 2) {
        const struct node *value = node->items[i + 1];
        unsigned source = 0;
        size_t length = 0;

        if (!read_number(document, node->items[i], "a row's group", 0, table->groups - 1U,
                         &source) ||
            !expect_kind(document, value, NODE_SCALAR, "a row")) {
            return false;
        }
        if (seen[source]) {
            return fail_on(document, value, "the row of group %u is given twice", source);
        }
        if (parse_hex_bytes(value->text, row, size, &length) != NULL || length != size) {
            return fail_on(document, value, "a row must be %zu bytes in hex", size);
        }
        seen[source] = true;
        (void)smpzone_table_set_row(table, source, row, size);
    }
    return true;
}

static bool read_zoning(const struct document *document, const struct node *node, uint8_t phys,
                        unsigned groups, struct smpzone_zoning *zoning)
{
    const struct node *values[3];

    (void)smpzone_table_init(&zoning->table, groups);
    return read_map(document, node, "a set of values", "zoning_enabled, phys, rows",
                    LENGTH_OF(values), values) &&
           read_flag(document, values[0], "zoning_enabled", &zoning->enabled) &&
           read_all_phys(document, values[1], phys, zoning) &&
           read_rows(document, values[2], &zoning->table);
}

static bool read_cables(const struct document *document, const struct node *node,
                        struct backed_up *expander)
{
    bool seen[SMPZONE_PHYS_MAX] = {false};
    bool ok = expect_kind(document, node, NODE_MAP, "attached");

    for (size_t i = 0; ok && i < node->count; i += 2) {
        struct phy_list phys = {0};
        uint64_t address = 0;

        ok = read_address(document, node->items[i], &address) &&
             read_own_phys(document, node->items[i + 1], expander->number_of_phys, seen, &phys);
        for (size_t at = 0; ok && at < phys.count; at++) {
            expander->attached[phys.phys[at]] = address;
        }
    }
    return ok;
}

static bool read_expander(const struct document *document, const struct node *node,
                          struct backed_up *expander)
{
    const struct node *values[6];
    unsigned phys = 0;
    unsigned width = 0;

    if (!read_map(document, node, "an expander",
                  "sas_address, number_of_phys, zone_groups, attached, current, saved",
                  LENGTH_OF(values), values) ||
        !read_address(document, values[0], &expander->sas_address) ||
        !read_number(document, values[1], "number_of_phys", 1, SMPZONE_PHYS_MAX, &phys) ||
        !read_word(document, values[2], "zone_groups", "128, 256", &width)) {
        return false;
    }
    unsigned groups = smpzone_groups_from_code(width);
    expander->number_of_phys = (uint8_t)phys;
    expander->line = values[0]->line;
    return read_cables(document, values[3], expander) &&
           read_zoning(document, values[4], expander->number_of_phys, groups, &expander->current) &&
           read_zoning(document, values[5], expander->number_of_phys, groups, &expander->saved);
}

static const char *scalar_of(const struct node *map, const char *key)
{
    for (size_t i = 0; map->kind == NODE_MAP && i < map->count; i += 2) {
        if (map->items[i]->kind == NODE_SCALAR && strcmp(map->items[i]->text, key) == 0 &&
            map->items[i + 1]->kind == NODE_SCALAR) {
            return map->items[i + 1]->text;
        }
    }
    return "";
}

/* Before any other key is judged: a later version may have others. */
static bool check_version(const struct document *document)
{
    const char *text = scalar_of(document->root, "version");
    uint64_t version = 0;

    if (strcmp(scalar_of(document->root, "format"), BACKUP_FORMAT) != 0) {
        return fail_on(document, document->root,
                       "this is not a file that \"smpzone backup\" wrote");
    }
    return (parse_number(text, UINT32_MAX, &version) && version == BACKUP_VERSION) ||
           fail_on(document, document->root,
                   "this backup is of version \"%.20s\", and this smpzone reads version %u", text,
                   BACKUP_VERSION);
}

static bool check_distinct(const struct backup *backup, struct problem *problem)
{
    for (size_t i = 0; i < backup->count; i++) {
        for (size_t j = 0; j < i; j++) {
            if (backup->expanders[i].sas_address == backup->expanders[j].sas_address) {
                return fail_at(problem, backup->file, backup->expanders[i].line,
                               "expander " ADDRESS_FORMAT " is there twice",
                               backup->expanders[i].sas_address);
            }
        }
    }
    return true;
}

static bool read_backup(const struct document *document, struct backup *backup)
{
    const struct node *values[3];
    bool ok = check_version(document) &&
              read_map(document, document->root, "a backup", "format, version, expanders",
                       LENGTH_OF(values), values) &&
              expect_kind(document, values[2], NODE_LIST, "expanders");

    if (ok && (item_count(values[2]) == 0 || item_count(values[2]) > EXPANDERS_MAX)) {
        return fail_on(document, values[2], "a backup holds from 1 to %u expanders", EXPANDERS_MAX);
    }
    for (size_t i = 0; ok && i < item_count(values[2]); i++) {
        backup->expanders =
            heap_grow(document->heap, backup->expanders, backup->count, sizeof *backup->expanders);
        ok = read_expander(document, item_at(values[2], i), &backup->expanders[backup->count++]);
    }
    return ok;
}

bool backup_parse(struct backup *backup, struct heap *heap, const char *file, const char *text,
                  struct problem *problem)
{
    struct document document;

    *backup = (struct backup){.file = file};
    bool ok = document_parse_json(&document, heap, file, text, problem) &&
              read_backup(&document, backup) && check_distinct(backup, problem);
    document_free(&document);
    return ok;
}

bool backup_map_addresses(struct backup *backup, struct address_map *map, struct problem *problem)
{
    for (size_t i = 0; i < backup->count; i++) {
        struct backed_up *expander = &backup->expanders[i];

        expander->sas_address = address_map_apply(map, expander->sas_address);
        for (uint8_t phy = 0; phy < expander->number_of_phys; phy++) {
            expander->attached[phy] =
                expander->attached[phy] != 0 ? address_map_apply(map, expander->attached[phy]) : 0;
        }
    }
    return check_distinct(backup, problem);
}

void backup_free(struct backup *backup)
{
    heap_release(backup->expanders);
    *backup = (struct backup){0};
}
