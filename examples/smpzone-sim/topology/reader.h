/* What the two halves of the topology reader share. */
#ifndef SIM_TOPOLOGY_READER_H
#define SIM_TOPOLOGY_READER_H

#include "smpzone-sim/model/domain.h"

#include "common/document.h"

struct claim {
    uint64_t address;
    size_t line;
};

struct reader {
    struct document document;
    struct domain *domain;
    const struct node *ports[NODES_MAX]; /* of each expander */
    size_t tree[NODES_MAX];              /* equal for expanders that cables already join */
    struct claim *claims;
    size_t claim_count;
};

/* Notes where an address is given. Duplicates are reported once the whole file is read. */
void claim_address(struct reader *reader, uint64_t address, const struct node *node);
bool check_addresses(struct reader *reader);

/* Reads an identifier that is written as an address is. It is left alone if `node` is NULL. */
bool read_identifier(const struct document *document, const struct node *node, const char *what,
                     uint64_t *identifier);

/* Reads a list of phys, all of which the expander must have. */
bool read_own_phys(const struct document *document, const struct node *node,
                   const struct expander *expander, struct phy_list *list);

#endif
