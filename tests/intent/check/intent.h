/*
 * What the operator of one `sas2` expander means, and whether the expander does it.
 *
 * Tell it what was asked for and what happened around the expander, and call intent_check() after
 * each step. It learns the zoning from those calls alone, and sees only the public API.
 */
#ifndef INTENT_INTENT_H
#define INTENT_INTENT_H

#include "../../support/nor.h"

#include <smpzone/smpzone.h>

#define INTENT_PHYS 9U /* at most */

/* A new expander, whose storage is blank. */
void intent_begin(const struct nor *storage);
/* NULL if the expander does what is meant, or else what is wrong. */
const char *intent_check(const struct smpzone_expander *expander);
/* What is meant can no longer be known, so nothing more is judged until intent_begin(). */
void intent_lose_track(void);
bool intent_has_track(void);

/* Firmware. Tell of each call once it has succeeded. */

/* smpzone_expander_init(). The default table must allow nothing to a group over 127. */
void intent_started(const struct smpzone_expander_config *config, unsigned phys);
void intent_exported(void);
/* Of the last export. */
void intent_imported(void);
void intent_reloading(void);
void intent_reduced_functionality(void);
void intent_factory_reset(void);
void intent_profile(const struct smpzone_profile *profile);
void intent_password(const struct smpzone_password *password, bool save);
void intent_presence(bool asserted);

/* Callbacks. */

void intent_loaded(enum smpzone_status status);
void intent_saved(enum smpzone_status status);
void intent_event(const struct smpzone_event *event);
void intent_approval(const struct smpzone_expander *expander, const struct smpzone_event *event,
                     bool approved);

/* The world outside. */

/* A request that was answered with `result`, whatever that is. */
void intent_request(const struct smpzone_request *request, unsigned result);
void intent_link_reset(uint8_t phy, const struct smpzone_attached *attached);
void intent_link_lost(uint8_t phy, bool disabled);
/* Firmware has reset each link that the expander said needs it. */
void intent_links_are_as_zoned(void);
void intent_storage_damaged(void);

#endif
