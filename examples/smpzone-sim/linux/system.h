/* A domain as Linux programs meet it: its devices, its clock, and the answers to their questions.
 */
#ifndef SIM_LINUX_SYSTEM_H
#define SIM_LINUX_SYSTEM_H

#include "smpzone-sim/control/control.h"
#include "smpzone-sim/linux/hba.h"
#include "smpzone-sim/linux/kernel.h"

enum clock_kind {
    REAL_CLOCK,
    MANUAL_CLOCK,
    VIRTUAL_CLOCK /* a manual one that programs' sleeps move too */
};

/* Set the first three members, and zero the rest. It must not move once started. */
struct system {
    struct hba hba;
    enum clock_kind clock;
    bool hotplug;

    struct testbed testbed;
    struct kernel *kernel; /* NULL with the plain driver */
    struct control control;
    gint64 started_us;
    uint64_t slept_ns; /* what is left over from whole milliseconds */
};

/* Stop it whether or not this succeeds. */
bool system_start(struct system *system, struct problem *problem);
/* False if the devices could not be kept up to date. */
bool system_stop(struct system *system, struct problem *problem);

/* Brings the domain up to the real clock, if that is the one in use. */
void system_catch_up(struct system *system);
/* `data` has room for a NUL after it. The answer's data, if any, are for freeing. */
struct answer system_answer(struct system *system, const struct question *question, uint8_t *data,
                            char **answer_data);

#endif
