#include "check/restore.h"

#include "check/steps.h"

#include <stdio.h>

#define ATTEMPTS 5U
#define PAUSE_MS 1000U

static unsigned save_for(const struct touched *touched, unsigned setting)
{
    return (touched->saved & setting) != 0 ? SMPZONE_SAVE_IF_SUPPORTED : SMPZONE_SAVE_SHADOW;
}

static void load_rows(struct probe *probe, const struct touched *touched)
{
    const struct state *found = probe->found;

    for (unsigned source = 0; source < found->general.groups; source++) {
        if (touched->rows[source]) {
            struct request request =
                request_rows(probe, found->general.groups, source, save_for(touched, SAVES_TABLE));

            request_add_row(&request, found->current.rows[source]);
            need_done(probe, request);
        }
    }
}

/* A device that has taken another's place meanwhile must not be handed its group. */
static void load_phys(struct probe *probe, const struct touched *touched)
{
    const struct state *found = probe->found;
    bool chosen[NO_PHY] = {false};

    for (unsigned phy = 0; phy < found->general.phy_count; phy++) {
        uint64_t was = found->phys[phy].attached;

        chosen[phy] = touched->phys[phy];
        if (chosen[phy] && found->general.enabled && was != 0) {
            uint64_t is = state_phy(probe, phy).attached;

            chosen[phy] = is == was || is == 0;
        }
    }
    step_load_many_phys(probe, chosen, NULL, save_for(touched, SAVES_PHYS));
}

/* Shadow values are put back too, since an expander may keep them for its next manager. */
static void put_back(struct probe *probe)
{
    const struct touched *touched = &probe->touched;
    bool was_enabled = probe->found->general.enabled;
    const struct general general = state_general(probe);

    if (!general.locked) {
        need_done(probe, request_lock(probe, LOCK_LIMIT_USUAL));
    }
    need_that(probe, touched->lock, "another zone manager has taken the lock");
    if (touched->enabled) {
        need_done(probe, load_of_same_enabled(probe, save_for(touched, SAVES_ENABLED)));
    }
    if (touched->in_force && general.enabled && !was_enabled) {
        step_activate(probe); /* the groups as they were found may reach nothing */
        need_that(probe, !state_general(probe).enabled, "zoning could not be disabled again");
    }
    load_rows(probe, touched);
    load_phys(probe, touched);
    if (touched->in_force) {
        step_activate(probe);
        state_wait_for_save(probe);
        state_expect_as_found(probe);
    }
}

/* The request is harmless if the lock is another's, or nobody's, so it is always sent. */
static void release(struct probe *probe)
{
    const struct request request = request_unlock(probe, false);
    const struct reply reply = probe_send(probe, &request);
    bool is_not_ours = reply.result == probe_code(probe, SMPZONE_RESULT_ZONE_LOCK_VIOLATION);

    need_that(probe, !state_general(probe).locked || is_not_ours,
              "it is still locked, until the lock expires in %u s", LOCK_LIMIT_USUAL / 10);
}

static bool persist(struct probe *probe, void (*step)(struct probe *probe))
{
    for (unsigned attempt = 0; attempt < ATTEMPTS; attempt++) {
        probe_begin(probe, true);
        if (attempt > 0) {
            probe_wait(probe, PAUSE_MS);
        }
        step(probe);
        if (!probe->ended) {
            return true;
        }
    }
    return false;
}

bool restore_touched(struct probe *probe)
{
    const struct touched touched = probe->touched;
    char left[CHECK_DETAIL_SIZE];

    probe_begin(probe, true);
    probe->restoring = true;
    /* A shadow value that cannot be put back is dropped by the unlock, or was never accepted. */
    bool is_back = !touched.any || persist(probe, put_back) || !touched.in_force;
    snprintf(left, sizeof left, "%s", probe->detail);
    bool is_unlocked = !probe->touched.lock || persist(probe, release);
    if (!is_back) {
        snprintf(probe->detail, sizeof probe->detail, "%s", left);
    }
    probe->restoring = false;
    probe->touched = (struct touched){0};
    return is_back && is_unlocked;
}
