/* Everything that can be seen of the library's expander, held against the model. */
#ifndef REFERENCE_COMPARE_H
#define REFERENCE_COMPARE_H

#include "firmware.h"

/* Whether the two are equal. If not, it prints them. `index` is the phy or group concerned. */
bool agree(const char *what, unsigned index, int64_t library, int64_t model);
bool holds(bool condition, const char *complaint);

bool compare_effects(const struct ref_effects *library, const struct ref_effects *model,
                     unsigned phys);
bool compare_state(const struct smpzone_expander *library, const struct ref_expander *model);

/* Every question of access from `who` to `target`, which is tried as a phy and as a group. */
bool compare_access(const struct smpzone_expander *library, const struct ref_expander *model,
                    const struct ref_requester *who, uint8_t target);

/* Each entry as seen from `phy` on, and a connection from `who` to each. */
bool compare_routes(const struct smpzone_routes *library, const struct ref_expander *model,
                    const struct ref_requester *who, uint8_t phy);

/* Gives one request to both. `response` gets the model's answer, and 0 in byte 0 if none. */
bool compare_request(struct firmware *firmware, struct ref_expander *model,
                     const struct ref_requester *who, const uint8_t *frame, size_t length,
                     uint8_t *response);

#endif
