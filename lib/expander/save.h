/* The SAVE field, and a saved value's way to storage. See struct smpzone_saving. */
#ifndef SMPZONE_EXPANDER_SAVE_H
#define SMPZONE_EXPANDER_SAVE_H

#include "expander/state.h"

/* The causes of SAVING NOT SUPPORTED and of BUSY, for a request with this SAVE code. */
bool smpzone_save_is_unsupported(const struct smpzone_expander *expander, unsigned save,
                                 unsigned setting);
bool smpzone_save_is_busy(const struct smpzone_expander *expander, unsigned save, unsigned setting);

/* Which values a request changes. */
struct smpzone_targets {
    bool live;   /* the shadow value, or the current password */
    bool staged; /* the staged value, or the pending table */
};

/* Opens the values that an accepted request is about to change. */
struct smpzone_targets smpzone_open_targets(struct smpzone_expander *expander, unsigned save,
                                            unsigned setting);
/* The settings that an activate would save now. */
unsigned smpzone_settings_to_save(const struct smpzone_expander *expander);
/* Queues what an activate saves, once the new values are current. */
void smpzone_save_at_activate(struct smpzone_expander *expander);
/* Starts to make the defaults the saved values. No save may be under way. */
void smpzone_save_defaults(struct smpzone_expander *expander);
/* Runs one step of saving, if any is due. */
void smpzone_save_step(struct smpzone_expander *expander);

#endif
