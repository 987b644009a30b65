/* Headers and body blocks, to and from bytes. */
#include "store/record.h"

#include <smpzone/crc.h>

#include "model/bytes.h"
#include "model/matrix.h"

#include <string.h>

#define MAGIC 0x534D505AU /* "SMPZ" */

/* The words of a header. */
enum {
    AT_MAGIC = 0,
    AT_VERSION = 4,
    AT_SEQUENCE = 8,
    AT_GEOMETRY = 12,
    AT_BODY_CRC = 16,
    AT_CRC = 28
};

/* The blocks of a body. The table follows the phys. */
enum {
    BLOCK_ENABLED,
    BLOCK_PASSWORD,
    BLOCK_PHYS
};

#define PHYS_PER_BLOCK (SMPZONE_STORE_BLOCK / 2U)

static uint32_t header_crc(const uint8_t *block)
{
    return (uint32_t)smpzone_crc32(0, block, AT_CRC);
}

void smpzone_record_encode_header(const struct smpzone_record_header *header, uint8_t *block)
{
    const struct smpzone_geometry *geometry = &header->geometry;

    memset(block, 0, SMPZONE_STORE_BLOCK);
    put_be32(&block[AT_MAGIC], MAGIC);
    put_be32(&block[AT_VERSION], header->version);
    put_be32(&block[AT_SEQUENCE], header->sequence);
    put_be32(&block[AT_GEOMETRY],
             (uint32_t)geometry->groups << 16 | (uint32_t)geometry->phys << 8 | geometry->settings);
    put_be32(&block[AT_BODY_CRC], header->body_crc);
    put_be32(&block[AT_CRC], header_crc(block));
}

bool smpzone_record_decode_header(const uint8_t *block, struct smpzone_record_header *header)
{
    uint32_t geometry = get_be32(&block[AT_GEOMETRY]);

    header->version = get_be32(&block[AT_VERSION]);
    header->sequence = get_be32(&block[AT_SEQUENCE]);
    header->geometry.groups = (uint16_t)(geometry >> 16);
    header->geometry.phys = (uint8_t)(geometry >> 8);
    header->geometry.settings = (uint8_t)geometry;
    header->body_crc = get_be32(&block[AT_BODY_CRC]);
    return get_be32(&block[AT_MAGIC]) == MAGIC && get_be32(&block[AT_CRC]) == header_crc(block);
}

size_t smpzone_record_blocks(const struct smpzone_geometry *geometry)
{
    return SMPZONE_STORE_SLOT_SIZE(geometry->groups, geometry->phys, geometry->settings) /
               SMPZONE_STORE_BLOCK -
           RECORD_HEADERS;
}

/* Which setting a block holds, and which of its phys or rows. */
struct extent {
    unsigned setting; /* 0 if the record lacks the setting: the block is then all zeros */
    unsigned first;
    unsigned count;
};

static struct extent extent_of(const struct smpzone_geometry *geometry, unsigned index)
{
    unsigned table = BLOCK_PHYS + (geometry->phys + PHYS_PER_BLOCK - 1U) / PHYS_PER_BLOCK;
    struct extent extent = {0};

    if (index >= table) {
        extent.setting = SMPZONE_SETTING_TABLE;
        extent.count = geometry->groups == SMPZONE_GROUPS_MAX ? 1 : 2;
        extent.first = (index - table) * extent.count;
    } else if (index >= BLOCK_PHYS) {
        extent.setting = SMPZONE_SETTING_PHYS;
        extent.first = (index - BLOCK_PHYS) * PHYS_PER_BLOCK;
        extent.count = index + 1U == table ? geometry->phys - extent.first : PHYS_PER_BLOCK;
    } else {
        extent.setting =
            index == BLOCK_ENABLED ? SMPZONE_SETTING_ENABLED : SMPZONE_SETTING_PASSWORD;
    }
    extent.setting &= geometry->settings;
    return extent;
}

void smpzone_record_encode_block(const struct smpzone_geometry *geometry,
                                 const struct smpzone_values *values, const uint32_t *table,
                                 size_t index, uint8_t *block)
{
    struct extent extent = extent_of(geometry, (unsigned)index);

    memset(block, 0, SMPZONE_STORE_BLOCK);
    if (extent.setting == SMPZONE_SETTING_ENABLED) {
        block[0] = values->enabled;
    } else if (extent.setting == SMPZONE_SETTING_PASSWORD) {
        memcpy(block, values->password.bytes, SMPZONE_PASSWORD_SIZE);
    }
    for (unsigned at = extent.first; at < extent.first + extent.count; at++) {
        if (extent.setting == SMPZONE_SETTING_PHYS) {
            *block++ = values->phys[at].flags;
            *block++ = values->phys[at].group;
        } else if (extent.setting == SMPZONE_SETTING_TABLE) {
            smpzone_matrix_get_row(table, geometry->groups, at, block);
            block += SMPZONE_ROW_SIZE(geometry->groups);
        }
    }
}

bool smpzone_record_starts_body(const uint8_t *block)
{
    return block[0] <= 1 && is_all(&block[1], SMPZONE_STORE_BLOCK - 1U, 0);
}

bool smpzone_record_decode_block(const struct smpzone_geometry *geometry,
                                 struct smpzone_values *values, uint32_t *table, size_t index,
                                 const uint8_t *block)
{
    struct extent extent = extent_of(geometry, (unsigned)index);
    bool valid = true;

    if (extent.setting == SMPZONE_SETTING_ENABLED) {
        values->enabled = block[0] != 0;
        valid = block[0] <= 1;
    } else if (extent.setting == SMPZONE_SETTING_PASSWORD) {
        memcpy(values->password.bytes, block, SMPZONE_PASSWORD_SIZE);
    }
    for (unsigned at = extent.first; valid && at < extent.first + extent.count; at++) {
        if (extent.setting == SMPZONE_SETTING_PHYS) {
            struct smpzone_packed_phy *phy = &values->phys[at];

            phy->flags = *block++;
            phy->group = *block++;
            valid = smpzone_phy_is_valid(*phy, geometry->groups);
        } else if (extent.setting == SMPZONE_SETTING_TABLE) {
            valid = smpzone_matrix_set_checked_row(table, geometry->groups, at, block);
            block += SMPZONE_ROW_SIZE(geometry->groups);
        }
    }
    return valid;
}
