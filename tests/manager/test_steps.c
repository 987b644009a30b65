/* The steps and findings that a caller is told of, against what then happens. */
#include "bench.h"

#define LISTED_MAX 128U

static struct {
    struct smpzone_plan_step steps[LISTED_MAX];
    size_t step_count;
    struct smpzone_finding findings[LISTED_MAX];
    size_t finding_count;
    size_t sent; /* the number of the last step that was seen on the wire */
} told;

static void add_step(void *context, const struct smpzone_plan_step *step)
{
    assert_true(context == &told && bench.frames == 0 && told.step_count < LISTED_MAX);
    told.steps[told.step_count++] = *step;
    assert_true(step->number == told.step_count && strlen(step->purpose) != 0);
}

static void add_finding(void *context, const struct smpzone_finding *finding)
{
    assert_true(context == &told && bench.frames == 0 && told.finding_count < LISTED_MAX);
    told.findings[told.finding_count++] = *finding;
}

static void listen_with(hook *function)
{
    memset(&told, 0, sizeof told);
    bench.options.context = &told;
    bench.options.step = add_step;
    bench.options.finding = add_finding;
    watch(function);
}

/* NULL after the last. */
static const struct smpzone_plan_step *next_to_send(void)
{
    while (told.sent < told.step_count) {
        const struct smpzone_plan_step *step = &told.steps[told.sent++];

        if (step->action == SMPZONE_STEP_ACTIVATE || step->action == SMPZONE_STEP_RESET_LINK) {
            return step;
        }
    }
    return NULL;
}

static enum smpzone_status match_steps(const struct transfer *transfer)
{
    if (is_step(transfer)) {
        const struct smpzone_plan_step *step = next_to_send();
        bool is_reset = transfer->request[1] == SMPZONE_FN_PHY_CONTROL;

        assert_true(step != NULL && step->place.member == transfer->member &&
                    step->action == (is_reset ? SMPZONE_STEP_RESET_LINK : SMPZONE_STEP_ACTIVATE) &&
                    (!is_reset || step->place.phy == transfer->request[9]));
    }
    return deliver_directly(transfer);
}

/* The findings are the bits of the reports, each once. */
static void assert_findings_are_reported(void)
{
    uint8_t kinds[MEMBERS_MAX][3] = {{0}};

    for (size_t i = 0; i < told.finding_count; i++) {
        const struct smpzone_finding *finding = &told.findings[i];
        uint8_t *seen = &kinds[finding->target.member][finding->trigger];

        assert_true((*seen & finding->kind) == 0 && finding->step <= told.step_count);
        *seen |= finding->kind;
    }
    for (size_t i = 0; i < bench.count; i++) {
        assert_memory_equal(kinds[i], bench.members[i].report.findings, sizeof kinds[i]);
    }
}

TEST(the_activates_and_resets_on_the_wire_are_the_listed_steps_in_order)
{
    unsigned long resets = 0;

    start_chain("quirks: [literal-links],");
    for (unsigned round = 0; round < 100; round++) {
        read_directly();
        for (size_t i = 0; i < bench.count; i++) {
            want_anything(i);
            bench.members[i].wanted_saved = round % 3 == 0 ? &bench.wanted[i] : NULL;
        }
        bench.options.reset_links = round % 4 != 0;
        listen_with(match_steps);
        enum smpzone_status status = apply();
        assert_true(status == SMPZONE_OK ? next_to_send() == NULL : bench.frames == 0);
        assert_findings_are_reported();
        resets += bench.sent[SMPZONE_FN_PHY_CONTROL];
    }
    assert_true(resets > 50);
}

/* The link is closed for a time, and host b's disk on the tail lies behind it. */
static void plan_to_take_the_tail_out(void)
{
    zone_the_chain("");
    read_all();
    want_link(SHELF, DOWNLINK, 11, false);
    want_link(TAIL, UPLINK, 9, false);
    want_pair(8, 11, true);
}

static size_t lost_after;

static enum smpzone_status note_the_loss(const struct transfer *transfer)
{
    enum smpzone_status status = match_steps(transfer);

    if (lost_after == 0 && !opens(1, TAIL, DISK_B_PHY)) {
        lost_after = told.sent;
    }
    return status;
}

TEST(a_finding_names_the_host_the_disk_and_the_step)
{
    size_t named = 0;

    plan_to_take_the_tail_out();
    link_unplug(&bench.domain.expanders[HEAD], HOST_A_PHY); /* so that only b has disks to lose */
    domain_settle(&bench.domain);
    watch(deliver_directly);
    assert_ok(smpzone_manager_read(&bench.clients[HEAD], 0, &bench.before[HEAD]));
    lost_after = 0;
    listen_with(note_the_loss);
    assert_ok(apply());
    for (const struct smpzone_finding *at = told.findings; at < told.findings + told.finding_count;
         at++) {
        if (at->kind == SMPZONE_FINDING_LOSS && at->trigger == SMPZONE_TRIGGER_NONE) {
            assert_true(at->host.member == HEAD && at->host.phy == HOST_B_PHY);
            assert_true(at->target.member == TAIL && at->target.phy == DISK_B_PHY && !at->lasts);
            assert_true(at->step != 0 && at->step <= lost_after &&
                        told.steps[at->step - 1].round == told.steps[lost_after - 1].round);
            named++;
        }
    }
    assert_true(named == 1 && opens(1, TAIL, DISK_B_PHY));
}

TEST(a_plan_with_a_finding_is_refused_on_request_and_no_frame_is_sent)
{
    plan_to_take_the_tail_out();
    bench.options.refuse_findings = true;
    assert_int_equal(smpzone_manager_assess(bench.members, bench.count, &bench.options),
                     SMPZONE_E_UNSAFE);
    assert_int_equal(apply(), SMPZONE_E_UNSAFE);
    assert_true(bench.frames == 0 && bench.members[TAIL].report.status == SMPZONE_E_UNSAFE);
    assert_untouched();
    plan_zoning(9, true);
    assert_ok(apply());
}
