/* Undoing a rule, however it ended. */
#ifndef TOOL_CHECK_RESTORE_H
#define TOOL_CHECK_RESTORE_H

#include "check/probe.h"

/*
 * Puts back what the rule touched, and unlocks. If anything came into force, it reads all values
 * back. On failure the probe's detail says what is left.
 */
bool restore_touched(struct probe *probe);

#endif
