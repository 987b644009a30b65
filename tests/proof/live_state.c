/*
 * smpzone_expander_import(), for any bytes. It calls check_blob(), and reads on only if that
 * passes. So the proof has three parts: check_blob() is safe for any blob; it refuses all but a few
 * kinds of header; and the whole import is safe for any blob with a header of those kinds.
 */
#include "any_expander.h"

#include <smpzone/crc.h>
#include <smpzone/restart.h>

#define LARGEST SMPZONE_LIVE_STATE_SIZE(GROUPS, PHYS, SMPZONE_SETTING_ALL)

/* Where the blob ends, for the one case whose object may be longer. */
static size_t true_size = LARGEST;

static unsigned long crc_within_blob(unsigned long crc, const unsigned char *data, unsigned length)
{
    /* Eva's octagons, which relate two variables, are consulted for C but not for an assertion. */
    bool crc_ends_in_blob = length + SMPZONE_CRC_SIZE <= true_size;

    /*@ assert crc_ends_in_blob: crc_ends_in_blob; */
    (void)crc_ends_in_blob;
    return smpzone_crc32(crc, data, length);
}

#define smpzone_crc32 crc_within_blob /* NOLINT(readability-identifier-naming) */
#include "expander/restart.c"         /* NOLINT(bugprone-suspicious-include): for check_blob() */

/* A blob lies at the end of this, so that a read past the blob is one outside the object. */
static uint8_t memory[LARGEST];

static struct smpzone_expander *fresh_expander(void)
{
    struct smpzone_expander *expander =
        any_expander((enum smpzone_revision)any_between(0, REVISIONS - 1U), SMPZONE_SETTING_ALL);

    expander->lock = (struct smpzone_lock){0}; /* as smpzone_expander_init() leaves it */
    expander->store.accepts_smaller = false;
    return expander;
}

static void check_short_blobs(const struct smpzone_expander *expander)
{
    for (size_t size = 0; size <= HEADER_SIZE; size++) {
        (void)check_blob(expander, TAIL(memory, size), size);
    }
}

/*
 * An object for each size would take over a minute. But past the header check_blob() reads only the
 * CRC and the bytes that it covers, and crc_within_blob() asserts where those end.
 */
static void check_longer_blobs(const struct smpzone_expander *expander)
{
    size_t size = any_between(HEADER_SIZE + 1U, LARGEST);

    true_size = size;
    (void)check_blob(expander, memory, size);
    true_size = LARGEST;
}

static void check_every_size(void)
{
    const struct smpzone_expander *expander = fresh_expander();

    fill_with_any(memory, sizeof memory);
    check_short_blobs(expander);
    check_longer_blobs(expander);
}

static void refuse(const struct smpzone_expander *expander, size_t at, struct range values)
{
    memory[at] = (uint8_t)any_between(values.least, values.most);
    enum smpzone_status status = check_blob(expander, memory, any_between(0, LARGEST));
    /*@ assert refused: status != SMPZONE_OK; */
    (void)status;
}

/* Shows that a blob is refused unless this byte has one of these values. */
static void refuse_others(const struct smpzone_expander *expander, size_t at, struct range values)
{
    if (values.least > 0) {
        refuse(expander, at, (struct range){0, values.least - 1U});
    }
    if (values.most < UINT8_MAX) {
        refuse(expander, at, (struct range){values.most + 1U, UINT8_MAX});
    }
    memory[at] = (uint8_t)any_between(values.least, values.most);
}

static void refuse_other_numbers(const struct smpzone_expander *expander, size_t at, size_t size,
                                 size_t number)
{
    for (size_t i = 0; i < size; i++) {
        size_t byte = number >> 8U * (size - 1U - i) & UINT8_MAX;

        refuse_others(expander, at + i, (struct range){byte, byte});
    }
}

static void make_any_header(uint8_t *blob, uint32_t version, struct smpzone_geometry geometry,
                            bool locked)
{
    put_be32(&blob[AT_VERSION], version);
    put_be16(&blob[AT_GROUPS], geometry.groups);
    blob[AT_PHYS] = geometry.phys;
    blob[AT_STAGED] = geometry.settings;
    blob[AT_LOCK_FLAGS] = (uint8_t)(2U * any_between(0, UINT8_MAX / 2U) + (locked ? LOCK_HELD : 0));
}

static void import(uint32_t version, struct smpzone_geometry geometry, bool locked)
{
    struct smpzone_expander *expander = fresh_expander();

    fill_with_any(memory, sizeof memory);
    make_any_header(memory, version, geometry, locked);
    size_t length = blob_size(format_of(memory), &geometry, locked);
    refuse_other_numbers(expander, AT_LENGTH, 4, length);
    uint8_t *blob = TAIL(memory, length);
    fill_with_any(memory, sizeof memory);
    make_any_header(blob, version, geometry, locked);
    put_be32(&blob[AT_LENGTH], (uint32_t)length);
    (void)smpzone_expander_import(expander, (uint32_t)any_between(0, UINT32_MAX), blob,
                                  any_between(length, SIZE_MAX));
}

static void refuse_other_headers(void)
{
    const struct smpzone_expander *expander = fresh_expander();

    fill_with_any(memory, sizeof memory);
    refuse_other_numbers(expander, AT_VERSION, 3, 0);
    refuse_others(expander, AT_VERSION + 3U, (struct range){1, VERSION});
    refuse_other_numbers(expander, AT_GROUPS, 2, GROUPS);
    refuse_others(expander, AT_PHYS, (struct range){PHYS, PHYS});
    for (size_t staged = SMPZONE_SETTING_ALL + 1U; staged <= UINT8_MAX; staged++) {
        refuse(expander, AT_STAGED, (struct range){staged, staged});
    }
}

int main(void)
{
    check_every_size();
    refuse_other_headers();
    for (uint32_t version = 1; version <= VERSION; version++) {
        for (unsigned staged = 0; staged <= SMPZONE_SETTING_ALL; staged++) {
            const struct smpzone_geometry geometry = {GROUPS, PHYS, (uint8_t)staged};

            import(version, geometry, false);
            import(version, geometry, true);
        }
    }
    /*@ assert reached: \true; */
    return 0;
}
