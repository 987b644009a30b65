/* Topology files: the document, its hosts and its expanders. */
#include "smpzone-sim/topology/topology.h"

#include "smpzone-sim/topology/ports.h"

#include <stdlib.h>
#include <string.h>

#define NAME_CHARACTERS "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789_.-"

enum {
    EXP_NAME,
    EXP_ADDRESS,
    EXP_PHYS,
    EXP_PORTS,
    EXP_GROUPS,
    EXP_REVISION,
    EXP_SAVING,
    EXP_SAVE_MS,
    EXP_VACANT,
    EXP_QUIRKS,
    EXP_ENCLOSURE,
    EXP_KEYS
};
static const char expander_keys[] = "name, sas_address, phys, ports, zone_groups, revision, "
                                    "saving, save_ms, vacant, quirks, enclosure";
static const char quirk_words[] =
    "no-transpose, no-discover-list, sas1, stale-address, zero-resid, duplicate-requests, "
    "sas2.0, saves-shadow, small-frames, literal-links, no-slot-numbers";

static bool read_identity(struct reader *reader, const struct node *name_node,
                          const struct node *address_node, char *name, uint64_t *address)
{
    const struct document *document = &reader->document;

    if (!expect_kind(document, name_node, NODE_SCALAR, "name") ||
        !read_address(document, address_node, address)) {
        return false;
    }
    size_t length = strlen(name_node->text);
    if (length == 0 || length >= NAME_SIZE || strspn(name_node->text, NAME_CHARACTERS) != length) {
        return fail_on(document, name_node,
                       "the name \"%.70s\" must be 1 to %d letters, digits, '_', '.' or '-'",
                       name_node->text, NAME_SIZE - 1);
    }
    memcpy(name, name_node->text, length + 1);
    claim_address(reader, *address, address_node);
    return true;
}

static bool read_host(struct reader *reader, const struct node *node)
{
    struct domain *domain = reader->domain;
    struct host *host = &domain->hosts[domain->host_count];
    const struct node *values[2];

    if (!read_map(&reader->document, node, "a host", "name, sas_address", 2, values) ||
        !read_identity(reader, values[0], values[1], host->name, &host->address)) {
        return false;
    }
    if (domain_find_host(domain, host->name) != NULL) {
        return fail_on(&reader->document, node, "there is already a host \"%s\"", host->name);
    }
    domain->host_count++;
    return true;
}

/* Sets a bit for each word in the list. */
static bool read_mask(const struct document *document, const struct node *node, const char *what,
                      const char *words, unsigned *mask)
{
    *mask = node != NULL ? 0 : *mask;
    for (size_t i = 0; i < item_count(node); i++) {
        unsigned index = 0;

        if (!read_word(document, item_at(node, i), what, words, &index)) {
            return false;
        }
        *mask |= 1U << index;
    }
    return true;
}

static bool read_features(const struct document *document, const struct node *const *values,
                          struct expander *expander)
{
    unsigned revision = SMPZONE_REVISION_SAS2;
    unsigned savable = SMPZONE_SETTING_ALL;

    if (!read_word(document, values[EXP_REVISION], "revision", "sas2, 07-305r2, 07-305r0, 2006",
                   &revision) ||
        !read_mask(document, values[EXP_SAVING], "setting", "enabled, table, phys, password",
                   &savable) ||
        !read_number(document, values[EXP_SAVE_MS], "save_ms", 0, INT32_MAX, &expander->save_ms) ||
        !read_mask(document, values[EXP_QUIRKS], "quirk", quirk_words, &expander->quirks)) {
        return false;
    }
    unsigned code =
        revision == SMPZONE_REVISION_2006 ? SMPZONE_GROUPS_CODE_128 : SMPZONE_GROUPS_CODE_256;
    if (!read_word(document, values[EXP_GROUPS], "zone_groups", "128, 256", &code)) {
        return false;
    }
    if (!smpzone_revision_is_supported((enum smpzone_revision)revision)) {
        return fail_on(document, values[EXP_REVISION], "this build leaves the draft revisions out");
    }
    if (revision == SMPZONE_REVISION_2006 && code != SMPZONE_GROUPS_CODE_128) {
        return fail_on(document, values[EXP_GROUPS], "revision 2006 has 128 zone groups");
    }
    if (revision != SMPZONE_REVISION_SAS2 &&
        (expander->quirks & (QUIRK_NO_TRANSPOSE | QUIRK_SAS1 | QUIRK_SAVES_SHADOW)) != 0) {
        return fail_on(document, values[EXP_QUIRKS],
                       "no-transpose, sas1 and saves-shadow need revision sas2");
    }
    expander->config.revision = (uint8_t)revision;
    expander->config.savable = (uint8_t)savable;
    expander->config.zone_groups = (uint16_t)smpzone_groups_from_code(code);
    return true;
}

