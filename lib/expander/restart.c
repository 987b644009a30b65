/* The live state, to and from the blob that docs/storage-format.md specifies. */
#include <smpzone/crc.h>
#include <smpzone/restart.h>

#include "expander/notify.h"
#include "expander/power.h"
#include "expander/values.h"
#include "model/matrix.h"

#include <string.h>

#define MAGIC UINT32_C(0x534D5057) /* "SMPW" */
#define VERSION 2U

/* The header. The links follow it, then the sets of values, and last the CRC. */
enum {
    AT_MAGIC = 0,
    AT_VERSION = 4,
    AT_LENGTH = 8,
    AT_GROUPS = 12,
    AT_PHYS = 14,
    AT_REVISION = 15,
    AT_CHANGE_COUNT = 16,
    AT_LOCK_FLAGS = 18,
    AT_STAGED = 19,
    AT_HOLDER = 20,
    AT_ELAPSED = 28,
    AT_LIMIT = 32,
    AT_PASSWORD = 34,
    HEADER_1_SIZE = 66, /* version 1's ends here */
    AT_AWAITED = 66,
    AT_NAMES = 67,
    HEADER_SIZE = 83
};

enum {
    LOCK_HELD = 1,
    LOCK_CONFIGURING = 2,
    LOCK_ACTIVATED = 4,
    LOCK_REFUSED = 8,
    LOCK_STAGED_BLIND = 16
};

/* A link. */
enum {
    AT_ADDRESS = 0,
    AT_KIND = 8,
    AT_LINK_FLAGS = 9,
    AT_RECEIVED = 10,
    LINK_SIZE = 11
};

enum {
    LINK_UP = 0x01,
    LINK_INSIDE = 0x02,
    LINK_WAS_INSIDE = 0x04,
    LINK_REQUEST_CLEARED = 0x08,
    LINK_VACANT = 0x10,
    LINK_ASKED = 0x20,
    LINK_DUE_SHIFT = 6
};

/* What differs between the versions. */
struct format {
    uint8_t header_size;
    /* Rows 0 and 1 never change. Leaving them out pays for the longer header, and so keeps a state
     * within SMPZONE_LIVE_STATE_SIZE(), which is compiled into firmware. */
    uint8_t first_row;
    uint8_t lock_flags; /* those that it has */
    uint8_t link_flags;
};

static const struct format format_1 = {HEADER_1_SIZE, 0, 0x07, 0x1F};
static const struct format format_2 = {HEADER_SIZE, 2, 0x1F, 0xFF};

STATIC_ASSERT(header_is_paid_for, HEADER_SIZE - HEADER_1_SIZE <= 2U * SMPZONE_ROW_SIZE(128U));

/* The bytes that are kept of a row: those at its start, down to the word with its own column. */
static size_t kept_of_row(unsigned groups, unsigned source)
{
    return SMPZONE_ROW_SIZE(groups) - 4U * (source / 32U);
}

static size_t set_size(const struct format *format, const struct smpzone_geometry *geometry,
                       unsigned settings)
{
    size_t size = (settings & SMPZONE_SETTING_ENABLED) != 0 ? 1U : 0U;

    if ((settings & SMPZONE_SETTING_PHYS) != 0) {
        size += 2U * (size_t)geometry->phys;
    }
    for (unsigned row = format->first_row;
         (settings & SMPZONE_SETTING_TABLE) != 0 && row < geometry->groups; row++) {
        size += kept_of_row(geometry->groups, row);
    }
    return size;
}

/* The geometry's settings are those that are staged. */
static size_t blob_size(const struct format *format, const struct smpzone_geometry *geometry,
                        bool locked)
{
    return format->header_size + LINK_SIZE * (size_t)geometry->phys +
           set_size(format, geometry, SHADOWED_SETTINGS) * (locked ? 2U : 1U) +
           set_size(format, geometry, geometry->settings) + SMPZONE_CRC_SIZE;
}

static uint32_t crc_of(const uint8_t *blob, size_t length)
{
    return (uint32_t)smpzone_crc32(0, blob, (unsigned)(length - SMPZONE_CRC_SIZE));
}

/* Exporting */

