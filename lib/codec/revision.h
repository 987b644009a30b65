/*
 * All that the codec asks about revisions. The layouts describe `sas2`; draft_layouts.c amends
 * them, and draft_codes.c renumbers functions and results. Without the drafts, each question
 * compiles to its `sas2` answer.
 */
#ifndef SMPZONE_CODEC_REVISION_H
#define SMPZONE_CODEC_REVISION_H

#include "codec/field.h"

/* Stands for a function or result that has no code, or a code that has no function. */
#define NO_CODE 0xFFFFU

/* Macros, so that the loops over fields pay no call for the question, whatever the compiler. */
#ifdef SMPZONE_NO_DRAFTS

#define LAST_REVISION SMPZONE_REVISION_SAS2
#define smpzone_revision_field(revision, layout, field) ((void)(revision), *(field))
#define smpzone_revision_size(revision, layout) ((void)(revision), (size_t)(layout)->size)
#define smpzone_revision_function_code(revision, function) ((void)(revision), (unsigned)(function))
#define smpzone_revision_function(revision, code) ((void)(revision), (unsigned)(code))
#define smpzone_revision_result_code(revision, result) ((void)(revision), (unsigned)(result))
#define smpzone_revision_result(revision, code) ((void)(revision), (unsigned)(code))
#define smpzone_revision_function_name(revision, function) ((void)(revision), (const char *)NULL)

#else

#define LAST_REVISION SMPZONE_REVISION_2006

/* Where the revision puts the member of one of the layout's fields. */
struct smpzone_field smpzone_draft_field(enum smpzone_revision revision,
                                         const struct smpzone_layout *layout,
                                         const struct smpzone_field *in_sas2);
#define smpzone_revision_field(revision, layout, field) \
    ((revision) == SMPZONE_REVISION_SAS2 ? *(field) : smpzone_draft_field(revision, layout, field))

/* The size of the layout's fixed part. */
size_t smpzone_revision_size(enum smpzone_revision revision, const struct smpzone_layout *layout);

/* From meaning to code and back. A result code over FFh is one that cannot be sent. */
unsigned smpzone_revision_function_code(enum smpzone_revision revision, unsigned function);
unsigned smpzone_revision_function(enum smpzone_revision revision, unsigned code);
unsigned smpzone_revision_result_code(enum smpzone_revision revision, unsigned result);
unsigned smpzone_revision_result(enum smpzone_revision revision, unsigned code);

/* NULL if it is the name in `sas2`. */
const char *smpzone_revision_function_name(enum smpzone_revision revision, unsigned function);

#endif

static inline bool smpzone_revision_known(enum smpzone_revision revision)
{
    return (unsigned)revision <= LAST_REVISION;
}

/* The drafts reserve request byte 2, and always send the whole response. */
static inline bool smpzone_revision_cuts_responses(enum smpzone_revision revision)
{
    return LAST_REVISION == SMPZONE_REVISION_SAS2 || revision == SMPZONE_REVISION_SAS2;
}

#endif
