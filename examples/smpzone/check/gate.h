/* Every frame passes here, so what a level can do does not rest on each rule being right. */
#ifndef TOOL_CHECK_GATE_H
#define TOOL_CHECK_GATE_H

#include "check/probe.h"

/* Notes what the request may change. If the level does not allow that, halts the check instead. */
bool gate_admit(struct probe *probe, const struct request *request);

#endif
