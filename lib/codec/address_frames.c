/* The zoning fields of IDENTIFY and OPEN address frames. */
#include <smpzone/codec.h>

#define TYPE_MASK 0x0FU /* of byte 0 */
#define TYPE_IDENTIFY 0U
#define TYPE_OPEN 1U

#define IDENTIFY_FLAGS 21U
#define REQUESTED_INSIDE_ZPSDS 0x02U
#define INSIDE_ZPSDS_PERSISTENT 0x04U

#define OPEN_SOURCE_ZONE_GROUP 20U

static enum smpzone_status check(const uint8_t *frame, size_t length, unsigned type)
{
    if (length < SMPZONE_ADDRESS_FRAME_SIZE) {
        return SMPZONE_E_FRAME_SHORT;
    }
    return (frame[0] & TYPE_MASK) == type ? SMPZONE_OK : SMPZONE_E_FRAME_TYPE;
}

enum smpzone_status smpzone_identify_get(const uint8_t *frame, size_t length,
                                         struct smpzone_identify *bits)
{
    enum smpzone_status status = check(frame, length, TYPE_IDENTIFY);
    unsigned flags = status == SMPZONE_OK ? frame[IDENTIFY_FLAGS] : 0U;

    *bits = (struct smpzone_identify){
        .requested_inside_zpsds = (flags & REQUESTED_INSIDE_ZPSDS) != 0,
        .inside_zpsds_persistent = (flags & INSIDE_ZPSDS_PERSISTENT) != 0,
    };
    return status;
}

enum smpzone_status smpzone_identify_set(uint8_t *frame, size_t length,
                                         const struct smpzone_identify *bits)
{
    enum smpzone_status status = check(frame, length, TYPE_IDENTIFY);

    if (status == SMPZONE_OK) {
        unsigned others =
            frame[IDENTIFY_FLAGS] & ~(REQUESTED_INSIDE_ZPSDS | INSIDE_ZPSDS_PERSISTENT);

        frame[IDENTIFY_FLAGS] =
            (uint8_t)(others | (bits->requested_inside_zpsds ? REQUESTED_INSIDE_ZPSDS : 0U) |
                      (bits->inside_zpsds_persistent ? INSIDE_ZPSDS_PERSISTENT : 0U));
    }
    return status;
}

enum smpzone_status smpzone_open_get_source_group(const uint8_t *frame, size_t length,
                                                  uint8_t *group)
{
    enum smpzone_status status = check(frame, length, TYPE_OPEN);

    *group = status == SMPZONE_OK ? frame[OPEN_SOURCE_ZONE_GROUP] : 0;
    return status;
}

enum smpzone_status smpzone_open_set_source_group(uint8_t *frame, size_t length, uint8_t group)
{
    enum smpzone_status status = check(frame, length, TYPE_OPEN);

    if (status == SMPZONE_OK) {
        frame[OPEN_SOURCE_ZONE_GROUP] = group;
    }
    return status;
}
