/* Reading and writing the fields of a layout. */
#include "codec/wire.h"

#include "codec/revision.h"

#include <string.h>

STATIC_ASSERT(a_flag_is_one_byte, sizeof(bool) == 1);
STATIC_ASSERT(every_member_has_a_presence_bit,
              sizeof(union smpzone_response_body) <= 8 * sizeof(struct smpzone_presence));

/* Copies a number between wire order and the CPU's, in either direction. */
static void copy_number(uint8_t *to, const uint8_t *from, size_t size)
{
    const uint16_t one = 1;

    if (*(const uint8_t *)&one == 0) {
        memcpy(to, from, size);
        return;
    }
    do {
        *to++ = from[--size];
    } while (size != 0);
}

static bool is_zero(const uint8_t *bytes, size_t size)
{
    while (size != 0 && bytes[size - 1] == 0) {
        size--;
    }
    return size == 0;
}

void smpzone_wire_read(const struct smpzone_reader *reader, const struct smpzone_layout *layout,
                       void *message, struct smpzone_presence *present)
{
    for (size_t i = 0; i < layout->count; i++) {
        struct smpzone_field field = smpzone_revision_field(reader->revision, layout, i);
        uint8_t *member = (uint8_t *)message + field.member;

        if (field.shape == SHAPE_NOWHERE ||
            field.byte + smpzone_field_size(field) > reader->length) {
            continue;
        }
        const uint8_t *wire = &reader->data[field.byte];
        if (field.shape < SHAPE_NUMBER) {
            *member = (uint8_t)(*wire >> field.shape & field.extent);
        } else if (field.shape == SHAPE_NUMBER) {
            copy_number(member, wire, field.extent);
        } else {
            memcpy(member, wire, field.extent);
        }
        smpzone_mark_present(present, field.member);
    }
}

/* A value that `sas2` could carry is the revision's limit, not the caller's mistake. */
static enum smpzone_status too_large(const struct smpzone_field *in_sas2, uint8_t value)
{
    return value <= in_sas2->extent ? SMPZONE_E_NOT_CARRIED : SMPZONE_E_FIELD_RANGE;
}

enum smpzone_status smpzone_wire_add(const struct smpzone_writer *writer,
                                     const struct smpzone_layout *layout, const void *message)
{
    for (size_t i = 0; i < layout->count; i++) {
        struct smpzone_field field = smpzone_revision_field(writer->revision, layout, i);
        const uint8_t *member = (const uint8_t *)message + field.member;

        if (field.shape == SHAPE_NOWHERE) {
            if (!writer->lenient && !is_zero(member, field.extent)) {
                return SMPZONE_E_NOT_CARRIED;
            }
            continue;
        }
        if (field.byte + smpzone_field_size(field) > writer->size) {
            return SMPZONE_E_SPACE;
        }
        uint8_t *wire = &writer->data[field.byte];
        if (field.shape < SHAPE_NUMBER) {
            if (*member > field.extent) {
                return too_large(&layout->fields[i], *member);
            }
            *wire |= (uint8_t)(*member << field.shape);
        } else if (field.shape == SHAPE_NUMBER) {
            copy_number(wire, member, field.extent);
        } else {
            memcpy(wire, member, field.extent);
        }
    }
    return SMPZONE_OK;
}

enum smpzone_status smpzone_wire_write(struct smpzone_writer *writer,
                                       const struct smpzone_layout *layout, const void *message)
{
    size_t size = smpzone_revision_size(writer->revision, layout);

    if (size > writer->size) {
        return SMPZONE_E_SPACE;
    }
    memset(writer->data, 0, size);
    writer->length = size;
    return smpzone_wire_add(writer, layout, message);
}

bool smpzone_is_present(const struct smpzone_presence *present, const void *member)
{
    size_t offset = (size_t)((const uint8_t *)member - (const uint8_t *)present);

    return offset < 8U * sizeof present->bits &&
           ((unsigned)present->bits[offset / 8U] >> (offset % 8U) & 1U) != 0;
}
