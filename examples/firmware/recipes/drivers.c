/* Storage drivers for chips that do not keep the contract of store.h by themselves. */
#include "recipes.h"

#include <string.h>

static size_t address_of(unsigned slot, size_t offset)
{
    return (size_t)slot * CHIP_SLOT_SIZE + offset;
}

static enum smpzone_status plain_read(void *context, unsigned slot, size_t offset, uint8_t *data,
                                      size_t length)
{
    (void)context;
    chip_read(address_of(slot, offset), data, length);
    return SMPZONE_OK;
}

static enum smpzone_status plain_erase(void *context, unsigned slot)
{
    (void)context;
    chip_erase(address_of(slot, 0), CHIP_SLOT_SIZE);
    return SMPZONE_OK;
}

static enum smpzone_status paged_write(void *context, unsigned slot, size_t offset,
                                       const uint8_t *data, size_t length)
{
    (void)context;
    for (size_t done = 0; done < length;) {
        size_t address = address_of(slot, offset + done);
        size_t room = CHIP_PAGE - address % CHIP_PAGE;
        size_t part = length - done < room ? length - done : room;

        chip_program(address, &data[done], part);
        done += part;
    }
    return SMPZONE_OK;
}

const struct smpzone_storage paged_driver = {
    .read = plain_read, .write = paged_write, .erase = plain_erase};

static enum smpzone_status inverted_read(void *context, unsigned slot, size_t offset, uint8_t *data,
                                         size_t length)
{
    (void)context;
    chip_read(address_of(slot, offset), data, length);
    for (size_t i = 0; i < length; i++) {
        data[i] ^= 0xFF;
    }
    return SMPZONE_OK;
}

static enum smpzone_status inverted_write(void *context, unsigned slot, size_t offset,
                                          const uint8_t *data, size_t length)
{
    uint8_t block[SMPZONE_STORE_BLOCK];

    (void)context;
    for (size_t done = 0; done < length; done += sizeof block) {
        for (size_t i = 0; i < sizeof block; i++) {
            block[i] = data[done + i] ^ 0xFF;
        }
        chip_program(address_of(slot, offset + done), block, sizeof block);
    }
    return SMPZONE_OK;
}

const struct smpzone_storage inverting_driver = {
    .read = inverted_read, .write = inverted_write, .erase = plain_erase};

static size_t unit_of(unsigned slot, size_t offset)
{
    return address_of(slot, offset / SMPZONE_STORE_BLOCK * CHIP_UNIT);
}

static enum smpzone_status unit_write(void *context, unsigned slot, size_t offset,
                                      const uint8_t *data, size_t length)
{
    uint8_t unit[CHIP_UNIT];

    (void)context;
    memset(unit, 0xFF, sizeof unit);
    for (size_t done = 0; done < length; done += SMPZONE_STORE_BLOCK) {
        memcpy(unit, &data[done], SMPZONE_STORE_BLOCK);
        chip_program(unit_of(slot, offset + done), unit, sizeof unit);
    }
    return SMPZONE_OK;
}

static enum smpzone_status unit_read(void *context, unsigned slot, size_t offset, uint8_t *data,
                                     size_t length)
{
    (void)context;
    for (size_t done = 0; done < length; done += SMPZONE_STORE_BLOCK) {
        chip_read(unit_of(slot, offset + done), &data[done], SMPZONE_STORE_BLOCK);
    }
    return SMPZONE_OK;
}

const struct smpzone_storage large_unit_driver = {
    .read = unit_read, .write = unit_write, .erase = plain_erase};
