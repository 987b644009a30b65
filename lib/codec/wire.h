/*
 * The one way in which fields are read and written. Every read is checked against the frame's
 * length, and the whole fixed part against the buffer before any write.
 */
#ifndef SMPZONE_CODEC_WIRE_H
#define SMPZONE_CODEC_WIRE_H

#include "codec/field.h"

struct smpzone_reader {
    const uint8_t *data;
    size_t length;
    enum smpzone_revision revision;
};

struct smpzone_writer {
    uint8_t *data;
    size_t size;
    size_t length; /* of what has been written; meaningless after an error */
    enum smpzone_revision revision;
    bool lenient; /* leave out what the revision cannot carry, instead of failing */
};

/* Reads the fields that fit into a zeroed message. `present`, if given, is its first member. */
void smpzone_wire_read(const struct smpzone_reader *reader, const struct smpzone_layout *layout,
                       void *message, struct smpzone_presence *present);

/* Writes the fixed part, with zeros wherever there is no field. */
enum smpzone_status smpzone_wire_write(struct smpzone_writer *writer,
                                       const struct smpzone_layout *layout, const void *message);

/* The same two, with the layout's list. Reading gives SMPZONE_OK for a list that is cut short. */
enum smpzone_status smpzone_message_read(const struct smpzone_reader *reader,
                                         const struct smpzone_layout *layout, void *message,
                                         struct smpzone_presence *present);
enum smpzone_status smpzone_message_write(struct smpzone_writer *writer,
                                          const struct smpzone_layout *layout, const void *message);

/* Adds fields to a fixed part that is already in place, where their bits are still zero. */
enum smpzone_status smpzone_wire_add(const struct smpzone_writer *writer,
                                     const struct smpzone_layout *layout, const void *message);

static inline void smpzone_mark_present(struct smpzone_presence *present, size_t member)
{
    if (present != NULL) {
        present->bits[member / 8U] |= (uint8_t)(1U << (member % 8U));
    }
}

#endif
