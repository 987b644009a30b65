/* Reading and writing the fields of a layout. */
#include "codec/wire.h"

#include "codec/revision.h"

#include <string.h>

STATIC_ASSERT(a_flag_is_one_byte, sizeof(bool) == 1);
STATIC_ASSERT(every_member_has_a_presence_bit,
              sizeof(union smpzone_response_body) <= 8 * sizeof(struct smpzone_presence));

/* Copies a number or bytes between wire order and the CPU's, in either direction. */
static void copy_field(uint8_t *to, const uint8_t *from, struct smpzone_field field)
{
    const uint16_t one = 1;
    size_t size = field.extent;

    if (field.shape == SHAPE_BYTES || *(const uint8_t *)&one == 0) {
        memcpy(to, from, size);
        return;
    }
    do {
        *to++ = from[--size];
    } while (size != 0);
}

void smpzone_wire_read(const struct smpzone_reader *reader, const struct smpzone_layout *layout,
                       void *message, struct smpzone_presence *present)
{
    for (size_t i = 0; i < layout->count; i++) {
        struct smpzone_field field =
            smpzone_revision_field(reader->revision, layout, &layout->fields[i]);
        uint8_t *member = (uint8_t *)message + field.member;

        if (field.shape == SHAPE_NOWHERE ||
            field.byte + smpzone_field_size(field) > reader->length) {
            continue;
        }
        const uint8_t *wire = &reader->data[field.byte];
        if (field.shape < SHAPE_NUMBER) {
            *member = (uint8_t)(*wire >> field.shape & field.extent);
        } else {
            copy_field(member, wire, field);
        }
        smpzone_mark_present(present, field.member);
    }
}

/* A value that `sas2` could carry is the revision's limit, not the caller's mistake. */
static enum smpzone_status too_large(const struct smpzone_field *in_sas2, uint8_t value)
{
    return value <= in_sas2->extent ? SMPZONE_E_NOT_CARRIED : SMPZONE_E_FIELD_RANGE;
}

/* A DISCOVER LIST response is 760 fields, most of them bits, so those take the short way. */
enum smpzone_status smpzone_wire_add(const struct smpzone_writer *writer,
                                     const struct smpzone_layout *layout, const void *message)
{
    const uint8_t *const members = message;
    uint8_t *const data = writer->data;
    const struct smpzone_field *row = layout->fields;
    size_t left = layout->count;

    if (left == 0) {
        return SMPZONE_OK;
    }
    do {
        struct smpzone_field field = smpzone_revision_field(writer->revision, layout, row);

        if (field.shape < SHAPE_NUMBER) {
            if (members[field.member] > field.extent) {
                return too_large(row, members[field.member]);
            }
            data[field.byte] |= (uint8_t)(members[field.member] << field.shape);
        } else if (field.shape != SHAPE_NOWHERE) {
            copy_field(&data[field.byte], &members[field.member], field);
        } else if (!writer->lenient && !is_all(&members[field.member], field.extent, 0)) {
            return SMPZONE_E_NOT_CARRIED;
        }
        row++;
    } while (--left != 0);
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
