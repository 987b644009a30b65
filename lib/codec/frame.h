/* The frame header, and the encoders with which the expander builds responses in place. */
#ifndef SMPZONE_CODEC_FRAME_H
#define SMPZONE_CODEC_FRAME_H

#include "codec/layouts.h"
#include "codec/wire.h"

enum {
    HEADER_TYPE = 0,
    HEADER_FUNCTION = 1,
    HEADER_ALLOCATED = 2, /* in a request */
    HEADER_RESULT = 2,    /* in a response */
    HEADER_LENGTH = 3
};

enum {
    FRAME_TYPE_REQUEST = 0x40,
    FRAME_TYPE_RESPONSE = 0x41
};

static inline enum smpzone_status smpzone_check_header(const uint8_t *frame, size_t length,
                                                       uint8_t type)
{
    if (length < SMPZONE_HEADER_SIZE) {
        return SMPZONE_E_FRAME_SHORT;
    }
    return frame[HEADER_TYPE] == type ? SMPZONE_OK : SMPZONE_E_FRAME_TYPE;
}

/* The REQUEST LENGTH or RESPONSE LENGTH of a frame. */
static inline uint8_t smpzone_length_field(size_t length)
{
    return (uint8_t)((length - SMPZONE_HEADER_SIZE) / 4U);
}

/* The size of a frame according to its header. */
static inline size_t smpzone_declared_length(const uint8_t *frame,
                                             const struct smpzone_layout *layout)
{
    return frame[HEADER_LENGTH] == 0 && layout->sas11_size != 0
               ? layout->sas11_size
               : DWORDS((size_t)frame[HEADER_LENGTH]);
}

/* What a public encoder returns, having set `length`. */
static inline enum smpzone_status smpzone_finish_write(enum smpzone_status status,
                                                       const struct smpzone_writer *writer,
                                                       size_t *length)
{
    *length = status == SMPZONE_OK ? writer->length : 0;
    return status;
}

/* smpzone_request_decode(), for the functions of one table. */
enum smpzone_status smpzone_request_read(enum smpzone_revision revision, const uint8_t *frame,
                                         size_t length,
                                         const struct smpzone_function_layouts *table,
                                         struct smpzone_request *request);

/* Sets `code` to what a result is sent as. */
enum smpzone_status smpzone_result_write(enum smpzone_revision revision, unsigned result,
                                         uint8_t *code);

/* smpzone_response_encode(), given the body alone so that the stack need not hold the union. */
enum smpzone_status smpzone_response_write(struct smpzone_writer *writer,
                                           const struct smpzone_function_layouts *layouts,
                                           unsigned result, const void *body, uint8_t allocated);

/* Where in a frame the list of a response lies. */
static inline uint8_t *smpzone_response_list(const struct smpzone_layout *response, uint8_t *frame)
{
    return &frame[response->size];
}

/* smpzone_discover_descriptor_encode() for a valid type, into zeroed bytes that are enough. */
enum smpzone_status smpzone_discover_descriptor_write(struct smpzone_writer *writer, unsigned type,
                                                      unsigned result,
                                                      const struct smpzone_discover_response *phy);

#endif
