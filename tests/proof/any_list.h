/* A message that is only a list. Its descriptors have one byte, or any number of dwords. */
#ifndef SMPZONE_TESTS_PROOF_ANY_LIST_H
#define SMPZONE_TESTS_PROOF_ANY_LIST_H

#include "codec/wire.h"
#include "proof.h"

enum {
    AT_DWORDS = 6,
    AT_COUNT = 7,
    LIST_OFFSET = 8 /* the least of any function, which leaves the most room */
};

#define MESSAGE struct smpzone_list_shape
static const struct smpzone_field any_shape[] = {BYTE(AT_COUNT, count), BYTE(AT_DWORDS, dwords)};
#undef MESSAGE

static const struct smpzone_layout one_byte = {.size = 1};
static const struct smpzone_list_layout any_descriptors = {.shape = {FIELDS(any_shape)},
                                                           .descriptor = {&one_byte}};
static const struct smpzone_layout any_list = {.size = LIST_OFFSET, .list = &any_descriptors};

#endif
