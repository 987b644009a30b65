#include "smpzone-sim/topology/reader.h"

#include "common/memory.h"

#include <stdlib.h>

void claim_address(struct reader *reader, uint64_t address, const struct node *node)
{
    reader->claims = grow(reader->claims, reader->claim_count, sizeof *reader->claims);
    reader->claims[reader->claim_count++] = (struct claim){address, node->line};
}

static int compare_claims(const void *left, const void *right)
{
    const struct claim *a = left;
    const struct claim *b = right;

    return a->address != b->address ? (a->address > b->address) - (a->address < b->address)
                                    : (a->line > b->line) - (a->line < b->line);
}

bool check_addresses(struct reader *reader)
{
    qsort(reader->claims, reader->claim_count, sizeof *reader->claims, compare_claims);
    for (size_t i = 1; i < reader->claim_count; i++) {
        const struct claim *second = &reader->claims[i];

        if (second->address == second[-1].address) {
            return fail_on(&reader->document, second,
                           "the SAS address " ADDRESS_FORMAT " is already used on line %zu",
                           second->address, second[-1].line);
        }
    }
    return true;
}

bool read_identifier(const struct document *document, const struct node *node, const char *what,
                     uint64_t *identifier)
{
    return node == NULL || (expect_kind(document, node, NODE_SCALAR, what) &&
                            (parse_address(node->text, identifier) ||
                             fail_on(document, node, "%s must be " ADDRESS_HINT ", not \"%.60s\"",
                                     what, node->text)));
}

bool read_own_phys(const struct document *document, const struct node *node,
                   const struct expander *expander, struct phy_list *list)
{
    list->count = 0;
    if (!read_phys(document, node, list)) {
        return false;
    }
    for (size_t i = 0; i < list->count; i++) {
        if (list->phys[i] >= expander->phy_count) {
            return fail_on(document, node, "%s has no phy %u: its phys are 0-%u", expander->name,
                           list->phys[i], expander->phy_count - 1U);
        }
    }
    return true;
}
