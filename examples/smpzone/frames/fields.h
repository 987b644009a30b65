/* The members of the library's message structs, by name. Each table ends with a NULL name. */
#ifndef TOOL_FRAMES_FIELDS_H
#define TOOL_FRAMES_FIELDS_H

#include <smpzone/codec.h>

enum field_kind {
    FIELD_NUMBER,
    FIELD_FLAG,
    FIELD_ADDRESS,
    FIELD_BYTES,
    FIELD_TEXT,
    FIELD_SECRET
};

struct field {
    const char *name;
    size_t offset;
    size_t size;
    enum field_kind kind;
};

/* By function; NULL for a message without fields. Lists are not among them. */
extern const struct field *const request_fields[UINT8_MAX + 1];
extern const struct field *const response_fields[UINT8_MAX + 1];

extern const struct field discover_response_fields[];
extern const struct field route_descriptor_fields[];

#endif
