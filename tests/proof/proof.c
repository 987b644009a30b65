#include "proof.h"

#include <smpzone/crc.h>

#include <limits.h>
#include <stdlib.h>

#ifdef __FRAMAC__
#include <__fc_builtin.h>
#else /* for clang-tidy, which lacks Frama-C's headers */
void Frama_C_make_unknown(char *bytes, size_t size); /* NOLINT(readability-identifier-naming) */
#endif

size_t any_between(size_t least, size_t most)
{
    static volatile size_t anything; /* Eva takes each read of a volatile to give any value */
    size_t value = anything;

    return value >= least && value <= most ? value : least;
}

uint8_t any_byte(void)
{
    return (uint8_t)any_between(0, UINT8_MAX);
}

bool any_bool(void)
{
    return any_between(0, 1) != 0;
}

void fill_with_any(void *bytes, size_t size)
{
    Frama_C_make_unknown(bytes, size);
}

void *uninitialised(size_t size)
{
    return malloc(size);
}

uint8_t *any_bytes(size_t size)
{
    uint8_t *bytes = uninitialised(size);

    fill_with_any(bytes, size);
    return bytes;
}

enum smpzone_status any_status(void)
{
    return (enum smpzone_status)((int)any_byte() + INT8_MIN);
}

enum smpzone_revision any_unknown_revision(void)
{
    return (enum smpzone_revision)any_between(REVISIONS, INT_MAX);
}

/* Any result, so whatever is checked by a CRC may pass or fail, whatever it holds. */
unsigned long smpzone_crc32(unsigned long crc, const unsigned char *data, unsigned int length)
{
    /*@ assert crc_is_within_data: \valid_read(data + (0 .. length - 1)); */
    (void)crc;
    (void)data;
    (void)length;
    return any_between(0, UINT32_MAX);
}
