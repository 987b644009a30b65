#include "domain/policy/policy.h"

#include "common/document.h"

#include <string.h>

#define SELECTIONS_MAX 65536U /* in one policy: a selection for each phy of 256 expanders */

enum {
    ZONE_PHYS,
    ZONE_DEVICES,
    ZONE_GROUP,
    ZONE_MANAGE,
    ZONE_PERSISTENT,
    ZONE_SLOTS,
    ZONE_BROADCAST,
    ZONE_OPTIONAL,
    ZONE_OVERLAP,
    ZONE_KEYS
};
static const char zone_keys[] =
    "phys, devices, group, manage, persistent, slots, broadcast, optional, overlap";

struct reader {
    struct document document;
    struct policy *policy;
    size_t selection_count;
};

static const struct zone *find_zone(const struct policy *policy, const char *name)
{
    for (size_t i = 0; i < policy->zone_count; i++) {
        if (strcmp(policy->zones[i].name, name) == 0) {
            return &policy->zones[i];
        }
    }
    return NULL;
}

static bool has_group(const struct zone *zone, unsigned group)
{
    return zone->group_given && zone->group == group;
}

static const struct zone *zone_with_group(const struct policy *policy, unsigned group)
{
    for (size_t i = 0; i < policy->zone_count; i++) {
        if (has_group(&policy->zones[i], group)) {
            return &policy->zones[i];
        }
    }
    return NULL;
}

/* NULL if there are too many. */
static struct selection *add_selection(struct reader *reader, struct zone *zone,
                                       enum selection_kind kind, const struct node *node)
{
    if (++reader->selection_count > SELECTIONS_MAX) {
        problem_set(reader->document.problem, reader->document.name, node->line,
                    "the policy lists more than %u devices", SELECTIONS_MAX);
        return NULL;
    }
    zone->selections = heap_grow(reader->document.heap, zone->selections, zone->selection_count,
                                 sizeof *zone->selections);
    zone->selections[zone->selection_count] = (struct selection){.kind = kind, .line = node->line};
    return &zone->selections[zone->selection_count++];
}

/* `owner` is NULL for a list that does not say whose it is. */
static bool read_list(struct reader *reader, struct zone *zone, bool of_slots,
                      const struct node *owner, const struct node *list)
{
    static const enum selection_kind kinds[2][2] = {{SELECT_PHYS, SELECT_PHYS_OF},
                                                    {SELECT_SLOTS, SELECT_SLOTS_OF}};
    struct selection *selection = add_selection(reader, zone, kinds[of_slots][owner != NULL], list);

    return selection != NULL && read_address(&reader->document, owner, &selection->address) &&
           read_ranges(&reader->document, list, of_slots ? "slot" : "phy", &selection->numbers);
}

/* A list, or a map of them. `node` may be NULL. */
static bool read_lists(struct reader *reader, struct zone *zone, bool of_slots,
                       const struct node *node)
{
    bool ok = true;

    if (node == NULL || node->kind != NODE_MAP) {
        return node == NULL || read_list(reader, zone, of_slots, NULL, node);
    }
    for (size_t i = 0; ok && i < node->count; i += 2) {
        ok = read_list(reader, zone, of_slots, node->items[i], node->items[i + 1]);
    }
    return ok;
}

static bool read_devices(struct reader *reader, struct zone *zone, const struct node *devices)
{
    for (size_t i = 0; i < item_count(devices); i++) {
        const struct node *device = item_at(devices, i);
        bool is_path = device->kind == NODE_SCALAR && device->text[0] == '/';
        struct selection *selection =
            add_selection(reader, zone, is_path ? SELECT_PATH : SELECT_DEVICE, device);

        if (selection == NULL ||
            (!is_path && !read_address(&reader->document, device, &selection->address))) {
            return false;
        }
        selection->path = is_path ? heap_copy(reader->document.heap, device->text) : NULL;
    }
    return true;
}

static bool is_printable(const char *text)
{
    for (size_t length; *text != '\0'; text += length) {
        length = printable_length(text);
        if (length == 0) {
            return false;
        }
    }
    return true;
}

static bool read_name(const struct reader *reader, const struct node *key)
{
    const struct document *document = &reader->document;

    if (!expect_kind(document, key, NODE_SCALAR, "a zone's name")) {
        return false;
    }
    if (key->text[0] == '\0' || strlen(key->text) >= ZONE_NAME_SIZE || !is_printable(key->text)) {
        return fail_on(document, key, "a zone's name must be 1 to %d printable characters",
                       ZONE_NAME_SIZE - 1);
    }
    if (find_zone(reader->policy, key->text) != NULL) {
        return fail_on(document, key, "the zone \"%s\" is defined twice", key->text);
    }
    return reader->policy->zone_count < ZONES_MAX ||
           fail_on(document, key, "too many zones: an expander has at most %u groups for them",
                   ZONES_MAX);
}

static bool read_group(const struct reader *reader, const struct node *node, struct zone *zone)
{
    uint64_t group = 0;

    if (node == NULL) {
        return true;
    }
    if (!expect_kind(&reader->document, node, NODE_SCALAR, "group")) {
        return false;
    }
    if (!parse_number(node->text, SMPZONE_GROUPS_MAX - 1, &group) ||
        (group > SMPZONE_GROUP_BROADCAST && group < SMPZONE_GROUP_FIRST_USER)) {
        return fail_on(
            &reader->document, node,
            "group must be a number from 8 to 255, or a fixed group from 0 to 3, not \"%.60s\"",
            node->text);
    }
    const struct zone *rival = zone_with_group(reader->policy, (unsigned)group);
    zone->group = (unsigned)group;
    zone->group_given = true;
    return rival == NULL ||
           fail_on(&reader->document, node, "the zones \"%s\" and \"%s\" both have group %u",
                   rival->name, zone->name, zone->group);
}

