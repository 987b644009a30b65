#include "policy/policy.h"

#include "common/document.h"

#include <stdlib.h>
#include <string.h>

#define SELECTIONS_MAX 65536U /* in one policy: a selection for each phy of 256 expanders */

enum {
    ZONE_PHYS,
    ZONE_DEVICES,
    ZONE_GROUP,
    ZONE_MANAGE,
    ZONE_PERSISTENT,
    ZONE_KEYS
};
static const char zone_keys[] = "phys, devices, group, manage, persistent";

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

static const struct zone *zone_with_group(const struct policy *policy, unsigned group)
{
    for (size_t i = 0; i < policy->zone_count; i++) {
        if (policy->zones[i].group_given && policy->zones[i].group == group) {
            return &policy->zones[i];
        }
    }
    return NULL;
}

/* Either node may be NULL. */
static bool add_selection(struct reader *reader, struct zone *zone, const struct node *address,
                          const struct node *phys)
{
    const struct node *node = phys != NULL ? phys : address;

    if (++reader->selection_count > SELECTIONS_MAX) {
        return fail_on(&reader->document, node, "the policy lists more than %u devices",
                       SELECTIONS_MAX);
    }
    zone->selections = grow(zone->selections, zone->selection_count, sizeof *zone->selections);
    struct selection *selection = &zone->selections[zone->selection_count++];
    selection->kind = phys == NULL ? SELECT_DEVICE : address != NULL ? SELECT_PHYS_OF : SELECT_PHYS;
    selection->line = node->line;
    return read_address(&reader->document, address, &selection->address) &&
           read_phys(&reader->document, phys, &selection->phys);
}

static bool read_members(struct reader *reader, struct zone *zone, const struct node *phys,
                         const struct node *devices)
{
    bool ok = true;

    if (phys != NULL && phys->kind != NODE_MAP) {
        ok = add_selection(reader, zone, NULL, phys);
    }
    for (size_t i = 0; ok && phys != NULL && phys->kind == NODE_MAP && i < phys->count; i += 2) {
        ok = add_selection(reader, zone, phys->items[i], phys->items[i + 1]);
    }
    for (size_t i = 0; ok && i < item_count(devices); i++) {
        ok = add_selection(reader, zone, item_at(devices, i), NULL);
    }
    return ok;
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

static bool read_zone(struct reader *reader, const struct node *key, const struct node *node)
{
    const struct document *document = &reader->document;
    struct policy *policy = reader->policy;
    const struct node *values[ZONE_KEYS];
    unsigned group = 0;

    if (!read_name(reader, key) || !read_map(document, node, "a zone", zone_keys, 0, values) ||
        !read_number(document, values[ZONE_GROUP], "group", SMPZONE_GROUP_FIRST_USER,
                     SMPZONE_GROUPS_MAX - 1, &group)) {
        return false;
    }
    if (group != 0 && zone_with_group(policy, group) != NULL) {
        return fail_on(document, values[ZONE_GROUP],
                       "the zones \"%s\" and \"%s\" both have group %u",
                       zone_with_group(policy, group)->name, key->text, group);
    }
    if (values[ZONE_PHYS] == NULL && values[ZONE_DEVICES] == NULL) {
        return fail_on(document, key, "the zone \"%s\" needs phys or devices", key->text);
    }
    struct zone *zone = &policy->zones[policy->zone_count++];
    *zone = (struct zone){
        .line = key->line, .group = group, .group_given = group != 0, .persistent = true};
    snprintf(zone->name, sizeof zone->name, "%s", key->text);
    return read_flag(document, values[ZONE_MANAGE], "manage", &zone->manage) &&
           read_flag(document, values[ZONE_PERSISTENT], "persistent", &zone->persistent) &&
           read_members(reader, zone, values[ZONE_PHYS], values[ZONE_DEVICES]);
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

struct policy *policy_parse(const char *file, const char *text, struct problem *problem)
{
    struct reader reader = {.policy = allocate(1, sizeof(struct policy))};

    reader.policy->file = file;
    bool ok = document_parse(&reader.document, file, text, problem) && read_policy(&reader);
    document_free(&reader.document);
    if (!ok) {
        policy_free(reader.policy);
        return NULL;
    }
    return reader.policy;
}

void policy_free(struct policy *policy)
{
    for (size_t i = 0; policy != NULL && i < policy->zone_count; i++) {
        free(policy->zones[i].selections);
    }
    free(policy);
}
