/* The descriptors of lists. */
#include "codec/frame.h"
#include "codec/layouts.h"
#include "codec/revision.h"

#include <string.h>

#define SHORT_RESULT 1U /* where a short DISCOVER LIST descriptor holds its result */

static enum smpzone_status encode(struct smpzone_writer writer, const struct smpzone_layout *layout,
                                  const void *descriptor, size_t *length)
{
    enum smpzone_status status = smpzone_revision_known(writer.revision)
                                     ? smpzone_wire_write(&writer, layout, descriptor)
                                     : SMPZONE_E_REVISION;

    return smpzone_finish_write(status, &writer, length);
}

/* Points `reader` at one descriptor of at least `least` bytes. */
static enum smpzone_status locate(struct smpzone_reader *reader, const struct smpzone_list *list,
                                  size_t index, size_t usual, size_t least)
{
    if (index >= list->count) {
        return SMPZONE_E_ARGUMENT;
    }
    reader->length = list->stride != 0 ? list->stride : usual;
    reader->data = &list->data[index * reader->length];
    return reader->length < least ? SMPZONE_E_DESCRIPTOR_SIZE : SMPZONE_OK;
}

static enum smpzone_status decode(enum smpzone_revision revision, const struct smpzone_list *list,
                                  size_t index, const struct smpzone_layout *layout,
                                  void *descriptor)
{
    struct smpzone_reader reader = {.revision = revision};

    if (!smpzone_revision_known(revision)) {
        return SMPZONE_E_REVISION;
    }
    enum smpzone_status status = locate(&reader, list, index, layout->size, layout->size);
    if (status == SMPZONE_OK) {
        smpzone_wire_read(&reader, layout, descriptor, NULL);
    }
    return status;
}

enum smpzone_status smpzone_phy_descriptor_encode(enum smpzone_revision revision,
                                                  const struct smpzone_phy_descriptor *descriptor,
                                                  uint8_t *out, size_t size, size_t *length)
{
    return encode((struct smpzone_writer){.data = out, .size = size, .revision = revision},
                  &smpzone_layout_phy_descriptor, descriptor, length);
}

enum smpzone_status smpzone_phy_descriptor_decode(enum smpzone_revision revision,
                                                  const struct smpzone_list *list, size_t index,
                                                  struct smpzone_phy_descriptor *descriptor)
{
    memset(descriptor, 0, sizeof *descriptor);
    return decode(revision, list, index, &smpzone_layout_phy_descriptor, descriptor);
}

enum smpzone_status
smpzone_route_descriptor_encode(enum smpzone_revision revision,
                                const struct smpzone_route_descriptor *descriptor, uint8_t *out,
                                size_t size, size_t *length)
{
    return encode((struct smpzone_writer){.data = out, .size = size, .revision = revision},
                  &smpzone_layout_route_descriptor, descriptor, length);
}

enum smpzone_status smpzone_route_descriptor_decode(enum smpzone_revision revision,
                                                    const struct smpzone_list *list, size_t index,
                                                    struct smpzone_route_descriptor *descriptor)
{
    memset(descriptor, 0, sizeof *descriptor);
    return decode(revision, list, index, &smpzone_layout_route_descriptor, descriptor);
}

static const struct smpzone_layout *discover_layout(unsigned type)
{
    return type == SMPZONE_DESCRIPTOR_LONG ? &smpzone_layout_discover_response
                                           : &smpzone_layout_short_descriptor;
}

/* All that a failed descriptor holds: the phy identifier, which is its layout's first field. */
static struct smpzone_layout identifier_only(const struct smpzone_layout *layout)
{
    return (struct smpzone_layout){.fields = layout->fields, .count = 1};
}

enum smpzone_status smpzone_discover_descriptor_write(struct smpzone_writer *writer, unsigned type,
                                                      unsigned result,
                                                      const struct smpzone_discover_response *phy)
{
    const struct smpzone_layout *layout = discover_layout(type);
    const struct smpzone_layout identifier = identifier_only(layout);
    bool accepted = result == SMPZONE_RESULT_ACCEPTED;
    enum smpzone_status status = smpzone_wire_add(writer, accepted ? layout : &identifier, phy);

    writer->length = smpzone_revision_size(writer->revision, layout);
    if (status != SMPZONE_OK) {
        return status;
    }
    if (type == SMPZONE_DESCRIPTOR_SHORT) {
        return smpzone_result_write(writer->revision, result, &writer->data[SHORT_RESULT]);
    }
    writer->data[HEADER_TYPE] = FRAME_TYPE_RESPONSE;
    writer->data[HEADER_FUNCTION] = SMPZONE_FN_DISCOVER;
    writer->data[HEADER_LENGTH] = accepted ? smpzone_length_field(writer->length) : 0;
    return smpzone_result_write(writer->revision, result, &writer->data[HEADER_RESULT]);
}

enum smpzone_status smpzone_discover_descriptor_encode(enum smpzone_revision revision,
                                                       enum smpzone_descriptor_type type,
                                                       unsigned result,
                                                       const struct smpzone_discover_response *phy,
                                                       uint8_t *out, size_t size, size_t *length)
{
    struct smpzone_writer writer = {.data = out, .size = size, .revision = revision};

    *length = 0;
    if (!smpzone_revision_known(revision)) {
        return SMPZONE_E_REVISION;
    }
    if ((unsigned)type > SMPZONE_DESCRIPTOR_SHORT) {
        return SMPZONE_E_ARGUMENT;
    }
    size_t needed = smpzone_revision_size(revision, discover_layout(type));
    if (size < needed) {
        return SMPZONE_E_SPACE;
    }
    memset(out, 0, needed);
    enum smpzone_status status = smpzone_discover_descriptor_write(&writer, type, result, phy);
    return smpzone_finish_write(status, &writer, length);
}

enum smpzone_status
smpzone_discover_descriptor_decode(enum smpzone_revision revision,
                                   const struct smpzone_discover_list_response *list, size_t index,
                                   uint16_t *result, struct smpzone_discover_response *phy)
{
    const struct smpzone_layout *layout = discover_layout(list->descriptor_type);
    const struct smpzone_layout identifier = identifier_only(layout);
    bool is_long = list->descriptor_type == SMPZONE_DESCRIPTOR_LONG;
    struct smpzone_reader reader = {.revision = revision};

    memset(phy, 0, sizeof *phy);
    *result = SMPZONE_RESULT_FAILED;
    if (!smpzone_revision_known(revision)) {
        return SMPZONE_E_REVISION;
    }
    if (list->descriptor_type > SMPZONE_DESCRIPTOR_SHORT) {
        return SMPZONE_E_ARGUMENT;
    }
    enum smpzone_status status =
        locate(&reader, &list->descriptors, index, smpzone_revision_size(revision, layout),
               SMPZONE_HEADER_SIZE);
    if (status != SMPZONE_OK) {
        return status;
    }
    *result = (uint16_t)smpzone_revision_result(
        revision, reader.data[is_long ? (unsigned)HEADER_RESULT : SHORT_RESULT]);
    size_t declared = smpzone_declared_length(reader.data, layout); /* only a long one has that */
    if (*result != SMPZONE_RESULT_ACCEPTED) {
        layout = &identifier;
    } else if (is_long && declared < reader.length) {
        reader.length = declared;
    }
    smpzone_wire_read(&reader, layout, phy, &phy->present);
    return SMPZONE_OK;
}
