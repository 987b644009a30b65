/* The lock's life. Where there is a requester, NULL means that no host asked. */
#ifndef SMPZONE_EXPANDER_LOCK_H
#define SMPZONE_EXPANDER_LOCK_H

#include <smpzone/events.h>

#include "expander/state.h"

bool smpzone_holds_lock(const struct smpzone_expander *expander,
                        const struct smpzone_requester *requester);
/* Makes shadow equal to current, as it is when a lock begins. */
void smpzone_open_shadow(struct smpzone_expander *expander);
/* The activate step, on a locked expander. False if firmware refuses it. */
bool smpzone_activate(struct smpzone_expander *expander, const struct smpzone_requester *requester);
/*
 * Ends any lock, drops whatever was not activated, and originates Broadcast (Change) if it is due.
 */
void smpzone_unlock(struct smpzone_expander *expander, enum smpzone_event_type why,
                    const struct smpzone_requester *requester);
/* Unlocks if the limit has passed. Returns the milliseconds left, or SMPZONE_POLL_IDLE. */
uint32_t smpzone_run_timer(struct smpzone_expander *expander, uint32_t now_ms);

#endif
