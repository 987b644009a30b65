/* Every frame, in cases that are narrow enough for Eva. */
#ifndef SMPZONE_TESTS_PROOF_FRAMES_H
#define SMPZONE_TESTS_PROOF_FRAMES_H

#include "codec/frame.h"
#include "proof.h"

/*
 * One case. `length` is any of a range, and the object at `bytes` has only as many bytes as the
 * least of that range, so a read past the frame's true end is a read outside the object.
 */
struct frame {
    enum smpzone_revision revision;
    uint8_t *bytes;
    size_t length;
};

typedef void frame_user(const struct frame *frame);

#define CODES 256U

/* Cuts all function codes into ranges, with each code that has a function alone. Gives how many. */
size_t cut_codes(struct range ranges[CODES]);

enum direction {
    REQUESTS,
    RESPONSES
};

/* Calls `use` with cases that together hold all bytes, of all lengths up to SIZE_MAX. */
void for_every_frame(enum smpzone_revision revision, enum direction direction, frame_user *use);

/* A list of `sas2` whose descriptors have their usual size. */
struct usual_list {
    uint8_t function;
    uint8_t offset; /* of the first descriptor */
    uint8_t stride;
    uint8_t at_dwords; /* the byte that could give another size, or 0 */
    uint8_t at_kind;   /* the byte that chooses the descriptor, or 0 */
    uint8_t kind;      /* and its value */
};

/* Decodes a frame, and gives the list that it held. */
typedef struct smpzone_list list_decoder(const struct frame *frame);

/* Asserts that the list lies within the frame, whatever the frame's length. */
void check_list_is_within_frame(const struct usual_list *usual, list_decoder *decode);

#endif