static void put_header(const struct smpzone_expander *expander, uint32_t now_ms, size_t length,
                       uint8_t *blob)
{
    const struct smpzone_lock *lock = &expander->lock;

    put_be32(&blob[AT_MAGIC], MAGIC);
    put_be32(&blob[AT_VERSION], VERSION);
    put_be32(&blob[AT_LENGTH], (uint32_t)length);
    put_be16(&blob[AT_GROUPS], expander->geometry.groups);
    blob[AT_PHYS] = expander->geometry.phys;
    blob[AT_REVISION] = expander->revision;
    put_be16(&blob[AT_CHANGE_COUNT], expander->change_count);
    blob[AT_LOCK_FLAGS] =
        (uint8_t)((lock->held ? LOCK_HELD : 0) | (lock->configuring ? LOCK_CONFIGURING : 0) |
                  (lock->activated ? LOCK_ACTIVATED : 0) | (lock->refused ? LOCK_REFUSED : 0) |
                  (lock->staged_blind ? LOCK_STAGED_BLIND : 0));
    blob[AT_STAGED] = expander->saving.staging;
    put_be64(&blob[AT_HOLDER], lock->holder);
    put_be32(&blob[AT_ELAPSED], lock->held ? now_ms - lock->since_ms : 0);
    put_be16(&blob[AT_LIMIT], lock->limit);
    memcpy(&blob[AT_PASSWORD], expander->current.password.bytes, SMPZONE_PASSWORD_SIZE);
    blob[AT_AWAITED] = expander->saving.awaited;
    put_be64(&blob[AT_NAMES], expander->store.names[0]);
    put_be64(&blob[AT_NAMES + 8], expander->store.names[1]);
}

static void put_link(const struct smpzone_link *link, bool locked, uint8_t *out)
{
    int resets_due = link->resets_due & (locked ? DUE_CURRENT | DUE_SHADOW : DUE_CURRENT);

    put_be64(&out[AT_ADDRESS], link->address);
    out[AT_KIND] = link->kind;
    out[AT_LINK_FLAGS] = (uint8_t)((link->up ? LINK_UP : 0) | (link->inside ? LINK_INSIDE : 0) |
                                   (link->was_inside ? LINK_WAS_INSIDE : 0) |
                                   (link->request_cleared ? LINK_REQUEST_CLEARED : 0) |
                                   (link->vacant ? LINK_VACANT : 0) |
                                   (link->asked ? LINK_ASKED : 0) | resets_due << LINK_DUE_SHIFT);
    out[AT_RECEIVED] = link->received;
}

/* Returns where the next set goes. */
static uint8_t *put_set(const struct smpzone_geometry *geometry, unsigned settings,
                        const struct smpzone_values *values, const uint32_t *table, uint8_t *out)
{
    unsigned phys = (settings & SMPZONE_SETTING_PHYS) != 0 ? geometry->phys : 0U;
    unsigned rows = (settings & SMPZONE_SETTING_TABLE) != 0 ? geometry->groups : 0U;
    uint8_t row[SMPZONE_ROW_SIZE(SMPZONE_GROUPS_MAX)];

    if ((settings & SMPZONE_SETTING_ENABLED) != 0) {
        *out++ = values->enabled;
    }
    for (unsigned phy = 0; phy < phys; phy++) {
        *out++ = values->phys[phy].flags;
        *out++ = values->phys[phy].group;
    }
    for (unsigned source = format_2.first_row; source < rows; source++) {
        smpzone_matrix_get_row(table, rows, source, row);
        memcpy(out, row, kept_of_row(rows, source));
        out += kept_of_row(rows, source);
    }
    return out;
}

enum smpzone_status smpzone_expander_export(const struct smpzone_expander *expander,
                                            uint32_t now_ms, uint8_t *blob, size_t size,
                                            size_t *length)
{
    const struct smpzone_tables *tables = &expander->tables;
    const struct smpzone_geometry geometry = {expander->geometry.groups, expander->geometry.phys,
                                              expander->saving.staging};
    size_t needed = blob_size(&format_2, &geometry, expander->lock.held);

    *length = 0;
    if (expander->saving.loading || smpzone_is_saving(expander) || expander->applying) {
        return SMPZONE_E_BUSY;
    }
    if (size < needed) {
        return SMPZONE_E_SPACE;
    }
    put_header(expander, now_ms, needed, blob);
    uint8_t *out = &blob[HEADER_SIZE];
    for (size_t phy = 0; phy < geometry.phys; phy++, out += LINK_SIZE) {
        put_link(&expander->links[phy], expander->lock.held, out);
    }
    out = put_set(&geometry, SHADOWED_SETTINGS, &expander->current, tables->current, out);
    if (expander->lock.held) {
        out = put_set(&geometry, SHADOWED_SETTINGS, &expander->shadow, tables->shadow, out);
        out = put_set(&geometry, geometry.settings, &expander->staged, tables->pending, out);
    }
    put_be32(out, crc_of(blob, needed));
    *length = needed;
    return SMPZONE_OK;
}

