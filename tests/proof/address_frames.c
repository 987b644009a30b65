/* The four calls on address frames, for any bytes of any length. */
#include "proof.h"

#include <stdlib.h>

static void get_and_set(struct range lengths)
{
    uint8_t *frame = any_bytes(lengths.least);
    size_t length = any_between(lengths.least, lengths.most);
    const struct smpzone_identify sent = {any_bool(), any_bool(), {0}};
    struct smpzone_identify received;
    uint8_t group;

    (void)smpzone_identify_get(frame, length, &received);
    (void)smpzone_open_get_source_group(frame, length, &group);
    /*@ assert all_is_set: \initialized(&received) && \initialized(&group); */
    (void)smpzone_identify_set(frame, length, &sent);
    (void)smpzone_open_set_source_group(frame, length, any_byte());
    free(frame);
}

int main(void)
{
    for (size_t length = 0; length < SMPZONE_ADDRESS_FRAME_SIZE; length++) {
        get_and_set((struct range){length, length});
    }
    get_and_set((struct range){SMPZONE_ADDRESS_FRAME_SIZE, SIZE_MAX});
    /*@ assert reached: \true; */
    return 0;
}
