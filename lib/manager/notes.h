/*
 * The manager has no memory of its own. What its parts note about a member lies in
 * smpzone_member::internal, six bytes for each part, and is copied in and out.
 */
#ifndef SMPZONE_MANAGER_NOTES_H
#define SMPZONE_MANAGER_NOTES_H

#include <smpzone/manager.h>

#include "model/bytes.h"

#include <string.h>

#define NOTE_SIZE 6U

enum smpzone_note_owner {
    NOTE_OF_ROUTING,
    NOTE_OF_PLANNER,
    NOTE_OF_CHECKER,
    NOTE_OF_EXECUTOR,
    NOTE_OWNERS
};

STATIC_ASSERT(notes_fit,
              (size_t)NOTE_OWNERS *NOTE_SIZE <= sizeof(((struct smpzone_member *)0)->internal));

static inline unsigned char *smpzone_note_at(struct smpzone_member *member,
                                             enum smpzone_note_owner owner)
{
    return (unsigned char *)member->internal + (size_t)owner * NOTE_SIZE;
}

#endif
