/* What must hold after each step of the stateful fuzzer. The checks look inside the expander. */
#ifndef FUZZ_EXPANDER_CHECKS_H
#define FUZZ_EXPANDER_CHECKS_H

#include "fuzz.h"

#include "../tests/intent/check/intent.h"
#include "expander/state.h"

#define PHYS_MOST INTENT_PHYS
#define MEMORY_SIZE SMPZONE_EXPANDER_SIZE(256, PHYS_MOST, SMPZONE_SETTING_ALL)

/* Keeps a copy of the expander, which is at the start of `size` bytes, to compare with. */
void checks_begin(struct smpzone_expander *expander, size_t size);

/* Sends a request and checks what it did. The timer must have been run up to `now_ms`. */
void check_request(uint32_t now_ms, const struct smpzone_requester *requester, const uint8_t *frame,
                   size_t length);

/* After an event that may change the current values of these settings, and of one phy. */
void check_event(unsigned settings, unsigned phy);

/* After an import, which may change anything, but must leave valid values. */
void check_import(void);

#endif
