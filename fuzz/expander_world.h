/* The stateful fuzzer's expander, with its firmware and its storage. */
#ifndef FUZZ_EXPANDER_WORLD_H
#define FUZZ_EXPANDER_WORLD_H

#include "expander_checks.h"

#include "../tests/support/nor.h"

#define ROUTES_MOST 4U

extern struct world {
    struct nor nor; /* first, for the storage callbacks */
    struct smpzone_expander_config config;
    struct smpzone_expander *expander;
    struct smpzone_routes *routes;
    uint8_t *memory;
    unsigned phys;
    uint32_t now_ms;
    bool slow_activation;
    bool bad_description;
    bool refuses; /* every activate */
    bool load_disturbed;
    bool keeps_password; /* as this poll began, an import had brought one that was chosen */
    bool clearing;       /* a factory reset has begun, and no save has succeeded since */
    bool logs_as_held;   /* the events so far say that a host has the lock */
    bool logs_a_profile; /* or that a local profile has it */
} world;

/* expander_world.c */

/* Takes a configuration, and powers on with blank storage. */
void world_begin(struct input *input);
/* With the configuration as it is now. */
void power_on(void);
void poll_once(void);
void run_storage(unsigned steps);
/* Whether a fault has left something that a load which succeeds may change. */
bool waits_for_a_load(void);
/* What must hold between any two steps. */
void check_world(void);

/* expander_frames.c */

/* ZERO, DISABLED, or one of a few others. */
struct smpzone_password take_password(struct input *input);
/* A well-formed request, which then has some of its bytes replaced and may change its length. */
size_t take_frame(struct input *input, uint8_t *frame);

/* expander_service.c */

/* Local authority, a restart, an update or a change of route. `how` is below 16. */
void service_step(struct input *input, uint8_t how);
void check_routes_answer(const uint8_t *frame, size_t length);
void check_firmwares_questions(const struct smpzone_requester *requester, uint8_t phy);

#endif