/* Importing */

static struct smpzone_geometry geometry_of(const uint8_t *blob)
{
    return (struct smpzone_geometry){get_be16(&blob[AT_GROUPS]), blob[AT_PHYS], blob[AT_STAGED]};
}

static const struct format *format_of(const uint8_t *blob)
{
    return get_be32(&blob[AT_VERSION]) == 1 ? &format_1 : &format_2;
}

/* Once this has passed, all that the header promises lies within the blob. */
static enum smpzone_status check_blob(const struct smpzone_expander *expander, const uint8_t *blob,
                                      size_t size)
{
    if (size < HEADER_1_SIZE || get_be32(&blob[AT_MAGIC]) != MAGIC) {
        return SMPZONE_E_RECORD_DAMAGED;
    }
    uint32_t declared = get_be32(&blob[AT_LENGTH]);
    if (declared < HEADER_1_SIZE || declared > size) {
        return SMPZONE_E_RECORD_DAMAGED;
    }
    size_t length = (size_t)declared;
    const struct smpzone_geometry geometry = geometry_of(blob);

    if (get_be32(&blob[length - SMPZONE_CRC_SIZE]) != crc_of(blob, length)) {
        return SMPZONE_E_RECORD_DAMAGED;
    }
    if (get_be32(&blob[AT_VERSION]) == 0 || get_be32(&blob[AT_VERSION]) > VERSION) {
        return SMPZONE_E_RECORD_VERSION;
    }
    if (blob[AT_REVISION] != expander->revision ||
        !smpzone_geometry_fits(&geometry, &expander->geometry, expander->store.accepts_smaller)) {
        return SMPZONE_E_RECORD_GEOMETRY;
    }
    return length == blob_size(format_of(blob), &geometry, (blob[AT_LOCK_FLAGS] & LOCK_HELD) != 0)
               ? SMPZONE_OK
               : SMPZONE_E_RECORD_DAMAGED;
}

/* These three return false for values that no expander could have exported. */

static bool take_header(struct smpzone_expander *expander, uint32_t now_ms, const uint8_t *blob)
{
    unsigned flags = blob[AT_LOCK_FLAGS];

    expander->change_count = get_be16(&blob[AT_CHANGE_COUNT]);
    memcpy(expander->current.password.bytes, &blob[AT_PASSWORD], SMPZONE_PASSWORD_SIZE);
    if (expander->change_count == 0) {
        return false;
    }
    if ((flags & LOCK_HELD) == 0) {
        return is_all(&blob[AT_LOCK_FLAGS], AT_PASSWORD - AT_LOCK_FLAGS, 0);
    }
    expander->lock = (struct smpzone_lock){
        .holder = get_be64(&blob[AT_HOLDER]),
        .since_ms = now_ms - get_be32(&blob[AT_ELAPSED]),
        .limit = get_be16(&blob[AT_LIMIT]),
        .held = true,
        .configuring = (flags & LOCK_CONFIGURING) != 0,
        .activated = (flags & LOCK_ACTIVATED) != 0,
        .refused = (flags & LOCK_REFUSED) != 0,
        .staged_blind = (flags & LOCK_STAGED_BLIND) != 0,
    };
    expander->saving.staging = blob[AT_STAGED];
    return flags <= format_of(blob)->lock_flags && expander->saving.staging <= SHADOWED_SETTINGS;
}

static bool take_link(const struct format *format, struct smpzone_link *link, const uint8_t *in)
{
    unsigned flags = in[AT_LINK_FLAGS];

    *link = (struct smpzone_link){
        .address = get_be64(&in[AT_ADDRESS]),
        .kind = in[AT_KIND],
        .up = (flags & LINK_UP) != 0,
        .inside = (flags & LINK_INSIDE) != 0,
        .was_inside = (flags & LINK_WAS_INSIDE) != 0,
        .request_cleared = (flags & LINK_REQUEST_CLEARED) != 0,
        .vacant = (flags & LINK_VACANT) != 0 || link->vacant,
        .asked = (flags & LINK_ASKED) != 0,
        .resets_due = (uint8_t)(flags >> LINK_DUE_SHIFT),
        .received = in[AT_RECEIVED],
    };
    return flags <= format->link_flags && link->kind <= LINK_SATA &&
           (!link->inside || (link->up && link->kind == LINK_SAS));
}

