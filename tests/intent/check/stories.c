/* The stories that are still possible. */
#include "story.h"

#include <stdio.h>
#include <string.h>

#define STORIES_MOST 48U

struct running running;

static struct story stories[STORIES_MOST + 1]; /* the last takes a fork that is one too many */
static size_t count;
static bool has_track;

void intent_begin(const struct nor *storage)
{
    memset(&stories[0], 0, sizeof stories[0]);
    count = 1;
    has_track = true;
    running.storage = storage;
    running.erases = storage->erases;
}

void intent_lose_track(void)
{
    has_track = false;
}

bool intent_has_track(void)
{
    return has_track;
}

struct story *stories_begin(void)
{
    return stories;
}

struct story *stories_end(void)
{
    return &stories[has_track ? count : 0];
}

struct story *story_fork(const struct story *story)
{
    struct story *fork = &stories[count];

    if (count < STORIES_MOST) {
        count++;
    } else {
        intent_lose_track();
    }
    return fork == story ? fork : memcpy(fork, story, sizeof *story);
}

/* A story is long, so look first where forks differ. */
static bool are_the_same(const struct story *a, const struct story *b)
{
    return a->unconfirmed == b->unconfirmed && a->stored.held == b->stored.held &&
           a->known.held == b->known.held &&
           same_memory(&a->stored, &b->stored, sizeof a->stored) &&
           same_memory(&a->known, &b->known, sizeof a->known) && same_memory(a, b, sizeof *a);
}

static bool is_among_first(const struct story *story, size_t first)
{
    for (size_t i = 0; i < first; i++) {
        if (are_the_same(&stories[i], story)) {
            return true;
        }
    }
    return false;
}

const char *intent_check(const struct smpzone_expander *expander)
{
    static char first_objection[160];
    size_t kept = 0;

    if (!has_track) {
        return NULL;
    }
    FOR_EACH_STORY (story) {
        const char *objection =
            story->objection != NULL ? story->objection : story_judge(story, expander);

        if (objection != NULL && story == stories) {
            snprintf(first_objection, sizeof first_objection, "%s", objection);
        }
        if (objection == NULL && !is_among_first(story, kept)) {
            if (story != &stories[kept]) {
                memcpy(&stories[kept], story, sizeof *story);
            }
            kept++;
        }
    }
    count = kept;
    return count == 0 ? first_objection : NULL;
}
