/* Telling firmware. Where there is a requester, NULL means that no host asked. */
#ifndef SMPZONE_EXPANDER_NOTIFY_H
#define SMPZONE_EXPANDER_NOTIFY_H

#include <smpzone/events.h>

#include "expander/state.h"

/* Has the current values programmed into hardware: all of them, or one phy's. */
void smpzone_program(struct smpzone_expander *expander);
void smpzone_program_phy(const struct smpzone_expander *expander, uint8_t phy);

/* Passes a Broadcast on. */
void smpzone_send(const struct smpzone_expander *expander,
                  const struct smpzone_broadcast *broadcast);
/* Sends one of this expander's own, and counts it if it is a Change. */
void smpzone_originate(struct smpzone_expander *expander,
                       const struct smpzone_broadcast *broadcast);
void smpzone_originate_change(struct smpzone_expander *expander, uint8_t phy, unsigned group);

/* An event about the expander as it is now. */
struct smpzone_event smpzone_event_of(const struct smpzone_expander *expander,
                                      enum smpzone_event_type type,
                                      const struct smpzone_requester *requester);
void smpzone_log_event(const struct smpzone_expander *expander, const struct smpzone_event *event);
/* Both in one, for an event with nothing more to say than its result. */
void smpzone_log(const struct smpzone_expander *expander, enum smpzone_event_type type,
                 const struct smpzone_requester *requester, enum smpzone_result result);
/* Logs a phy's current group, unless it is still the old one. */
void smpzone_log_group(const struct smpzone_expander *expander,
                       const struct smpzone_requester *requester, uint8_t phy, uint8_t old_group);

#endif
