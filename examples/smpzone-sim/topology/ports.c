#include "smpzone-sim/topology/ports.h"

enum {
    PORT_PHYS,
    PORT_HOST,
    PORT_EXPANDER,
    PORT_THEIR_PHYS,
    PORT_DEVICE,
    PORT_ADDRESS,
    PORT_SLOT,
    PORT_DEVICE_NAME,
    PORT_LUNS,
    PORT_KEYS
};
static const char port_keys[] =
    "phys, host, expander, their_phys, device, sas_address, slot, device_name, luns";

static bool cable(const struct document *document, const struct node *node,
                  struct expander *expander, uint8_t number, struct peer peer, uint8_t routing)
{
    struct phy *phy = &expander->phys[number];

    if (phy->vacant) {
        return fail_on(document, node, "phy %u of %s is vacant", number, expander->name);
    }
    if (phy->peer.kind == PEER_EXPANDER && peer.kind == PEER_EXPANDER &&
        phy->peer.index == peer.index && phy->peer.phy == peer.phy) {
        return true; /* the same cable, described from its other end */
    }
    if (phy->peer.kind != PEER_NONE) {
        return fail_on(document, node, "phy %u of %s is used twice", number, expander->name);
    }
    phy->peer = phy->built = peer;
    phy->routing = routing;
    return true;
}

static bool cable_host(struct reader *reader, struct expander *expander,
                       const struct node *const *values, const struct phy_list *phys)
{
    const struct document *document = &reader->document;
    const struct node *name = values[PORT_HOST];

    if (!expect_kind(document, name, NODE_SCALAR, "host")) {
        return false;
    }
    struct host *host = domain_find_host(reader->domain, name->text);
    if (host == NULL) {
        return fail_on(document, name, "there is no host \"%.70s\"", name->text);
    }
    for (size_t i = 0; i < phys->count; i++) {
        struct peer peer = {PEER_HOST, host->address, (size_t)(host - reader->domain->hosts),
                            (uint8_t)host->phy_count++, 0};

        if (!cable(document, values[PORT_PHYS], expander, phys->phys[i], peer,
                   SMPZONE_ROUTING_DIRECT)) {
            return false;
        }
    }
    return true;
}

static bool read_luns(const struct document *document, const struct node *node,
                      enum peer_kind device, struct luns *luns)
{
    size_t count = item_count(node);

    if (node == NULL) {
        luns->kinds[0] = device == PEER_SES ? LUN_ENCLOSURE : LUN_DISK;
        return true;
    }
    if (device != PEER_SAS) {
        return fail_on(document, node, "only a sas device can have luns");
    }
    if (count == 0 || count > LUNS_MAX) {
        return fail_on(document, node, "a device has from 1 to %u luns, not %zu", LUNS_MAX, count);
    }
    luns->last = (uint8_t)(count - 1);
    for (size_t lun = 0; lun < count; lun++) {
        unsigned kind = LUN_DISK;

        if (!read_word(document, item_at(node, lun), "a lun", "disk, tape, changer", &kind)) {
            return false;
        }
        luns->kinds[lun] = (uint8_t)kind;
    }
    return true;
}

static bool cable_devices(struct reader *reader, struct expander *expander,
                          const struct node *const *values, const struct phy_list *phys)
{
    const struct document *document = &reader->document;
    struct peer peer = {0};
    struct luns luns = {0};
    unsigned kind = PEER_SAS;

    if (!read_word(document, values[PORT_DEVICE], "device", "sas, sata, ses", &kind) ||
        !read_address(document, values[PORT_ADDRESS], &peer.address) ||
        !read_identifier(document, values[PORT_DEVICE_NAME], "device_name", &peer.device_name)) {
        return false;
    }
    if (peer.address == 0 || peer.address > UINT64_MAX - (phys->count - 1)) {
        return fail_on(document, values[PORT_ADDRESS], "a device cannot have the SAS address 0");
    }
    if (values[PORT_DEVICE_NAME] != NULL &&
        (peer.device_name == 0 || peer.device_name > UINT64_MAX - (phys->count - 1))) {
        return fail_on(document, values[PORT_DEVICE_NAME],
                       "a device cannot have the name 0, which means none");
    }
    peer.kind = (enum peer_kind)kind;
    if (!read_luns(document, values[PORT_LUNS], peer.kind, &luns)) {
        return false;
    }
    for (size_t i = 0; i < phys->count; i++, peer.address++) {
        claim_address(reader, peer.address, values[PORT_ADDRESS]);
        if (!cable(document, values[PORT_PHYS], expander, phys->phys[i], peer,
                   SMPZONE_ROUTING_DIRECT)) {
            return false;
        }
        expander->phys[phys->phys[i]].luns = luns;
        peer.device_name += peer.device_name != 0 ? 1 : 0;
    }
    return true;
}

/* A bay belongs to its phy, whatever is in it. */
static bool number_slots(const struct document *document, const struct node *node,
                         struct expander *expander, const struct phy_list *phys)
{
    unsigned first = 0;