static bool read_expander(struct reader *reader, const struct node *node)
{
    const struct document *document = &reader->document;
    struct domain *domain = reader->domain;
    size_t index = domain->expander_count;
    struct expander *expander = &domain->expanders[index];
    const struct node *values[EXP_KEYS];
    struct phy_list vacant;
    unsigned phy_count = 0;

    if (!read_map(document, node, "an expander", expander_keys, EXP_PHYS + 1, values) ||
        !read_identity(reader, values[EXP_NAME], values[EXP_ADDRESS], expander->name,
                       &expander->address) ||
        !read_number(document, values[EXP_PHYS], "phys", 1, SMPZONE_PHYS_MAX, &phy_count)) {
        return false;
    }
    expander->phy_count = (uint8_t)phy_count;
    expander->enclosure = expander->address;
    if (!read_features(document, values, expander) ||
        !read_identifier(document, values[EXP_ENCLOSURE], "enclosure", &expander->enclosure) ||
        !read_own_phys(document, values[EXP_VACANT], expander, &vacant)) {
        return false;
    }
    if (domain_find_expander(domain, expander->name) != NULL) {
        return fail_on(document, node, "there is already an expander \"%s\"", expander->name);
    }
    expander->domain = domain;
    expander->phys = domain_allocate(domain, expander->phy_count, sizeof *expander->phys);
    for (size_t phy = 0; phy < expander->phy_count; phy++) {
        expander->phys[phy].peer.kind = expander->phys[phy].built.kind = PEER_NONE;
        expander->phys[phy].slot = NO_SLOT;
        expander->phys[phy].vacant = memchr(vacant.phys, (int)phy, vacant.count) != NULL;
    }
    reader->ports[index] = values[EXP_PORTS];
    reader->tree[index] = index;
    domain->expander_count++;
    return true;
}

static bool read_list(struct reader *reader, const struct node *list, const char *what,
                      bool (*read_one)(struct reader *, const struct node *))
{
    if (!expect_kind(&reader->document, list, NODE_LIST, what)) {
        return false;
    }
    if (list->count == 0 || list->count > NODES_MAX) {
        return fail_on(&reader->document, list, "there must be 1 to %u %s", NODES_MAX, what);
    }
    for (size_t i = 0; i < list->count; i++) {
        if (!read_one(reader, list->items[i])) {
            return false;
        }
    }
    return true;
}

static size_t room_for(const struct node *list)
{
    return list->count < NODES_MAX ? list->count : NODES_MAX;
}

static bool read_domain(struct reader *reader)
{
    struct domain *domain = reader->domain;
    const struct node *values[2];

    if (!read_map(&reader->document, reader->document.root, "a topology", "hosts, expanders", 2,
                  values)) {
        return false;
    }
    domain->hosts = domain_allocate(domain, room_for(values[0]), sizeof *domain->hosts);
    domain->expanders = domain_allocate(domain, room_for(values[1]), sizeof *domain->expanders);
    if (!read_list(reader, values[0], "hosts", read_host) ||
        !read_list(reader, values[1], "expanders", read_expander)) {
        return false;
    }
    for (size_t i = 0; i < domain->expander_count; i++) {
        for (size_t port = 0; port < item_count(reader->ports[i]); port++) {
            if (!read_port(reader, &domain->expanders[i], item_at(reader->ports[i], port))) {
                return false;
            }
        }
    }
    return check_addresses(reader);
}

bool topology_parse(struct domain *domain, const char *name, const char *text,
                    struct problem *problem)
{
    struct reader reader = {.domain = domain};

    *domain = (struct domain){0};
    bool ok = document_parse(&reader.document, NULL, name, text, problem) && read_domain(&reader);
    document_free(&reader.document);
    free(reader.claims);
    return ok;
}
