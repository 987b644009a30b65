#include "domain/device/wiring.h"

#include "common/problem.h"

static void report(struct wiring *wiring, struct smpzone_progress progress)
{
    progress.doing = wiring->doing;
    if (wiring->callbacks.progress != NULL &&
        !wiring->callbacks.progress(wiring->context, &progress)) {
        wiring->is_cancelled = true;
    }
}

void report_activity(struct wiring *wiring, uint64_t expander)
{
    report(wiring, (struct smpzone_progress){.expander = expander});
}

void report_step(struct wiring *wiring, enum smpzone_step step, uint64_t expander)
{
    static const char *const words[] = {"Locking",    "Loading",   "Verifying",
                                        "Activating", "Restoring", "Resetting links of",
                                        "Saving",     "Unlocking"};

    if ((size_t)step < LENGTH_OF(words)) {
        wiring->doing = words[step];
    }
    report(wiring, (struct smpzone_progress){
                       .expander = expander, .begins_step = true, .step = (uint8_t)step});
}
