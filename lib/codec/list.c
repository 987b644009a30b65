/* Messages whose fixed part is followed by a list of descriptors. */
#include "codec/revision.h"
#include "codec/wire.h"

#include <string.h>

/* The usual size of a descriptor of this message, or 0 if it selects a reserved kind. */
static size_t usual_stride(enum smpzone_revision revision, const struct smpzone_list_layout *layout,
                           const void *message)
{
    uint8_t kind = layout->descriptor[1] != NULL ? ((const uint8_t *)message)[layout->selector] : 0;

    return kind < COUNT_OF(layout->descriptor)
               ? smpzone_revision_size(revision, layout->descriptor[kind])
               : 0;
}

static bool stride_suits(const struct smpzone_list_layout *layout, size_t stride, size_t usual)
{
    return stride == usual || (stride % 4U == 0 && (stride > usual || layout->may_be_shorter));
}

static enum smpzone_status read_list(const struct smpzone_reader *reader,
                                     const struct smpzone_layout *layout, void *message)
{
    struct smpzone_list *list = (void *)((uint8_t *)message + layout->list->member);
    struct smpzone_list_shape shape = {0};
    size_t usual = usual_stride(reader->revision, layout->list, message);

    smpzone_wire_read(reader, &layout->list->shape, &shape, NULL);
    list->declared = shape.count;
    if (usual == 0) {
        return SMPZONE_OK;
    }
    size_t stride = shape.dwords != 0 ? (size_t)shape.dwords * 4U : usual;
    if (!stride_suits(layout->list, stride, usual)) {
        return SMPZONE_E_DESCRIPTOR_SIZE;
    }
    list->stride = (uint16_t)stride;
    if (reader->length > layout->size) {
        size_t whole = (reader->length - layout->size) / stride;

        list->data = &reader->data[layout->size];
        list->count = whole < shape.count ? (uint8_t)whole : shape.count;
    }
    return SMPZONE_OK;
}

enum smpzone_status smpzone_message_read(const struct smpzone_reader *reader,
                                         const struct smpzone_layout *layout, void *message,
                                         struct smpzone_presence *present)
{
    smpzone_wire_read(reader, layout, message, present);
    if (layout->list == NULL) {
        return SMPZONE_OK;
    }
    if (layout->list->shape.fields[0].byte < reader->length) { /* the count */
        smpzone_mark_present(present, layout->list->member);
    }
    return read_list(reader, layout, message);
}

/* Places the descriptors after the fixed part, padded to a dword. They may be in the frame. */
static enum smpzone_status place_descriptors(struct smpzone_writer *writer, size_t offset,
                                             const uint8_t *data, size_t size)
{
    writer->length = (offset + size + 3U) / 4U * 4U;
    if (writer->length > SMPZONE_FRAME_MAX) {
        return SMPZONE_E_FRAME_LENGTH;
    }
    if (writer->length > writer->size) {
        return SMPZONE_E_SPACE;
    }
    if (size != 0 && data != &writer->data[offset]) {
        memmove(&writer->data[offset], data, size);
    }
    memset(writer->data, 0, offset);
    for (size_t padding = offset + size; padding < writer->length; padding++) {
        writer->data[padding] = 0;
    }
    return SMPZONE_OK;
}

static enum smpzone_status write_list(struct smpzone_writer *writer,
                                      const struct smpzone_layout *layout, const void *message)
{
    const struct smpzone_list *list =
        (const void *)((const uint8_t *)message + layout->list->member);
    size_t usual = usual_stride(writer->revision, layout->list, message);
    size_t stride = list->stride != 0 ? list->stride : usual;

    if (!stride_suits(layout->list, stride, usual) || stride / 4U > UINT8_MAX ||
        (stride == 0 && list->count != 0)) {
        return SMPZONE_E_DESCRIPTOR_SIZE;
    }
    if ((uint32_t)list->count * stride > SMPZONE_FRAME_MAX) { /* a size_t may have 16 bits */
        return SMPZONE_E_FRAME_LENGTH;
    }
    enum smpzone_status status =
        place_descriptors(writer, layout->size, list->data, list->count * stride);
    if (status != SMPZONE_OK) {
        return status;
    }
    /* The usual size goes without saying where the frame has no field for it. */
    struct smpzone_writer shape_writer = *writer;
    struct smpzone_list_shape shape = {list->count, (uint8_t)(stride / 4U)};
    shape_writer.lenient = stride == usual;
    return smpzone_wire_add(&shape_writer, &layout->list->shape, &shape);
}

enum smpzone_status smpzone_message_write(struct smpzone_writer *writer,
                                          const struct smpzone_layout *layout, const void *message)
{
    if (layout->list == NULL) {
        return smpzone_wire_write(writer, layout, message);
    }
    enum smpzone_status status = write_list(writer, layout, message);
    return status != SMPZONE_OK ? status : smpzone_wire_add(writer, layout, message);
}
