/* Where the drafts number functions and results differently from `sas2`. */
#include "codec/revision.h"

#define IN(revision) (1U << SMPZONE_REVISION_##revision)

struct renumbering {
    uint8_t revisions;
    uint8_t meaning; /* the code in `sas2` */
    uint16_t code;
    const char *name;
};

/* The first row that fits wins, in either direction. */
static const struct renumbering functions[] = {
    {IN(2006), SMPZONE_FN_REPORT_TABLE, 0x03, "REPORT ZONE PERMISSION"},
    {IN(2006), SMPZONE_FN_CONFIGURE_PHYS, 0x94, "CONFIGURE PHY ZONE"},
    /* 06-288r4 gives 84h in its frames and 85h in its table of functions. */
    {IN(2006), SMPZONE_FN_ZONE_ACTIVATE, 0x84, "ACTIVATE ZONE UPDATE"},
    {IN(2006), SMPZONE_FN_ZONE_ACTIVATE, 0x85, NULL},
    {IN(2006), SMPZONE_FN_ZONED_BROADCAST, NO_CODE, NULL},
    {0},
};

static const struct renumbering results[] = {
    {IN(07_305R0) | IN(2006), SMPZONE_RESULT_SAVING_NOT_SUPPORTED, NO_CODE, NULL},
    {IN(2006), SMPZONE_RESULT_ZONE_LOCK_VIOLATION, 0x21, NULL},
    {IN(2006), SMPZONE_RESULT_ZONE_VIOLATION, 0x20, NULL},
    {IN(2006), SMPZONE_RESULT_NO_MANAGEMENT_ACCESS_RIGHTS, 0x20, NULL},
    {0},
};

static const struct renumbering *by_meaning(const struct renumbering *row,
                                            enum smpzone_revision revision, unsigned meaning)
{
    for (; row->revisions != 0; row++) {
        if ((row->revisions & 1U << revision) != 0 && row->meaning == meaning) {
            return row;
        }
    }
    return NULL;
}

/* NO_CODE for a code whose `sas2` meaning has moved away, leaving it reserved. */
static unsigned meaning_of(const struct renumbering *rows, enum smpzone_revision revision,
                           unsigned code)
{
    for (const struct renumbering *row = rows; row->revisions != 0; row++) {
        if ((row->revisions & 1U << revision) != 0 && row->code == code) {
            return row->meaning;
        }
    }
    return by_meaning(rows, revision, code) != NULL ? NO_CODE : code;
}

unsigned smpzone_revision_function_code(enum smpzone_revision revision, unsigned function)
{
    const struct renumbering *row = by_meaning(functions, revision, function);

    return row != NULL ? row->code : function;
}

unsigned smpzone_revision_function(enum smpzone_revision revision, unsigned code)
{
    return meaning_of(functions, revision, code);
}

const char *smpzone_revision_function_name(enum smpzone_revision revision, unsigned function)
{
    const struct renumbering *row = by_meaning(functions, revision, function);

    return row != NULL ? row->name : NULL;
}

unsigned smpzone_revision_result(enum smpzone_revision revision, unsigned code)
{
    unsigned meaning = meaning_of(results, revision, code);

    return meaning != NO_CODE ? meaning : SMPZONE_RESULT_RESERVED + code;
}

unsigned smpzone_revision_result_code(enum smpzone_revision revision, unsigned result)
{
    const struct renumbering *row = by_meaning(results, revision, result);

    if (row != NULL) {
        return row->code;
    }
    return smpzone_revision_result(revision, result & UINT8_MAX) == result ? result & UINT8_MAX
                                                                           : result;
}
