/* Histories: making one up, running it, and cutting one that fails down to what matters. */
#ifndef INTENT_HISTORY_H
#define INTENT_HISTORY_H

#include "steps.h"

#define HISTORY_STEPS 60U

struct step {
    uint8_t kind;
    uint8_t choices[CHOICES];
    uint8_t
        haste; /* the next step comes after one turn less than this; if 0, once all has settled */
};

struct history {
    struct step steps[HISTORY_STEPS];
    size_t length;
};

void history_make(struct history *history, uint64_t seed);
/* NULL, or what went wrong, in which case the history is cut off after that step. */
const char *history_run(struct history *history, bool verbose);
void history_shorten(struct history *history);
/* Prints how often each kind of step was taken. False if one never was. */
bool history_report(void);

#endif