static bool read_flags(const struct document *document, const struct node *const *values,
                       struct zone *zone)
{
    if (!read_flag(document, values[ZONE_MANAGE], "manage", &zone->manage)) {
        return false;
    }
    zone->broadcast = zone->manage;
    if (!read_flag(document, values[ZONE_BROADCAST], "broadcast", &zone->broadcast) ||
        !read_flag(document, values[ZONE_PERSISTENT], "persistent", &zone->persistent) ||
        !read_flag(document, values[ZONE_OPTIONAL], "optional", &zone->optional) ||
        !read_flag(document, values[ZONE_OVERLAP], "overlap", &zone->overlap)) {
        return false;
    }
    return !has_group(zone, SMPZONE_GROUP_ISOLATED) || (!zone->manage && !zone->broadcast) ||
           fail_on(document, values[ZONE_GROUP],
                   "the zone \"%s\" has group 0, which can be given no rights", zone->name);
}

static bool read_zone(struct reader *reader, const struct node *key, const struct node *node)
{
    const struct document *document = &reader->document;
    struct policy *policy = reader->policy;
    const struct node *values[ZONE_KEYS];

    if (!read_name(reader, key) || !read_map(document, node, "a zone", zone_keys, 0, values)) {
        return false;
    }
    struct zone *zone = &policy->zones[policy->zone_count++];
    *zone = (struct zone){.line = key->line, .persistent = true};
    snprintf(zone->name, sizeof zone->name, "%s", key->text);
    if (!read_group(reader, values[ZONE_GROUP], zone)) {
        return false;
    }
    if (values[ZONE_PHYS] == NULL && values[ZONE_DEVICES] == NULL && values[ZONE_SLOTS] == NULL) {
        return fail_on(document, key, "the zone \"%s\" needs phys or devices or slots", key->text);
    }
    return read_flags(document, values, zone) &&
           read_lists(reader, zone, false, values[ZONE_PHYS]) &&
           read_lists(reader, zone, true, values[ZONE_SLOTS]) &&
           read_devices(reader, zone, values[ZONE_DEVICES]);
}

static bool read_pair(struct reader *reader, const struct node *pair)
{
    const struct document *document = &reader->document;
    size_t zones[2];

    if (pair->kind != NODE_LIST || pair->count != 2) {
        return fail_on(document, pair,
                       "each entry of allow must be a pair of zones, like [host, disks]");
    }
    for (size_t i = 0; i < 2; i++) {
        if (!expect_kind(document, pair->items[i], NODE_SCALAR, "a zone's name")) {
            return false;
        }
        const struct zone *zone = find_zone(reader->policy, pair->items[i]->text);
        if (zone == NULL) {
            return fail_on(document, pair->items[i], "unknown zone \"%.70s\"",
                           pair->items[i]->text);
        }
        if (has_group(zone, SMPZONE_GROUP_ISOLATED)) {
            return fail_on(document, pair->items[i],
                           "the zone \"%s\" has group 0, which can be in no pair", zone->name);
        }
        zones[i] = (size_t)(zone - reader->policy->zones);
    }
    reader->policy->allowed[zones[0]][zones[1]] = true;
    reader->policy->allowed[zones[1]][zones[0]] = true;
    return true;
}

static bool read_policy(struct reader *reader)
{
    const struct document *document = &reader->document;
    const struct node *values[2];

    if (!read_map(document, document->root, "a policy", "zones, allow", 1, values) ||
        !expect_kind(document, values[0], NODE_MAP, "zones") ||
        (values[1] != NULL && !expect_kind(document, values[1], NODE_LIST, "allow"))) {
        return false;
    }
    for (size_t i = 0; i < values[0]->count; i += 2) {
        if (!read_zone(reader, values[0]->items[i], values[0]->items[i + 1])) {
            return false;
        }
    }
    for (size_t i = 0; i < item_count(values[1]); i++) {
        if (!read_pair(reader, item_at(values[1], i))) {
            return false;
        }
    }
    return true;
}

struct policy *policy_parse(struct heap *heap, const char *file, const char *text,
                            struct problem *problem)
{
    struct reader reader = {.policy = heap_allocate(heap, 1, sizeof(struct policy))};

    reader.policy->file = file;
    bool ok = document_parse(&reader.document, heap, file, text, problem) && read_policy(&reader);
    document_free(&reader.document);
    if (!ok) {
        policy_free(reader.policy);
        return NULL;
    }
    return reader.policy;
}

void policy_map_addresses(struct policy *policy, struct address_map *map)
{
    for (struct zone *zone = policy->zones; zone < policy->zones + policy->zone_count; zone++) {
        for (size_t i = 0; i < zone->selection_count; i++) {
            struct selection *selection = &zone->selections[i];

            if (selection->kind == SELECT_PHYS_OF || selection->kind == SELECT_SLOTS_OF ||
                selection->kind == SELECT_DEVICE) {
                selection->address = address_map_apply(map, selection->address);
            }
        }
    }
}

void policy_free(struct policy *policy)
{
    for (size_t i = 0; policy != NULL && i < policy->zone_count; i++) {
        for (size_t at = 0; at < policy->zones[i].selection_count; at++) {
            heap_release(policy->zones[i].selections[at].path);
        }
        heap_release(policy->zones[i].selections);
    }
    heap_release(policy);
}
