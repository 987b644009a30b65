#include "check/requests.h"

#include <string.h>

/* CONFIGURE PHY ZONE has these two flags elsewhere. */
#define PARTICIPATING_PERSISTENT_2006 0x40U
#define PARTICIPATING_2006 0x02U

struct request request_blank(const struct probe *probe, unsigned function, size_t dwords)
{
    struct request request = {.bytes = {REQUEST_FRAME, (uint8_t)function}};

    if (is_sas2(probe) && function <= FN_RESERVED_INPUT) {
        request.bytes[AT_ALLOCATED] = (uint8_t)(probe_frame_usual(probe) / DWORD - 1);
    }
    return request_resized(request, dwords);
}

static void resize(struct request *request, size_t dwords)
{
    request->bytes[AT_LENGTH] = (uint8_t)dwords;
    request->length = SMPZONE_HEADER_SIZE + DWORD * dwords;
}

struct request request_resized(struct request request, size_t dwords)
{
    resize(&request, dwords);
    return request;
}

struct request request_expecting(struct request request, unsigned change_count)
{
    set16(&request.bytes[AT_CHANGE_COUNT], change_count);
    return request;
}

struct request request_general(const struct probe *probe)
{
    return request_blank(probe, SMPZONE_FN_REPORT_GENERAL, 0);
}

struct request request_discover(const struct probe *probe, unsigned phy)
{
    struct request request = request_blank(probe, SMPZONE_FN_DISCOVER, 2);

    request.bytes[DISCOVER_IGNORE] = 1;
    request.bytes[DISCOVER_PHY] = (uint8_t)phy;
    return request;
}

struct request request_table(const struct probe *probe, unsigned type, unsigned start,
                             unsigned most)
{
    struct request request =
        request_blank(probe, is_2006(probe) ? FN_REPORT_TABLE_2006 : SMPZONE_FN_REPORT_TABLE, 1);

    request.bytes[4] = (uint8_t)type;
    request.bytes[6] = (uint8_t)start;
    request.bytes[7] = (uint8_t)most;
    return request;
}

struct request request_password(const struct probe *probe, unsigned type)
{
    struct request request = request_blank(probe, SMPZONE_FN_REPORT_PASSWORD, 1);

    request.bytes[4] = (uint8_t)type;
    return request;
}

struct request request_lock(const struct probe *probe, unsigned limit)
{
    struct request request = request_blank(probe, SMPZONE_FN_ZONE_LOCK, 9);

    request.bytes[AT_ALLOCATED] = is_sas2(probe) ? 3 : 0;
    set16(&request.bytes[LOCK_LIMIT], limit);
    memcpy(&request.bytes[AT_PASSWORD], &probe->options->password, PASSWORD_SIZE);
    return request;
}

struct request request_unlock(const struct probe *probe, bool activate_required)
{
    struct request request = request_blank(probe, SMPZONE_FN_ZONE_UNLOCK, 1);

    request.bytes[UNLOCK_ACTIVATE_REQUIRED] = activate_required;
    return request;
}

struct request request_activate(const struct probe *probe)
{
    return is_2006(probe) ? request_blank(probe, FN_ACTIVATE_2006, 0)
                          : request_blank(probe, SMPZONE_FN_ZONE_ACTIVATE, 1);
}

struct request request_enable(const struct probe *probe, unsigned value, unsigned save)
{
    struct request request = request_blank(probe, SMPZONE_FN_ENABLE_DISABLE, 2);

    request.bytes[AT_SAVE] = (uint8_t)save;
    request.bytes[ENABLE_VALUE] = (uint8_t)value;
    return request;
}

struct request request_phys(const struct probe *probe, unsigned save)
{
    struct request request = request_blank(
        probe, is_2006(probe) ? FN_CONFIGURE_PHYS_2006 : SMPZONE_FN_CONFIGURE_PHYS, 1);

    request.bytes[AT_SAVE] = (uint8_t)((is_sas2(probe) ? 1U << 2 : 0) | save);
    return request;
}

struct request request_rows(const struct probe *probe, unsigned groups, unsigned start,
                            unsigned save)
{
    struct request request = request_blank(probe, SMPZONE_FN_CONFIGURE_TABLE, 3);

    request.bytes[ROWS_START] = (uint8_t)start;
    request.bytes[ROWS_GROUPS_AND_SAVE] = (uint8_t)(groups / 256 << GROUPS_SHIFT | save);
    request.bytes[ROWS_DWORDS] = (uint8_t)(is_sas2(probe) ? groups / 32 : 0);
    return request;
}

void request_add_phy(struct request *request, unsigned phy, struct phy_values values)
{
    uint8_t *descriptor = &request->bytes[request->length];
    unsigned flags = values.flags;

    if (request->bytes[AT_FUNCTION] == FN_CONFIGURE_PHYS_2006) {
        flags = (flags & (ADDRESS_RESOLVED_2006 | GROUP_PERSISTENT)) |
                ((flags & INSIDE_PERSISTENT) != 0 ? PARTICIPATING_PERSISTENT_2006 : 0) |
                ((flags & REQUESTED_INSIDE) != 0 ? PARTICIPATING_2006 : 0);
    }
    descriptor[0] = (uint8_t)phy;
    descriptor[1] = (uint8_t)flags;
    descriptor[3] = values.group;
    request->bytes[PHYS_COUNT]++;
    resize(request, request->bytes[AT_LENGTH] + 1U);
}

void request_add_row(struct request *request, struct row row)
{
    size_t size = request->bytes[ROWS_GROUPS_AND_SAVE] >> GROUPS_SHIFT == 1 ? 32 : 16;

    for (size_t i = 0; i < size; i++) {
        request->bytes[request->length + size - 1 - i] = row.bits[i];
    }
    request->bytes[ROWS_COUNT]++;
    resize(request, request->bytes[AT_LENGTH] + size / DWORD);
}