/* Moves `*in` past the set. Phys and groups that a smaller geometry lacks take their defaults. */
static bool take_set(const struct smpzone_expander *expander, const uint8_t *blob,
                     unsigned settings, struct smpzone_values *values, uint32_t *table,
                     const uint8_t **in)
{
    const struct smpzone_geometry geometry = geometry_of(blob);
    unsigned phys = (settings & SMPZONE_SETTING_PHYS) != 0 ? geometry.phys : 0U;
    unsigned rows = (settings & SMPZONE_SETTING_TABLE) != 0 ? geometry.groups : 0U;
    uint8_t row[SMPZONE_ROW_SIZE(SMPZONE_GROUPS_MAX)];
    const uint8_t *at = *in;
    bool valid = true;

    smpzone_values_copy(expander, values, &expander->defaults, SMPZONE_SETTING_PHYS);
    if (rows != 0) {
        smpzone_values_copy_table(expander, table, SMPZONE_REPORT_DEFAULT);
    }
    if ((settings & SMPZONE_SETTING_ENABLED) != 0) {
        values->enabled = *at != 0;
        valid = *at++ <= 1;
    }
    for (unsigned phy = 0; valid && phy < phys; phy++, at += 2) {
        values->phys[phy] = (struct smpzone_packed_phy){at[0], at[1]};
        valid = smpzone_phy_is_valid(values->phys[phy], geometry.groups);
    }
    for (unsigned source = format_of(blob)->first_row; valid && source < rows; source++) {
        smpzone_matrix_get_row(table, rows, source, row); /* for the part that earlier rows gave */
        memcpy(row, at, kept_of_row(rows, source));
        at += kept_of_row(rows, source);
        valid = smpzone_matrix_set_checked_row(table, rows, source, row);
    }
    *in = at;
    return valid;
}

static bool take_blob(struct smpzone_expander *expander, uint32_t now_ms, const uint8_t *blob)
{
    const struct smpzone_tables *tables = &expander->tables;
    const struct smpzone_geometry geometry = geometry_of(blob);
    const uint8_t *in = &blob[format_of(blob)->header_size];
    bool valid = take_header(expander, now_ms, blob);

    for (size_t phy = 0; valid && phy < geometry.phys; phy++, in += LINK_SIZE) {
        valid = take_link(format_of(blob), &expander->links[phy], in);
    }
    if (!valid ||
        !take_set(expander, blob, SHADOWED_SETTINGS, &expander->current, tables->current, &in)) {
        return false;
    }
    return !expander->lock.held ||
           (take_set(expander, blob, SHADOWED_SETTINGS, &expander->shadow, tables->shadow, &in) &&
            take_set(expander, blob, geometry.settings, &expander->staged, tables->pending, &in));
}

/* Version 1 does not say what storage held, or whether it had loaded. False, and nothing is
 * changed, for what no expander could have exported. */
static bool take_origin(struct smpzone_expander *expander, const uint8_t *blob)
{
    if (format_of(blob) == &format_1) {
        expander->saving.awaited = 0;
        return true;
    }
    unsigned awaited = blob[AT_AWAITED];
    unsigned zoning = awaited & ~(unsigned)SMPZONE_SETTING_PASSWORD;

    if (zoning != 0 && zoning != SHADOWED_SETTINGS) {
        return false;
    }
    expander->store.names[0] = get_be64(&blob[AT_NAMES]);
    expander->store.names[1] = get_be64(&blob[AT_NAMES + 8]);
    expander->store.names_are_hearsay = true;
    expander->saving.awaited = (uint8_t)awaited;
    if (awaited != 0) { /* the exporter's fault lasts until this load has ended */
        expander->saving.fault = SMPZONE_E_STORAGE;
    }
    if (smpzone_is_shut(expander)) { /* phys that the exporter lacked have taken their defaults */
        smpzone_isolate(expander, &expander->current);
    }
    return true;
}

enum smpzone_status smpzone_expander_import(struct smpzone_expander *expander, uint32_t now_ms,
                                            const uint8_t *blob, size_t size)
{
    if (expander->start != START_UNDECIDED) {
        return SMPZONE_E_BUSY;
    }
    enum smpzone_status status = check_blob(expander, blob, size);
    if (status != SMPZONE_OK) {
        return status;
    }
    if (!take_blob(expander, now_ms, blob) || !take_origin(expander, blob)) {
        smpzone_power_on(expander);
        return SMPZONE_E_RECORD_DAMAGED;
    }
    expander->start = START_WARM;
    smpzone_program(expander);
    smpzone_log(expander, SMPZONE_EVENT_IMPORTED, NULL, SMPZONE_RESULT_ACCEPTED);
    return SMPZONE_OK;
}
