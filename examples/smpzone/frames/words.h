/* The proposals' names for functions and fields, and what the fields' values mean. */
#ifndef TOOL_FRAMES_WORDS_H
#define TOOL_FRAMES_WORDS_H

#include <smpzone/codec.h>

#include "common/phrase.h"

#define UNKNOWN_FUNCTION "unknown function"

/* A function of 07-305r2's table 35 that the codec has no layout for; else UNKNOWN_FUNCTION. */
const char *other_function_name(uint8_t code);
/* For a code that has no name: "vendor specific" or "reserved". */
const char *unknown_function_kind(uint8_t code);

/* What the revision calls the member of messages.h with this name, in this function. */
void describe_field(struct phrase *phrase, enum smpzone_revision revision, unsigned code,
                    const char *member);
/* The number, and what it means if it is a code or a mask. */
void describe_value(struct phrase *phrase, enum smpzone_revision revision, const char *member,
                    uint64_t value);

#endif
