/* What the bytes in storage mean, by docs/storage-format.md. */
#include "internal.h"

#define PLACES 3U
#define WITNESS 2U
#define BODY ((size_t)PLACES * REF_BLOCK)

uint32_t ref_crc32(const uint8_t *bytes, size_t length)
{
    static uint32_t table[256];
    uint32_t crc = 0xFFFFFFFFU;

    for (uint32_t i = 0; i < 256 && table[255] == 0; i++) {
        uint32_t entry = i;

        for (unsigned shift = 0; shift < 8; shift++) {
            entry = entry >> 1U ^ (bit(entry, 0) ? 0xEDB88320U : 0U);
        }
        table[i] = entry;
    }
    for (size_t i = 0; i < length; i++) {
        crc = crc >> 8U ^ table[(crc ^ bytes[i]) & 0xFFU];
    }
    return ~crc;
}

static uint32_t get32(const uint8_t *bytes)
{
    return (uint32_t)get16(bytes) << 16U | get16(&bytes[2]);
}

static bool is_readable(const struct ref_slot *slot, size_t offset, size_t length)
{
    return memchr(&slot->unreadable[offset / REF_BLOCK], true, length / REF_BLOCK) == NULL;
}

const uint8_t *ref_header_at(const struct ref_slot *slot, size_t place)
{
    const uint8_t *header = &slot->bytes[place * REF_BLOCK];

    if (slot->unreadable[place] || memcmp(header, "SMPZ", 4) != 0) {
        return NULL;
    }
    return get32(&header[28]) == ref_crc32(header, 28) ? header : NULL;
}

static const uint8_t *newest_header(const struct ref_slot *slots, unsigned places)
{
    const uint8_t *newest = NULL;

    for (unsigned i = 0; i < 2 * PLACES; i++) {
        const uint8_t *header = ref_header_at(&slots[i / PLACES], i % PLACES);

        if (header != NULL && bit(places, i) &&
            (newest == NULL || get32(&header[8]) - get32(&newest[8]) - 1U < 0x80000000U)) {
            newest = header;
        }
    }
    return newest;
}

bool ref_newest_holds_password(const struct ref_slot *slots, unsigned places)
{
    const uint8_t *header = newest_header(slots, places);

    return header != NULL && get32(&header[4]) == 1 && (header[15] & REF_PASSWORD);
}

static bool is_filled(const uint8_t *bytes, size_t length, uint8_t fill)
{
    return bytes[0] == fill && memcmp(bytes, &bytes[1], length - 1) == 0;
}

static bool is_blank(const struct ref_slot *slot, size_t place)
{
    return !slot->unreadable[place] && is_filled(&slot->bytes[place * REF_BLOCK], REF_BLOCK, 0xFF);
}

static bool body_has_begun(const struct ref_slot *slot)
{
    const uint8_t *block = &slot->bytes[BODY];

    if (slot->unreadable[PLACES] || block[0] > 1 || !is_filled(&block[1], REF_BLOCK - 1, 0)) {
        return false;
    }
    return block[0] == 1 || is_blank(slot, WITNESS) || slot->unreadable[WITNESS];
}

static enum ref_fault read_without_header(const struct ref_slot *slots, struct ref_record *record)
{
    const bool had_headers = !is_blank(&slots[0], 0) && !is_blank(&slots[0], 1);

    record->name = REF_NO_HEADER;
    if (!is_blank(&slots[1], 0) || !is_blank(&slots[1], 1) || !is_blank(&slots[1], WITNESS)) {
        return REF_FAULT_DAMAGED;
    }
    record->places_blank =
        is_blank(&slots[0], 0) && is_blank(&slots[0], 1) && is_blank(&slots[0], WITNESS);
    record->lost = (had_headers && body_has_begun(&slots[0])) || body_has_begun(&slots[1]);
    return record->lost ? REF_FAULT_DAMAGED : REF_NO_FAULT;
}

static bool is_copy(const uint8_t *header, const struct ref_slot *slot, size_t place)
{
    const uint8_t *copy = ref_header_at(slot, place);

    return copy != NULL && memcmp(copy, header, REF_BLOCK) == 0;
}