    if (node == NULL) {
        return true;
    }
    if (!read_number(document, node, "slot", 0, NO_SLOT - 1, &first)) {
        return false;
    }
    if (first + phys->count > NO_SLOT) {
        return fail_on(document, node, "%zu slots from %u go past the last, which is %u",
                       phys->count, first, NO_SLOT - 1);
    }
    for (size_t i = 0; i < phys->count; i++) {
        struct phy *phy = &expander->phys[phys->phys[i]];

        if (phy->slot != NO_SLOT) {
            return fail_on(document, node, "phy %u of %s already has slot %u", phys->phys[i],
                           expander->name, phy->slot);
        }
        phy->slot = (uint8_t)(first + i);
    }
    return true;
}

/* False if the two are already joined by way of others. */
static bool join_trees(struct reader *reader, size_t near, size_t far)
{
    const struct expander *expander = &reader->domain->expanders[near];
    size_t absorbed = reader->tree[far];

    for (size_t phy = 0; phy < expander->phy_count; phy++) {
        if (expander->phys[phy].peer.kind == PEER_EXPANDER &&
            expander->phys[phy].peer.index == far) {
            return true; /* more phys of one wide port */
        }
    }
    if (absorbed == reader->tree[near]) {
        return false;
    }
    for (size_t i = 0; i < reader->domain->expander_count; i++) {
        reader->tree[i] = reader->tree[i] == absorbed ? reader->tree[near] : reader->tree[i];
    }
    return true;
}

static bool cable_expander(struct reader *reader, struct expander *near,
                           const struct node *const *values, const struct phy_list *phys)
{
    const struct document *document = &reader->document;
    const struct node *name = values[PORT_EXPANDER];
    struct phy_list theirs;

    if (!expect_kind(document, name, NODE_SCALAR, "expander")) {
        return false;
    }
    struct expander *far = domain_find_expander(reader->domain, name->text);
    if (far == NULL) {
        return fail_on(document, name, "there is no expander \"%.70s\"", name->text);
    }
    if (!read_own_phys(document, values[PORT_THEIR_PHYS], far, &theirs)) {
        return false;
    }
    if (theirs.count != phys->count) {
        return fail_on(document, values[PORT_THEIR_PHYS],
                       "phys has %zu phys but their_phys has %zu", phys->count, theirs.count);
    }
    if (!join_trees(reader, index_of(near), index_of(far))) {
        return fail_on(document, name, "a cable from %s to %s makes a loop", near->name, far->name);
    }
    for (size_t i = 0; i < phys->count; i++) {
        struct peer down = {PEER_EXPANDER, far->address, index_of(far), theirs.phys[i], 0};
        struct peer up = {PEER_EXPANDER, near->address, index_of(near), phys->phys[i], 0};

        if (!cable(document, values[PORT_PHYS], near, up.phy, down, SMPZONE_ROUTING_TABLE) ||
            !cable(document, values[PORT_THEIR_PHYS], far, down.phy, up,
                   SMPZONE_ROUTING_SUBTRACTIVE)) {
            return false;
        }
    }
    return true;
}

bool read_port(struct reader *reader, struct expander *expander, const struct node *node)
{
    const struct node *values[PORT_KEYS];
    struct phy_list phys;
    unsigned given = 0;

    if (!read_map(&reader->document, node, "a port", port_keys, 1, values) ||
        !read_own_phys(&reader->document, values[PORT_PHYS], expander, &phys)) {
        return false;
    }
    if (phys.count == 0) {
        return fail_on(&reader->document, node, "a port needs at least one phy");
    }
    for (unsigned key = PORT_HOST; key <= PORT_ADDRESS; key++) {
        given |= values[key] != NULL ? 1U << key : 0;
    }
    if (values[PORT_DEVICE_NAME] != NULL && values[PORT_DEVICE] == NULL) {
        return fail_on(&reader->document, values[PORT_DEVICE_NAME], "device_name needs a device");
    }
    if (values[PORT_LUNS] != NULL && values[PORT_DEVICE] == NULL) {
        return fail_on(&reader->document, values[PORT_LUNS], "luns needs a device");
    }
    if (!number_slots(&reader->document, values[PORT_SLOT], expander, &phys)) {
        return false;
    }
    if (given == 0 && values[PORT_SLOT] != NULL) {
        return true; /* empty bays */
    }
    switch (given) {
    case 1U << PORT_HOST:
        return cable_host(reader, expander, values, &phys);
    case 1U << PORT_EXPANDER | 1U << PORT_THEIR_PHYS:
        return cable_expander(reader, expander, values, &phys);
    case 1U << PORT_DEVICE | 1U << PORT_ADDRESS:
        return cable_devices(reader, expander, values, &phys);
    default:
        return fail_on(&reader->document, node,
                       "a port needs exactly one of: host; expander with their_phys; device with "
                       "sas_address; slot alone");
    }
}
