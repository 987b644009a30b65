/* What became of each expander, for people. */
#ifndef TOOL_COMMANDS_OUTCOMES_H
#define TOOL_COMMANDS_OUTCOMES_H

#include "commands/session.h"
#include "common/words.h"

/* Puts one item of the results' "outcomes" in words. */
typedef struct sentence outcome_words(const struct session *session, json_object *outcome);

/*
 * A line for each, or one for all if they agree. That needs `is_whole`: a command that stopped
 * part of the way has no outcome for the rest, and one line would hide them.
 */
void print_outcomes(const struct session *session, outcome_words *words, bool is_whole);

#endif