static void read_phys(const uint8_t *bytes, size_t phys, struct ref_values *values)
{
    for (size_t phy = 0; phy < phys; phy++) {
        values->phys[phy] = (struct ref_phy_info){
            .inside_persistent = bit(bytes[2 * phy], 5),
            .requested_inside = bit(bytes[2 * phy], 4),
            .address_resolved = bit(bytes[2 * phy], 3),
            .group_persistent = bit(bytes[2 * phy], 2),
            .group = bytes[2 * phy + 1],
        };
    }
}

static void read_table(const uint8_t *rows, size_t groups, struct ref_values *values)
{
    for (size_t s = 0; s < groups; s++) {
        for (size_t d = 0; d < groups; d++) {
            values->zp[s][d] = bit(rows[(s * groups + groups - 1 - d) / 8], d % 8);
        }
    }
}

/* Nothing here forges a body's CRC, so one that matches holds valid values. */
static enum ref_fault read_body(const uint8_t *header, const struct ref_slot *slot,
                                struct ref_record *record)
{
    const size_t groups = get16(&header[12]);
    const size_t phys = header[14];
    const unsigned held = header[15];
    const size_t table_at = REF_BLOCK * (2 + (phys + 15) / 16);
    const size_t length = table_at + (held & REF_TABLE ? groups * groups / 8 : 0);
    const uint8_t *body = &slot->bytes[BODY];

    if (!is_readable(slot, BODY, length) || ref_crc32(body, length) != get32(&header[16])) {
        return REF_FAULT_DAMAGED;
    }
    record->held = held;
    if (held & REF_ENABLED) {
        record->values.enabled = body[0] == 1;
    }
    if (held & REF_PASSWORD) {
        memcpy(record->values.password, &body[REF_BLOCK], REF_PASSWORD_SIZE);
    }
    if (held & REF_PHYS) {
        read_phys(&body[(size_t)2 * REF_BLOCK], phys, &record->values);
    }
    if (held & REF_TABLE) {
        read_table(&body[table_at], groups, &record->values);
    }
    return REF_NO_FAULT;
}

bool ref_fits(const struct ref_config *config, unsigned groups, unsigned phys)
{
    if (config->accept_smaller) {
        return groups <= config->groups && phys <= config->phys;
    }
    return groups == config->groups && phys == config->phys;
}

static enum ref_fault read_newest(const struct ref_config *config, const struct ref_slot *slots,
                                  struct ref_record *record)
{
    const uint8_t *header = newest_header(slots, REF_ALL_PLACES);

    if (header == NULL) {
        return read_without_header(slots, record);
    }
    const struct ref_slot *slot = &slots[header[11] % 2];

    record->name = (uint64_t)get32(&header[8]) << 32U | get32(&header[16]);
    record->all_headers = is_copy(header, slot, 0) && is_copy(header, slot, 1) &&
                          is_copy(header, &slots[1 - header[11] % 2], WITNESS);
    record->only_witnessed = ref_header_at(slot, 0) == NULL && ref_header_at(slot, 1) == NULL;
    if (get32(&header[4]) != 1) {
        return REF_FAULT_VERSION;
    }
    if (header[15] == 0) {
        return REF_NO_FAULT;
    }
    if (!ref_fits(config, get16(&header[12]), header[14]) || (header[15] & ~config->savable)) {
        return REF_FAULT_GEOMETRY;
    }
    record->smaller = get16(&header[12]) < config->groups || header[14] < config->phys;
    return read_body(header, slot, record);
}

void ref_read_record(const struct ref_config *config, const struct ref_slot *slots,
                     struct ref_record *record)
{
    memset(record, 0, sizeof *record);
    record->values = *config->defaults;
    if (config->savable != 0) {
        record->fault = read_newest(config, slots, record);
    }
}

bool ref_same_record(const struct ref_record *a, const struct ref_record *b)
{
    return a->fault == b->fault && a->held == b->held &&
           (a->fault != REF_NO_FAULT || a->smaller == b->smaller) &&
           ref_differences(&a->values, &b->values) == 0;
}
