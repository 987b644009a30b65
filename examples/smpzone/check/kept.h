/* Zoning that a disabled expander keeps, for an enable or a restart to put in force. */
#ifndef TOOL_CHECK_KEPT_H
#define TOOL_CHECK_KEPT_H

#include "check/state.h"

/* Whether zoning is disabled, and the current or saved values are other than factory values. */
bool kept_zoning_in(const struct state *state);

#endif
