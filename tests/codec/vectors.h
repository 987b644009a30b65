/*
 * Checking a message against its table in the standard, one field at a time: a frame that is zero
 * but for one field must decode to a struct that is zero but for one member, and encode back.
 */
#ifndef TESTS_CODEC_VECTORS_H
#define TESTS_CODEC_VECTORS_H

#include "support/check.h"

struct vector {
    const char *name;
    size_t member;
    size_t size;
    unsigned byte;
    const char *bytes; /* NULL if the revision has no such field */
    uint64_t value;    /* 0 if the member is an array, equal to the bytes */
};

/* These take members of the struct defined as MESSAGE. */
#define AT(byte, bytes, member, value)                                                         \
    {                                                                                          \
#member, offsetof(MESSAGE, member), sizeof(((MESSAGE *)0)->member), byte, bytes, value \
    }
#define FLAG(byte, bytes, member) AT(byte, bytes, member, 1)
#define U8(byte, member) AT(byte, "a5", member, 0xA5)
#define U16(byte, member) AT(byte, "8102", member, 0x8102)
#define U32(byte, member) AT(byte, "81020304", member, 0x81020304)
#define U64(byte, member) AT(byte, "8102030405060708", member, UINT64_C(0x8102030405060708))
#define ARRAY(byte, bytes, member) AT(byte, bytes, member, 0)
#define LACKS(member) AT(0, NULL, member, 1)

/* `blank` is the whole frame with every field zero. */
void check_vectors(enum smpzone_revision revision, enum smpzone_function function,
                   const char *blank, const struct vector *vectors, size_t count);
#define CHECK(revision, function, blank, ...)                                \
    check_vectors(SMPZONE_REVISION_##revision, SMPZONE_FN_##function, blank, \
                  (const struct vector[]){__VA_ARGS__},                      \
                  sizeof((const struct vector[]){__VA_ARGS__}) / sizeof(struct vector))

/* These keep the frame in a place of their own, which the lists in the results point to. */
enum smpzone_status decode_request(enum smpzone_revision revision, struct bytes frame,
                                   struct smpzone_request *request);
enum smpzone_status decode_response(enum smpzone_revision revision, struct bytes frame,
                                    struct smpzone_response *response);
enum smpzone_status encode_request(enum smpzone_revision revision,
                                   const struct smpzone_request *request, struct bytes *frame);
enum smpzone_status encode_response(enum smpzone_revision revision,
                                    const struct smpzone_response *response, struct bytes *frame);

#define SAS2 SMPZONE_REVISION_SAS2
#define assert_frame(frame, ...) assert_bytes((frame).data, (frame).size, __VA_ARGS__)

#endif
