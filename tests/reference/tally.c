#include "tally.h"

#include <stdio.h>
#include <stdlib.h>

static bool milestones[MILESTONES];
static bool results[REF_REVISIONS][256][256];

void tally(enum milestone milestone, bool happened)
{
    milestones[milestone] = milestones[milestone] || happened;
}

void tally_result(enum ref_revision revision, uint8_t function, uint8_t result)
{
    results[revision][function][result] = true;
}

bool reached(enum milestone milestone)
{
    static const char *const names[MILESTONES] = {
        [SEEN_EXPIRY] = "an expired lock",
        [SEEN_SAVE] = "a finished save",
        [SEEN_FAILED_SAVE] = "a failed save",
        [SEEN_FOLLOWING_SAVE] = "an activate during a save",
        [SEEN_CUT_TO_OLD] = "a power cut that kept the old values",
        [SEEN_CUT_TO_NEW] = "a power cut that kept the new values",
        [SEEN_FAILED_CLOSED] = "a failed load",
        [SEEN_INSIDE] = "a phy inside the ZPSDS",
        [SEEN_REQUEST_CLEARED] = "REQUESTED INSIDE ZPSDS cleared by the expander",
        [SEEN_GROUP_RESET] = "a group reset by a link event",
        [SEEN_PRIMITIVE] = "a Broadcast sent as a primitive",
        [SEEN_ZONED] = "a Broadcast sent as ZONED BROADCAST",
        [SEEN_ACTIVATE_BY_BROADCAST] = "an activate by Broadcast",
        [SEEN_OWN_PORT] = "a Broadcast to a phy's own port",
        [SEEN_RETRY] = "OPEN_REJECT (RETRY)",
        [SEEN_VIOLATION] = "OPEN_REJECT (ZONE VIOLATION)",
    };

    if (!milestones[milestone]) {
        printf("never reached: %s\n", names[milestone]);
    }
    return milestones[milestone];
}

bool reached_results(enum ref_revision revision, const struct expected_results *list)
{
    bool all = true;

    for (; list->results != NULL; list++) {
        char *end = NULL;

        for (const char *text = list->results; *text != '\0'; text = end) {
            const uint8_t result = (uint8_t)strtoul(text, &end, 16);

            if (!results[revision][list->function][result]) {
                printf("never reached: result %02Xh of function %02Xh in %s\n", result,
                       list->function, revision_name(revision));
                all = false;
            }
        }
    }
    return all;
}

const char *revision_name(enum ref_revision revision)
{
    static const char *const names[REF_REVISIONS] = {"sas2", "07-305r2", "07-305r0", "2006"};

    return names[revision];
}
