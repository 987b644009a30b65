/* What the fuzz targets share. */
#ifndef FUZZ_FUZZ_H
#define FUZZ_FUZZ_H

#include <smpzone/smpzone.h>

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

/* Unlike assert(), no build turns this off. */
#define REQUIRE(condition) \
    ((condition)           \
         ? (void)0         \
         : (fprintf(stderr, "%s:%d: violated: %s\n", __FILE__, __LINE__, #condition), abort()))

/* The input as a stream. Past its end it gives zeros. */
struct input {
    const uint8_t *data;
    size_t size;
};

static inline uint8_t take(struct input *input)
{
    if (input->size == 0) {
        return 0;
    }
    input->size--;
    return *input->data++;
}

static inline void take_bytes(struct input *input, uint8_t *bytes, size_t count)
{
    for (size_t i = 0; i < count; i++) {
        bytes[i] = take(input);
    }
}

/* A revision that this build has. */
static inline enum smpzone_revision revision_from(unsigned number)
{
    enum smpzone_revision revision = (enum smpzone_revision)(number % 4U);

    return smpzone_revision_is_supported(revision) ? revision : SMPZONE_REVISION_SAS2;
}

/* Memory of exactly this size, so that a sanitizer sees any overrun. */
static inline uint8_t *exactly(size_t size)
{
    uint8_t *memory = malloc(size != 0 ? size : 1);

    REQUIRE(memory != NULL);
    return memory;
}

/* Two lists hold the same descriptors. Afterwards they also compare equal as structs. */
static inline void match_lists(struct smpzone_list *a, struct smpzone_list *b)
{
    REQUIRE(a->count == b->count && b->declared == b->count);
    REQUIRE(a->count == 0 || (a->stride == b->stride &&
                              memcmp(a->data, b->data, (size_t)a->count * a->stride) == 0));
    memset(a, 0, sizeof *a);
    memset(b, 0, sizeof *b);
}

/* For structs that a decoder has zeroed, padding included. */
static inline bool same_bytes(const void *a, const void *b, size_t size)
{
    return memcmp(a, b, size) == 0;
}

#endif
