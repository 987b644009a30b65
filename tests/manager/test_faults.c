/* The transport fails at every single frame of a three-expander transaction, in every way. */
#include "bench.h"

#include "smpzone-sim/engine/checkpoint.h"

#include <limits.h>

#define LIMIT_MS 183000U

enum fault {
    LOST_REQUEST,
    LOST_RESPONSE,
    DUPLICATE,
    FALSE_SUCCESS,
    STALL
};

static struct {
    enum fault fault;
    unsigned long first;
    unsigned long count;
    bool one_expander; /* only the frames for the expander that the first was for */
    size_t victim;
    bool renumbering;
} trial;

/* Each host keeps its own disks under both numberings, so it may never reach the other's. */
static void assert_isolated(void)
{
    for (size_t i = 0; trial.renumbering && i < bench.count; i++) {
        assert_false(opens(0, i, DISK_B_PHY) || opens(1, i, DISK_A_PHY));
    }
}

static enum smpzone_status interfere(const struct transfer *transfer)
{
    assert_isolated();
    if (transfer->number == trial.first) {
        trial.victim = transfer->member;
    }
    if (transfer->number < trial.first || transfer->number - trial.first >= trial.count ||
        (trial.one_expander && transfer->member != trial.victim)) {
        return deliver(transfer);
    }
    switch (trial.fault) {
    case LOST_REQUEST:
        return SMPZONE_E_TRANSPORT;
    case LOST_RESPONSE:
        (void)deliver(transfer);
        return SMPZONE_E_TRANSPORT;
    case DUPLICATE:
        (void)deliver(transfer);
        return deliver(transfer);
    case FALSE_SUCCESS:
        *transfer->response_length = SMPZONE_FRAME_MAX;
        return SMPZONE_OK;
    default:
        domain_advance(&bench.domain, LIMIT_MS);
        return deliver(transfer);
    }
}

static void assert_as_reported(size_t member, enum smpzone_report_type type, unsigned outcome)
{
    bool saved = type == SMPZONE_REPORT_SAVED;
    const struct smpzone_zoning *old =
        saved ? &bench.before[member].saved : &bench.before[member].current;
    const struct smpzone_zoning *wanted =
        saved ? &bench.wanted_saved[member] : &bench.wanted[member];

    if (outcome != SMPZONE_OUTCOME_UNKNOWN &&
        !holds(member, type, outcome == SMPZONE_OUTCOME_APPLIED ? wanted : old)) {
        fail_msg("fault %d at frame %lu: member %zu is not as outcome %u says", trial.fault,
                 trial.first, member, outcome);
    }
}

/* Returns the transaction's status. */
static enum smpzone_status run_trial(struct checkpoint *start)
{
    checkpoint_restore(start);
    watch(interfere);
    enum smpzone_status status = apply();
    assert_isolated();
    for (size_t i = 0; i < bench.count; i++) {
        assert_true(!state_of(i).zone_locked || bench.members[i].report.maybe_locked);
    }
    domain_advance(&bench.domain, LIMIT_MS);
    for (size_t i = 0; i < bench.count; i++) {
        const struct smpzone_report *report = &bench.members[i].report;

        assert_false(state_of(i).zone_locked);
        assert_as_reported(i, SMPZONE_REPORT_CURRENT, report->current);
        assert_as_reported(i, SMPZONE_REPORT_SAVED, report->saved);
        assert_true(status != SMPZONE_OK || (report->current == SMPZONE_OUTCOME_APPLIED &&
                                             report->saved == SMPZONE_OUTCOME_APPLIED));
        assert_true(bench.sent[0x87] != 0 || report->current == SMPZONE_OUTCOME_UNCHANGED);
    }
    if (status == SMPZONE_OK) {
        assert_zoned();
    }
    return status;
}

/* Returns how many of the trials failed. A fault that lasts begins at every third frame. */
static unsigned at_every_frame(enum fault fault, unsigned long count, bool one_expander)
{
    unsigned failures = 0;

    trial.fault = fault;
    trial.count = count;
    trial.one_expander = one_expander;
    for (int renumbering = 0; renumbering < 2; renumbering++) {
        trial.renumbering = renumbering != 0;
        start_chain("save_ms: 20,");
        if (trial.renumbering) {
            plan_zoning(9, true);
            assert_ok(apply());
        }
        plan_zoning(8, true);
        bench.options.verify_changes_only = true;
        struct checkpoint *start = checkpoint_take(&bench.domain);
        trial.first = 0;
        do {
            failures += run_trial(start) != SMPZONE_OK;
            trial.first += count > 1 ? 3 : 1;
        } while (trial.first < bench.frames);
        checkpoint_free(start);
        assert_true(trial.first > 70);
    }
    return failures;
}

TEST(one_lost_or_repeated_frame_anywhere_does_not_stop_the_transaction)
{
    for (enum fault fault = LOST_REQUEST; fault <= FALSE_SUCCESS; fault++) {
        assert_int_equal(at_every_frame(fault, 1, false), 0);
    }
}

TEST(nor_do_five_in_a_row)
{
    assert_int_equal(at_every_frame(LOST_RESPONSE, 5, false), 0);
}

TEST(an_outage_anywhere_leaves_the_reported_state_and_no_lock_past_its_limit)
{
    for (enum fault fault = LOST_REQUEST; fault <= LOST_RESPONSE; fault++) {
        assert_true(at_every_frame(fault, ULONG_MAX, false) > 50);
        assert_true(at_every_frame(fault, ULONG_MAX, true) > 50);
    }
}

TEST(so_does_a_stall_anywhere_that_lets_the_locks_expire)
{
    assert_true(at_every_frame(STALL, 1, false) > 50);
}
